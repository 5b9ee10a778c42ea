// Joins the page's own player to the chart that follows it and moves it. Either may come first.

export const playhead = {
  position: 0,
  /** @type {((position: number) => void) | undefined} The player's way to be moved. */
  request: undefined,
  /** @type {((position: number) => void) | undefined} The chart's way to be told of a move. */
  follow: undefined,

  /** @param {number} position */
  announce(position) {
    this.position = position;
    this.follow?.(position);
  },
};
