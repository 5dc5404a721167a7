// The list under the editor. It needs no hovering, so it serves a phone and a keyboard too.

import { button, byId, make } from "../../mvn-web/page/dom.js";
import { note } from "../../mvn-web/page/listing.js";
import { pick } from "../../mvn-web/page/words.js";

/** @typedef {import("../../mvn-web/page/types").Problem} Problem */

/**
 * @param {string} name the file in sight
 * @param {NonNullable<Awaited<ReturnType<typeof import("./assistance.js").analyse>>>} own its problems
 * @param {Problem[]} all those of the whole program and its run, which may repeat its own
 * @param {(name: string, line: number, column?: number) => void} goTo
 */
export function showProblems(name, own, all, goTo) {
  const row = (/** @type {Problem} */ problem, column = 0) => {
    const element = note(problem);
    const { line } = problem;
    if (line)
      element.prepend(
        button(line.join(":"), () => goTo(...line, column), "link"),
        " ",
      );
    return element;
  };
  const ownRows = own.map(({ range: [[line, column]], isError, message, advice, actions }) => {
    const element = row({ line: [name, line + 1], isError, message, fixes: advice }, column);
    const buttons = actions.map((action) => button(action.name, action.apply));
    if (buttons.length > 0) element.append(make("div", "actions", ...buttons));
    return element;
  });
  const isListed = (/** @type {Problem} */ { line, message }) =>
    (line?.[0] ?? name) === name && own.some((it) => pick(it.message) === pick(message));
  byId("problems").replaceChildren(
    ...ownRows,
    ...all.filter((it) => !isListed(it)).map((it) => row(it)),
  );
}
