// The editor's marks: breakpoints in the gutter, the current line, and the colour of each line of a
// compiled source. All of them move with the text as it is edited.

import { RangeSet, StateEffect, StateField } from "@codemirror/state";
import {
  Decoration,
  EditorView,
  GutterMarker,
  gutterLineClass,
  keymap,
  lineNumbers,
} from "@codemirror/view";

/** @typedef {import("@codemirror/state").EditorState} EditorState */

class Breakpoint extends GutterMarker {
  elementClass = "has-breakpoint";
}
const BREAKPOINT = new Breakpoint();

/** @type {import("@codemirror/state").StateEffectType<number>} */
const toggle = StateEffect.define();
/** @type {import("@codemirror/state").StateEffectType<[line: number, className: string][]>} */
export const paintLines = StateEffect.define();

/** The start of each line that has a breakpoint. */
const breakpoints = StateField.define({
  create: () => /** @type {number[]} */ ([]),
  update(old, { changes, effects, newDoc }) {
    const starts = new Set(old.map((start) => newDoc.lineAt(changes.mapPos(start, 1)).from));
    for (const effect of effects) {
      if (effect.is(toggle) && !starts.delete(effect.value)) starts.add(effect.value);
    }
    return [...starts];
  },
  provide: (field) =>
    gutterLineClass.from(field, (starts) =>
      RangeSet.of(
        starts.map((it) => BREAKPOINT.range(it)),
        true,
      ),
    ),
});

const paint = StateField.define({
  create: () => Decoration.none,
  update(old, { changes, effects, newDoc }) {
    const wanted = effects.find((effect) => effect.is(paintLines))?.value;
    if (!wanted) return old.map(changes);
    /** @type {[number, string][]} */
    const present = wanted.filter((/** @type {[number, string]} */ [line]) => line <= newDoc.lines);
    const lines = present.map(([line, name]) =>
      Decoration.line({ class: name }).range(newDoc.line(line).from),
    );
    return Decoration.set(lines, true);
  },
  provide: (field) => EditorView.decorations.from(field),
});

/** @param {EditorState} state */
export function breakpointLines(state) {
  return state.field(breakpoints).map((start) => state.doc.lineAt(start).number);
}

/**
 * @param {EditorView} view
 * @param {number} offset
 */
function toggleAt(view, offset) {
  view.dispatch({ effects: toggle.of(view.state.doc.lineAt(offset).from) });
  return true;
}

export const marks = [
  breakpoints,
  paint,
  lineNumbers({ domEventHandlers: { mousedown: (view, line) => toggleAt(view, line.from) } }),
  keymap.of([{ key: "F9", run: (view) => toggleAt(view, view.state.selection.main.head) }]),
];
