// What the engine sends, and what the page is started with.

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
  mnemonics: string[];
  words: {
    address: number;
    label: string | null;
    listed: Listed;
    isCode: boolean;
    /** The line of a compiled source that it was made for. */
    statement: Line | null;
    cycles: number;
  }[];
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
  /** The address that `find` found. */
  window: number;
  table: { address: number; name: string | null; value: number }[];
  variables: {
    name: string;
    address: number;
    hasAddress: boolean;
    value: string;
    shown: Both;
    length: number | null;
    elements: string[];
  }[];
  frames: { call: Both; line: Line | null }[];
  frame: number;
  displays: { number: number; text: string; shown: Both }[];
  points: { number: number; text: string }[];
  lineBreaks: Line[];
  breaks: number[];
  writeWatches: number[];
  accessWatches: number[];
  screen: string;
  transcript: [text: string, isTyped: boolean][];
  waiting: string;
  failure: Problem | null;
  /** These three come only when they are asked for. */
  log?: [cycle: number, address: number, transfer: string, value: number | null][];
  devices?: Device[];
  reference?: Both;
}

export interface Device {
  operand: string;
  kind: "keyboard" | "screen" | "printer" | "disk";
  position: number | null;
  /** A part of what it holds, in hexadecimal. */
  contents?: { size: number; start: number; bytes: string };
}

/** Takes a request to the engine. It gives null, or fails, if the engine is gone. */
export type Transport = (
  request: { do: string } & Record<string, unknown>,
) => Promise<State | null>;

export interface SourcePane {
  /** After each build, and when the language changes. */
  load(program: Program): void;
  show(state: State): void;
}
