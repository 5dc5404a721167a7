// The two tabs that the engine fills only while they are in sight: transfers, and devices.

import { byId, character, hex, make, refill } from "./dom.js";
import { say } from "./words.js";

const BYTES_IN_A_ROW = 8;

/** @param {import("./types").State} state */
export function showLog({ log }) {
  if (!log) return;
  const rows = () =>
    log.map(([cycle, address, transfer, value]) => {
      const texts = [String(cycle), hex(address, 3), transfer, value === null ? "" : hex(value, 4)];
      const isFirst = transfer === "MAR←IC";
      return make("tr", isFirst ? "first" : "", ...texts.map((text) => make("td", "", text)));
    });
  if (refill(byId("log-rows"), log, rows)) byId("log").scrollTop = byId("log").scrollHeight;
}

/** @param {import("./types").State} state */
export function showDevices({ devices }) {
  if (devices) refill(byId("devices"), devices, () => devices.flatMap(describe));
}

/** @param {import("./types").Device} device */
function describe({ operand, kind, position, contents }) {
  const facts = [say(`a-${kind}`)];
  if (contents) facts.push(`${contents.size} ${contents.size === 1 ? "byte" : "bytes"}`);
  if (position !== null) {
    facts.push(`${position} ${say(position === 1 ? "was-read" : "were-read")}`);
  }
  const title = make("p", "", make("code", "", operand), ` ${facts.join(", ")}`);
  return contents?.bytes ? [title, dump(contents, position)] : [title];
}

/**
 * Rows of bytes, in which the next two to be read are marked.
 * @param {{start: number, bytes: string}} contents
 * @param {number | null} position
 */
function dump({ start, bytes }, position) {
  const values = bytes.match(/../g)?.map((digits) => Number.parseInt(digits, 16)) ?? [];
  const pane = make("pre");
  for (let first = 0; first < values.length; first += BYTES_IN_A_ROW) {
    const row = values.slice(first, first + BYTES_IN_A_ROW);
    pane.append(`${hex(start + first, 4)} `);
    for (const [at, value] of row.entries()) {
      const isNext = position !== null && [0, 1].includes(start + first + at - position);
      pane.append(" ", isNext ? make("mark", "", hex(value, 2)) : hex(value, 2));
    }
    pane.append(`${"   ".repeat(BYTES_IN_A_ROW - row.length)}  ${row.map(character).join("")}\n`);
  }
  return pane;
}
