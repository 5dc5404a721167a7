// Beside a compiled source: its tokens, its tree and its IR, and the level of optimisation.

import { button, byId, field, make, write } from "../../mvn-web/page/dom.js";
import { announce } from "../../mvn-web/page/panels.js";
import { pick, say } from "../../mvn-web/page/words.js";
import { ask, bench, changed } from "./bench.js";
import { languageOf } from "./languages.js";

const STAGES = ["tokens", "tree", "ir", "assembly"];
const LEVELS = ["s", "g", "0"];

let stage = "assembly";
let source = "";

/** @param {string} name */
function isCompiled(name) {
  return (languageOf(name) ?? "asm") !== "asm";
}

export function connectStages() {
  const tabs = STAGES.map((name) => {
    const tab = button("", () => {
      stage = name;
      showStage(source);
    });
    tab.value = name;
    tab.dataset.text = `stage-${name}`;
    return tab;
  });
  const level = Object.assign(make("select"), { id: "level" });
  level.dataset.label = "level";
  level.append(...LEVELS.map((name) => new Option(`-O${name}`, name)));
  level.onchange = () => {
    bench.work.level = level.value;
    changed();
  };
  const chooser = Object.assign(make("span", "tabs", ...tabs), { id: "stages" });
  byId("assembly").previousElementSibling?.append(chooser, level);
  const text = Object.assign(make("pre", "listing"), {
    id: "stage-text",
    tabIndex: 0,
    role: "group",
  });
  text.dataset.label = "stage";
  byId("assembly").after(text);
}

/** The smallest code skips lines and loses variables, so a breakpoint asks for the code to debug. */
export function preferDebugLevel() {
  if (bench.work.level !== "" || !bench.work.files.some(({ name }) => isCompiled(name))) return;
  bench.work.level = "g";
  announce(say("now-debugging"));
  changed();
}

/** @param {string} name the file in sight */
export async function showStage(name) {
  source = name;
  const shown = isCompiled(name) ? stage : "assembly";
  field("level").value = bench.work.level || "s";
  byId("assembly-panel").classList.toggle("is-compiled", isCompiled(name));
  for (const tab of byId("stages").querySelectorAll("button")) {
    tab.ariaPressed = String(tab.value === shown);
  }
  byId("assembly").hidden = shown !== "assembly";
  byId("stage-text").hidden = shown === "assembly";
  if (shown === "assembly") return;
  const answer = await ask({ ask: "stage", name, stage });
  if (answer) write(byId("stage-text"), answer.error ? pick(answer.error) : answer.text);
}
