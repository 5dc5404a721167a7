// build.mjs ENGINE OUT [--with-manual]: makes the playground in OUT, from mvn-web's page, site/ and
// the module in ENGINE. With the flag it links to a manual, which must then be put in OUT/manual.

import { createHash } from "node:crypto";
import { copyFileSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { build } from "esbuild";
import { bundle } from "../scripts/bundle.mjs";
import { examples } from "./examples.mjs";
import { LANGUAGES } from "./site/languages.js";

const MOST_GZIPPED_BYTES = 1_200_000;
// The editor writes its own styles, and the worker compiles the module.
const POLICY =
  "default-src 'none'; script-src 'self' 'wasm-unsafe-eval'; style-src 'self' 'unsafe-inline'; connect-src 'self'; img-src data:; base-uri 'none'; form-action 'none'";

const [engine, out] = process.argv.slice(2, 4).map((path) => resolve(path));
const hasManual = process.argv.includes("--with-manual");
process.chdir(fileURLToPath(new URL(".", import.meta.url)));
const read = (path) => readFileSync(path, "utf8");

const starters = Object.fromEntries(
  Object.entries(LANGUAGES).map(([name, { starter }]) => [name, read(`../${starter}`)]),
);

/** The page of `mvn web`, with the playground's bar and dialogs. */
function page() {
  const [bar, dialogs] = read("site/parts.html").split("<!-- dialogs -->");
  const changes = [
    ["<!-- The playground's own bar goes here. -->", bar],
    ["<!-- manual -->", hasManual ? '<a id="manual" href="manual/index.html">Manual</a>' : ""],
    ["</main>", `</main>${dialogs}`],
    ["<title>MVN", `<meta http-equiv="Content-Security-Policy" content="${POLICY}"><title>MVN`],
  ];
  return changes.reduce((html, [old, changed]) => {
    if (!html.includes(old)) throw new Error(`the page no longer has ${old}`);
    return html.replace(old, () => changed);
  }, read("../mvn-web/page/index.html"));
}

rmSync(out, { recursive: true, force: true });
mkdirSync(out, { recursive: true });
writeFileSync(join(out, "index.html"), page());
copyFileSync(join(engine, "engine_bg.wasm"), join(out, "engine.wasm"));
copyFileSync(join(engine, "NOTICES.txt"), join(out, "engine.NOTICES.txt"));
await bundle(build, join(out, "NOTICES.txt"), {
  absWorkingDir: process.cwd(),
  entryPoints: ["site/main.js", "site/worker.js", "site/style.css"],
  outdir: out,
  // The worker is a classic script, which every browser can start.
  format: "iife",
  target: "es2022",
  alias: { "mvn-engine": join(engine, "engine.js") },
  define: {
    EXAMPLES: JSON.stringify(examples("../samples")),
    STARTERS: JSON.stringify(starters),
    "import.meta.url": '""',
  },
});

// A change to any file changes the service worker, and so the browser fetches them all again.
const names = readdirSync(out).sort();
const contents = names.map((name) => readFileSync(join(out, name)));
const version = createHash("sha256").update(Buffer.concat(contents)).digest("hex").slice(0, 16);
await build({
  absWorkingDir: process.cwd(),
  entryPoints: ["site/offline.js"],
  outdir: out,
  define: { FILES: JSON.stringify(names), VERSION: JSON.stringify(version) },
});

const size = readdirSync(out).reduce(
  (sum, it) => sum + gzipSync(readFileSync(join(out, it))).length,
  0,
);
console.log(`${out}: ${size} bytes gzipped, of at most ${MOST_GZIPPED_BYTES}`);
if (size > MOST_GZIPPED_BYTES) process.exit(1);
