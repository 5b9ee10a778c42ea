// What Python gives the site's pages. stepping.py and runs.py make it.

import type { Timeline } from "../pages/timeline.js";
import type { Options } from "../player/types.js";

/** The fields of a link. */
export type Query = Record<string, string>;

export interface RunView {
  title: string;
  description: string;
  /** The fields that name the graph. There are none if it is too large for a link. */
  graph: Query;
  /** The fields for the ends, the changed costs, the algorithm and its switches. */
  how: Query;
  /** What was wrong with the link. */
  notice: string;
  algorithms: { name: string; title: string; isInSight: boolean }[];
  switchesLabel: string;
  toggles: { name: string; title: string; purpose: string; on: boolean; disabled: boolean }[];
  /** Null if the run is too long. A prepared view has them packed. */
  options: Options | string | null;
}

export interface PairView {
  how: Query;
  options: Options | string;
  timeline: Timeline;
}

/** The page of one graph. step-through.html has no data, and takes its graph from the address. */
export interface RunPage {
  /** By algorithm. */
  prepared: Record<string, RunView>;
  usual: string;
  /** A sample's name, or else the teacher's graph. */
  sample: string;
  document: object | null;
}
