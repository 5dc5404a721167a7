// The disks: what each holds when a run starts, to edit or upload, and what it holds now, to download.

import { button, byId, hex, make } from "../../mvn-web/page/dom.js";
import { openTab } from "../../mvn-web/page/panels.js";
import { say } from "../../mvn-web/page/words.js";
import { ask, bench, changed } from "./bench.js";
import { complain, download, row, showDialog, upload } from "./dialog.js";
import { fromHex, MOST_DISK_BYTES, MOST_FILES, toHex } from "./work.js";

/** @typedef {import("./types").Disk} Disk */

/**
 * Its bytes as text; null if a text field would change them, as it does with CR.
 * @param {Disk} disk
 */
function asText({ bytes }) {
  const text = new TextDecoder("utf-8", { ignoreBOM: true }).decode(fromHex(bytes));
  return /\uFFFD|[^\P{Cc}\n\t]/u.test(text) ? null : text;
}

/**
 * @param {Disk} disk
 * @param {string | null} bytes null if what was typed is no bytes
 */
function fill(disk, bytes) {
  const trouble =
    bytes === null ? "bad-hex" : bytes.length > 2 * MOST_DISK_BYTES ? "large-disk" : "";
  complain(say(trouble));
  if (bytes === null || trouble) return false;
  disk.bytes = bytes;
  changed(true);
  return true;
}

/** @param {Disk} disk */
function contentsOf(disk) {
  const area = Object.assign(make("textarea"), { rows: 3, spellcheck: false });
  area.ariaLabel = `${say("a-disk")} ${disk.unit}`;
  const isHex = Object.assign(make("input"), { type: "checkbox" });
  const show = () => {
    isHex.checked ||= asText(disk) === null;
    area.value = isHex.checked
      ? disk.bytes.toUpperCase().replace(/.{4}(?!$)/g, "$& ")
      : (asText(disk) ?? "");
  };
  isHex.onchange = show;
  area.oninput = () => {
    const digits = area.value.replace(/\s/g, "").toLowerCase();
    const typed = /^([0-9a-f]{2})*$/.test(digits) ? digits : null;
    fill(disk, isHex.checked ? typed : toHex(new TextEncoder().encode(area.value)));
  };
  show();
  return { area, choice: make("label", "", isHex, ` ${say("hex")}`) };
}

/** @param {Disk} disk */
function diskRows(disk) {
  const unit = Object.assign(make("input"), { type: "number", min: 0, max: 255, value: disk.unit });
  unit.onchange = () => {
    const isTaken = bench.work.disks.some((other) => other.unit === unit.valueAsNumber);
    if (unit.value !== "" && unit.validity.valid && !isTaken) disk.unit = unit.valueAsNumber;
    redo();
  };
  const mode = Object.assign(make("select"), { ariaLabel: say("mode") });
  mode.append(
    ...["l", "e", "b"].map((it) => new Option(say(`mode-${it}`), it, false, it === disk.mode)),
  );
  mode.onchange = () => {
    disk.mode = mode.value;
    changed();
  };
  const load = () =>
    upload(async ([file]) => {
      const bytes = new Uint8Array(await file.slice(0, MOST_DISK_BYTES + 1).arrayBuffer());
      if (fill(disk, toHex(bytes))) redo();
    });
  const keep = async () => {
    const answer = await ask({ ask: "disk", unit: disk.unit });
    if (answer) download(`${say("a-disk")}${disk.unit}.dat`, fromHex(answer.bytes));
  };
  const remove = () => {
    if (disk.bytes && !confirm(`${say("remove")} ${say("a-disk")} ${disk.unit}?`)) return;
    bench.work.disks = bench.work.disks.filter((other) => other !== disk);
    redo();
  };
  const { area, choice } = contentsOf(disk);
  const name = [
    make("code", "", `/3${hex(disk.unit, 2)}`),
    make("label", "", `${say("unit")} `, unit),
  ];
  const actions = [
    button(say("upload"), load),
    button(say("download-now"), keep),
    button(say("remove"), remove),
  ];
  return [row(...name, mode, choice, ...actions), area];
}

function redo() {
  changed();
  manageDisks();
}

function manageDisks() {
  const { disks } = bench.work;
  const add = button(say("add-disk"), () => {
    let unit = 0;
    while (disks.some((disk) => disk.unit === unit)) unit++;
    disks.push({ unit, mode: "b", bytes: "" });
    openTab("devices");
    redo();
  });
  add.disabled = disks.length >= MOST_FILES;
  showDialog("disks", make("p", "", say("about-disks")), ...disks.flatMap(diskRows), row(add));
}

export function connectDisks() {
  byId("disks").onclick = manageDisks;
}
