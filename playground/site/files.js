// The files of the open work: adding, naming, ordering, opening from the computer and downloading.

import { button, byId, make } from "../../mvn-web/page/dom.js";
import { announce } from "../../mvn-web/page/panels.js";
import { pick, say } from "../../mvn-web/page/words.js";
import { ask, bench, changed, dropLink, openWork } from "./bench.js";
import { complain, download, row, showDialog, upload } from "./dialog.js";
import { showFiles } from "./editor.js";
import { isFileName, isTestFile, MOST_BYTES, MOST_FILES, toHex, workOf } from "./work.js";

/** @typedef {import("./types").File} File */

/** @param {File} [wanted] the one to show */
function filesChanged(wanted) {
  bench.onFilesChange(false);
  showFiles(wanted);
  changed();
}

/**
 * A name like `wanted` that none of `files` has.
 * @param {string} wanted
 * @param {File[]} files
 */
function freeName(wanted, files) {
  const tidy = wanted
    .normalize()
    .replace(/[^\p{L}\p{N}_ .+()-]/gu, "_")
    .slice(-70)
    .replace(/^[ .+()-]/, "_");
  let name = tidy;
  for (let count = 2; files.some((file) => file.name === name); count++) {
    name = tidy.replace(/(\.[^.]*)?$/, `-${count}$1`);
  }
  return name;
}

/**
 * Decodes the computer's files as the commands do, and adds them to `files`.
 * @param {globalThis.File[]} chosen
 * @param {File[]} files
 * @param {(text: string) => void} refuse
 */
async function readInto(chosen, files, refuse) {
  for (const file of chosen) {
    if (file.size > MOST_BYTES || files.length >= MOST_FILES) {
      refuse(`${file.name}: ${say("large-file")}`);
      continue;
    }
    // A folder that is dropped has no bytes.
    const bytes = await file.arrayBuffer().catch(() => null);
    const answer = bytes && (await ask({ ask: "decode", bytes: toHex(new Uint8Array(bytes)) }));
    if (answer?.text === undefined)
      refuse(`${file.name}: ${answer ? pick(answer.error) : say("unreadable")}`);
    else files.push({ name: freeName(file.name, files), text: answer.text });
  }
}

/**
 * Sources become new work. A test file alone joins the work that is open.
 * @param {globalThis.File[]} chosen
 */
export async function openFiles(chosen) {
  const joins = chosen.every(({ name }) => isTestFile(name));
  const files = joins ? bench.work.files : [];
  await readInto(chosen, files, announce);
  if (joins) return filesChanged();
  if (files.length > 0 && openWork(workOf(files), null)) {
    dropLink();
    changed();
  }
}

/**
 * @param {File} file
 * @param {number} at
 */
function fileRow(file, at) {
  const { files } = bench.work;
  const name = Object.assign(make("input"), {
    type: "text",
    value: file.name,
    ariaLabel: say("file"),
  });
  name.onchange = () => {
    const isTaken = files.some((other) => other !== file && other.name === name.value);
    const isGood = isFileName(name.value) && !isTaken;
    complain(isGood ? "" : say("bad-name"));
    if (!isGood) return;
    file.name = name.value;
    filesChanged(file);
  };
  const rearrange = (/** @type {() => void} */ change) => () => {
    change();
    filesChanged();
    manageFiles();
  };
  const earlier = button(
    say("move-up"),
    rearrange(() => files.splice(at - 1, 0, ...files.splice(at, 1))),
  );
  const mayGo = () => !file.text.trim() || confirm(`${say("remove")} ${file.name}?`);
  const remove = button(
    say("remove"),
    rearrange(() => mayGo() && files.splice(at, 1)),
  );
  earlier.disabled = at === 0;
  remove.disabled = files.length === 1;
  return row(name, earlier, remove);
}

function manageFiles() {
  const { files } = bench.work;
  const add = (/** @type {string} */ name) => () => {
    if (files.length >= MOST_FILES) return complain(say("large-file"));
    files.push({ name: freeName(name, files), text: "" });
    filesChanged(files.at(-1));
    manageFiles();
  };
  const addFromComputer = () =>
    upload(async (chosen) => {
      /** @type {string[]} */
      const refusals = [];
      await readInto(chosen, files, (text) => refusals.push(text));
      filesChanged(files.at(-1));
      manageFiles();
      complain(refusals.join("\n"));
    });
  showDialog(
    "files",
    make("p", "", say("about-files")),
    ...files.map(fileRow),
    row(
      button(say("add-module"), add("lib.asm")),
      button(say("add-tests"), add("tests.toml")),
      button(say("add-from-computer"), addFromComputer),
    ),
  );
}

function offerDownloads() {
  const { files } = bench.work;
  const executable = `${files[0].name.replace(/\.[^.]*$/, "")}.mvn`;
  const build = async () => {
    const answer = await ask({ ask: "executable" });
    if (answer?.error) complain(pick(answer.error));
    else if (answer) download(executable, answer.text);
  };
  showDialog(
    "download",
    make("p", "", say("the-files")),
    row(...files.map(({ name, text }) => button(name, () => download(name, text)))),
    make("p", "", say("the-executable")),
    row(button(executable, build)),
  );
}

export function connectFiles() {
  byId("manage").onclick = manageFiles;
  byId("download").onclick = offerDownloads;
  // They come before the editor, which would paste a dropped file into the open one.
  for (const kind of /** @type {const} */ (["dragover", "drop"])) {
    const take = (/** @type {DragEvent} */ event) => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      event.stopPropagation();
      if (kind === "drop") openFiles([...event.dataTransfer.files]);
    };
    addEventListener(kind, take, { capture: true });
  }
}
