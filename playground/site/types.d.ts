// What is stored and shared, and what src/ answers.

import type { Both } from "../../mvn-web/page/types";

export interface File {
  name: string;
  text: string;
}

export interface Disk {
  unit: number;
  mode: string;
  /** In hexadecimal. */
  bytes: string;
}

export interface Work {
  files: File[];
  disks: Disk[];
  machine: string;
  /** What follows `-O`; empty until the student or a breakpoint chooses. */
  level: string;
}

export type Position = [line: number, column: number];
export type Range = [Position, Position];

export interface Edit {
  range: Range;
  text: string;
}

export interface Analysis {
  problems: {
    range: Range;
    isError: boolean;
    message: Both;
    advice: Both[];
    fixes: { title: Both; edit: Edit }[];
  }[];
  colours: [Range, string][];
}

export interface Completion {
  name: string;
  range: Range;
  isOwn: boolean;
  signature: string;
  meaning: Both;
}

declare global {
  /** The build puts them in. */
  const EXAMPLES: { name: string; files: File[] }[];
  /** What `mvn new` writes, by language. */
  const STARTERS: Record<string, string>;
}
