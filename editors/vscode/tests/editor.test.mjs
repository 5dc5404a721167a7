// The packaged extension, used as a student uses it. Screenshots go to target/screenshots.

import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { editor } from "./harness.mjs";

const MAIN = `        <   TWICE
        LD  N
        SUB ONE
        SC  TWICE
        MM  N
END     HM  END
N       K   =22         ; the number to double
ONE     K   =1
`;
const LIBRARY = "> TWICE\n& /0\nTWICE K /0\nML TWO\nRS TWICE\nTWO K =2\n";
const TATTLER = '#!/bin/sh\ntouch "$HOME/ran-$(basename "$0")"\n';

test("an error is seen and fixed, and F5 stops and steps back", async (context) => {
  const impostors = { mvn: TATTLER, "mvn-cli": "#!/bin/sh\necho 'the original assembler'\n" };
  const files = { "main.asm": MAIN, "lib.asm": LIBRARY };
  const { page, home, open, sees, goTo, shoot, command } = await editor(context, files, {
    impostors,
  });
  await open("main.asm");
  await page.locator(".squiggly-error").waitFor();
  await goTo(3, 10);
  await command("Show or Focus Hover");
  await sees(".monaco-hover", "unknown operation `SUB`");
  await shoot("error");
  await page.keyboard.press("Escape");
  await page.keyboard.press("Control+.");
  await sees(".action-widget", "Change `SUB` to `SB`");
  await page.keyboard.press("Enter");
  await page.locator(".squiggly-error").waitFor({ state: "detached" });
  await sees(".statusbar-item", "11 of 2,048 words");
  await sees(".view-line", /SB\sONE\s*002\s500C/);
  await goTo(4, 10);
  await command("Show or Focus Hover");
  await sees(".monaco-hover", "7 cycles");
  await shoot("hover");
  await page.keyboard.press("Escape");

  await goTo(5, 1);
  await page.keyboard.press("F9");
  await page.keyboard.press("F5");
  await sees(".debug-call-stack", /main\.asm\s*5/);
  await page.locator(".debug-variables .scope", { hasText: "Registers" }).click();
  await sees(".debug-variables .expression", /AC.*002A/);
  await shoot("breakpoint");
  await page.getByRole("button", { name: /^Step Back/ }).click();
  await sees(".debug-call-stack", /main\.asm\s*4/);
  await sees(".debug-variables .expression", /AC.*0015/);
  assert.ok(!existsSync(join(home, "ran-mvn")));
});

test("a compiled program is run, tested and shown, in Portuguese", async (context) => {
  const files = {
    "a.birl":
      'HORA DO SHOW\n    MONSTRO n = 21;\n    CE QUER VER ESSA PORRA? ("dobro: %d\\n", 2 * n);\nBIRL\n',
    "tests.toml": 'sources = ["a.birl"]\n[[case]]\nname = "dobro"\nstdout = "dobro: 42\\n"\n',
  };
  const settings = { "mvn.language": "pt" };
  const { page, open, sees, goTo, shoot, command } = await editor(context, files, { settings });
  await open("a.birl");
  await sees(".statusbar-item", /\d+ de 2\.048 palavras/);
  await goTo(2, 20);
  await page.keyboard.type("\nnegativa b", { delay: 50 });
  await sees(".suggest-widget .monaco-list-row.focused", "NEGATIVA BAMBAM");
  await shoot("completion");
  await command("File: Revert File");
  await command("MVN: Run");
  await sees(".xterm-rows", "dobro: 42");
  await command("MVN: Run the Tests");
  await sees(".xterm-rows", "1/1");
  await page.locator(".editor-instance .view-lines").click();
  await page.keyboard.press("F5");
  await sees(".repl", "dobro: 42");
  const asked = page.context().waitForEvent("request", (it) => it.url().includes("/proxy/"));
  await page.locator(".statusbar-item", { hasText: "palavras" }).click();
  // This editor is itself a server, and keeps only the port of the address that it is to open.
  const [, port] = (await asked).url().match(/proxy\/(\d+)/);
  const { headers } = await fetch(`http://127.0.0.1:${port}/`);
  assert.match(headers.get("content-security-policy"), /frame-ancestors 'none'/);
});

test("other languages keep their files", async (context) => {
  const files = {
    "intel.asm": "section .text\nmov eax, 1\nadd eax, ebx\n",
    "sharp.fs": 'open System\nlet x = 1\nprintfn "%d" x\n',
    "words.fs": ": square dup * ;\n7 square .\n",
  };
  const { open, sees } = await editor(context, files);
  await open("words.fs");
  await sees('[id="status.editor.mode"]', "Forth (MVN)");
  await open("sharp.fs");
  await sees('[id="status.editor.mode"]', "F#");
  await open("intel.asm");
  await sees('[id="status.editor.mode"]', "Plain Text");
});

test("a missing toolchain is explained", async (context) => {
  const { open, sees } = await editor(context, { "a.pl0": "OUT 1." }, { isInstalled: false });
  await open("a.pl0");
  await sees(".notification-list-item", "mvn-cli was not found");
});

test("an untrusted workspace is checked, and runs nothing", async (context) => {
  const files = {
    "a.pl0": "OUT n.",
    evil: TATTLER,
    ".vscode/settings.json": JSON.stringify({
      "mvn.path": "~/ação 1/evil",
      "mvn.flags": ["--nonsense"],
    }),
  };
  const { page, home, open, sees, command } = await editor(context, files, { isTrusted: false });
  await open("a.pl0");
  await page.locator(".squiggly-error").waitFor();
  await command("MVN: Run");
  await sees(".notification-list-item", "only in a folder that you trust");
  assert.ok(!existsSync(join(home, "ran-evil")));
});
