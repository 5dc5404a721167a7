// The status and the console.

import { byId, field, write } from "./dom.js";
import { send } from "./server.js";
import { pick, say } from "./words.js";

/** @typedef {import("./types").State} State */

const REFUSAL_MILLISECONDS = 6000;

let refusal = { text: "", until: 0 };

export function connectConsole() {
  const keyboard = field("keyboard");
  keyboard.onkeydown = ({ key }) => {
    if (key !== "Enter") return;
    send({ do: "type", text: `${keyboard.value}\n` });
    keyboard.value = "";
  };
  byId("end-input").onclick = () => send({ do: "end-input" });
}

/** @param {State | null} state */
export function showStatus(state) {
  const status = state?.status ?? "lost";
  if (state?.refusal) {
    refusal = { text: pick(state.refusal), until: Date.now() + REFUSAL_MILLISECONDS };
  }
  if (status === "waiting" && document.body.dataset.status !== status) byId("keyboard").focus();
  document.body.dataset.status = status;
  write(byId("status"), say(status));
  const message = state?.message ? pick(state.message) : "";
  write(byId("message"), Date.now() < refusal.until ? refusal.text : message);
  // A screen reader could not keep up with a run.
  byId("caption").ariaLive = status === "running" ? "off" : "polite";
}

/** @param {State} state */
export function showConsole({ screen }) {
  const pane = byId("screen");
  if (pane.textContent === screen) return;
  pane.textContent = screen;
  pane.scrollTop = pane.scrollHeight;
}
