// Drives the page in headless Chromium. MVN names the binary, and CHROMIUM the browser.

import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";
import { fileURLToPath } from "node:url";
import axe from "axe-core";
import { chromium } from "playwright-core";
import { assertAccessible, assertFits, SIZES } from "./looks.js";

const root = fileURLToPath(new URL("../..", import.meta.url));
const mvn = process.env.MVN ?? join(root, "target/debug/mvn");
const browser = await chromium.launch({
  executablePath: process.env.CHROMIUM ?? "/usr/bin/chromium",
});
after(() => browser.close());

const sample = (name) => readFileSync(join(root, "samples", name), "utf8");

/** `profile` is a browser context that outlives this page, and `flags` are for `mvn web`. */
async function open(
  context,
  name,
  text,
  { viewport = { width: 1280, height: 720 }, flags = [], profile } = {},
) {
  const folder = mkdtempSync(join(tmpdir(), "mvn-web-"));
  const save = (text) => writeFileSync(join(folder, name), text);
  save(text);
  const env = { ...process.env, MVN_LANG: "en" };
  const server = spawn(mvn, ["web", name, "--no-open", ...flags], { cwd: folder, env });
  const exited = once(server, "exit");
  const printed = once(server.stdout, "data", { signal: AbortSignal.timeout(20000) });
  const page = await (profile ? profile.newPage() : browser.newPage({ viewport }));
  page.setDefaultTimeout(10000);
  const errors = [];
  page.on("pageerror", (error) => errors.push(error));
  context.after(async () => {
    await page.close();
    server.kill();
    await exited;
    rmSync(folder, { recursive: true });
    assert.deepEqual(errors, []);
  });
  await page.goto(String((await printed)[0]).trim());
  const sees = (selector, text) =>
    page.locator(selector, { hasText: text }).first().waitFor({ state: "attached" });
  await sees("#status", /./);
  return { page, save, sees };
}

test("each cycle lights its path and says it, forward and back", async (context) => {
  const { page, sees } = await open(context, "a.asm", "LD N\nHM /0\nN K =6");
  await page.keyboard.press("c");
  await sees("#notation", "MAR←IC");
  const lit = await page.locator(".lit").evaluateAll((all) => all.map((it) => it.dataset.part));
  assert.deepEqual(lit.sort(), ["ic", "ic-mar", "mar"]);
  for (let count = 0; count < 5; count++) await page.keyboard.press("c");
  await sees("#notation", "AC←MDR");
  assert.equal(await page.textContent("#register-AC"), "0006");
  await page.keyboard.press("Shift+C");
  await sees("#cycles", /^5$/);
  assert.equal(await page.textContent("#register-AC"), "0000");
});

test("a run stops at a breakpoint, and the timeline goes back", async (context) => {
  const { page, sees } = await open(context, "fat.birl", sample("fat.birl"));
  await page.getByLabel("Breakpoint on line 9", { exact: true }).click();
  for (const value of [/^6$/, /^30$/]) {
    await page.click("#run");
    await sees("#variables div:nth-child(2) dd", value);
    await sees("#status", "Breakpoint");
  }
  await sees("#source [aria-current]", "entrada - 1");
  await page.click("#back-run");
  await sees("#variables div:nth-child(2) dd", /^6$/);
  await page.locator("#timeline").fill("0");
  await sees("#steps", /^0$/);
});

test("memory is found, edited and watched", async (context) => {
  const { page, sees } = await open(context, "a.asm", "LD N\nMM R\nHM /0\n@ /100\nN K =6\nR K =0");
  await page.fill("#find", "N");
  await page.keyboard.press("Enter");
  await page.getByLabel("Word at 100").fill("2A");
  await page.keyboard.press("Enter");
  await page.keyboard.press("ArrowRight");
  await page.getByLabel("Stop on a write to 102").click();
  await page.click("#run");
  await sees("#message", "from 0000 to 002A");
});

test("the program waits for typed input", async (context) => {
  const { page, sees } = await open(context, "a.pl0", "VAR x; BEGIN ? x; ! x * 2 END.");
  await page.keyboard.press("r");
  await sees("#status", "Waiting");
  await page.keyboard.type("21\n");
  await sees("#status", "Halted");
  assert.equal(await page.textContent("#screen"), "21\n42\n");
  assert.equal(await page.textContent("#screen i"), "21\n");
  // The keys step again, and going back gives the line back to the keyboard.
  await page.keyboard.press("Shift+R");
  await sees("#waiting-bytes", "21⏎");
  assert.equal(await page.textContent("#screen"), "");
  assert.equal(await page.inputValue("#keyboard"), "");
});

test("pause stops a program that prints without end", async (context) => {
  const { page, sees } = await open(context, "a.asm", "LV /41\nL PD /100\nJP L");
  await page.click("#run");
  await sees("#screen", "AAAAAA");
  await page.click("#run");
  await sees("#status", "Paused");
  assert.ok((await page.textContent("#screen")).length < 10000);
});

test("saving rebuilds, shows errors on their lines and keeps breakpoints", async (context) => {
  const { page, save, sees } = await open(context, "a.asm", "LV =1\nLV =2\nHM /0");
  await page.focus("#source");
  for (const key of ["ArrowDown", "ArrowDown", "Enter"]) await page.keyboard.press(key);
  await sees("#source [aria-pressed=true]", "2");
  save("LD NOWHERE\nLV =1\nLV =2\nHM /0");
  await sees("#source .row:first-child + .error", "NOWHERE");
  save("LV =0\nLV =1\nLV =2\nHM /0");
  await sees("#status", "Paused");
  await page.click("#run");
  await sees("#status", "Breakpoint");
  assert.equal(await page.textContent("#register-AC"), "0001");
});

test("markup in a source or in output stays text", async (context) => {
  const markup = "<script>document.title='x'</script><img src=x>";
  const { page, sees } = await open(context, "a.fs", `\\ ${markup}\n." ${markup}"`);
  await page.click("#run");
  await sees("#screen", markup);
  await sees("#source", markup);
  assert.equal(await page.locator("main script, main img").count(), 0);
});

test("it speaks Portuguese, names every control, and fits a zoomed window", async (context) => {
  const { page, sees } = await open(context, "a.asm", "HM /0", {
    viewport: { width: 640, height: 360 },
  });
  await page.click("#language");
  await sees("#status", "Em pausa");
  const unnamed = await page
    .locator("button, input, select")
    .evaluateAll((all) => all.filter((it) => !it.ariaLabel && !/\p{L}/u.test(it.textContent)));
  assert.deepEqual(unnamed, []);
  assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth));
});

const FACTORIAL = `int fat(int n) {
  if (n == 0)
    return 1;
  int r = fat(n - 1);
  return r * n;
}
int main() {
  printf("%d", fat(3));
}`;

test("each call of a recursion shows its own variables, which can be set", async (context) => {
  const { page, sees } = await open(context, "a.birl", FACTORIAL);
  const ask = async (text) => {
    await page.fill("#ask", text);
    await page.press("#ask", "Enter");
  };
  await sees("#source [aria-current]", "printf");
  await ask("break fat if n == 1");
  await ask("n * 10");
  await sees("#asked dd", "not in scope");
  await page.click("#run");
  await sees("#asked dd", /^10$/);
  const calls = await page.locator("#frames button").allTextContents();
  assert.deepEqual(calls.slice(0, 3), ["#0 fat(n=1) :2", "#1 fat(n=2) :4", "#2 fat(n=3) :4"]);
  await page.locator("#frames button").nth(1).click();
  await sees("#asked dd", /^20$/);
  await sees("#source [aria-current]", "fat(n - 1)");
  await ask("n = 7");
  await ask("watch r");
  await page.click("#run");
  await sees("#message", "a.birl:4 changes r from 0 to 1.");
  await page.click("#out");
  await sees("#message", "fat returned 7.");
  await page.click("#over");
  await sees("#message", "out of scope");
  await page.click("#run");
  await sees("#screen", "21");
  await page.click("#reset");
  await sees("#steps", /^0$/);
  await page.getByLabel("Remove n * 10").click();
  await sees("#asked", /^× break fat if n == 1$/);
});

test("Forth's stack is shown, and a wrong expression is explained", async (context) => {
  const { page, sees } = await open(context, "a.fs", "5 6 7\n*\n.");
  await page.keyboard.press("l");
  await sees("#variables dd", "<3> 5 6 7");
  await page.fill("#ask", "<b>");
  await page.keyboard.press("Enter");
  await sees("#message", "`<b>` needs a value");
});

test("a register is edited, and each transfer is logged with its value", async (context) => {
  const { page, sees } = await open(context, "a.asm", "AD N\nMM N\nHM /0\nN K =2", {
    flags: ["--machine=classic"],
  });
  await page.getByLabel("AC, the accumulator").fill("=40");
  await page.keyboard.press("Enter");
  await sees("#register-AC", "0028");
  await page.getByRole("button", { name: "Transfers" }).click();
  for (const key of ["i", "i", "c"]) await page.keyboard.press(key);
  await sees("#log-rows tr:nth-child(13)", "MAR←IC");
  const rows = await page.locator("#log-rows tr").allInnerTexts();
  assert.deepEqual(
    [rows[4], rows[5], rows[11]],
    ["5\t000\tMDR←M[MAR]\t0002", "6\t000\tAC←AC+MDR\t002A", "12\t002\tM[MAR]←MDR\t002A"],
  );
});

test("memory uses the room, in each format, and an array folds", async (context) => {
  const source = 'LD T\nHM /0\nT K "OK\nV K =-2\n$ =99';
  const { page, sees } = await open(context, "a.asm", source, { viewport: SIZES.desktop });
  const inSight = await page
    .locator("#words td")
    .evaluateAll(
      (cells) => cells.filter((it) => it.getBoundingClientRect().bottom < innerHeight).length,
    );
  assert.ok(inSight > 200, String(inSight));
  for (const [format, text] of [
    ["hex", "4F4B"],
    ["decimal", "-2"],
    ["characters", "OK"],
    ["instructions", "LD /004"],
  ]) {
    await page.selectOption("#format", format);
    await sees("#words tr:first-child", text);
  }
  await page.locator("#variables summary", { hasText: "[100]" }).click();
  await sees("#variables .elements", "[99] 0");
});

test("a disk is seen as it is written", async (context) => {
  const { page, sees } = await open(context, "a.asm", 'LD T\nPD /300\nHM /0\nT K "OK', {
    flags: ["--disk=0=out:e"],
  });
  await page.getByRole("button", { name: "Devices" }).click();
  await page.click("#run");
  await sees("#devices", /\/300 disk, 2 bytes.*4F 4B\s+OK/s);
});

test("a fault has its advice, and no caption asks for a step that cannot be", async (context) => {
  const { page, save, sees } = await open(context, "a.asm", "GD /305\nHM /0");
  await sees("#caption", "Press C");
  await page.click("#run");
  await sees("#message .fix", "--disk");
  assert.doesNotMatch(await page.textContent("#caption"), /Press C/);
  save("SUB");
  await sees("#status", "Fix the errors");
  assert.doesNotMatch(await page.textContent("#caption"), /Press C/);
});

test("theme, language and speed are remembered from one port to the next", async (context) => {
  const profile = await browser.newContext();
  const first = await open(context, "a.asm", "HM /0", { profile });
  await first.page.click("#theme");
  await first.page.click("#language");
  await first.page.selectOption("#speed", "4-cycle");
  const { page, sees } = await open(context, "a.asm", "HM /0", { profile });
  await sees("html.dark #status", "Em pausa");
  assert.equal(await page.inputValue("#speed"), "4-cycle");
});

test("it fits and is accessible at each size, in each theme and language", async (context) => {
  const { page, sees } = await open(context, "a.birl", FACTORIAL);
  await page.getByLabel("Breakpoint on line 3", { exact: true }).click();
  await page.click("#run");
  await sees("#assembly .cost", /Line 5: \d+ words, \d+ cycles/);
  for (const [name, size] of Object.entries(SIZES)) {
    await page.setViewportSize(size);
    await page.click(name === "tablet" ? "#theme" : "#language");
    await page.keyboard.press("c");
    await page.screenshot({
      path: join(root, `target/screenshots/web-${name}.png`),
      fullPage: true,
    });
    await assertFits(page);
    await assertAccessible(page, axe);
  }
  await page.click("#help");
  await sees("#help-text", /contador de instruções.*SC|SC.*contador de instruções/s);
  await assertAccessible(page, axe);
});
