// The grid of all 2,048 words, as many to a row as there is room for. The bar above it edits and
// watches the word that is chosen.

import { byId, character, field, hex, make, signed, write } from "./dom.js";
import { openTab } from "./panels.js";
import { send } from "./server.js";
import { say } from "./words.js";

const LAST_WORD = 0xffe;
/** The characters that a cell needs, with the blank beside it. */
const WIDTHS = { hex: 5, decimal: 7, characters: 4, instructions: 8 };

/** One for each even address. */
const cells = Array.from({ length: LAST_WORD / 2 + 1 }, () => make("td"));
let columns = 0;
let chosen = 0;
/** @type {import("./types").Program | undefined} */
let program;
/** @type {Map<number, import("./types").Program["words"][number]>} */
let loaded = new Map();
/** @type {import("./types").State | undefined} */
let latest;

function format() {
  return /** @type {keyof typeof WIDTHS} */ (field("format").value);
}

/** @param {number} word */
function asText(word) {
  if (format() === "decimal") return signed(word);
  if (format() === "characters") return character(word >> 8) + character(word & 0xff);
  if (format() === "hex") return hex(word, 4);
  return `${program?.mnemonics[word >> 12]} /${hex(word & 0xfff, 3)}`;
}

/** A row's width is a power of two, so that addresses are easy to read off. */
function layOut() {
  const pane = byId("cells");
  if (pane.clientWidth === 0) return;
  const room = pane.clientWidth / (0.61 * Number.parseFloat(getComputedStyle(pane).fontSize)) - 5;
  const fitting = [32, 16, 8, 4].find((count) => count * WIDTHS[format()] <= room) ?? 2;
  if (fitting === columns) return;
  columns = fitting;
  const offsets = cells.slice(0, columns).map((_, at) => make("th", "", `+${hex(2 * at, 1)}`));
  byId("offsets").replaceChildren(make("tr", "", make("td"), ...offsets));
  const rows = [];
  for (let first = 0; first < cells.length; first += columns) {
    const address = Object.assign(make("th", "", hex(2 * first, 3)), { scope: "row" });
    rows.push(make("tr", "", address, ...cells.slice(first, first + columns)));
  }
  byId("words").replaceChildren(...rows);
}

/** @param {number} address */
function choose(address) {
  Object.assign(cells[chosen >> 1], { ariaSelected: null, tabIndex: -1 });
  chosen = Math.max(0, Math.min(address, LAST_WORD));
  const cell = Object.assign(cells[chosen >> 1], { ariaSelected: "true", tabIndex: 0 });
  // The pane alone scrolls, and not the page around it.
  const pane = byId("cells");
  const top = cell.offsetTop - pane.scrollTop;
  if (top < cell.offsetHeight || top + cell.offsetHeight > pane.clientHeight) {
    pane.scrollTop = cell.offsetTop - pane.clientHeight / 2;
  }
  if (latest) showChosen(latest);
  return cell;
}

/** @param {number} address */
export function reveal(address) {
  openTab("grid");
  layOut();
  choose(address);
}

/** @param {KeyboardEvent} event */
function press(event) {
  const step = { ArrowLeft: -1, ArrowRight: 1, ArrowUp: -columns, ArrowDown: columns }[event.key];
  if (step) choose((chosen & ~1) + 2 * step).focus();
  else if (event.key === "Enter") field("word").focus();
  else return;
  event.preventDefault();
}

export function connectMemory() {
  new ResizeObserver(layOut).observe(byId("cells"));
  byId("format").onchange = () => {
    layOut();
    choose(chosen);
    if (latest) showMemory(latest);
  };
  byId("words").onkeydown = press;
  byId("words").onclick = ({ target }) => {
    const index = cells.indexOf(/** @type {HTMLTableCellElement} */ (target));
    if (index >= 0) choose(2 * index).focus();
  };
  byId("words").ondblclick = () => field("word").focus();
  field("find").onkeydown = async ({ key }) => {
    if (key !== "Enter") return;
    const state = await send({ do: "find", place: field("find").value });
    if (state && !state.refusal) choose(state.window);
  };
  const word = field("word");
  word.onfocus = () => word.select();
  word.onchange = () => {
    send({ do: "set", place: `0x${hex(chosen, 3)}`, value: word.value });
    word.dataset.shown = "";
  };
  word.onkeydown = ({ key }) => {
    if (key === "Enter") cells[chosen >> 1].focus();
  };
  byId("watch-writes").onclick = () => send({ do: "watch", address: chosen, reads: false });
  byId("watch-any").onclick = () => send({ do: "watch", address: chosen, reads: true });
  choose(0);
}

/** @param {import("./types").Program} newProgram */
export function loadMemory(newProgram) {
  program = newProgram;
  loaded = new Map(program.words.map((word) => [word.address, word]));
  for (const [index, cell] of cells.entries()) {
    cell.title = `${hex(2 * index, 3)} ${loaded.get(2 * index)?.label ?? ""}`.trim();
  }
}

/** @param {import("./types").State} state */
function showChosen({ memory, writeWatches, accessWatches }) {
  const place = hex(chosen, 3);
  const bits = memory.slice(2 * chosen, 2 * chosen + 4).toUpperCase();
  write(byId("chosen"), `${place} ${loaded.get(chosen)?.label ?? ""}`.trim());
  const word = field("word");
  word.ariaLabel = `${say("word")} ${place}`;
  // What is being typed stays until the word itself changes.
  if (word.dataset.shown !== place + bits) word.value = bits;
  word.dataset.shown = place + bits;
  for (const [id, watched] of Object.entries({
    "watch-writes": writeWatches,
    "watch-any": accessWatches,
  })) {
    const button = byId(id);
    button.ariaPressed = String(watched.includes(chosen));
    button.title = `${say(id)} ${place}`;
    button.ariaLabel = `${button.textContent}: ${button.title}`;
  }
}

/** @param {import("./types").State} state */
export function showMemory(state) {
  latest = state;
  if (byId("grid").hidden) return;
  /** @type {[string, Set<number>][]} */
  const marks = [
    ["read", new Set(state.reads)],
    ["written", new Set(state.writes)],
    ["watched", new Set([...state.writeWatches, ...state.accessWatches])],
    ["current", new Set([state.address])],
  ];
  for (const [index, cell] of cells.entries()) {
    const address = 2 * index;
    const word = Number.parseInt(state.memory.slice(2 * address, 2 * address + 4), 16);
    write(cell, asText(word));
    let names = loaded.get(address)?.isCode
      ? "code"
      : loaded.has(address) || word
        ? "data"
        : "free";
    for (const [name, addresses] of marks) {
      if (addresses.has(address)) names += ` ${name}`;
    }
    if (cell.className !== names) cell.className = names;
  }
  showChosen(state);
}
