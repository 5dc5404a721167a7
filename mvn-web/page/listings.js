// The source and the assembly, with their gutters.

import { byId, field, hex, make, write } from "./dom.js";
import { send } from "./server.js";
import { pick, say } from "./words.js";

/** @typedef {import("./types").Program} Program */
/** @typedef {import("./types").State} State */

/** Rows by line number, or by address. */
class Listing {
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
    const row = make("div", "row", button, ...cells);
    this.rows.set(key, row);
    this.pane.append(row);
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

const source = new Listing(byId("source"));
const assembly = new Listing(byId("assembly"));
/** The file of the current line; the pane follows it when it changes. */
let followed = "";
/** @type {Map<number, import("./types").Listed>} */
let loaded = new Map();
/** @type {number[]} */
let rewritten = [];

/** @param {import("./types").Problem} problem */
function note({ isError, message, fixes }) {
  const helps = fixes.map((fix) => make("div", "fix", pick(fix)));
  return make("div", `problem ${isError ? "error" : "warning"}`, pick(message), ...helps);
}

/** @param {Program} program */
function fillSource({ files, problems }) {
  const file = field("file").value;
  source.clear();
  source.pane.append(...problems.filter(({ line }) => !line).map(note));
  const lines = files.find(({ name }) => name === file)?.lines ?? [];
  for (const [index, text] of lines.entries()) {
    const line = index + 1;
    const toggle = () => send({ do: "break-line", file, line });
    const gutter = { number: String(line), label: say("break-line"), toggle };
    source.add(line, gutter, make("code", "", text));
  }
  for (const problem of problems.filter(({ line }) => line?.[0] === file).reverse()) {
    const row = source.rows.get(problem.line?.[1] ?? 0);
    if (row) row.after(note(problem));
    else source.pane.append(note(problem));
  }
  source.reveal(/** @type {HTMLElement | null} */ (source.pane.querySelector(".error")));
}

/** @param {Program} program */
export function loadListings(program) {
  const chooser = field("file");
  const wanted = program.problems.find(({ isError }) => isError)?.line?.[0] ?? chooser.value;
  const option = (/** @type {string} */ name) => new Option(name, name, false, name === wanted);
  chooser.replaceChildren(...program.files.map(({ name }) => option(name)));
  chooser.onchange = () => fillSource(program);
  fillSource(program);
  assembly.clear();
  loaded = new Map(program.words.map(({ address, listed }) => [address, listed]));
  rewritten = [];
  for (const { address, label, listed } of program.words) {
    const toggle = () => send({ do: "break-address", address });
    const cells = [make("code", "bits", hex(listed[0], 4)), make("code", "", listed[1])];
    if (label) assembly.pane.append(make("div", "label", `${label}:`));
    assembly.add(
      address,
      { number: hex(address, 3), label: say("break-address"), toggle },
      ...cells,
    );
  }
}

/** @param {State} state */
export function showListings({ line, lineBreaks, address, breaks, changed }) {
  const chooser = field("file");
  if (line && line[0] !== followed && line[0] !== chooser.value) {
    chooser.value = line[0];
    chooser.dispatchEvent(new Event("change"));
  }
  followed = line?.[0] ?? followed;
  const here = lineBreaks.filter(([file]) => file === chooser.value).map(([, number]) => number);
  source.mark(line?.[0] === chooser.value ? line[1] : undefined, here);
  assembly.mark(address, breaks);

  const now = new Map(changed);
  for (const at of [...rewritten, ...now.keys()]) {
    const [row, listed] = [assembly.rows.get(at), now.get(at) ?? loaded.get(at)];
    if (!row || !listed) continue;
    row.classList.toggle("rewritten", now.has(at));
    write(row.children[1], hex(listed[0], 4));
    write(row.children[2], listed[1]);
  }
  rewritten = [...now.keys()];
}
