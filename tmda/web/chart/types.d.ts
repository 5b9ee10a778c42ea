/** What widgets/chart.py sends. */
export interface Chart {
  /** A Plotly figure, as JSON. */
  figure: string;
  label: string;
  /** A CSS length. */
  height: string;
  followsZoom: boolean;
  isMap?: boolean;
}
