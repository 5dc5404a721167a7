// The user's settings, and the language of messages.

import * as vscode from "vscode";

/** A workspace that is not trusted cannot set the path or the flags: package.json sees to that. */
export function setting<T>(name: string, otherwise: T): T {
  return vscode.workspace.getConfiguration("mvn").get(name, otherwise);
}

export function language(): string {
  const chosen = setting("language", "editor");
  return chosen === "editor" ? process.env.MVN_LANG || vscode.env.language : chosen;
}

export function say(english: string, portuguese: string): string {
  return language().startsWith("pt") ? portuguese : english;
}

/** The flags of every command that runs a program. */
export function runFlags(): string[] {
  return [`--machine=${setting("machine", "standard")}`, ...setting<string[]>("flags", [])];
}

export function isOurs(document: vscode.TextDocument): boolean {
  return document.languageId.startsWith("mvn-");
}
