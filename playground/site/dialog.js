// The one dialog, and the ways in and out for the computer's own files.

import { byId, make, write } from "../../mvn-web/page/dom.js";
import { say } from "../../mvn-web/page/words.js";

const dialog = /** @type {HTMLDialogElement} */ (byId("dialog"));

/**
 * @param {string} title the key of its words
 * @param {(Node | string)[]} children
 */
export function showDialog(title, ...children) {
  write(byId("dialog-title"), say(title));
  complain("");
  byId("dialog-body").replaceChildren(...children);
  if (!dialog.open) dialog.showModal();
  return dialog;
}

/** @param {string} text */
export function complain(text) {
  write(byId("dialog-message"), text);
}

/** @param {(Node | string)[]} children */
export function row(...children) {
  return make("div", "dialog-row", ...children);
}

/**
 * @param {string} name
 * @param {BlobPart} contents
 */
export function download(name, contents) {
  const href = URL.createObjectURL(new Blob([contents], { type: "application/octet-stream" }));
  Object.assign(make("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** @param {(files: globalThis.File[]) => void} take */
export function upload(take) {
  const input = Object.assign(make("input"), { type: "file", multiple: true });
  input.onchange = () => take([...(input.files ?? [])]);
  input.click();
}
