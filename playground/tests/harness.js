// Serves the built site under a sub-path, and opens it in headless Chromium.
// MVN names the command to compare with, and CHROMIUM the browser.

import assert from "node:assert/strict";
import { once } from "node:events";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { extname, join } from "node:path";
import { after } from "node:test";
import { fileURLToPath } from "node:url";
import { chromium } from "playwright-core";

export const root = fileURLToPath(new URL("../..", import.meta.url));
export const mvn = process.env.MVN ?? join(root, "target/debug/mvn");

const PATH = "/some/where/";
const TYPES = {
  ".html": "text/html",
  ".js": "text/javascript",
  ".css": "text/css",
  ".svg": "image/svg+xml",
};

const browser = await chromium.launch({
  executablePath: process.env.CHROMIUM ?? "/usr/bin/chromium",
});
after(() => browser.close());

export async function serve(context, site = "target/playground") {
  const server = createServer(async ({ url }, response) => {
    const name = url.startsWith(PATH)
      ? url.slice(PATH.length).split("?")[0] || "index.html"
      : "nothing";
    const body = await readFile(join(root, site, name)).catch(() => null);
    response.writeHead(body ? 200 : 404, {
      "content-type": TYPES[extname(name)] ?? "application/octet-stream",
    });
    response.end(body);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const stop = () => server.close().closeAllConnections();
  context.after(stop);
  return { address: `http://127.0.0.1:${server.address().port}${PATH}`, stop };
}

export function codeLink(language, source, more = "") {
  return `#language=${language}&code=${Buffer.from(source).toString("base64url")}${more}`;
}

/** A browser profile of its own. No page of it may throw, or ask anything of another host. */
export async function visitor(context, { site, ...options } = {}) {
  const { address, stop } = await serve(context, site);
  const profile = await browser.newContext({
    viewport: { width: 1280, height: 720 },
    locale: "en",
    ...options,
  });
  profile.setDefaultTimeout(15000);
  const faults = [];
  profile.on("weberror", (error) => faults.push(error.error()));
  profile.on(
    "request",
    (it) => /^http/.test(it.url()) && !it.url().startsWith(address) && faults.push(it.url()),
  );
  context.after(async () => {
    await profile.close();
    assert.deepEqual(faults, []);
  });

  async function open(fragment = "") {
    const page = await profile.newPage();
    page.on("dialog", (dialog) => dialog.accept());
    const sees = (selector, text) =>
      page.locator(selector, { hasText: text }).first().waitFor({ state: "attached" });
    await page.goto(address + fragment);
    await sees("#file-tabs button", /./);
    await sees("#status", /./);
    const text = async () => (await page.locator(".cm-line").allTextContents()).join("\n");
    async function replace(source) {
      await page.click(".cm-content");
      await page.keyboard.press("Control+a");
      await page.keyboard.insertText(source);
    }
    async function downloaded(name) {
      const download = page.waitForEvent("download");
      await page.locator("#dialog").getByRole("button", { name }).click();
      return readFile(await (await download).path());
    }
    return { page, sees, text, replace, downloaded };
  }
  return { open, profile, address, stop };
}
