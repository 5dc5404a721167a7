// The playground's examples, from samples/. Each source is one, unless it is part of a program here
// or one of the labs, which are for teachers, or of the course, whose pages link to them.

import { readdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { languageOf } from "./site/languages.js";

const PROGRAMS = {
  linking: ["linking/main.asm", "linking/lib.asm"],
  macros: ["macros/reverse.asm", "macros/library.inc"],
  assignment: ["assignment/driver.asm", "assignment/off_by_one/sum.asm", "assignment/tests.toml"],
};

/** Each has a `name`, its `paths` in `folder`, and its `files`. */
export function examples(folder) {
  const all = readdirSync(folder, { recursive: true }).map((path) => path.replaceAll("\\", "/"));
  const isAlone = (path) =>
    languageOf(path) && ![...Object.keys(PROGRAMS), "labs", "course"].includes(path.split("/")[0]);
  const alone = all
    .filter(isAlone)
    .sort()
    .map((path) => [path, [path]]);
  return [...alone, ...Object.entries(PROGRAMS)].map(([name, paths]) => ({
    name,
    paths,
    files: paths.map((path) => ({
      name: basename(path),
      text: readFileSync(join(folder, path), "utf8"),
    })),
  }));
}
