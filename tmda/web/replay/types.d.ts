// What web/replay/packing.py sends. A spot is where a node is drawn, and a point is a cost on
// the front. A tick is a position of the clock, and each run shows one of its frames at each tick.

/** A share of the axis's length, and the label there. */
export type Tick = [number, string];

export interface MapData {
  /** x and y per spot, and then per bend of a street. y points up, and the search lies around zero. */
  places: Float32Array;
  /** Per bend, the spots at the ends of its street, with the nearer one first. */
  bendSpots: Uint16Array;
  /** The width and height of the searched part. */
  extent: [number, number];
  /** Pairs of places, and the usual distance between neighbouring spots. */
  links: Uint16Array;
  spacing: number;
  /** The spots of the source and the target, or -1 for one that has no place. */
  ends: number[];
  /** Per spot in a small graph, and otherwise empty. */
  names: string[];
  shades: number;
  /** The labels of the first and the last shade. */
  scale: [string, string];
}

/** How one side of a search lights the map. */
export interface Lights {
  /** Per spot and shade, the first frame in which the spot has that shade or a stronger one. */
  since: Uint16Array;
  /** Per frame, a bit for each spot at which a path was extracted. */
  active: Uint8Array;
}

/** How a run finds a point: after how many extractions, on which side, and by which places. */
export interface Find {
  at: number;
  side: number;
  text: string;
  route: Uint16Array | null;
}

export type Counter = "extractions" | "reached" | "queued" | "found";

/** Each counter has a value per frame. */
export interface Run extends Record<Counter, number[]> {
  title: string;
  outcome: string;
  sides: number;
  frameAt: number[];
  lights: Lights[] | null;
  finds: (Find | null)[];
}

export interface FrontData {
  /** Per objective. `values` has a share of the axis's length for each point. */
  axes: { name: string; values: Float32Array; ticks: Tick[] }[];
  costs: string[];
  note: string;
}

export interface ReplayData {
  warning: string;
  /** Per tick, the extractions so far and what is said. */
  clock: number[];
  sentences: string[];
  map: MapData | null;
  front: FrontData;
  queueAxes: { most: number; ticks: Tick[] }[];
  runs: Run[];
}

/** All that decides what is on screen, other than the size and the theme. */
export interface Moment {
  tick: number;
  /** The point whose route is shown, and whether the user chose it. */
  point: number | null;
  isPicked: boolean;
}
