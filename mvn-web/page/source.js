// The source as `mvn web` shows it: to read, since it is edited elsewhere.

import { byId, field, make } from "./dom.js";
import { costs, Listing, note, tint } from "./listing.js";
import { send } from "./server.js";
import { say } from "./words.js";

/** @returns {import("./types").SourcePane} */
export function readOnlySource() {
  const listing = new Listing(byId("source"));
  const chooser = field("file");
  /** The file of the current line; the pane follows it when it changes. */
  let followed = "";
  return {
    load(program) {
      document.title = `${program.files[0]?.name ?? ""} · MVN`;
      const wanted = program.problems.find(({ isError }) => isError)?.line?.[0] ?? chooser.value;
      const names = program.files.map(({ name }) => name);
      chooser.replaceChildren(...names.map((it) => new Option(it, it, false, it === wanted)));
      chooser.onchange = () => fill(listing, program, chooser.value);
      fill(listing, program, chooser.value);
    },
    show({ line, lineBreaks }) {
      if (line && line[0] !== followed && line[0] !== chooser.value) {
        chooser.value = line[0];
        chooser.dispatchEvent(new Event("change"));
      }
      followed = line?.[0] ?? followed;
      const here = lineBreaks.filter(([file]) => file === chooser.value).map(([, at]) => at);
      listing.mark(line?.[0] === chooser.value ? line[1] : undefined, here);
    },
  };
}

/**
 * @param {Listing} listing
 * @param {import("./types").Program} program
 * @param {string} file
 */
function fill(listing, program, file) {
  const { files, problems } = program;
  const compiled = costs(program, file);
  listing.clear();
  listing.pane.append(...problems.filter(({ line }) => !line).map(note));
  const lines = files.find(({ name }) => name === file)?.lines ?? [];
  for (const [index, text] of lines.entries()) {
    const line = index + 1;
    const toggle = () => send({ do: "break-line", file, line });
    const gutter = { number: String(line), label: say("break-line"), toggle };
    const row = listing.add(line, gutter, make("code", "", text));
    row.classList.toggle(tint(line), compiled.has(line));
  }
  for (const problem of problems.filter(({ line }) => line?.[0] === file).reverse()) {
    const row = listing.rows.get(problem.line?.[1] ?? 0);
    if (row) row.after(note(problem));
    else listing.pane.append(note(problem));
  }
  listing.reveal(/** @type {HTMLElement | null} */ (listing.pane.querySelector(".error")));
}
