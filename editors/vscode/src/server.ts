// The language server. It starts with the first file in one of our languages.

import * as vscode from "vscode";
import { LanguageClient } from "vscode-languageclient/node";
import { isOurs, language, setting } from "./settings";
import { forgetToolchain, toolchain } from "./toolchain";

const LANGUAGES = ["asm", "birl", "pl0", "kipple", "forth", "l0"];

/** A file with the modules that it imports from, and the words that they take if they build. */
export interface Program {
  files: vscode.Uri[];
  words: number | null;
}

let starting: Promise<LanguageClient | undefined> | undefined;

export function startServerIfNeeded(): void {
  if (vscode.workspace.textDocuments.some(isOurs)) {
    starting ??= start();
  }
}

export async function stopServer(): Promise<void> {
  const stopping = starting;
  starting = undefined;
  await (await stopping)?.dispose();
}

export async function restartServer(): Promise<void> {
  await stopServer();
  forgetToolchain();
  startServerIfNeeded();
}

export async function programOf(document: vscode.TextDocument): Promise<Program> {
  const client = await starting;
  const alone = { files: [document.uri], words: null };
  if (!client?.isRunning()) {
    return alone;
  }
  const textDocument = client.code2ProtocolConverter.asTextDocumentIdentifier(document);
  const answer = await client.sendRequest<{ files: string[]; words: number | null }>(
    "mvn/program",
    {
      textDocument,
    },
  );
  const files = answer.files.map((uri) => vscode.Uri.parse(uri));
  return files.length > 0 ? { files, words: answer.words } : alone;
}

async function start(): Promise<LanguageClient | undefined> {
  const command = await toolchain();
  if (command === undefined) {
    return undefined;
  }
  const args = ["lsp", ...setting<string[]>("flags", [])];
  const options = { env: { ...process.env, MVN_LANG: language() } };
  const documentSelector = ["file", "untitled"].flatMap((scheme) =>
    LANGUAGES.map((name) => ({ scheme, language: `mvn-${name}` })),
  );
  const client = new LanguageClient("mvn", "MVN", { command, args, options }, { documentSelector });
  // The client itself tells the user why a server did not start.
  return client.start().then(
    () => client,
    () => undefined,
  );
}
