// The assembly. That of a compiled program is coloured by source line, with what each line costs.

import { byId, hex, make, write } from "./dom.js";
import { costs, Listing, tint } from "./listing.js";
import { send } from "./server.js";
import { say } from "./words.js";

const assembly = new Listing(byId("assembly"));
/** @type {Map<number, import("./types").Listed>} */
let loaded = new Map();
/** @type {number[]} */
let rewritten = [];

/**
 * @param {number} line
 * @param {{words: number, cycles: number}} [cost] left out where the line goes on after others
 */
function heading(line, cost) {
  const parts = [`${say("line")} ${line}`];
  if (cost) {
    parts[0] += `: ${cost.words} ${say(cost.words === 1 ? "one-word" : "words")}`;
    parts.push(`${cost.cycles} ${say("cycles")}`);
  }
  return Object.assign(make("div", `cost ${tint(line)}`, parts.join(", ")), { title: say("cost") });
}

/** @param {import("./types").Program} program */
export function loadAssembly(program) {
  assembly.clear();
  loaded = new Map(program.words.map(({ address, listed }) => [address, listed]));
  rewritten = [];
  const untold = new Map(program.files.map(({ name }) => [name, costs(program, name)]));
  let previous = "";
  for (const { address, label, listed, statement } of program.words) {
    if (label) assembly.pane.append(make("div", "label", `${label}:`));
    if (statement && String(statement) !== previous) {
      const [file, line] = statement;
      assembly.pane.append(heading(line, untold.get(file)?.get(line)));
      untold.get(file)?.delete(line);
    }
    previous = String(statement);
    const toggle = () => send({ do: "break-address", address });
    const gutter = { number: hex(address, 3), label: say("break-address"), toggle };
    const cells = [make("code", "bits", hex(listed[0], 4)), make("code", "", listed[1])];
    const row = assembly.add(address, gutter, ...cells);
    if (statement) row.classList.add(tint(statement[1]));
  }
}

/** @param {import("./types").State} state */
export function showAssembly({ address, breaks, changed }) {
  assembly.mark(address, breaks);
  const now = new Map(changed);
  for (const at of [...rewritten, ...now.keys()]) {
    const row = assembly.rows.get(at);
    const listed = now.get(at) ?? loaded.get(at);
    if (!row || !listed) continue;
    row.classList.toggle("rewritten", now.has(at));
    write(row.children[1], hex(listed[0], 4));
    write(row.children[2], listed[1]);
  }
  rewritten = [...now.keys()];
}
