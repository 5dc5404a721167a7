// Lights the path of the latest cycle.

import { byId, hex, make, signed, write } from "./dom.js";
import { pick, say } from "./words.js";

const ALU = "ac alu ac-alu mdr mdr-alu alu-ac";

/**
 * The parts and wires of each transfer. The first is the part that changes.
 * @type {Record<string, string>}
 */
const PATHS = {
  IcToMar: "mar ic ic-mar",
  MemoryToMdr: "mdr mar mar-ram ram ram-mdr",
  MdrToIr: "ir mdr mdr-ir",
  InterruptToIr: "ir unit op-unit",
  OiToIc: "ic ir oi-ic",
  OiToIcIfZero: "ic ir oi-ic ac ac-unit unit",
  OiToIcIfNegative: "ic ir oi-ic ac ac-unit unit",
  OiToAc: "ac ir oi-ac",
  OiToMar: "mar ir oi-mar",
  Add: ALU,
  Subtract: ALU,
  Multiply: ALU,
  Divide: ALU,
  MdrToAc: "ac mdr mdr-ac",
  AcToMdr: "mdr ac ac-mdr",
  MdrToMemory: "ram mar mar-ram mdr mdr-ram",
  ReturnAddressToMdr: "mdr ic ic-mdr",
  EntryToIc: "ic ir oi-ic",
  MdrToIc: "ic mdr mdr-ic",
  Halt: "unit ir op-unit",
  DeviceToAc: "ac io io-ac",
  AcToDevice: "io ac ac-io",
  Supervisor: "unit ir op-unit",
};

/** @param {import("./types").Cycle | null} cycle */
function light(cycle) {
  const path = cycle?.isSkipped ? "unit ac ac-unit" : (PATHS[cycle?.name ?? ""] ?? "");
  const names = path.split(" ").concat(cycle?.advances ? ["ic-ic"] : []);
  for (const part of document.querySelectorAll("[data-part]")) {
    const index = names.indexOf(part.getAttribute("data-part") ?? "");
    part.classList.toggle("lit", index >= 0);
    part.classList.toggle("changed", index === 0);
  }
}

/** @param {import("./types").State} state */
export function showDatapath({ registers, instruction, memory, status }) {
  for (const [name, value] of Object.entries(registers)) {
    const place = document.getElementById(`register-${name}`);
    if (place) write(place, hex(value, { OP: 1, OI: 3 }[name] ?? 4));
  }
  write(byId("ac-signed"), signed(registers.AC));
  write(byId("mnemonic"), instruction.mnemonic);
  const word = memory.slice(2 * registers.MAR, 2 * registers.MAR + 4).toUpperCase();
  write(byId("ram-address"), `M[${hex(registers.MAR, 3)}]`);
  write(byId("ram-word"), word.padEnd(4, "?"));
  const summary = Object.entries(registers).map(([name, value]) => `${name} ${hex(value, 4)}`);
  byId("picture").setAttribute("aria-label", summary.join(", "));

  const { cycle, done, transfers, text } = instruction;
  light(cycle);
  const hasHalted = status === "halted";
  write(byId("notation"), cycle?.notation ?? (hasHalted ? say(status) : `${say("next")}: ${text}`));
  write(byId("explanation"), cycle ? pick(cycle.words) : say(hasHalted ? "after-halt" : "hint"));
  const stage = (/** @type {number} */ at) => (at >= done ? "" : at === done - 1 ? "now" : "done");
  byId("transfers").replaceChildren(...transfers.map((it, at) => make("li", stage(at), it)));
}
