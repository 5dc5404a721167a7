// The map of all memory, and the table of a few words.

import { byId, field, hex, make, signed, write } from "./dom.js";
import { send } from "./server.js";
import { say } from "./words.js";

/** @typedef {import("./types").State} State */

const COLUMNS = 128;
const ROWS = 32;
const CELL = { width: 4, height: 8 };

const canvas = /** @type {HTMLCanvasElement} */ (byId("map"));
/** @type {State["table"]} */
let table = [];

/** @param {number} address */
export function reveal(address) {
  send({ do: "find", place: `0x${hex(Math.max(0, Math.min(address, 0xffe)), 3)}` });
}

/** @param {number} index */
function makeRow(index) {
  const input = make("input");
  Object.assign(input, { type: "text", size: 5, spellcheck: false });
  input.onfocus = () => input.select();
  input.onchange = () => {
    send({ do: "set", place: `0x${hex(table[index].address, 3)}`, value: input.value });
    input.dataset.shown = "";
  };
  const watchers = [false, true].map((reads) => {
    const button = make("button", "watch", reads ? "RW" : "W");
    button.onclick = () => send({ do: "watch", address: table[index].address, reads });
    return button;
  });
  const [address, name, decimal] = [make("th"), make("td", "name"), make("td", "decimal")];
  address.scope = "row";
  const cells = [address, name, make("td", "", input), decimal, make("td", "", ...watchers)];
  const row = byId("words").appendChild(make("tr", "", ...cells));
  return { row, address, name, input, decimal, watchers };
}

/** @type {ReturnType<typeof makeRow>[]} */
const rows = [];

export function connectMemory() {
  canvas.onclick = ({ offsetX, offsetY }) => {
    const column = Math.floor((offsetX / canvas.clientWidth) * COLUMNS);
    reveal(Math.floor((offsetY / canvas.clientHeight) * ROWS) * COLUMNS + (column & ~1));
  };
  byId("earlier").onclick = () => reveal(table[0].address - 2 * table.length);
  byId("later").onclick = () => reveal(table[0].address + 2 * table.length);
  field("find").onkeydown = ({ key }) => {
    if (key === "Enter") send({ do: "find", place: field("find").value });
  };
}

/**
 * @param {State} state
 * @param {import("./types").Program} program
 */
function drawMap(state, program) {
  const pen = canvas.getContext("2d");
  if (!pen) return;
  const style = getComputedStyle(canvas);
  /**
   * Reads fill the top of a word and writes its bottom, so that they differ by more than colour.
   * @param {string} colour
   * @param {number[]} addresses
   */
  const paint = (colour, addresses, top = 0, height = CELL.height - 1) => {
    pen.fillStyle = style.getPropertyValue(`--${colour}`);
    for (const address of addresses) {
      const [x, y] = [address % COLUMNS, Math.floor(address / COLUMNS)];
      pen.fillRect(x * CELL.width, y * CELL.height + top, 2 * CELL.width - 1, height);
    }
  };
  const all = Array.from({ length: (COLUMNS * ROWS) / 2 }, (_, index) => 2 * index);
  const loaded = (/** @type {boolean} */ isCode) =>
    program.words.filter((word) => word.isCode === isCode).map((word) => word.address);
  pen.clearRect(0, 0, canvas.width, canvas.height);
  paint("free", all);
  paint(
    "data",
    all.filter((at) => !state.memory.startsWith("0000", 2 * at)),
  );
  paint("data", loaded(false));
  paint("code", loaded(true));
  paint("read", state.reads, 0, 4);
  paint("written", state.writes, 3, 4);
  paint("ink", [state.address]);
}

/**
 * @param {State} state
 * @param {import("./types").Program} program
 */
export function showMemory(state, program) {
  drawMap(state, program);
  table = state.table;
  for (const [index, { address, name, value }] of table.entries()) {
    rows[index] ??= makeRow(index);
    const cells = rows[index];
    const [place, bits] = [hex(address, 3), hex(value, 4)];
    write(cells.address, place);
    write(cells.name, name ?? "");
    write(cells.decimal, signed(value));
    cells.row.classList.toggle("read", state.reads.includes(address));
    cells.row.classList.toggle("written", state.writes.includes(address));
    cells.input.ariaLabel = `${say("word")} ${place}`;
    // What is being typed stays until the word itself changes.
    if (cells.input.dataset.shown !== place + bits) cells.input.value = bits;
    cells.input.dataset.shown = place + bits;
    for (const [at, watched] of [state.writeWatches, state.accessWatches].entries()) {
      const button = cells.watchers[at];
      button.ariaPressed = String(watched.includes(address));
      button.title = `${say(at ? "watch-any" : "watch-writes")} ${place}`;
      button.ariaLabel = button.title;
    }
  }
}
