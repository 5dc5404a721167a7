// The playground's one list of languages, by the name that links and `--language` use. A new file
// gets the first extension, and the text of `starter` in the repository.

export const LANGUAGES = {
  asm: { title: "Assembly", extensions: ["asm"], starter: "mvn-asm/src/starter.asm" },
  birl: { title: "BIRL++", extensions: ["birl", "birlpp"], starter: "birlc/src/starter.birl" },
  pl0: { title: "PL/0", extensions: ["pl0", "p0"], starter: "pl0c/src/starter.pl0" },
  kipple: { title: "Kipple", extensions: ["k", "kipple", "kip"], starter: "kipplec/src/starter.k" },
  forth: {
    title: "Forth",
    extensions: ["fs", "fth", "4th", "f", "forth", "fr"],
    starter: "forthc/src/starter.fs",
  },
  l0: { title: "L0", extensions: ["l0"], starter: "l0c/src/starter.l0" },
};

/**
 * The name of a file's language, if it is a source.
 * @param {string} file
 */
export function languageOf(file) {
  const has = (/** @type {string} */ extension) => file.toLowerCase().endsWith(`.${extension}`);
  return Object.entries(LANGUAGES).find(([, { extensions }]) => extensions.some(has))?.[0];
}
