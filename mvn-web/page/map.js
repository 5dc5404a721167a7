// All of memory at a glance.

import { byId } from "./dom.js";
import { reveal } from "./memory.js";

const COLUMNS = 128;
const ROWS = 32;
const CELL = { width: 4, height: 8 };

const canvas = /** @type {HTMLCanvasElement} */ (byId("map"));

export function connectMap() {
  canvas.onclick = ({ offsetX, offsetY }) => {
    const column = Math.floor((offsetX / canvas.clientWidth) * COLUMNS);
    reveal(Math.floor((offsetY / canvas.clientHeight) * ROWS) * COLUMNS + (column & ~1));
  };
}

/**
 * @param {import("./types").State} state
 * @param {import("./types").Program} program
 */
export function showMap(state, program) {
  const pen = canvas.getContext("2d");
  if (!pen || byId("overview").hidden) return;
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
