// What mvn-ide knows, as extensions of CodeMirror: colours, problems with their fixes, hover and
// completion. An answer that comes after the text has changed again is dropped.

import { autocompletion } from "@codemirror/autocomplete";
import { setDiagnostics } from "@codemirror/lint";
import { StateEffect, StateField } from "@codemirror/state";
import { Decoration, EditorView, hoverTooltip } from "@codemirror/view";
import { make } from "../../mvn-web/page/dom.js";
import { markdown } from "../../mvn-web/page/markdown.js";
import { pick } from "../../mvn-web/page/words.js";
import { ask } from "./bench.js";

/** @typedef {import("@codemirror/state").Text} Text */
/** @typedef {import("@codemirror/view").DecorationSet} DecorationSet */

/** @type {import("@codemirror/state").StateEffectType<DecorationSet>} */
const recolour = StateEffect.define();

/** Until the next answer, the colours move with the text. */
const colours = StateField.define({
  create: () => Decoration.none,
  update: (old, { changes, effects }) =>
    effects.find((it) => it.is(recolour))?.value ?? old.map(changes),
  provide: (field) => EditorView.decorations.from(field),
});

/**
 * @param {Text} text
 * @param {import("./types").Range} range
 */
function offsets(text, range) {
  const [from, to] = range.map(([number, column]) => {
    const line = text.line(Math.min(number + 1, text.lines));
    return Math.min(line.from + column, line.to);
  });
  return { from, to };
}

/**
 * @param {string} name
 * @param {Text} text
 * @param {string} about
 */
function question(name, text, about, offset = 0) {
  const line = text.lineAt(offset);
  const at = [line.number - 1, offset - line.from];
  return ask({ ask: "editor", name, text: text.toString(), question: { about, at } });
}

/**
 * @param {EditorView} view
 * @param {import("./types").Edit[]} edits
 */
function apply(view, edits) {
  const changes = edits.map(({ range, text }) => ({
    ...offsets(view.state.doc, range),
    insert: text,
  }));
  view.dispatch({ changes });
  view.focus();
}

/**
 * @param {EditorView} view
 * @param {string} name
 */
export async function format(view, name) {
  const { doc } = view.state;
  const edits = await question(name, doc, "format");
  if (edits && view.state.doc === doc) apply(view, edits);
}

/**
 * Colours a text and marks its problems, and gives those; undefined if the text has moved on.
 * @param {EditorView} view
 * @param {string} name
 */
export async function analyse(view, name) {
  const { doc } = view.state;
  /** @type {import("./types").Analysis | null} */
  const analysis = await question(name, doc, "whole");
  if (!analysis || view.state.doc !== doc) return undefined;
  const marks = analysis.colours.flatMap(([range, colour]) => {
    const { from, to } = offsets(doc, range);
    return from < to ? Decoration.mark({ class: `is-${colour}` }).range(from, to) : [];
  });
  const problems = analysis.problems.map((problem) => ({
    ...problem,
    ...offsets(doc, problem.range),
    actions: problem.fixes.map(({ title, edit }) => ({
      name: pick(title),
      apply: () => view.state.doc === doc && apply(view, [edit]),
    })),
  }));
  const diagnostics = problems.map(({ from, to, isError, message, advice, actions }) => ({
    from,
    to,
    actions,
    severity: /** @type {"error" | "warning"} */ (isError ? "error" : "warning"),
    message: [message, ...advice].map(pick).join("\n"),
  }));
  view.dispatch(setDiagnostics(view.state, diagnostics), {
    effects: recolour.of(Decoration.set(marks, true)),
  });
  return problems;
}

/**
 * @param {string} code
 * @param {import("../../mvn-web/page/types").Both} text
 */
function explanation(code, text) {
  return make("div", "prose", code && make("pre", "", code), ...markdown(pick(text)));
}

/** @param {() => string} name that of the file, which may change */
export function assistance(name) {
  const hover = hoverTooltip(async ({ state: { doc } }, offset) => {
    const answer = await question(name(), doc, "hover", offset);
    if (!answer?.range) return null;
    const { from, to } = offsets(doc, answer.range);
    return { pos: from, end: to, create: () => ({ dom: explanation(answer.code, answer.text) }) };
  });
  return [
    colours,
    hover,
    autocompletion({
      icons: false,
      defaultKeymap: false,
      override: [(context) => complete(name(), context)],
    }),
  ];
}

/**
 * @param {string} name
 * @param {import("@codemirror/autocomplete").CompletionContext} context
 * @returns {Promise<import("@codemirror/autocomplete").CompletionResult | null>}
 */
async function complete(name, context) {
  if (!context.explicit && !context.matchBefore(/[\p{L}_]\w*/u)) return null;
  const { doc } = context.state;
  /** @type {import("./types").Completion[]} */
  const offers = (await question(name, doc, "completion", context.pos)) ?? [];
  // A phrase replaces more than the last word, so each offer is held to its own part of the text.
  const typed = (/** @type {typeof offers[0]} */ it) =>
    doc.sliceString(offsets(doc, it.range).from, context.pos);
  const fitting = offers.filter((it) => it.name.toUpperCase().startsWith(typed(it).toUpperCase()));
  fitting.sort(
    (one, other) => typed(other).length - typed(one).length || +other.isOwn - +one.isOwn,
  );
  const options = fitting.map((offer) => ({
    label: offer.name,
    info: () => explanation(offer.signature, offer.meaning),
    apply: (/** @type {EditorView} */ view) => {
      const { from } = offsets(doc, offer.range);
      const changes = { from, to: view.state.selection.main.head, insert: offer.name };
      view.dispatch({ changes, selection: { anchor: from + offer.name.length } });
    },
  }));
  return { from: context.pos, options, filter: false };
}
