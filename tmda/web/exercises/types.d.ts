// What Python sends to a page of questions. A vector is text, as in "(3, 4.5)".

import type { EditorGraph } from "../editor/types.js";
import type { Run } from "../player/types.js";

/** The keys of the chosen options, the text of each field, or a graph as a share link holds it. */
export type Answer = string[];

export interface AnswerFile {
  format: string;
  format_version: number;
  student: string;
  student_id?: string;
  set: {
    kinds: string[];
    difficulty: string;
    count: number;
    seed: number;
    variants: boolean;
    graph?: string;
    points?: string;
    title?: string;
  };
  /** For each question, the answers to its tasks so far. */
  answers: Answer[][];
}

/** What the page knows of a set without asking the marker. screens.py makes it. */
export interface Sheet {
  /** The answer file of a student who has not begun. */
  blank: AnswerFile;
  /** The points of each question. */
  worth: number[];
  storageKey: string;
  /** False in a homework file, where an answer is only kept, and can be changed. */
  givesFeedback: boolean;
  /** The player's views that the page can show. */
  views: string[];
  /** For a class list: each name that has an id, and the start of that student's answer file. */
  identified: Record<string, Pick<AnswerFile, "format_version" | "student_id">>;
}

/**
 * Who marks is all that differs between pages: Python (marker.py), a key in the file
 * (key_marker.js), or nobody (homework.js). A marker remembers nothing between requests.
 */
export type Marker = (request: Request) => Promise<Reply>;

export interface Request {
  student: string;
  answers: Answer[][];
  /** The question to show. One past the last is the summary. */
  index: number;
  /** The task of a whole run. If it has not been reached, the first unanswered one is shown. */
  step: number;
  /** Asks for the run that explains the verdict. */
  wantsRun?: boolean;
  /** For “Build a graph”: what the editor holds, or an answer for it to start from. */
  drawing?: EditorGraph | Answer;
}

export interface Reply {
  marks: Mark[];
  step: number;
  /** Null for the summary. */
  screen: Screen | null;
  verdict: (Verdict & { answer: string }) | null;
  /** Why the answer to this task cannot be read. */
  problem: string;
  run?: Run;
  /** The fields of a link to that run, if a link can hold it. */
  query?: Record<string, string> | null;
  drawing?: { draft: EditorGraph; answer: Answer } | { error: string };
}

/** How one question went, in numbers of tasks. `share` is what it earns, from 0 to 1. */
export interface Mark {
  given: number;
  right: number;
  unreadable: number;
  tasks: number;
  share: number;
}

export interface Screen {
  html: string;
  /** A run whose step 1 is all that the question shows of it, and the views that show it. */
  scene: { run: Run; views: string[] } | null;
}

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

/** A practice page's data, which holds the answers. */
export interface Practice {
  sheet: Sheet;
  runs: Run[];
  /** One for each run. */
  queries: Reply["query"][];
  questions: {
    /** An index into `runs`. */
    run: number;
    tasks: { screen: Screen; key: Key; answer: string }[];
    /** The screen after the last task of a whole run. Other questions have none. */
    ending: Screen | null;
  }[];
}

/** How the fields of a typed answer are read. */
export interface TypedForm {
  form: "vectors" | "points" | "table";
  size: number;
  decimals: boolean;
}

/** A homework file's data, which holds no answers. */
export interface Homework {
  sheet: Sheet;
  /** For each question, or null if it has options to choose from. */
  forms: (TypedForm | null)[];
  /** Each variant's name, and its screens as packed JSON. Without variants the name is empty. */
  variants: [string, string][];
}
