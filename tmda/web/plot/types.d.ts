// What a cost plot is asked to show.

import type { Colour, Meaning, Theme } from "../common/types.js";
import type { MARKS } from "./cost_marks.js";

/** One cost for each objective, in the user's units. */
export type Point = number[];
export type Range = { x: number[]; y: number[] };
export type MarkKind = keyof typeof MARKS;

/** `text` shows on hover. A click picks the path `id`. */
export interface Mark {
  point: Point;
  text: string;
  id?: number;
}

/** What an edit did to the front. teaching/what_if.py makes it. */
export interface FrontChange {
  sentence: string;
  /** The front before the edit. A point is gone if the new front lacks it. */
  before: (Mark & { isGone: boolean })[];
}

export interface Label {
  point: Point;
  text: string;
  colour?: Colour;
  /** What it says where there is no room for its text. */
  brief?: string;
  /** It is shown even if its point has a label already. */
  always?: boolean;
  /** A bold label is shown even if there is no room beside its point. */
  bold?: boolean;
  struck?: boolean;
  /** The width, in pixels, of what it must stay clear of around its point. */
  ring?: number;
}

export interface Scene {
  marks: Partial<Record<MarkKind, Mark[]>>;
  /** The most important first. One that finds no room is left out. */
  labels: Label[];
  rings: { point: Point; colour: Meaning; size: number }[];
  /** What these points dominate is shaded. */
  dominating: Point[];
  /** β. It cuts off what is past it in both costs (a corner) or in either (two strips). */
  bound?: { point: (number | null)[]; cuts: "corner" | "strips" };
  /** From a path that lost to what beat it. */
  arrow?: Point[] | null;
  /** The points of the plane whose weighted sum is `total`. */
  line?: { weights: number[]; total: number; name: string } | null;
  /** Points that are joined by a line, in order. */
  trail?: Point[];
  /** Other words for the legend, by the kind of mark or "trail". */
  legend?: Record<string, string>;
  /** Shown in the middle, in place of the labels. */
  notice?: string;
  /** Whether a crowd has made the scene itself leave some out. The panel then says so. */
  hidesLabels?: boolean;
  hidesPoints?: boolean;
}

export interface Frame {
  theme: Theme;
}
