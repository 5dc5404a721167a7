// Finds `mvn-cli`. It never looks for `mvn`, which is Maven's on many computers.

import { execFile } from "node:child_process";
import { existsSync, readdirSync } from "node:fs";
import { homedir } from "node:os";
import * as path from "node:path";
import * as vscode from "vscode";
import { say, setting } from "./settings";

const NAME = process.platform === "win32" ? "mvn-cli.exe" : "mvn-cli";

let found: string | undefined;

/** The command's whole path. If there is none, the user is told how to get it. */
export async function toolchain(): Promise<string | undefined> {
  found ??= await search();
  if (found === undefined) {
    void explainHowToInstall();
  }
  return found;
}

export function forgetToolchain(): void {
  found = undefined;
}

async function search(): Promise<string | undefined> {
  for (const candidate of candidates()) {
    if (existsSync(candidate) && (await isThisToolchain(candidate))) {
      return candidate;
    }
  }
  return undefined;
}

function candidates(): string[] {
  const chosen = setting("path", "").replace(/^~(?=[/\\])/, homedir());
  if (chosen !== "") {
    // A relative path would be looked for in the workspace.
    return path.isAbsolute(chosen) ? [path.join(chosen, NAME), chosen] : [];
  }
  const folders = [...(process.env.PATH ?? "").split(path.delimiter), ...usualFolders()];
  const isSafe = (folder: string) =>
    path.isAbsolute(folder) && (vscode.workspace.isTrusted || !isInWorkspace(folder));
  return folders.filter(isSafe).map((folder) => path.join(folder, NAME));
}

/** Where cargo and pip install, which an editor started from a menu may not have on its PATH. */
function usualFolders(): string[] {
  const versionsIn = (folder: string, last: string) =>
    existsSync(folder) ? readdirSync(folder).map((name) => path.join(folder, name, last)) : [];
  return [
    path.join(homedir(), ".cargo", "bin"),
    path.join(homedir(), ".local", "bin"),
    ...versionsIn(path.join(homedir(), "Library", "Python"), "bin"),
    ...versionsIn(path.join(homedir(), "AppData", "Roaming", "Python"), "Scripts"),
  ];
}

function isInWorkspace(folder: string): boolean {
  return vscode.workspace.getWorkspaceFolder(vscode.Uri.file(folder)) !== undefined;
}

/** The original assembler is also called `mvn-cli`, and has no `lsp`. */
function isThisToolchain(command: string): Promise<boolean> {
  return new Promise((resolve) => {
    const options = { cwd: homedir(), timeout: 10_000 };
    execFile(command, ["lsp", "--help"], options, (error, help) => {
      resolve(error === null && help.includes("Language Server Protocol"));
    });
  });
}

async function explainHowToInstall(): Promise<void> {
  const choose = say("Choose its folder…", "Escolher a pasta…");
  const answer = await vscode.window.showErrorMessage(
    say(
      "The MVN toolchain's mvn-cli was not found. From the page of releases where you got this extension, download the archive for your system, extract it and choose its folder here; or install the .whl with “pip install”.",
      "O mvn-cli das ferramentas da MVN não foi encontrado. Na página de versões onde você obteve esta extensão, baixe o pacote do seu sistema, extraia os arquivos e escolha a pasta aqui; ou instale o .whl com “pip install”.",
    ),
    choose,
  );
  if (answer !== choose) {
    return;
  }
  const picked = await vscode.window.showOpenDialog({
    canSelectFolders: true,
    canSelectFiles: false,
  });
  if (picked?.[0] !== undefined) {
    const settings = vscode.workspace.getConfiguration("mvn");
    await settings.update("path", picked[0].fsPath, vscode.ConfigurationTarget.Global);
  }
}
