// Other languages use `.asm`, `.fs` and `.k` too, so package.json does not take those extensions.
// A file is taken here instead, when it is opened or saved and its text looks like ours.

import * as path from "node:path";
import * as vscode from "vscode";
import { setting } from "./settings";

interface Contender {
  language: string;
  /** Lines that only our language has, and lines that it never has. */
  ours: RegExp;
  foreign: RegExp;
}

const ASSEMBLY: Contender = {
  language: "mvn-asm",
  ours: /^\s*(\S+\s+)?(JP|JZ|JN|LV|AD|SB|ML|DV|LD|MM|SC|RS|HM|GD|PD|OS|K|[@&$<>])\s+[^\s,;]+\s*(;|$)/i,
  foreign:
    /^(?!\S+\s+MACRO\s)[^;"']*\w[\])]?\s*,\s*\S|^\s*(\.[a-z]+|section|segment|global|%\w+)\b/i,
};
const FORTH: Contender = {
  language: "mvn-forth",
  ours: /^\s*(: \S+|\\ )|(^|\s)(dup|swap|emit|cr|variable|constant|\.")(\s|$)|\s\.\s*$/i,
  foreign: /^\s*(let|open|module|namespace|#version|uniform|subroutine|program)\s/i,
};
const KIPPLE: Contender = {
  language: "mvn-kipple",
  ours: /[\w@"]>[a-z@]\b|[\w@]>@|\b[a-z]<[\w"]/i,
  foreign: /^\s*(import|schema|module|syntax|rule)\s|\{\[/,
};
const CONTENDERS: Record<string, Contender> = {
  ".asm": ASSEMBLY,
  ".s": ASSEMBLY,
  ".inc": ASSEMBLY,
  ".fs": FORTH,
  ".f": FORTH,
  ".fr": FORTH,
  ".k": KIPPLE,
};

/** A file is taken once, so that the user's own choice of language stands after that. */
const taken = new Set<string>();

export async function claim(document: vscode.TextDocument): Promise<void> {
  const extension = path.extname(document.fileName).toLowerCase();
  const contender = CONTENDERS[extension];
  const key = document.uri.toString();
  if (contender === undefined || taken.has(key) || hasAssociation(extension)) {
    return;
  }
  const when = setting<string>("sharedExtensions", "byContent");
  if (when === "always" || (when === "byContent" && looksLike(contender, document))) {
    taken.add(key);
    await vscode.languages.setTextDocumentLanguage(document, contender.language);
  }
}

/** A change of language closes a document too, and opens it again at once. */
export function release(document: vscode.TextDocument): void {
  if (document.isClosed) {
    taken.delete(document.uri.toString());
  }
}

function hasAssociation(extension: string): boolean {
  const associations = vscode.workspace.getConfiguration("files").get("associations", {});
  return Object.keys(associations).some((pattern) => pattern.toLowerCase().endsWith(extension));
}

/** A file that no other language has is given the benefit of the doubt. */
function looksLike({ ours, foreign }: Contender, document: vscode.TextDocument): boolean {
  const lines = document.getText(new vscode.Range(0, 0, 300, 0)).split(/\r?\n/);
  const count = (pattern: RegExp) =>
    lines.filter((line) => pattern.test(line.slice(0, 200))).length;
  return document.languageId === "plaintext"
    ? count(ours) >= count(foreign)
    : count(ours) > 2 * count(foreign);
}
