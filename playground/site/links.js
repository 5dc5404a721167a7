// Work in the fragment of a link, which the browser sends to no server. Anyone can write one.
//
//   #v=1&work=B          B is the work's JSON, compressed by zlib, in base64url
//   #language=L&code=B   B is one source's UTF-8, in base64url
//   #example=NAME
//
// With `&run=1` the program runs at once.

import { LANGUAGES } from "./languages.js";
import { checked, MOST_BYTES, VERSION, workOf } from "./work.js";

/** @typedef {import("./types").Work} Work */

/** A link that cannot be opened. Its message is the key of the words that say why. */
export class BadLink extends Error {}

/** @param {Work} work */
export async function linkTo(work) {
  const json = new Blob([JSON.stringify(work)]);
  if (json.size > MOST_BYTES) throw new BadLink("too-large-to-share");
  const packed = await bounded(json.stream().pipeThrough(new CompressionStream("deflate")));
  const base64 = btoa(Array.from(packed, (byte) => String.fromCharCode(byte)).join(""));
  const digits = base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
  return `${location.href.split("#")[0]}#v=${VERSION}&work=${digits}`;
}

/**
 * What a fragment holds; null if it is not about work.
 * @param {string} fragment
 * @returns {Promise<{work: Work, runs: boolean} | null>}
 */
export async function readLink(fragment) {
  const fields = new URLSearchParams(fragment.slice(1));
  if (!["v", "work", "language", "code", "example"].some((key) => fields.has(key))) return null;
  if (Number(fields.get("v")) > VERSION) throw new BadLink("newer-link");
  try {
    return { work: checked(await unpacked(fields)), runs: fields.get("run") === "1" };
  } catch (error) {
    throw error instanceof BadLink ? error : new BadLink("bad-link");
  }
}

/** @param {URLSearchParams} fields */
async function unpacked(fields) {
  const text = (/** @type {Uint8Array} */ bytes) =>
    new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  if (fields.has("work")) {
    const packed = new Blob([fromBase64(fields.get("work"))]).stream();
    return JSON.parse(text(await bounded(packed.pipeThrough(new DecompressionStream("deflate")))));
  }
  if (fields.has("example")) {
    return workOf(EXAMPLES.find(({ name }) => name === fields.get("example"))?.files ?? []);
  }
  // As `--language` does, it takes `PL/0` and `BIRL++`; a `+` in a link is a blank by now.
  const wanted = fields.get("language")?.toLowerCase().replace(/[/+ ]/g, "");
  const [, language] = Object.entries(LANGUAGES).find(([name]) => name === wanted) ?? [];
  if (!language) throw new BadLink("bad-link");
  return workOf([
    { name: `main.${language.extensions[0]}`, text: text(fromBase64(fields.get("code"))) },
  ]);
}

/** @param {string | null} digits */
function fromBase64(digits) {
  if (digits === null) throw new BadLink("bad-link");
  if (digits.length > (MOST_BYTES * 4) / 3) throw new BadLink("large-link");
  const binary = atob(digits.replace(/[- ]/g, "+").replaceAll("_", "/"));
  return Uint8Array.from(binary, (character) => character.charCodeAt(0));
}

/**
 * All of a stream's bytes. It stops reading once they are too many.
 * @param {ReadableStream<Uint8Array<ArrayBuffer>>} stream
 */
async function bounded(stream) {
  const reader = stream.getReader();
  const pieces = [];
  let size = 0;
  for (let next = await reader.read(); !next.done; next = await reader.read()) {
    size += next.value.length;
    if (size > MOST_BYTES) {
      await reader.cancel();
      throw new BadLink("large-link");
    }
    pieces.push(next.value);
  }
  return new Uint8Array(await new Blob(pieces).arrayBuffer());
}
