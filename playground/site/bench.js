// The work that is open. Each change is saved at once, and built when typing pauses.

import { byId, write } from "../../mvn-web/page/dom.js";
import { announce } from "../../mvn-web/page/panels.js";
import { send } from "../../mvn-web/page/server.js";
import { say } from "../../mvn-web/page/words.js";
import { adopt, save } from "./storage.js";
import { Toolchain } from "./toolchain.js";
import { workOf } from "./work.js";

/** @typedef {import("./types").Work} Work */

const TYPING_PAUSE = 300;
const PATIENCE = 20_000;

export const bench = {
  work: workOf([]),
  /** The lines with breakpoints, by the name of their file. */
  breaks: /** @type {Map<string, number[]>} */ (new Map()),
  /** Called when the files themselves change, and not only their text. */
  onFilesChange: (/** @type {boolean} */ _isOtherWork) => {},
};

/** `typing` until the pause; `lost` from a crash until the next thing that the student does. */
let engineIs = /** @type {"current" | "typing" | "stale" | "lost"} */ ("stale");
let timer = 0;
let isUnsaved = false;

const toolchain = new Toolchain(PATIENCE, (wasReady) => {
  engineIs = "lost";
  announce(say(wasReady ? "crashed" : "cannot-start"));
});

/** Whether leaving this work would lose changes. */
export function hasUnsavedChanges() {
  return isUnsaved;
}

/**
 * @param {Work} work
 * @param {import("./storage.js").Saved | null} saved
 */
export function openWork(work, saved) {
  if (isUnsaved && !confirm(say("leave-unsaved"))) return false;
  isUnsaved = false;
  adopt(saved);
  bench.work = work;
  bench.breaks = new Map();
  showSaving(saved ? "saved" : "");
  bench.onFilesChange(true);
  rebuild();
  return true;
}

/** To be called after any change to the work. */
export function changed(isTyping = false) {
  isUnsaved = !save(bench.work);
  showSaving(isUnsaved ? "not-saved" : "saved");
  // A reload must now bring the saved work, and not the link that it came from.
  if (location.hash && !isUnsaved) dropLink();
  if (!isTyping) return rebuild();
  engineIs = "typing";
  clearTimeout(timer);
  timer = setTimeout(rebuild, TYPING_PAUSE);
}

export function dropLink() {
  history.replaceState(null, "", location.href.split("#")[0]);
}

/** @param {string} key */
function showSaving(key) {
  byId("saved").dataset.text = key;
  write(byId("saved"), say(key));
}

function rebuild() {
  clearTimeout(timer);
  engineIs = "stale";
  send({ do: "look" });
}

export function allBreaks() {
  return [...bench.breaks].flatMap(([name, lines]) => lines.map((line) => [name, line]));
}

/** Gives the engine the work as it is now, unless it has it. */
async function bringUpToDate() {
  if (engineIs === "current") return;
  clearTimeout(timer);
  engineIs = "current";
  await toolchain.ask({ ask: "load", work: bench.work });
  await toolchain.ask({ do: "break-lines", lines: allBreaks() });
}

/**
 * The page's way to the engine. Only looking does not hurry a build, nor repeat one that crashed.
 * @type {import("../../mvn-web/page/types").Transport}
 */
export async function toEngine(request) {
  const isLooking = request.do === "look";
  if (isLooking && engineIs === "lost") return null;
  if (!isLooking || engineIs === "stale") await bringUpToDate();
  return toolchain.ask(request);
}

/**
 * Asks about the work. The answer is null if the worker is lost.
 * @param {Record<string, unknown>} request
 */
export async function ask(request) {
  try {
    if (request.ask !== "editor") await bringUpToDate();
    return engineIs === "lost" ? null : await toolchain.ask(request);
  } catch {
    return null;
  }
}
