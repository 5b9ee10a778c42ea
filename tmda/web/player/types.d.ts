// What Python sends to the player. recording.py makes it, and a test compares them.

import type { Frame as PlotFrame, FrontChange, Point } from "../plot/types.js";
import type { Stage } from "./stage.js";
import type { Tape } from "./tape.js";

/** 1 for the backward search of BT-BDA, and otherwise 0. */
type Side = 0 | 1;
type PathStatus = "queue" | "nqp" | "permanent" | "front" | "replaced" | "merged";
export type DijkstraLabel = { text: string; point: Point; key: number[]; arc: number | null };

/**
 * A change to one of the tape's tables, as [table, key, value]. A value of null removes the key.
 * A number as a key is a path. A text is made of the parts named, as in "0:1:7".
 */
export type Change =
  | [table: "place", path: number, placeAndOrderThere: [PathStatus, number] | null]
  | [table: "pruned", path: number, reason: string]
  | [table: "wrong", path: number, isDominated: true | null]
  | [table: "label", sideRunNode: string, label: DijkstraLabel]
  | [table: "settled", sideRunNode: string, isSettled: true]
  | [table: "pi" | "gamma" | "nadir", sideNode: string, text: string]
  | [table: "pointer", sideArc: string, lastProcessedPath: number]
  | [table: "counts", counter: string, count: number]
  | [table: "point", name: "ideal" | "bound", point: (number | null)[]];

export interface Step {
  text: string;
  /** What the text names, the most important first. */
  named: { nodes: number[]; arcs: number[] };
  /** The name of the event's class in textbook/events.py. */
  kind: string;
  /** The key of the line of pseudocode to light. */
  line: string;
  iteration: number;
  side: Side;
  changes: Change[];
  node?: number;
  /** In preprocessing: which Dijkstra run this is, and the arc that it relaxes. */
  run?: number;
  arc?: number | null;
  /** In the search: the step's path, the one it is compared with, and the one last extracted. */
  path?: number;
  other?: number | null;
  current?: number | null;
}

export interface Path {
  name: string;
  head: number;
  arcs: number[];
  side: Side;
  shortcut: boolean;
  cost: string;
  estimate: string;
  /** c̄, or null if the path cannot reach the target. */
  point: Point | null;
  /** Its place in the queue's order, among all paths of the run. */
  rank: number;
}

/** Nodes, arcs and paths are referred to by their index here. */
export interface Run {
  title: string;
  graphTitle: string;
  objectives: string[];
  lists: "nqp" | "pointers" | "lazy" | "merged";
  queueOrder: string;
  /** False for Martins' algorithm, which has no π, no c̄ and no β. */
  hasEstimates: boolean;
  bidirectional: boolean;
  /** The word for the highest costs among a node's Dijkstra labels. */
  worstPoint: string;
  source: number;
  target: number;
  nodes: { name: string; x: number; y: number }[];
  arcs: { tail: number; head: number; name: string; label: string }[];
  code: {
    title: string;
    isPreprocessing: boolean;
    lines: { number: number; text: string; indent: number; keys: string[]; off: boolean }[];
  }[];
  paths: Path[];
  steps: Step[];
  /** One row for each iteration. `step` is its extraction. */
  table: { columns: string[]; rows: { step: number; cells: string[] }[] };
  /** Groups of sentences from teaching/explanations.py. */
  help: Record<string, Record<string, string>>;
}

/** What the visitor has clicked: a path or a node. A lesson may also light any arcs or point. */
export type Pick = { path?: number; node?: number; arcs?: number[]; point?: Point };

export interface Frame extends PlotFrame {
  tape: Tape;
  picked: Pick | null;
}

/** One part of a stage. */
export interface View {
  element: HTMLElement;
  /** Whether it cannot be drawn yet. */
  isLoading?: boolean;
  /** Called at once on every step. */
  show?(stage: Stage): void;
  /** Called at the next frame, unless the view is hidden. */
  draw?(frame: Frame): void;
  measure?(): void;
  /** `room` is the height for a list's rows, if not all of them are wanted. */
  picture?(room?: number): Element | Promise<Element>;
  purge?(): void;
}

/** The costs that the visitor has changed, and what the last change did. teaching/what_if.py makes it. */
export interface WhatIf extends FrontChange {
  changes: string[];
  /** The arc of each change. */
  arcs: number[];
}

/** `show_player` in ui/widgets/player.py explains most of these. */
export interface Options {
  runs: Run[];
  views: string[];
  /** Without one, the player keeps the place of the player before it, or else starts. */
  step?: number | null;
  /** It changes only when the player has to be built again. */
  identity?: string;
  height?: number | null;
  query?: Record<string, string> | null;
  shareProblem?: string | null;
  offline?: boolean;
  /** The fields of a link that give the first layout. By default they come from the address. */
  layout?: URLSearchParams;
  /** Panels that the page cannot show. */
  leftOut?: string[];
  /** The page's style sheet gives the heights, and a phone shows all panels in place of tabs. */
  stacked?: boolean;
  /** For a pair: a title for each run, and each run's step at each position. */
  titles?: string[];
  frames?: number[][];
  difference?: number | null;
  /** For a pair: how the two runs end. */
  outcome?: { text: string; isWrong: boolean };
  /** A host that can record the runs again gives this, and then makes a new player. */
  recordAgain?: (changes: string[]) => void;
  whatIf?: WhatIf | null;
  /** Why the host has not made the change that was asked for. */
  refusal?: string;
}

/** What export.py writes into a page. */
export interface Exported {
  /** The options, from packing.py. */
  packed: string;
  /** The fields of a link that say where the page opens. `usual` replaces the options' views. */
  view: Record<string, string>;
  leftOut?: string[];
  /** Why those panels are left out. */
  note?: string;
}
