// How much of the MVN's memory the open program takes, in the status bar.

import * as path from "node:path";
import * as vscode from "vscode";
import { programOf } from "./server";
import { isOurs, say } from "./settings";

export function showWordsUsed(): vscode.Disposable[] {
  const item = vscode.window.createStatusBarItem("mvn.words", vscode.StatusBarAlignment.Right, 200);
  item.name = "MVN";
  item.command = "mvn.datapath";

  async function update(): Promise<void> {
    const document = vscode.window.activeTextEditor?.document;
    if (document === undefined || !isOurs(document)) {
      item.hide();
      return;
    }
    const { files, words } = await programOf(document);
    if (document !== vscode.window.activeTextEditor?.document) {
      return;
    }
    const used = words?.toLocaleString(say("en", "pt-BR")) ?? "?";
    const names = files.map((uri) => path.basename(uri.fsPath)).join(" + ");
    item.text = say(
      `$(circuit-board) ${used} of 2,048 words`,
      `$(circuit-board) ${used} de 2.048 palavras`,
    );
    item.tooltip = say(
      `${names}. Click to open the datapath.`,
      `${names}. Clique para abrir o fluxo de dados.`,
    );
    item.show();
  }

  // The server sends a file's problems after each change, even when there are none.
  return [
    item,
    vscode.window.onDidChangeActiveTextEditor(update),
    vscode.languages.onDidChangeDiagnostics(update),
  ];
}
