// The help: how the page is used, and then the reference that `mvn explain` prints.

import { byId, make } from "./dom.js";
import { markdown } from "./markdown.js";
import { send } from "./server.js";
import { pick, say } from "./words.js";

export function connectHelp() {
  byId("help").onclick = async () => {
    const reference = (await send({ do: "help" }))?.reference;
    const blocks = markdown(
      `${say("how-to")}\n${say("source-help")}\n\n${reference ? pick(reference) : ""}`,
    );
    byId("help-text").replaceChildren(...folded(blocks));
    /** @type {HTMLDialogElement} */ (byId("help-dialog")).showModal();
  };
}

/**
 * Each topic folds under its heading, so that all of them can be seen at once.
 * @param {HTMLElement[]} blocks
 */
function folded(blocks) {
  /** @type {HTMLDetailsElement[]} */
  const topics = [];
  for (const block of blocks) {
    if (block.tagName === "H3") topics.push(make("details", "", make("summary", "", block)));
    else topics.at(-1)?.append(block);
  }
  topics[0].open = true;
  return topics;
}
