// The chain of calls, the variables of the chosen one, and what the user asked about them.

import { byId, field, make, write } from "./dom.js";
import { reveal } from "./memory.js";
import { send } from "./server.js";
import { pick, say } from "./words.js";

/** @typedef {import("./types").State} State */

export function connectVariables() {
  const question = field("ask");
  question.onkeydown = ({ key }) => {
    if (key !== "Enter" || !question.value.trim()) return;
    send({ do: "ask", text: question.value });
    question.value = "";
  };
  field("frame").onchange = () => send({ do: "frame", frame: Number(field("frame").value) });
}

/**
 * Makes an element's children anew only if `key` has changed, which keeps the focus in them.
 * @param {HTMLElement} element
 * @param {unknown} key
 * @param {() => HTMLElement[]} children
 */
function refill(element, key, children) {
  const now = JSON.stringify([key, document.documentElement.lang]);
  if (element.dataset.key === now) return;
  element.dataset.key = now;
  element.replaceChildren(...children());
}

/**
 * @param {HTMLElement} list
 * @param {string[]} values
 */
function writeValues(list, values) {
  for (const [at, cell] of list.querySelectorAll("dd").entries()) write(cell, values[at] ?? "");
}

/** @param {State} state */
function showFrames({ frames, frame }) {
  const chooser = field("frame");
  refill(chooser, frames, () =>
    frames.map(({ call, line }, at) => {
      const place = line ? ` :${line[1]}` : "";
      return new Option(`#${at} ${pick(call)}${place}`, String(at));
    }),
  );
  if (chooser.value !== String(frame)) chooser.value = String(frame);
}

/**
 * @param {string} text
 * @param {{do: string, number: number}} removal
 */
function askedRow(text, removal) {
  const button = make("button", "link", "×");
  button.ariaLabel = `${say("remove")} ${text}`;
  button.onclick = () => send(removal);
  return make("div", "", make("dt", "", button, ` ${text}`), make("dd"));
}

/** @param {State} state */
function showAsked({ displays, points }) {
  const key = [displays.map(({ number }) => number), points];
  refill(byId("asked"), key, () => [
    ...displays.map(({ number, text }) => askedRow(text, { do: "undisplay", number })),
    ...points.map(({ number, text }) => askedRow(text, { do: "delete", number })),
  ]);
  const values = displays.map(({ shown }) => pick(shown));
  writeValues(byId("asked"), values);
}

/** @param {State["variables"][number]} variable */
function variableRow({ name, address, hasAddress }) {
  const button = make("button", "link", name);
  button.onclick = () => reveal(address);
  return make("div", "", make("dt", "", hasAddress ? button : name), make("dd"));
}

/** @param {State} state */
export function showVariables(state) {
  showFrames(state);
  showAsked(state);
  const { variables } = state;
  const key = variables.map(({ name, address }) => [name, address]);
  refill(byId("variables"), key, () => variables.map(variableRow));
  const values = variables.map(({ shown }) => pick(shown));
  writeValues(byId("variables"), values);
}
