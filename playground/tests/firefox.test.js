// A second browser engine. Playwright only drives its own build of Firefox, and Puppeteer any.

import assert from "node:assert/strict";
import { test } from "node:test";
import { launch } from "puppeteer-core";
import { codeLink, serve } from "./harness.js";

test("in Firefox it runs, saves, shares and works offline", async (context) => {
  const { address, stop } = await serve(context);
  const executablePath = process.env.FIREFOX ?? "/usr/bin/firefox-esr";
  const browser = await launch({ browser: "firefox", executablePath });
  context.after(() => browser.close());
  const faults = [];
  async function open(link) {
    const page = await browser.newPage();
    page.on("pageerror", (error) => faults.push(error));
    await page.goto(link);
    return page;
  }
  const sees = (page, id, text) =>
    page.waitForFunction(
      (id, text) => document.getElementById(id)?.textContent.includes(text),
      { polling: 100 },
      id,
      text,
    );

  const page = await open(address + codeLink("l0", "6 * 7", "&run=1"));
  await sees(page, "screen", "42");
  await page.click(".cm-content");
  await page.keyboard.press("End");
  await page.keyboard.type(" + 1");
  await page.reload();
  await sees(page, "source", "6 * 7 + 1");
  await page.click("#share");
  const field = await page.waitForSelector("#link");
  const link = await field.evaluate(({ value }) => value);
  await page.evaluate(() => navigator.serviceWorker.ready.then(() => true));
  stop();
  await sees(await open(`${link}&run=1`), "screen", "43");
  assert.deepEqual(faults, []);
});
