// A thin client: `mvn-cli lsp` knows the languages, and `mvn-cli dap` debugs them.

import * as vscode from "vscode";
import { claim, release } from "./claim";
import { adapters, configurations, debug } from "./debugging";
import { closeDatapath, openDatapath, run, test } from "./running";
import { restartServer, startServerIfNeeded, stopServer } from "./server";
import { showWordsUsed } from "./status";

export function activate(context: vscode.ExtensionContext): void {
  const { commands, workspace } = vscode;
  context.subscriptions.push(
    commands.registerCommand("mvn.run", run),
    commands.registerCommand("mvn.debug", debug),
    commands.registerCommand("mvn.test", test),
    commands.registerCommand("mvn.datapath", openDatapath),
    commands.registerCommand("mvn.restart", restartServer),
    vscode.debug.registerDebugConfigurationProvider("mvn", configurations),
    vscode.debug.registerDebugAdapterDescriptorFactory("mvn", adapters),
    workspace.onDidOpenTextDocument(consider),
    workspace.onDidSaveTextDocument(consider),
    workspace.onDidCloseTextDocument(release),
    workspace.onDidGrantWorkspaceTrust(restartServer),
    workspace.onDidChangeConfiguration(async (change) => {
      if (change.affectsConfiguration("mvn")) {
        await restartServer();
      }
    }),
    ...showWordsUsed(),
  );
  workspace.textDocuments.forEach(consider);
}

export async function deactivate(): Promise<void> {
  closeDatapath();
  await stopServer();
}

async function consider(document: vscode.TextDocument): Promise<void> {
  await claim(document);
  startServerIfNeeded();
}
