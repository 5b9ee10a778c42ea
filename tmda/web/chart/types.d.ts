/** What widgets/chart.py sends. */
export interface Chart {
  /** A Plotly figure, as JSON. */
  figure: string;
  label: string;
  /** A CSS length. */
  height: string;
  followsZoom?: boolean;
  isMap?: boolean;
  /** For a map's scale bar. Null if the map's unit is not known. */
  metresPerUnit?: number | null;
}
