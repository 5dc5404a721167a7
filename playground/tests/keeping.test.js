// Saving, sharing and opening: nothing is lost, and nothing in a link is trusted.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { deflateSync } from "node:zlib";
import { codeLink, mvn, root, visitor } from "./harness.js";

const workLink = (work) => `#v=1&work=${deflateSync(JSON.stringify(work)).toString("base64url")}`;

async function savedTexts(page) {
  const stored = await page.evaluate(() => Object.entries(localStorage));
  const works = stored.filter(([key]) => key.startsWith("mvn-work-"));
  return works.map(([, value]) => JSON.parse(value).work.files[0].text).sort();
}

test("work outlives a reload, a link, an example and a second tab", async (context) => {
  const { open } = await visitor(context);
  const first = await open();
  await first.replace("; mine");
  await first.page.reload();
  await first.sees(".cm-content", /^; mine$/);

  const second = await open();
  await first.replace("; first tab");
  await second.replace("; second tab");
  await second.page.selectOption("#open", "hello.asm");
  await second.replace("; example");
  const third = await open(codeLink("asm", "; link"));
  await third.replace("; link, edited");
  await third.page.reload();
  await third.sees(".cm-content", /^; link, edited$/);
  assert.deepEqual(await savedTexts(third.page), [
    "; example",
    "; first tab",
    "; link, edited",
    "; second tab",
  ]);

  await first.page.reload();
  await first.sees(".cm-content", /^; first tab$/);
  await first.page.selectOption("#open", "saved");
  await first.page
    .locator(".dialog-row", { hasText: "; second tab" })
    .getByRole("button")
    .first()
    .click();
  assert.equal(await first.text(), "; second tab");
});

test("what version 1 stored and shared still opens, and a later version's is left alone", async (context) => {
  const { stored, fragment } = JSON.parse(
    readFileSync(join(root, "playground/tests/version-1.json"), "utf8"),
  );
  const later = JSON.stringify({ version: 99, time: 9e12, other: true });
  const { open, profile } = await visitor(context);
  await profile.addInitScript((entries) => location.host && Object.assign(localStorage, entries), {
    "mvn-work-1": JSON.stringify(stored),
    "mvn-work-2": later,
    "mvn-work-3": "{",
  });
  for (const link of ["", fragment]) {
    const { page, sees } = await open(link);
    await sees("#file-tabs", "main.asmlib.asm");
    await page.click("#run");
    await sees("#status", "Halted");
    assert.equal(await page.textContent("#screen"), "OK\n");
    assert.equal(await page.evaluate(() => localStorage["mvn-work-2"]), later);
  }
});

test("a shared exercise is checked in another browser", async (context) => {
  const teacher = await (await visitor(context)).open("#example=assignment");
  await teacher.page.click("#share");
  const { hash } = new URL(await teacher.page.inputValue("#link"));
  const { page, sees, replace } = await (await visitor(context)).open(hash);
  await page.click("#check");
  await sees("#verdict", "Some case failed");
  await sees("#dialog pre", "three words");
  await page.keyboard.press("Escape");
  await page.getByRole("button", { name: "sum.asm" }).click();
  await replace(readFileSync(join(root, "samples/assignment/right/sum.asm"), "utf8"));
  await page.click("#check");
  await sees("#verdict", "Every case passed");
});

test("a reference grades every input, and is not linked with the student's program", async (context) => {
  const files = ["mistaken/digits.asm", "solution.asm", "tests.toml"].map((path) => ({
    name: path.split("/").pop(),
    text: readFileSync(join(root, "samples/labs/digits", path), "utf8"),
  }));
  const { page, sees } = await (await visitor(context)).open(workLink({ files }));
  await sees("#status", "Paused");
  await page.click("#check");
  await sees("#dialog pre", "fails on 9 of 100 inputs; the smallest is a = 0, b = 1");
});

test("a check that would never end can be closed", async (context) => {
  const tests = 'sources = ["a.asm"]\n[[case]]\nname = "x"\nmax_steps = 999999999999\n';
  const files = [
    { name: "a.asm", text: "L JP L" },
    { name: "t.toml", text: tests },
  ];
  const { page, sees } = await (await visitor(context)).open(workLink({ files }));
  await page.click("#check");
  await sees("#verdict", "Checking");
  await page.keyboard.press("Escape");
  await page.click("#instruction");
  await sees("#steps", /^1$/);
});

test("a bad link is explained, and the student's own work opens", async (context) => {
  const { open } = await visitor(context);
  await (await open()).replace("; mine");
  const file = { name: "a.asm", text: "" };
  for (const [link, words] of [
    [workLink({ files: [file] }).slice(0, -6), "damaged"],
    [workLink({ files: [{ ...file, text: " ".repeat(50_000_000) }] }), "more than 1 MiB"],
    [workLink({ files: [{ ...file, text: 7 }] }), "damaged"],
    [workLink({ files: [{ ...file, name: "../<b>.asm" }] }), "damaged"],
    [workLink({ files: [file], disks: [{ unit: 999, mode: "b", bytes: "" }] }), "damaged"],
    [workLink(null), "damaged"],
    ["#v=2&work=AAAA", "newer"],
    ["#language=constructor&code=", "damaged"],
    ["#language=asm&code=%%%", "damaged"],
    ["#example=nothing", "damaged"],
  ]) {
    const { page, sees, text } = await open(link);
    await sees("#message", words);
    assert.equal(await text(), "; mine");
    await page.close();
  }
});

test("markup in a link stays text", async (context) => {
  const markup = "<img src=x><script>alert(1)</script>";
  const { page, sees } = await (await visitor(context)).open(
    codeLink(
      "forth",
      `: ${markup.replace(" ", "")} ." ${markup}" ;\n${markup.replace(" ", "")}`,
      "&run=1",
    ),
  );
  await sees("#screen", markup);
  await page.locator(".is-routine").last().hover();
  await sees(".cm-tooltip", "<imgsrc=x>");
  assert.equal(await page.locator("body script, body img[src]").count(), 0);
});

test("dropped files are decoded and linked, and download as the command builds them", async (context) => {
  const { page, sees, text, downloaded } = await (await visitor(context)).open();
  const read = (name) => readFileSync(join(root, "samples/linking", name), "utf8");
  const files = [
    ["main.asm", [...Buffer.from(`\uFEFF; ação\r\n${read("main.asm")}`, "utf16le")]],
    ["lib.asm", [...Buffer.from(`; ação\n${read("lib.asm")}`, "latin1")]],
    ["photo.png", [0x89, 0, 0]],
  ];
  const dataTransfer = await page.evaluateHandle((files) => {
    const transfer = new DataTransfer();
    for (const [name, bytes] of files) transfer.items.add(new File([Uint8Array.from(bytes)], name));
    return transfer;
  }, files);
  await page.dispatchEvent(".cm-content", "drop", { dataTransfer });
  await sees("#file-tabs", /^main.asmlib.asm$/);
  await sees("#message", "photo.png: it is not a text file");
  assert.match(await text(), /^; ação\n/);
  await page.click("#download");
  assert.equal(String(await downloaded("lib.asm")), `; ação\n${read("lib.asm")}`);
  const built = spawnSync(mvn, ["build", "main.asm", "lib.asm", "-o", "-"], {
    cwd: join(root, "samples/linking"),
  });
  assert.deepEqual(await downloaded("main.mvn"), built.stdout);
});

test("with no storage it still works, and says that nothing is saved", async (context) => {
  const { open, profile } = await visitor(context);
  await profile.addInitScript(() => {
    Object.defineProperty(window, "localStorage", {
      get: () => {
        throw new DOMException("no", "SecurityError");
      },
    });
  });
  const { page, sees, replace } = await open(codeLink("l0", "1"));
  await replace("2 + 3");
  await sees("#saved", "Not saved");
  await page.click("#run");
  await sees("#screen", "5");
});

test("after one visit it works with no server", async (context) => {
  const { open, stop } = await visitor(context);
  const { page } = await open();
  await page.evaluate(() => navigator.serviceWorker.ready);
  await page.close();
  stop();
  await (await open(`index.html${codeLink("kipple", '"Oi">o', "&run=1")}`)).sees("#screen", "Oi");
  await (await open("#example=hello.asm&run=1")).sees("#screen", "Hello, MVN!");
});
