// The little Markdown that the reference uses: headings, lists, fences and `code`. It makes elements,
// and never markup.

import { make } from "./dom.js";

/** @param {string} text */
export function inline(text) {
  return text.split("`").map((piece, at) => (at % 2 === 1 ? make("code", "", piece) : piece));
}

/** @param {string} text */
export function markdown(text) {
  return text.split(/^```\n/m).flatMap((part, at) => {
    if (at % 2 === 1) return [make("pre", "", part.trimEnd())];
    return part
      .split("\n\n")
      .map((it) => it.trim())
      .filter(Boolean)
      .map(block);
  });
}

/**
 * @param {string} text
 * @returns {HTMLElement}
 */
function block(text) {
  if (text.startsWith("### ")) return make("h4", "", text.slice(4));
  if (text.startsWith("## ")) return make("h3", "", text.slice(3));
  if (!text.startsWith("- ")) return make("p", "", ...inline(text));
  return make(
    "ul",
    "",
    ...text.split("\n").map((line) => make("li", "", ...inline(line.slice(2)))),
  );
}
