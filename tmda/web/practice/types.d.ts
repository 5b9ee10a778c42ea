// What export.py and answer_key.py send. A vector is text, as in "(3, 4.5)".

import type { Run } from "../player/types.js";

/** `step` is where the question's run shows the reason. */
export interface Verdict {
  right: boolean;
  reason: string;
  hint: string;
  step: number;
}

/** The reason why a typed vector is wrong. That vector goes between the pieces. */
export interface VectorFault {
  pieces: string[];
  hint: string;
  step: number;
}

export interface OneKey {
  form: "one";
  verdicts: Record<string, Verdict>;
}

/** `faults` says for each option why it is wrong to choose it, or to leave it out. */
export interface ManyKey {
  form: "many";
  solution: string[];
  right: Verdict;
  faults: Record<string, Verdict>;
}

export interface PointsKey extends Omit<ManyKey, "form"> {
  form: "points";
  size: number;
  decimals: boolean;
  /** For a point that `faults` does not list. */
  otherFault: VectorFault;
}

export interface VectorsKey {
  form: "vectors";
  size: number;
  decimals: boolean;
  /** Whether the word "none" is an answer. */
  orNone: boolean;
  right: Verdict;
  fields: { label: string; solution: string; fault: VectorFault }[];
}

export type Key = OneKey | ManyKey | PointsKey | VectorsKey;

export interface Question {
  /** An index into `runs`. */
  run: number;
  tasks: { html: string; key: Key }[];
  /** The screen after the last task of a whole run. Other questions have none. */
  ending: string | null;
}

export interface Practice {
  storageKey: string;
  views: string[];
  runs: Run[];
  questions: Question[];
}
