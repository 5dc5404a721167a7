// The playground's source pane: a tab for each file, CodeMirror, and the list of problems.

import { acceptCompletion, completionKeymap } from "@codemirror/autocomplete";
import {
  defaultKeymap,
  history,
  historyKeymap,
  indentLess,
  insertNewlineKeepIndent,
} from "@codemirror/commands";
import { EditorState } from "@codemirror/state";
import { EditorView, keymap } from "@codemirror/view";
import { run } from "../../mvn-web/page/controls.js";
import { button, byId, make } from "../../mvn-web/page/dom.js";
import { costs, tint } from "../../mvn-web/page/listing.js";
import { send } from "../../mvn-web/page/server.js";
import { say } from "../../mvn-web/page/words.js";
import { analyse, assistance, format } from "./assistance.js";
import { allBreaks, bench, changed } from "./bench.js";
import { breakpointLines, marks, paintLines } from "./marks.js";
import { showProblems } from "./problems.js";
import { preferDebugLevel, showStage } from "./stages.js";

/** @typedef {import("./types").File} File */

const TAB_WIDTH = 4;
const TYPING_PAUSE = 100;

/** Each file keeps its cursor, its breakpoints and what can be undone while another is in sight. */
const states = /** @type {WeakMap<File, EditorState>} */ (new WeakMap());
const view = new EditorView({ parent: byId("source") });
/** @type {File} */
let file = { name: "", text: "" };
/** @type {import("../../mvn-web/page/types").Program | undefined} */
let program;
/** @type {import("../../mvn-web/page/types").State | undefined} */
let machine;
/** @type {Awaited<ReturnType<typeof analyse>>} */
let ownProblems;
let timer = 0;

/** @param {EditorView} view */
function toNextTabStop(view) {
  const { head } = view.state.selection.main;
  const column = head - view.state.doc.lineAt(head).from;
  view.dispatch(view.state.replaceSelection(" ".repeat(TAB_WIDTH - (column % TAB_WIDTH))));
  return true;
}

function runFromEditor() {
  // The step keys are letters, so they work only outside the text.
  byId("run").focus();
  run(false);
  return true;
}

/** @param {File} file */
function stateOf(file) {
  const keys = [
    { key: "Mod-Enter", run: runFromEditor },
    // Tab completes, and Enter always starts a line, so that `HM END` is not followed by a surprise.
    { key: "Tab", run: acceptCompletion },
    { key: "Tab", run: toNextTabStop, shift: indentLess },
    { key: "Enter", run: insertNewlineKeepIndent },
    ...completionKeymap,
    ...defaultKeymap,
    ...historyKeymap,
  ];
  const extensions = [
    marks,
    assistance(() => file.name),
    history(),
    keymap.of(keys),
    EditorView.lineWrapping,
    EditorView.contentAttributes.of(() => ({
      "aria-label": `${say("source")}: ${file.name}`,
      tabindex: "0",
    })),
    EditorView.updateListener.of(follow),
  ];
  return EditorState.create({ doc: file.text, extensions });
}

/** @param {import("@codemirror/view").ViewUpdate} update */
function follow({ state, startState, docChanged }) {
  states.set(file, state);
  const lines = breakpointLines(state);
  bench.breaks.set(file.name, lines);
  if (docChanged) {
    file.text = state.doc.toString();
    changed(true);
    clearTimeout(timer);
    timer = setTimeout(refresh, TYPING_PAUSE);
  } else if (lines.length !== breakpointLines(startState).length) {
    if (lines.length > 0) preferDebugLevel();
    send({ do: "break-lines", lines: allBreaks() });
  }
}

async function refresh() {
  ownProblems = (await analyse(view, file.name)) ?? ownProblems;
  listProblems();
}

function listProblems() {
  const others = [...(program?.problems ?? []), ...(machine?.failure ? [machine.failure] : [])];
  showProblems(file.name, ownProblems ?? [], others, goTo);
}

/** @param {File} chosen */
function show(chosen) {
  file = chosen;
  view.setState(states.get(file) ?? stateOf(file));
  ownProblems = undefined;
  const tab = (/** @type {File} */ it) =>
    Object.assign(
      button(it.name, () => show(it)),
      { ariaPressed: String(it === file) },
    );
  byId("file-tabs").replaceChildren(...bench.work.files.map(tab));
  byId("align").hidden = !/\.(asm|s|inc)$/i.test(file.name);
  document.title = `${file.name} · MVN`;
  paint();
  refresh();
  showStage(file.name);
}

/**
 * @param {string} name
 * @param {number} line
 */
function goTo(name, line, column = 0) {
  const wanted = bench.work.files.find((it) => it.name === name);
  if (!wanted) return;
  if (wanted !== file) show(wanted);
  const { from, to } = view.state.doc.line(Math.min(line, view.state.doc.lines));
  view.dispatch({ selection: { anchor: Math.min(from + column, to) }, scrollIntoView: true });
  view.focus();
}

function paint() {
  const compiled = program ? [...costs(program, file.name).keys()] : [];
  /** @type {[number, string][]} */
  const lines = compiled.map((line) => [line, tint(line)]);
  if (machine?.line?.[0] === file.name) lines.push([machine.line[1], "is-current"]);
  view.dispatch({ effects: paintLines.of(lines) });
}

/** Brings the current line into sight, by scrolling the editor and not the page. */
function reveal() {
  const [name, line] = machine?.line ?? ["", 0];
  const wanted = bench.work.files.find((it) => it.name === name);
  if (!wanted) return;
  if (wanted !== file) show(wanted);
  const { top, bottom } = view.lineBlockAt(
    view.state.doc.line(Math.min(line, view.state.doc.lines)).from,
  );
  const pane = view.scrollDOM;
  if (top < pane.scrollTop || bottom > pane.scrollTop + pane.clientHeight) {
    pane.scrollTop = top - pane.clientHeight / 3;
  }
}

/**
 * Shows the files anew, and that one of them if it is still there.
 * @param {File} [wanted]
 */
export function showFiles(wanted = file) {
  const { files } = bench.work;
  const known = files.filter((it) => states.has(it));
  bench.breaks = new Map(
    known.map((it) => [it.name, breakpointLines(states.get(it) ?? view.state)]),
  );
  show(files.includes(wanted) ? wanted : files[0]);
}

/** @returns {import("../../mvn-web/page/types").SourcePane} */
export function editorPane() {
  const tabs = Object.assign(make("span", "tabs"), { id: "file-tabs" });
  const align = Object.assign(
    button("", () => format(view, file.name)),
    { id: "align" },
  );
  align.dataset.text = "align";
  byId("file").replaceWith(tabs, align);
  byId("source").removeAttribute("tabindex");
  byId("source").after(Object.assign(make("div"), { id: "problems" }));
  return {
    load(built) {
      program = built;
      paint();
      refresh();
      showStage(file.name);
    },
    show(state) {
      const before = machine;
      machine = state;
      if (String(state.line) !== String(before?.line)) paint();
      // A build moves nothing, since the student may be typing somewhere else.
      const isNewBuild = state.program && state.cycles === 0;
      if (state.cycles !== before?.cycles && !isNewBuild) reveal();
      if (Boolean(state.failure) !== Boolean(before?.failure)) listProblems();
    },
  };
}
