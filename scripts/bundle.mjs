// Bundles with esbuild, and gathers the licences that must go with the bundle.

import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";

/** `build` is the caller's esbuild, `notices` the file to write, and `options` are for esbuild. */
export async function bundle(build, notices, options) {
  const { metafile } = await build({ bundle: true, minify: true, metafile: true, ...options });
  const packageOf = (input) => input.match(/^.*node_modules\/(@[^/]+\/)?[^/]+/)?.[0] ?? [];
  const folders = new Set(Object.keys(metafile.inputs).flatMap(packageOf));
  const texts = [...folders].sort().map((folder) => {
    const licence = readdirSync(folder).find((name) => /^licen[cs]e/i.test(name));
    const name = folder.split("node_modules/").pop();
    return `${name}\n\n${readFileSync(join(folder, licence), "utf8")}`;
  });
  writeFileSync(notices, texts.join("\n\n"));
}
