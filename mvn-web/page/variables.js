// The chain of calls, the variables of the chosen one, and what the user asked about them.

import { button, byId, field, make, refill, write } from "./dom.js";
import { reveal } from "./memory.js";
import { send, sight } from "./server.js";
import { pick, say } from "./words.js";

/** @typedef {import("./types").State} State */
/** @typedef {State["variables"][number]} Variable */

/** An array with more elements is folded. */
const LONGEST_UNFOLDED = 8;
/** So is any other value with more characters. */
const LONGEST_TEXT = 60;

export function connectVariables() {
  const question = field("ask");
  question.onkeydown = ({ key }) => {
    if (key !== "Enter" || !question.value.trim()) return;
    send({ do: "ask", text: question.value });
    question.value = "";
  };
}

/** @param {State} state */
function showFrames({ frames, frame: chosen }) {
  const row = (
    /** @type {State["frames"][number]} */ { call, line },
    /** @type {number} */ frame,
  ) => {
    const text = `#${frame} ${pick(call)}${line ? ` :${line[1]}` : ""}`;
    return make(
      "li",
      "",
      button(text, () => send({ do: "frame", frame }), "link"),
    );
  };
  refill(byId("frames"), frames, () => (frames.length > 1 ? frames.map(row) : []));
  for (const [frame, choice] of byId("frames").querySelectorAll("button").entries()) {
    choice.ariaPressed = String(frame === chosen);
  }
}

/**
 * @param {string} text
 * @param {{do: string, number: number}} removal
 */
function askedRow(text, removal) {
  const cross = button("×", () => send(removal), "link");
  cross.ariaLabel = `${say("remove")} ${text}`;
  return make("div", "", make("dt", "", cross, ` ${text}`), make("dd"));
}

/** @param {State} state */
function showAsked({ displays, points }) {
  const key = [displays.map(({ number }) => number), points];
  refill(byId("asked"), key, () => [
    ...displays.map(({ number, text }) => askedRow(text, { do: "undisplay", number })),
    ...points.map(({ number, text }) => askedRow(text, { do: "delete", number })),
  ]);
  for (const [at, { shown }] of displays.entries()) {
    write(byId("asked").children[at].children[1], pick(shown));
  }
}

/** @param {Variable} variable */
function folds({ length, shown }) {
  const text = pick(shown);
  // In assembly only an array's first word is in its text.
  const isPartly = length !== null && !/^["{]/.test(text);
  return isPartly || (length ?? 0) > LONGEST_UNFOLDED || text.length > LONGEST_TEXT;
}

/** @param {Variable} variable */
function variableRow(variable) {
  const { name, address, hasAddress } = variable;
  const title = hasAddress ? button(name, () => reveal(address), "link") : name;
  const value = make("dd");
  if (folds(variable)) {
    const fold = make("details", "", make("summary"), make("div", "elements"));
    fold.open = sight.unfolded.includes(name);
    fold.ontoggle = () => {
      sight.unfolded = sight.unfolded
        .filter((other) => other !== name)
        .concat(fold.open ? name : []);
      send({ do: "look" });
    };
    value.append(fold);
  }
  return make("div", "", make("dt", "", title), value);
}

/**
 * @param {Element} cell
 * @param {Variable} variable
 */
function writeValue(cell, { shown, length, elements }) {
  const text = pick(shown);
  const summary = cell.querySelector("summary");
  const inside = cell.querySelector("div");
  if (!summary || !inside) return write(cell, text);
  write(summary, `${length === null ? "" : `[${length}] `}${text.slice(0, LONGEST_TEXT)}`);
  write(inside, length === null ? text : elements.map((it, at) => `[${at}] ${it}`).join("\n"));
}

/** @param {State} state */
export function showVariables(state) {
  showFrames(state);
  showAsked(state);
  const { variables } = state;
  const key = variables.map((variable) => [variable.name, variable.address, folds(variable)]);
  refill(byId("variables"), key, () => variables.map(variableRow));
  for (const [at, variable] of variables.entries()) {
    writeValue(byId("variables").children[at].children[1], variable);
  }
}
