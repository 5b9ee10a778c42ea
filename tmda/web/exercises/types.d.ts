// What Python sends to a page of questions. A vector is text, as in "(3, 4.5)".

import type { EditorData, EditorGraph } from "../editor/types.js";
import type { Mark as Point } from "../plot/types.js";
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
  /** For a class list: each name that has an id, and the start of that student's answer file. */
  identified: Record<string, Pick<AnswerFile, "format_version" | "student_id">>;
}

/**
 * Who marks is all that differs between pages: Python (marker.py), a key in the file
 * (key_marker.js), or nobody, if the file has no key. A marker remembers nothing between requests.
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
  verdict: Verdict | null;
  /** Why the answer to this task cannot be read. */
  problem: string;
  run?: Run;
  /** The fields of a link to that run, if a link can hold it. */
  query?: Record<string, string> | null;
  drawing?: Drawn | { error: string };
}

export interface Drawn extends Pick<EditorData, "error" | "limits"> {
  draft: EditorGraph;
  answer: Answer;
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
  /** A run whose step 1 is all that the question shows of it, or else points in cost space. */
  scene: { run: Run; views: string[] } | { points: Point[]; objectives: string[] } | null;
}

/** `step` is where the question's run shows the reason. */
export interface Verdict {
  right: boolean;
  reason: string;
  hint: string;
  answer: string;
  step: number;
}

/** The data of a page with no server. */
export interface Prepared {
  sheet: Sheet;
  /** Each student's name, and their Variant as packed JSON. Without variants the name is empty. */
  variants: [string, string][];
}

export interface Variant {
  runs: Pick<Reply, "run" | "query">[];
  /** `run` is an index into `runs`. Only a whole run has an `ending`, after its last task. */
  questions: { tasks: PreparedTask[]; run?: number; ending: Screen | null }[];
}

export interface PreparedTask {
  screen: Screen;
  form: Form;
  /** Null in a homework file. */
  key: Key | null;
}

/** One of forms.py. `labels` are the keys of its options, or the labels of its fields. */
export interface Form {
  name: "PickOne" | "PickMany" | "TypeVectors" | "TypePoints" | "FillTable";
  labels: string[];
  size: number;
  decimals: boolean;
  orNone: boolean;
}

export interface Key {
  /** The parts of the right answer. A single choice has none, since each option has a verdict. */
  solution: string[];
  right: Verdict;
  /**
   * For an answer that differs from the solution in one option, point or field. "" is for any
   * other point. In a reason, "\0" stands for the vector that was typed.
   */
  verdicts: Record<string, Verdict>;
}
