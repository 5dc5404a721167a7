// Drives `mvn dap` with Microsoft's test client. MVN names the binary.

import assert from "node:assert/strict";
import { mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import { fileURLToPath } from "node:url";
import { DebugClient } from "@vscode/debugadapter-testsupport";

const mvn = process.env.MVN ?? fileURLToPath(new URL("../../target/debug/mvn", import.meta.url));
const threadId = 1;

const LIST = `struct node { int v; struct node *next; } last = {7, NULL};
int sum(struct node *p) {
  if (!p)
    return 0;
  int rest = sum(p->next);
  return p->v + rest;
}
int main() {
  struct node first = {5, &last};

  printf("%d", sum(&first));
}`;
const DOUBLE = "START LD N\n AD N\n MM R\n HM START\nN K =6\nR K =0\n";

async function connect(context, files, locale = "en") {
  const cwd = realpathSync(mkdtempSync(join(tmpdir(), "mvn dap ")));
  for (const [name, text] of Object.entries(files)) writeFileSync(join(cwd, name), text);
  const client = new DebugClient(mvn, "dap", "mvn", { env: { ...process.env, MVN_LANG: "" } });
  client.defaultTimeout = 20000;
  await client.start();
  context.after(async () => {
    await client.stop();
    rmSync(cwd, { recursive: true });
  });
  const printed = { stdout: "", stderr: "", console: "" };
  client.on("output", ({ body }) => {
    printed[body.category] += body.output;
  });
  const ask = async (command, fields) => (await client.send(command, fields)).body;
  const until = async (event, command, fields) => {
    const [{ body }] = await Promise.all([client.waitForEvent(event), ask(command, fields)]);
    return body;
  };
  const frames = async () => (await ask("stackTrace", { threadId })).stackFrames;
  const members = async (variablesReference) => {
    const { variables } = await ask("variables", { variablesReference });
    return Object.fromEntries(variables.map((variable) => [variable.name, variable]));
  };
  const scope = async (frame, index = 0) => {
    const { scopes } = await ask("scopes", { frameId: (await frames())[frame].id });
    return scopes[index].variablesReference;
  };
  // Gives the reason for the next stop, and its line.
  const move = async (command, fields) => {
    const { reason } = await until("stopped", command, { threadId, ...fields });
    return `${reason} ${(await frames())[0].line}`;
  };
  const launch = (fields) => ask("launch", { cwd, program: Object.keys(files)[0], ...fields });
  const breakAt = async (name, breakpoints) =>
    (await ask("setBreakpoints", { source: { path: join(cwd, name) }, breakpoints })).breakpoints;
  await until("initialized", "initialize", { adapterID: "mvn", locale });
  return { client, cwd, printed, ask, until, frames, members, scope, move, launch, breakAt };
}

test("the client's own sequence hits a breakpoint", async (context) => {
  const client = new DebugClient(mvn, "dap", "mvn");
  await client.start();
  context.after(() => client.stop());
  const path = fileURLToPath(new URL("../../samples/fat.birl", import.meta.url));
  await client.hitBreakpoint({ program: path }, { path, line: 9 });
});

test("it steps both ways through a recursion, and changes a caller", async (context) => {
  const editor = await connect(context, { "ação.birl": LIST });
  const { ask, frames, members, move, scope } = editor;
  await editor.launch({ stopOnEntry: true });
  const set = await editor.breakAt("ação.birl", [
    { line: 10 },
    { line: 3, condition: "p && p->v == 7" },
    { line: 4, condition: "first_one" },
    { line: 99 },
  ]);
  assert.deepEqual(
    set.map(({ verified, line }) => verified && line),
    [11, 3, false, false],
  );
  assert.equal(await move("configurationDone"), "entry 9");
  assert.equal(await move("next"), "breakpoint 11");
  assert.equal(await move("stepIn"), "step 3");
  assert.equal(await move("continue"), "breakpoint 3");
  assert.deepEqual(
    (await frames()).map(({ line }) => line),
    [3, 5, 11],
  );
  assert.equal((await frames())[0].source.path, join(editor.cwd, "ação.birl"));

  const { p } = await members(await scope(1));
  const node = (await members(p.variablesReference))["*"];
  assert.equal((await members(node.variablesReference)).v.value, "5");
  await ask("setVariable", { variablesReference: node.variablesReference, name: "v", value: "30" });
  const frameId = (await frames())[2].id;
  assert.equal((await ask("evaluate", { expression: "first.v + last.v", frameId })).result, "37");

  assert.equal(await move("next"), "step 5");
  assert.equal(await move("stepOut"), "step 5");
  assert.match(editor.printed.console, /sum returned 7/);
  assert.equal(await move("next"), "step 6");
  assert.equal(await move("reverseContinue"), "breakpoint 3");
  assert.equal(await move("stepBack"), "step 5");
  await editor.breakAt("ação.birl", []);
  assert.deepEqual(await editor.until("exited", "continue", { threadId }), { exitCode: 0 });
  assert.equal(editor.printed.stdout, "12");
});

test("a data breakpoint follows its call, and goes with it", async (context) => {
  const editor = await connect(context, { "a.birl": LIST });
  // Before the launch it can only be promised.
  const [early] = await editor.breakAt("a.birl", [{ line: 5, condition: "p->v == 5" }]);
  assert.equal(early.verified, false);
  await editor.ask("configurationDone");
  const launched = editor.move("launch", { cwd: editor.cwd, program: ["a.birl"] });
  assert.equal(await launched, "breakpoint 5");
  const variablesReference = await editor.scope(0);
  const { dataId } = await editor.ask("dataBreakpointInfo", { variablesReference, name: "rest" });
  await editor.ask("setDataBreakpoints", { breakpoints: [{ dataId }] });
  assert.equal(await editor.move("continue"), "data breakpoint 6");
  assert.match(editor.printed.console, /changes rest from 0 to 7/);
  const { reason } = await editor.until("breakpoint", "continue", { threadId });
  assert.equal(reason, "removed");
});

test("assembly has registers, memory and instructions", async (context) => {
  const editor = await connect(context, { "a.asm": DOUBLE });
  const { ask, members, move, scope } = editor;
  await editor.launch({ set: { N: 21 }, machine: "classic" });
  const breakpoints = [{ instructionReference: "0x000", offset: 4 }];
  await ask("setInstructionBreakpoints", { breakpoints });
  assert.equal(await move("configurationDone"), "instruction breakpoint 3");
  assert.match((await members(await scope(0, 1))).AC.value, /^002A {2}42/);
  await ask("setVariable", { variablesReference: await scope(0, 1), name: "AC", value: "=258" });
  assert.equal(await move("stepIn", { granularity: "instruction" }), "step 4");
  const { R } = await members(await scope(0));
  const read = await ask("readMemory", { memoryReference: R.memoryReference, count: 2 });
  assert.deepEqual([...Buffer.from(read.data, "base64")], [1, 2]);
  assert.equal(
    (await ask("readMemory", { memoryReference: "0xFFF", count: 9 })).unreadableBytes,
    8,
  );
  const fields = { memoryReference: "0x002", instructionOffset: -2, instructionCount: 6 };
  const { instructions } = await ask("disassemble", fields);
  const rows = instructions.map(({ instruction, line }) => `${line ?? "-"} ${instruction}`);
  assert.deepEqual(rows, ["- ", "1 LD N", "2 AD N", "3 MM R", "4 HM START", "5 K /0015"]);
});

test("a run-time error stops on its line, in the editor's language", async (context) => {
  const source = "VAR x;\nBEGIN\n  ? x;\n  ! 10 / x\nEND.";
  const editor = await connect(context, { "a.pl0": source }, "pt-br");
  await editor.launch({ stdin: "0\n" });
  assert.equal(await editor.move("configurationDone"), "exception 4");
  assert.match((await editor.ask("exceptionInfo", { threadId })).exceptionId, /divisão por zero/);
  assert.equal(await editor.move("stepBack"), "step 4");
  assert.equal(await editor.move("continue"), "exception 4");
  assert.deepEqual(await editor.until("exited", "continue", { threadId }), { exitCode: 3 });
});

test("the console is the keyboard, and an endless loop is paused", async (context) => {
  const editor = await connect(context, { "a.fs": "KEY KEY + DUP .\nBEGIN AGAIN" });
  await editor.launch();
  assert.match(
    (await editor.until("output", "configurationDone")).output,
    /waits for the keyboard/,
  );
  await editor.until("output", "evaluate", { expression: "AB", context: "repl" });
  assert.equal(editor.printed.stdout, "131 ");
  assert.equal(await editor.move("pause"), "pause 2");
  assert.match((await editor.members(await editor.scope(0)))["(stack)"].value, /^<1> 131/);
});

test("a launch that fails says why, and empties no disk", async (context) => {
  const files = {
    "a.asm": " LV =65\n PD /300\nE HM E",
    "b.asm": "\n LD NOWHERE",
    "out.txt": "old",
  };
  const editor = await connect(context, files);
  const disks = { 0: "out.txt:e" };
  await assert.rejects(editor.launch({ program: "b.asm", disks }), /b.asm:2: .*NOWHERE/);
  await assert.rejects(editor.launch({ set: ["X1=2"], disks }), /`X1` is not a known name/);
  await assert.rejects(editor.launch({ machine: "new" }), /new/);
  await assert.rejects(editor.launch({ program: [] }), /needs a `program`/);
  await assert.rejects(editor.launch({ flags: ["--help"] }), /--help/);
  assert.equal(readFileSync(join(editor.cwd, "out.txt"), "utf8"), "old");
  await editor.launch({ disks });
  await editor.until("terminated", "configurationDone");
  assert.match(readFileSync(join(editor.cwd, "out.txt"), "utf8"), /A$/);
});
