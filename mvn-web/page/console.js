// The screen, with what was typed in its place, and the keyboard.

import { byId, field, make, refill, write } from "./dom.js";
import { send } from "./server.js";

let wasWaiting = false;
/** A line was sent, and the program has not stopped since. */
let hasSent = false;

export function connectConsole() {
  const keyboard = field("keyboard");
  keyboard.onkeydown = ({ key }) => {
    if (key === "Escape") byId("screen").focus();
    if (key !== "Enter") return;
    send({ do: "type", text: `${keyboard.value}\n` });
    keyboard.value = "";
    hasSent = true;
  };
  byId("end-input").onclick = () => send({ do: "end-input" });
}

/**
 * The field has the focus for as long as the program may want more, and gives it up when the
 * program stops, so that the keys step again.
 * @param {string} status
 */
function moveFocus(status) {
  const keyboard = field("keyboard");
  const isWaiting = status === "waiting";
  if (isWaiting && !wasWaiting) keyboard.focus();
  if (!isWaiting && status !== "running" && (hasSent || wasWaiting)) {
    if (document.activeElement === keyboard && !keyboard.value) byId("screen").focus();
    hasSent = false;
  }
  wasWaiting = isWaiting;
}

/** @param {import("./types").State} state */
export function showConsole({ transcript, waiting, status }) {
  moveFocus(status);
  byId("waiting").hidden = !waiting;
  write(byId("waiting-bytes"), waiting.replaceAll("\n", "⏎"));
  const pane = byId("screen");
  const pieces = () => transcript.map(([text, isTyped]) => (isTyped ? make("i", "", text) : text));
  if (refill(pane, transcript, pieces)) pane.scrollTop = pane.scrollHeight;
}
