// Buttons, their keys, and the timeline.

import { byId, field, write } from "./dom.js";
import { recall, remember } from "./preferences.js";
import { send } from "./server.js";
import { say } from "./words.js";

/** @type {Record<string, string>} */
const KEYS = { c: "cycle", i: "instruction", l: "line", n: "over", f: "out", r: "run", x: "reset" };

let isRunning = false;
let hasEnded = false;
let isBackward = false;
let isSeeking = false;

/**
 * A program that has ended starts over.
 * @param {boolean} backward
 */
export function run(backward) {
  if (hasEnded && !backward) send({ do: "reset" });
  const [count, unit] = field("speed").value.split("-");
  isBackward = backward;
  send({ do: "run", backward, speed: unit ? { unit, per_second: Number(count) } : null });
}

// While one seek is on its way, only the latest position counts.
async function seek() {
  if (isSeeking) return;
  isSeeking = true;
  for (let step = -1; step !== field("timeline").valueAsNumber; ) {
    step = field("timeline").valueAsNumber;
    await send({ do: "seek", step });
  }
  isSeeking = false;
}

/** @param {KeyboardEvent} event */
function press(event) {
  const target = /** @type {HTMLElement} */ (event.target);
  const isTyping = target.closest("input[type=text], textarea, dialog") || target.isContentEditable;
  if (event.key === "Escape") send({ do: "pause" });
  const name = KEYS[event.key.toLowerCase()];
  if (!name || isTyping || event.ctrlKey || event.metaKey || event.altKey) return;
  event.preventDefault();
  document.getElementById(event.shiftKey ? `back-${name}` : name)?.click();
}

export function connectControls() {
  for (const unit of ["cycle", "instruction", "line"]) {
    byId(unit).onclick = () => send({ do: "step", unit, backward: false });
    byId(`back-${unit}`).onclick = () => send({ do: "step", unit, backward: true });
  }
  for (const unit of ["over", "out"]) {
    byId(unit).onclick = () => send({ do: "step", unit, backward: false });
  }
  byId("run").onclick = () => (isRunning ? send({ do: "pause" }) : run(false));
  byId("back-run").onclick = () => run(true);
  byId("reset").onclick = () => send({ do: "reset" });
  field("speed").value = recall("speed") ?? "";
  byId("speed").onchange = () => {
    remember("speed", field("speed").value);
    if (isRunning) run(isBackward);
  };
  byId("timeline").oninput = seek;
  document.addEventListener("keydown", press);
}

/** @param {import("./types").State} state */
export function showControls(state) {
  isRunning = ["running", "waiting"].includes(state.status);
  hasEnded = ["halted", "failed"].includes(state.status);
  write(byId("run-text"), say(isRunning ? "pause" : "run"));
  field("out").disabled = state.frame + 1 >= state.frames.length;
  const count = new Intl.NumberFormat(document.documentElement.lang);
  write(byId("steps"), count.format(state.steps));
  write(byId("steps-unit"), say(state.steps === 1 ? "one-step" : "steps"));
  write(byId("cycles"), count.format(state.cycles));
  write(byId("cycles-unit"), say(state.cycles === 1 ? "one-cycle" : "cycles"));
  if (isSeeking) return;
  const timeline = field("timeline");
  timeline.min = String(state.earliest);
  timeline.max = String(state.furthest);
  timeline.value = String(state.steps);
}
