// A graph's drawing, in pixels from the top left.

/** `x` and `y` are its centre. */
export interface Box {
  x: number;
  y: number;
  width: number;
  height: number;
}

/** Text in one or more lines. `size` is that of its type. */
export interface Words {
  lines: string[];
  size: number;
}

/** A node: a box whose corners have this `radius`. It has no lines if its name is not inside. */
export interface Shape extends Box, Words {
  radius: number;
}

export interface Arc {
  tail: number;
  head: number;
}

/** The point of a curve at t in 0..1. */
export type Curve = (t: number) => number[];

export interface Route {
  at: Curve;
  line: number[][];
  arrow: number[][];
}

/** A place for a label. If it is not beside its owner, a leader line goes `to` that. */
export interface Spot extends Box {
  cost: number;
  to?: number[];
}

/** A label that needs a place. Its owner is a `node` or an `arc`. */
export interface Wish extends Words {
  kind: "name" | "cost" | "value";
  node?: number;
  arc?: number;
  width: number;
  height: number;
}

export interface Label extends Wish, Box {
  to?: number[];
  /** The step's sentence names its owner. */
  named?: boolean;
  /** It has no room, and shows only while its owner is pointed at. */
  hidden?: boolean;
}

/** `scale` is 1 where the page's text is 14 pixels high. */
export interface Type {
  font: string;
  scale: number;
  /** The least that `scale` may shrink to, to make room for labels. */
  smallest?: number;
}
