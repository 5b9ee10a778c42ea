// What data.py sends. A test compares them. `Html` is made there from the project's own texts.

import type { Run } from "../player/types.js";
import type { MarkKind, Point, Scene } from "../plot/types.js";

type Html = string;

/** What a word of the text lights. `name` is that of the path that `arcs` make up. */
export interface Lit {
  arcs?: number[];
  name?: string;
  node?: number;
  point?: Point;
}

export interface Verdict {
  right: boolean;
  reason: Html;
}

export type Question =
  | { prompt: Html; options: (Verdict & { label: Html })[] }
  /** `verdicts` are by the typed cost, written as in "(3, 5)". */
  | { prompt: Html; verdicts: Record<string, Verdict>; otherwise: Verdict };

/** `Frame`, `Plot` and `Point` in teaching/lessons/lesson.py explain these. */
export interface Frame {
  setting: string;
  reading: Html;
  /** An index into the lesson's graphs. */
  graph: number | null;
  litArcs: number[];
  litNode: number | null;
  values: string[];
  route: number | null;
  plot: Plot | null;
  bars: { label: Html; value: number }[];
}

export interface Plot {
  marks: {
    point: Point;
    kind: MarkKind;
    label: string;
    name: string;
    arcs: number[];
    opens: number | null;
  }[];
  /** An index into `marks`. */
  ringed: number | null;
  shading: Point[];
  trail: Point[];
  bound: Point | null;
  line: Scene["line"];
  namesPaths: boolean;
}

export interface PlayerData {
  kind: "player";
  /** An index into the lesson's runs. */
  run: number;
  step: number;
  views: string[];
  /** The steps that the text names. */
  stops: number[];
}

export interface FramesData {
  kind: "frames";
  control: "slider" | "buttons";
  name: string;
  start: number;
  axes: string[];
  hasFixedAxes: boolean;
  legend: Record<string, string>;
  hasMap: boolean;
  frames: Frame[];
}

export interface Part {
  title: string;
  text: Html;
  action: Html;
  question: Question;
  figure: PlayerData | FramesData | { kind: "replay" };
}

/** One lesson of the course. `hrefs` has the address of each of its parts. */
export interface Outline {
  name: string;
  tab: string;
  title: string;
  hrefs: (string | null)[];
  terms: { term: string; meaning: string }[];
}

export type GraphData = Pick<Run, "nodes" | "arcs" | "source" | "target">;

export interface LessonData {
  name: string;
  parts: Part[];
  /** A link has no address if only the app can open it. */
  onward: { label: string; href: string | null }[];
  course: Outline[];
  runs: Run[];
  graphs: GraphData[];
  /** `packed` is in Base85. */
  replay: { packed: string; description: string } | null;
}

/** What a part does with its figure, of whichever kind. */
export interface Figure {
  light(lit: Lit | null): void;
  /** Goes one step forward (1) or back (-1). */
  move(direction: number): void;
  jump?(step: number): void;
  /** Reads the sizes and the theme again. */
  refresh(): void;
  destroy(): void;
}

/** What differs between the app and a page of the site. */
export type CostChanger = (player: import("../player/player.js").Player, changes: string[]) => void;

export interface Host {
  /** Opens a part of another lesson. Without it, the browser follows the link. */
  openLesson?(address: URL): void;
  /** Whether links to other pages open in a new tab. */
  opensTabs?: boolean;
  /** For a host that can play the run of this part with other costs. */
  costChanger?(part: number): CostChanger | undefined;
}
