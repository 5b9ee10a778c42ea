// What Python and the editor send each other. A test compares it with widgets/editor/.

import type { FrontChange } from "../plot/types.js";

/** A graph as the editor holds it. Nodes are referred to by index, and costs are decimal text. */
export interface EditorGraph {
  title: string;
  description: string;
  objectives: string[];
  nodes: { name: string; x: number; y: number; zone: boolean }[];
  arcs: { tail: number; head: number; costs: string[] }[];
  source: number | null;
  target: number | null;
  /** While it is set, Python places the nodes. */
  autoLayout: boolean;
}

export interface Front {
  title: string;
  note: string;
  paths: { arcs: number[]; cost: string[] }[];
  edit?: FrontChange | null;
  /** Only for Python, which compares the next front with it. */
  basis?: unknown;
}

export interface EditorData {
  /** The browser takes the draft only when the revision is new to it. */
  given: { draft: EditorGraph; revision: string };
  error: string;
  front: Front | null;
  storage: { key: string; cookie?: string };
  limits: Record<"nodes" | "arcs" | "objectives" | "decimalPlaces", number> & { pathCost: string };
  fillsPage: boolean;
}
