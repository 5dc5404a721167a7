// A list of rows with a gutter for breakpoints, as the source and the assembly have.

import { make } from "./dom.js";
import { pick } from "./words.js";

const TINTS = 6;

/**
 * The class that colours a line of a compiled source, and the words that it became.
 * @param {number} line
 */
export function tint(line) {
  return `tint-${line % TINTS}`;
}

/**
 * What each line of a file became: its words, and their cycles if each is executed once.
 * @param {import("./types").Program} program
 * @param {string} file
 */
export function costs({ words }, file) {
  /** @type {Map<number, {words: number, cycles: number}>} */
  const byLine = new Map();
  for (const { statement, cycles } of words) {
    if (statement?.[0] !== file) continue;
    const cost = byLine.get(statement[1]) ?? { words: 0, cycles: 0 };
    byLine.set(statement[1], { words: cost.words + 1, cycles: cost.cycles + cycles });
  }
  return byLine;
}

/** @param {import("./types").Problem} problem */
export function note({ isError, message, fixes }) {
  const helps = fixes.map((fix) => make("div", "fix", pick(fix)));
  return make("div", `problem ${isError ? "error" : "warning"}`, pick(message), ...helps);
}

/** Rows by line number, or by address. */
export class Listing {
  /** @type {Map<number, HTMLElement>} */
  rows = new Map();
  /** @type {HTMLElement | undefined} */
  current;

  /** @param {HTMLElement} pane */
  constructor(pane) {
    this.pane = pane;
    // A gutter is one stop of the Tab key; arrows move inside it.
    pane.onkeydown = (event) => {
      const step = { ArrowUp: -1, ArrowDown: 1 }[event.key];
      if (!step) return;
      const buttons = [...pane.querySelectorAll("button")];
      const focused = buttons.indexOf(/** @type {HTMLButtonElement} */ (event.target));
      const next = focused < 0 ? this.current?.querySelector("button") : buttons[focused + step];
      (next ?? buttons[Math.max(focused, 0)])?.focus();
      event.preventDefault();
    };
  }

  clear() {
    this.rows.clear();
    this.pane.replaceChildren();
  }

  /**
   * @param {number} key
   * @param {{number: string, label: string, toggle: () => void}} gutter
   * @param {HTMLElement[]} cells
   */
  add(key, { number, label, toggle }, ...cells) {
    const button = make("button", "gutter", number);
    Object.assign(button, { tabIndex: -1, onclick: toggle, ariaPressed: "false" });
    button.ariaLabel = `${label} ${number}`;
    button.title = button.ariaLabel;
    const row = make("div", "row", button, ...cells);
    this.rows.set(key, row);
    this.pane.append(row);
    return row;
  }

  /**
   * @param {number | undefined} current
   * @param {number[]} breaks
   */
  mark(current, breaks) {
    for (const button of this.pane.querySelectorAll("[aria-pressed=true]")) {
      button.ariaPressed = "false";
    }
    for (const key of breaks) {
      this.rows.get(key)?.firstElementChild?.setAttribute("aria-pressed", "true");
    }
    const row = this.rows.get(current ?? -1);
    if (row === this.current) return;
    this.current?.removeAttribute("aria-current");
    this.current = row;
    row?.setAttribute("aria-current", "step");
    this.reveal(row);
  }

  /** @param {HTMLElement | null | undefined} row */
  reveal(row) {
    if (!row) return;
    const { scrollTop, clientHeight } = this.pane;
    const top = row.offsetTop - scrollTop;
    if (top < 0 || top + 2 * row.offsetHeight > clientHeight) {
      this.pane.scrollTop = row.offsetTop - clientHeight / 3;
    }
  }
}
