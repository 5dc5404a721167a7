// A piece of work: its files, disks and settings. Links and storage are read through `checked`.

/** @typedef {import("./types").Work} Work */

/** Of stored work and of links. A later playground must still read this one. */
export const VERSION = 1;
export const MOST_FILES = 32;
export const MOST_BYTES = 1 << 20;
export const MOST_DISK_BYTES = 1 << 16;

/**
 * @param {import("./types").File[]} files
 * @returns {Work}
 */
export function workOf(files) {
  return { files: files.map((file) => ({ ...file })), disks: [], machine: "standard", level: "" };
}

/** @param {string} name */
export function isFileName(name) {
  return /^[\p{L}\p{N}_][\p{L}\p{M}\p{N}_ .+()-]{0,79}$/u.test(name);
}

/** @param {string} name */
export function isTestFile(name) {
  return name.toLowerCase().endsWith(".toml");
}

/**
 * Only the fields that work has, each of its type and within its bounds. It throws for anything else.
 * @param {any} given
 * @returns {Work}
 */
export function checked({ files, disks = [], machine = "standard", level = "" }) {
  const isFile = (/** @type {any} */ { name, text }) =>
    typeof name === "string" && isFileName(name) && typeof text === "string";
  const isDisk = (/** @type {any} */ { unit, mode, bytes }) =>
    Number.isInteger(unit) &&
    unit >= 0 &&
    unit < 256 &&
    ["l", "e", "b"].includes(mode) &&
    typeof bytes === "string" &&
    bytes.length <= 2 * MOST_DISK_BYTES &&
    /^([0-9a-f]{2})*$/.test(bytes);
  const areDistinct = (/** @type {any[]} */ list, /** @type {string} */ key) =>
    list.length <= MOST_FILES && new Set(list.map((it) => it[key])).size === list.length;
  const isWork =
    files.length > 0 &&
    files.every(isFile) &&
    areDistinct(files, "name") &&
    disks.every(isDisk) &&
    areDistinct(disks, "unit") &&
    ["standard", "classic", "modern"].includes(machine) &&
    ["", "s", "g", "0"].includes(level);
  if (!isWork) throw new Error("not a piece of work");
  return {
    files: files.map((/** @type {any} */ { name, text }) => ({
      name,
      text: text.replace(/\r\n?/g, "\n"),
    })),
    disks: disks.map((/** @type {any} */ { unit, mode, bytes }) => ({ unit, mode, bytes })),
    machine,
    level,
  };
}

/** @param {Uint8Array} bytes */
export function toHex(bytes) {
  return Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join("");
}

/** @param {string} digits */
export function fromHex(digits) {
  return Uint8Array.from(digits.match(/../g) ?? [], (pair) => Number.parseInt(pair, 16));
}
