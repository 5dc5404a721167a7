// The commands that run the open program: in a terminal, under its tests, or in the datapath's page.
// Files go to `mvn-cli` as arguments, and never through a shell.

import { type ChildProcess, spawn } from "node:child_process";
import { existsSync } from "node:fs";
import * as path from "node:path";
import * as vscode from "vscode";
import { programOf } from "./server";
import { isOurs, language, runFlags, say } from "./settings";
import { toolchain } from "./toolchain";

/** What the commands need to be told of the open program. */
export interface Target {
  folder: string;
  files: string[];
  /** Its language, in case its extension does not tell. */
  flags: string[];
}

let datapathServer: ChildProcess | undefined;

/** The open file, saved, with the modules that it imports from. */
export async function openProgram(): Promise<Target | undefined> {
  const document = vscode.window.activeTextEditor?.document;
  if (document === undefined || !isOurs(document) || document.isUntitled) {
    void vscode.window.showErrorMessage(
      say(
        "Open a saved program in assembly, BIRL++, PL/0, Kipple, Forth or L0 first.",
        "Antes, abra um programa salvo, em assembly, BIRL++, PL/0, Kipple, Forth ou L0.",
      ),
    );
    return undefined;
  }
  const { files } = await programOf(document);
  await Promise.all(files.map((uri) => vscode.workspace.save(uri)));
  const name = document.languageId.replace("mvn-", "");
  return {
    folder: path.dirname(document.fileName),
    files: files.filter((uri) => uri.scheme === "file").map((uri) => uri.fsPath),
    flags: name === "asm" ? [] : [`--language=${name}`],
  };
}

/** A program may write to the files that its folder's `disp.lst` names. */
export function mayRun(): boolean {
  if (!vscode.workspace.isTrusted) {
    void vscode.window.showErrorMessage(
      say(
        "Programs run only in a folder that you trust. See “Workspaces: Manage Workspace Trust”.",
        "Os programas só são executados em uma pasta confiável. Veja “Workspaces: Manage Workspace Trust”.",
      ),
    );
  }
  return vscode.workspace.isTrusted;
}

export async function run(): Promise<void> {
  const target = mayRun() ? await openProgram() : undefined;
  if (target !== undefined) {
    const files = target.files.map((file) => path.relative(target.folder, file));
    await inTerminal(["run", ...runFlags(), ...target.flags, "--", ...files], target.folder);
  }
}

export async function test(): Promise<void> {
  if (!mayRun()) {
    return;
  }
  const folder = folderOfTests();
  if (folder === undefined) {
    void vscode.window.showErrorMessage(
      say(
        "There is no tests.toml beside this file, or above it. “mvn-cli new” makes a project with one.",
        "Não há um tests.toml na pasta deste arquivo, nem nas pastas acima. “mvn-cli new” cria um projeto que já tem um.",
      ),
    );
    return;
  }
  await vscode.workspace.saveAll();
  await inTerminal(["test"], folder);
}

export async function openDatapath(): Promise<void> {
  const target = mayRun() ? await openProgram() : undefined;
  const command = target && (await toolchain());
  if (target === undefined || command === undefined) {
    return;
  }
  closeDatapath();
  const args = ["web", "--no-open", ...runFlags(), ...target.flags, "--", ...target.files];
  const env = { ...process.env, MVN_LANG: language() };
  const server = spawn(command, args, { cwd: target.folder, env });
  datapathServer = server;
  let complaint = "";
  server.stderr.on("data", (text) => {
    complaint += text;
  });
  server.stdout.once("data", (address) => {
    void vscode.env.openExternal(vscode.Uri.parse(String(address).trim()));
  });
  server.on("error", (error) => vscode.window.showErrorMessage(error.message));
  server.on("close", (status) => {
    if (status) {
      // A modal message is plain text, where a notification would make links of the user's words.
      void vscode.window.showErrorMessage(complaint, { modal: true });
    }
  });
}

export function closeDatapath(): void {
  datapathServer?.kill();
  datapathServer = undefined;
}

function folderOfTests(): string | undefined {
  const uri = vscode.window.activeTextEditor?.document.uri;
  const root =
    (uri && vscode.workspace.getWorkspaceFolder(uri)) ?? vscode.workspace.workspaceFolders?.[0];
  let folder = uri?.scheme === "file" ? path.dirname(uri.fsPath) : root?.uri.fsPath;
  while (folder !== undefined && !existsSync(path.join(folder, "tests.toml"))) {
    const isTop = folder === root?.uri.fsPath || folder === path.dirname(folder);
    folder = isTop ? undefined : path.dirname(folder);
  }
  return folder;
}

async function inTerminal(args: string[], cwd: string): Promise<void> {
  const command = await toolchain();
  if (command === undefined) {
    return;
  }
  // A task would take this for one of the editor's variables, and one of those runs commands.
  if ([cwd, ...args].some((text) => /\$\{/.test(text))) {
    void vscode.window.showErrorMessage(
      say(
        "Take “${” out of the name of the file or its folder.",
        "Tire “${” do nome do arquivo ou da pasta.",
      ),
    );
    return;
  }
  const execution = new vscode.ProcessExecution(command, args, {
    cwd,
    env: { MVN_LANG: language() },
  });
  const task = new vscode.Task(
    { type: "process" },
    vscode.TaskScope.Workspace,
    args[0],
    "mvn",
    execution,
  );
  task.presentationOptions = { clear: true, focus: true, echo: false, showReuseMessage: false };
  await vscode.tasks.executeTask(task);
}
