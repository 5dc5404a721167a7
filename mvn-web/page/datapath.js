// Lights the path of the latest cycle, and lets the registers be edited where they are drawn.

import { byId, hex, make, signed, write } from "./dom.js";
import { send } from "./server.js";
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

/** @type {Map<string, HTMLInputElement>} */
const editors = new Map();

/** Each field lies over its register's value, and is seen only while it has the focus. */
export function connectRegisters() {
  for (const name of ["AC", "IC", "MAR", "MDR", "OP", "OI"]) {
    const input = Object.assign(make("input"), { type: "text", id: `edit-${name}`, name });
    Object.assign(input, { autocomplete: "off", spellcheck: false });
    input.dataset.label = `edit-${name}`;
    input.onfocus = () => input.select();
    input.onchange = () => send({ do: "set", place: name, value: input.value });
    input.onkeydown = ({ key }) => {
      if (key === "Escape") input.value = byId(`register-${name}`).textContent ?? "";
      if (key === "Enter" || key === "Escape") input.blur();
    };
    editors.set(name, byId("drawing").appendChild(input));
  }
}

/**
 * What the caption says when no cycle is in progress.
 * @param {string} status
 * @param {string} next the next instruction
 */
function betweenCycles(status, next) {
  if (["halted", "failed", "broken"].includes(status)) {
    return [status === "broken" ? "" : say(status), say(`after-${status}`)];
  }
  const hint = { running: "", waiting: say("while-waiting") }[status] ?? say("hint");
  return [`${say("next")}: ${next}`, hint];
}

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
    const digits = hex(value, { OP: 1, OI: 3 }[name] ?? 4);
    if (place) write(place, digits);
    const editor = editors.get(name);
    if (editor && editor !== document.activeElement) editor.value = digits;
  }
  write(byId("ac-signed"), signed(registers.AC));
  write(byId("mnemonic"), instruction.mnemonic);
  const word = memory.slice(2 * registers.MAR, 2 * registers.MAR + 4).toUpperCase();
  write(byId("ram-address"), `M[${hex(registers.MAR, 3)}]`);
  write(byId("ram-word"), word.padEnd(4, "?"));
  const summary = Object.entries(registers).map(([name, value]) => `${name} ${hex(value, 4)}`);
  byId("picture").setAttribute("aria-label", summary.join(", "));

  const { done, text } = instruction;
  const cycle = status === "failed" ? null : instruction.cycle;
  light(cycle);
  const caption = cycle ? [cycle.notation, pick(cycle.words)] : betweenCycles(status, text);
  write(byId("notation"), caption[0]);
  write(byId("explanation"), caption[1]);
  const transfers = status === "broken" ? [] : instruction.transfers;
  const stage = (/** @type {number} */ at) => (at >= done ? "" : at === done - 1 ? "now" : "done");
  byId("transfers").replaceChildren(...transfers.map((it, at) => make("li", stage(at), it)));
}
