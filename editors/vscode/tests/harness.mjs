// Starts the real VS Code with the packaged extension, and shows it in headless Chromium.
// MVN_FOLDER names the folder of the commands, and CHROMIUM the browser.

import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { after } from "node:test";
import { fileURLToPath } from "node:url";
import { chromium } from "playwright-core";

const root = fileURLToPath(new URL("../../..", import.meta.url));
const entry = join(root, "target/code-server/node_modules/code-server/out/node/entry.js");
export const commands = process.env.MVN_FOLDER ?? join(root, "target/debug");
const browser = await chromium.launch({
  executablePath: process.env.CHROMIUM ?? "/usr/bin/chromium",
});
after(() => browser.close());

const QUIET = {
  "workbench.startupEditor": "none",
  "workbench.tips.enabled": false,
  "security.workspace.trust.startupPrompt": "never",
  "extensions.ignoreRecommendations": true,
  "terminal.integrated.gpuAcceleration": "off",
  "files.autoSave": "off",
};

function write(folder, files) {
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text, { mode: 0o755 });
  }
}

/** `files` are the workspace's. First on PATH come `impostors`, and then ours if `isInstalled`. */
export async function editor(context, files, options = {}) {
  const { settings = {}, impostors = {}, isInstalled = true, isTrusted = true } = options;
  const home = mkdtempSync(join(tmpdir(), "mvn-vscode-"));
  const folder = join(home, "ação 1");
  write(folder, files);
  write(join(home, "impostors"), impostors);
  write(home, { "data/User/settings.json": JSON.stringify({ ...QUIET, ...settings }) });
  mkdirSync(join(home, "bin"));
  if (isInstalled) symlinkSync(join(commands, "mvn-cli"), join(home, "bin/mvn-cli"));

  const PATH = [join(home, "impostors"), join(home, "bin"), "/usr/bin", "/bin"].join(":");
  // The editor takes its environment from a login shell.
  write(home, { ".profile": `export PATH='${PATH}'\n` });
  const env = { HOME: home, PATH, LANG: "C.UTF-8", EXTENSIONS_GALLERY: "{}" };
  const own = ["--user-data-dir", join(home, "data"), "--extensions-dir", join(home, "extensions")];
  const vsix = join(root, "editors/vscode/out/mvn.vsix");
  execFileSync(process.execPath, [entry, ...own, "--install-extension", vsix], { env });
  const flags = [
    "--auth=none",
    "--bind-addr=127.0.0.1:0",
    "--disable-telemetry",
    "--disable-update-check",
  ];
  if (isTrusted) flags.push("--disable-workspace-trust");
  const server = spawn(process.execPath, [entry, ...own, ...flags], { env, detached: true });
  const exited = once(server, "exit");
  const page = await browser.newPage({ viewport: { width: 1280, height: 720 } });
  page.setDefaultTimeout(30000);
  const shoot = (name) =>
    page.screenshot({
      animations: "disabled",
      path: join(root, "target/screenshots", `${name}.png`),
    });
  context.after(async () => {
    await shoot(context.name.replace(/\W+/g, "-"));
    await page.close();
    process.kill(-server.pid, "SIGKILL");
    await exited;
    rmSync(home, { recursive: true, force: true, maxRetries: 5 });
  });

  let printed = "";
  while (!/http:\S+/.test(printed)) {
    printed += (await once(server.stdout, "data", { signal: AbortSignal.timeout(30000) }))[0];
  }
  const address = printed.match(/http:\S+/)[0];
  // The editor has no business with any other host, and here it gets none.
  await page.context().route(
    (url) => url.hostname !== "127.0.0.1",
    (route) => route.abort(),
  );
  await page.goto(`${address}?folder=${encodeURIComponent(folder)}`);

  const sees = (selector, text) => page.locator(selector, { hasText: text }).first().waitFor();
  return {
    page,
    home,
    folder,
    shoot,
    sees,
    async open(name) {
      await page.locator(".explorer-item", { hasText: name }).first().dblclick();
      await sees(".tab.active", name);
      await page.locator(".editor-instance .view-lines").click({ position: { x: 400, y: 5 } });
    },
    async command(title) {
      await page.keyboard.press("F1");
      await page.locator(".quick-input-box input").fill(`>${title}`);
      await page.locator(".quick-input-list-row", { hasText: title }).first().click();
    },
    async goTo(line, column) {
      await page.keyboard.press("Control+g");
      await page.locator(".quick-input-box input").fill(`:${line}:${column}`);
      await page.keyboard.press("Enter");
      await sees(".statusbar-item", `Ln ${line}, Col ${column}`);
    },
  };
}
