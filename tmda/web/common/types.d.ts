// What every module may rely on. The data of each component is declared in its own folder.

/** What a component's `mount` is called with. `Data` is what Python sends. */
export interface Call<Data> {
  data: Data;
  parentElement: HTMLElement;
  /** Aborted before the next call, and when the component leaves the page. */
  signal: AbortSignal;
  /** Tells Python a value that it keeps. */
  setStateValue(name: string, value: unknown): void;
  /** Tells Python of something that happened once. */
  setTriggerValue(name: string, value: unknown): void;
}

/** The rows of MARKS in teaching/marks.py. */
export type Meaning =
  | ("front" | "best" | "missed" | "backward" | "complete" | "aside" | "before")
  | ("near" | "queued" | "waiting" | "queuedBackward" | "extracted" | "plain" | "unaffordable")
  | ("pruned" | "prunedByFront" | "prunedByBound" | "prunedAtNode" | "replaced")
  | ("current" | "picked" | "ideal" | "nadir" | "bound" | "source" | "stop" | "target");
export type Colour = Meaning | "paper" | "ink" | "muted" | "line" | "faint" | "dominated" | "redText";

/** What `readTheme` returns. `scale` is 1 where the text is 14 pixels high. */
export interface Theme extends Record<Colour, string> {
  tint: Record<Meaning, string>;
  /** Plotly's name for each meaning's shape, and a character that looks like it. */
  shapes: Record<Meaning, { symbol: string; glyph: string }>;
  font: string;
  scale: number;
}

/** The part of plotly.js that is used. Its figures are left untyped. */
export interface Plotly {
  newPlot(element: HTMLElement, figure: object): Promise<unknown>;
  react(element: HTMLElement, ...figure: object[]): Promise<unknown>;
  redraw(element: HTMLElement): Promise<unknown>;
  purge(element: HTMLElement): void;
  toImage(figure: object, options: object): Promise<string>;
}

declare global {
  interface Window {
    Plotly: Plotly;
    tmdaPlotly?: Promise<Plotly>;
    tmdaPlotlyUrl: string;
    /** The address of each module that this tab has loaded, by its text. */
    tmdaModules?: Map<string, string>;
  }
}
