// Bundles the extension into out/, with the licences of the packages that go into it.

import { build } from "esbuild";
import { bundle } from "../../scripts/bundle.mjs";

await bundle(build, "out/NOTICES.txt", {
  entryPoints: ["src/extension.ts"],
  outfile: "out/extension.js",
  platform: "node",
  external: ["vscode"],
});
