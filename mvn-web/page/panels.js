// The status, the line of messages, and the tabs beside the memory.

import { byId, make, refill, write } from "./dom.js";
import { send, sight } from "./server.js";
import { pick, say } from "./words.js";

const NOTICE_MILLISECONDS = 8000;

let notice = { text: "", until: 0 };

/**
 * Says something for a few seconds, in place of what the run has to say.
 * @param {string} text
 */
export function announce(text) {
  notice = { text, until: Date.now() + NOTICE_MILLISECONDS };
  refill(byId("message"), [text], () => [text]);
}

/** @param {import("./types").State | null} state */
export function showStatus(state) {
  const status = state?.status ?? "lost";
  if (state?.refusal) announce(pick(state.refusal));
  document.body.dataset.status = status;
  write(byId("status"), say(status));
  if (Date.now() >= notice.until || state?.failure) {
    const place = state?.failure?.line ? `${state.failure.line.join(":")}: ` : "";
    const message = state?.message ? place + pick(state.message) : "";
    const advice = state?.failure?.fixes.map(pick) ?? [];
    refill(byId("message"), [message, ...advice], () =>
      message ? [message, ...advice.map((text) => make("span", "fix", text))] : [],
    );
  }
  // A screen reader could not keep up with a run.
  byId("caption").ariaLive = status === "running" ? "off" : "polite";
}

/** @param {string} name */
export function openTab(name) {
  for (const tab of byId("tabs").querySelectorAll("button")) {
    tab.ariaPressed = String(tab.value === name);
    byId(tab.value).hidden = tab.value !== name;
  }
  sight.panel = name;
  send({ do: "look" });
}

export function connectTabs() {
  for (const tab of byId("tabs").querySelectorAll("button")) {
    tab.onclick = () => openTab(tab.value);
  }
}
