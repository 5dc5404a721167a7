// What src/view.rs sends.

export interface Both {
  en: string;
  pt: string;
}

export type Line = [file: string, line: number];
export type Listed = [value: number, text: string];

export interface Problem {
  line: Line | null;
  isError: boolean;
  message: Both;
  fixes: Both[];
}

export interface Program {
  language: "en" | "pt";
  files: { name: string; lines: string[] }[];
  words: { address: number; label: string | null; listed: Listed; isCode: boolean }[];
  problems: Problem[];
}

export interface Cycle {
  name: string;
  notation: string;
  words: Both;
  isSkipped: boolean;
  advances: boolean;
}

export interface State {
  revision: number;
  program: Program | null;
  status: string;
  message: Both | null;
  refusal: Both | null;
  registers: Record<string, number>;
  steps: number;
  cycles: number;
  earliest: number;
  furthest: number;
  address: number;
  line: Line | null;
  instruction: {
    text: string;
    mnemonic: string;
    done: number;
    transfers: string[];
    cycle: Cycle | null;
  };
  memory: string;
  reads: number[];
  writes: number[];
  changed: [address: number, listed: Listed][];
  table: { address: number; name: string | null; value: number }[];
  variables: { name: string; address: number; hasAddress: boolean; value: string; shown: Both }[];
  frames: { call: Both; line: Line | null }[];
  frame: number;
  displays: { number: number; text: string; shown: Both }[];
  points: { number: number; text: string }[];
  lineBreaks: Line[];
  breaks: number[];
  writeWatches: number[];
  accessWatches: number[];
  screen: string;
}
