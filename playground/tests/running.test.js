// Writing, running and debugging.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { test } from "node:test";
import axe from "axe-core";
import { assertAccessible, assertFits, SIZES } from "../../mvn-web/tests/looks.js";
import { examples } from "../examples.mjs";
import { codeLink, mvn, root, visitor } from "./harness.js";

const samples = join(root, "samples");

function command(args, input = "") {
  return spawnSync(mvn, args, { cwd: samples, input, encoding: "utf8", env: { MVN_LANG: "en" } });
}

test("every example gives the command's output and count of cycles", async (context) => {
  const { page, sees } = await (await visitor(context)).open();
  const all = examples(samples);
  assert.equal(new Set(all.map(({ files }) => files[0].name.split(".")[1])).size, 6);
  for (const { name, paths, files } of all) {
    const ran = command(
      ["run", ...paths.filter((path) => !/\.(toml|inc)$/.test(path))],
      "hi there\n",
    );
    await page.selectOption("#open", name);
    await sees("#file-tabs", files[0].name);
    await sees("#cycles", /^0$/);
    await page.fill("#keyboard", "hi there");
    await page.press("#keyboard", "Enter");
    await page.click("#end-input");
    await page.click("#run");
    await sees("#status", "Halted");
    const shown = await page.locator("#screen").evaluate(({ childNodes }) =>
      [...childNodes]
        .filter((it) => it.nodeType === Node.TEXT_NODE)
        .map((it) => it.data)
        .join(""),
    );
    assert.equal(shown, ran.stdout, name);
    const cycles = (await page.textContent("#cycles")).replaceAll(",", "");
    assert.equal(cycles, ran.stderr.match(/(\d+) cycles/)[1], name);
  }
});

test("the editor colours, explains, completes and mends", async (context) => {
  const { page, sees, text, replace } = await (await visitor(context)).open();
  await replace("; ação 😀\nLD TOTAL\nSUB TOTAL\nHM /0\nTOTAL K =2\n");
  await sees(".cm-lintRange-error", /^SUB$/);
  await sees(".is-comment", "; ação 😀");
  await page.getByRole("button", { name: "Change `SUB` to `SB`" }).click();
  await sees("#status", "Paused");
  await page.locator(".is-keyword", { hasText: "SB" }).hover();
  await sees(".cm-tooltip", "6 cycles");
  await page.keyboard.press("Control+End");
  await page.keyboard.type("K TO");
  await sees(".cm-tooltip-autocomplete", "TOTAL");
  // CodeMirror takes no key for a list that has only just opened.
  await page.waitForTimeout(200);
  await page.keyboard.press("Tab");
  await page.click("#align");
  await sees(".cm-content", "        K   TOTAL");
  assert.match(await text(), /\n {8}SB {2}TOTAL\n/);
});

test("a breakpoint follows its line, and a compiled program shows its stages", async (context) => {
  const source = "VAR n;\nBEGIN\nn := 6;\nn := n * 7;\nOUT n\nEND.";
  const { page, sees } = await (await visitor(context)).open(codeLink("pl0", source));
  await page.locator(".cm-lineNumbers .cm-gutterElement", { hasText: /^4$/ }).click();
  await page.click(".cm-content");
  await page.keyboard.press("Control+Home");
  await page.keyboard.press("Enter");
  await page.keyboard.press("Control+Enter");
  await sees("#status", "Breakpoint");
  await sees(".is-current", "n * 7");
  await sees("#variables dd", /^6$/);
  assert.equal(await page.inputValue("#level"), "g");
  await sees("#assembly .cost", /^Line 5: \d words, \d+ cycles$/);
  await sees(".cm-line.tint-5", "n * 7");
  await page.selectOption("#level", "0");
  for (const [tab, stage] of [
    ["Tokens", "tokens"],
    ["Tree", "ast"],
    ["IR", "ir"],
  ]) {
    const emitted = command(
      ["build", "-", "--language=pl0", "-O0", "--emit", stage],
      `\n${source}`,
    ).stdout;
    await page.getByRole("button", { name: tab, exact: true }).click();
    await page.waitForFunction(
      (text) => document.getElementById("stage-text").textContent === text,
      emitted,
    );
  }
});

test("each machine behaves as its own, with disks", async (context) => {
  const source = "GD /300\nPD /100\nPD /300\nHM /0";
  const { page, sees, downloaded } = await (await visitor(context)).open(codeLink("asm", source));
  await page.click("#disks");
  await page.getByRole("button", { name: "Add a disk" }).click();
  const chooser = page.waitForEvent("filechooser");
  await page.getByRole("button", { name: "Upload" }).click();
  await (await chooser).setFiles({
    name: "d",
    mimeType: "text/plain",
    buffer: Buffer.from([0, 0xff]),
  });
  await page.waitForFunction(() => document.querySelector("#dialog textarea").value === "00FF");
  await page.fill("#dialog textarea", "4F 4B");
  await page.keyboard.press("Escape");
  for (const [machine, screen] of [
    ["classic", "OK"],
    ["modern", "OK\n"],
    ["standard", "OK"],
  ]) {
    await page.selectOption("#machine", machine);
    await sees("#cycles", /^0$/);
    await page.click("#run");
    await sees("#status", "Halted");
    assert.equal(await page.textContent("#screen"), screen);
  }
  await sees("#devices", "4 bytes, 2 read so far");
  await page.click("#disks");
  assert.equal(String(await downloaded("Download as it is now")), "OKOK");
});

test("an endless loop freezes nothing, and neither does the deepest nesting", async (context) => {
  const { page, sees, replace } = await (await visitor(context)).open(
    codeLink("birl", "int main() { for (;;) putchar(65); }", "&run=1"),
  );
  await sees("#steps", /\d,\d{3},\d{3}/);
  await page.keyboard.press("Escape");
  await sees("#status", "Paused");
  await page.click("#run");
  await replace(
    `int main() { putchar(${"-(".repeat(120)}66${")".repeat(120)}); ${"if (1) {".repeat(250)}${"}".repeat(250)} }`,
  );
  await page.keyboard.press("Control+Enter");
  await sees("#screen", /^B$/);
});

test("a crash of the worker loses no text, and it comes back", async (context) => {
  const { page, sees, text, replace } = await (await visitor(context)).open(codeLink("l0", "1"));
  await replace("6 * 7");
  await sees("#assembly", "HM");
  await page.workers()[0].evaluate(() => {
    performance.now = () => {
      throw new WebAssembly.RuntimeError("unreachable");
    };
  });
  await sees("#message", "your text is as you left it");
  assert.equal(await text(), "6 * 7");
  await page.click("#run");
  await sees("#screen", "42");
});

test("it fits and is accessible at each size, in each theme and language", async (context) => {
  for (const [colorScheme, locale] of [
    ["light", "en"],
    ["dark", "pt-BR"],
  ]) {
    const { page, sees } = await (await visitor(context, { colorScheme, locale })).open(
      "#example=birl/primes.birl",
    );
    await page.locator(".cm-lineNumbers .cm-gutterElement", { hasText: /^8$/ }).click();
    for (const screen of ["", "2", "2 3", "2 3 5"]) {
      await page.click("#run");
      await sees('[data-status="breakpoint"] #screen', new RegExp(`^${screen} ?$`));
    }
    for (let count = 0; count < 8; count++) await page.keyboard.press("c");
    await page.locator("#message").waitFor({ state: "hidden" });
    for (const [name, size] of Object.entries(SIZES)) {
      await page.setViewportSize(size);
      await page.screenshot({
        path: join(root, `target/screenshots/playground-${name}-${locale}.png`),
        fullPage: true,
      });
      await assertFits(page);
      await assertAccessible(page, axe);
    }
    for (const opener of ["#manage", "#disks", "#download", "#share"]) {
      await page.click(opener);
      await assertAccessible(page, axe);
      await page.keyboard.press("Escape");
    }
  }
});
