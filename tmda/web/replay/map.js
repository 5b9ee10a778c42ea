// One run's map. The streets are drawn once, and the lights and the route in every frame.

import { el } from "../common/dom.js";
import { clamp } from "../common/numbers.js";
import { drawNames } from "./names.js";
import { channelsOf, isDark, shadesOf } from "./shades.js";
import { Surface } from "./surface.js";

/** @import { Theme } from "../common/types.js" */
/** @import { Lights, MapData } from "./types.js" */

// With more links than this, the lights are stamped pixel by pixel, which is rough but quick.
const MOST_STROKED_LINKS = 6_000;
// In pixels. Among so many links, long ones would only hide the others.
const LONGEST_STAMPED_LINK = 30;
// The glow is drawn this many times too small, and blurs as it is enlarged.
const GLOW_PIXELS = 7;
// A browser strokes many short paths far sooner than one long one.
const LINKS_PER_STROKE = 200;

export class MapView {
  /**
   * @param {MapData} map
   * @param {Lights[]} lights One for each side of the search.
   * @param {string} title
   */
  constructor(map, lights, title) {
    this.map = map;
    this.lights = lights;
    this.bendCount = map.bendSpots.length / 2;
    this.count = map.places.length / 2 - this.bendCount;
    this.streets = new Surface();
    this.top = new Surface();
    // These two are never on the page. They are drawn onto `top`.
    this.glow = new Surface();
    this.squares = new Surface();
    this.element = el(
      "div",
      { class: "tr-drawing tr-map", role: "img", "aria-label": `Map: ${title}` },
      this.streets.canvas,
      this.top.canvas,
    );
    this.pixels = new Float32Array(map.places.length);
    /** @type {string[]} The forward side's shades, and then the backward side's. */
    this.colours = [];
    this.spacing = 0;
    /** @type {unknown[]} */
    this.drawn = [];
  }

  /** @param {Theme} theme */
  measure(theme) {
    const { map, streets, pixels } = this;
    streets.measure();
    this.top.measure();
    const { width, height } = streets;
    this.glow.canvas.width = Math.ceil(width / GLOW_PIXELS) + 1;
    this.glow.canvas.height = Math.ceil(height / GLOW_PIXELS) + 1;
    Object.assign(this.squares.canvas, { width, height });
    const margin = Math.min((map.names.length ? 80 : 28) * theme.scale, width / 4, height / 4);
    const scale = Math.min((width - margin) / map.extent[0], (height - margin) / map.extent[1]);
    for (let i = 0; i < pixels.length; i += 2) {
      pixels[i] = width / 2 + scale * map.places[i];
      pixels[i + 1] = height / 2 - scale * map.places[i + 1];
    }
    this.spacing = scale * map.spacing;
    this.colours = shadesOf(theme, map.shades).flat();
    this.drawn = [];

    const segments = [];
    for (let i = 0; i < map.links.length; i += 2)
      segments.push(...this.at(map.links[i]), ...this.at(map.links[i + 1]));
    // Faded as a whole, so that crossings are no darker than the rest.
    streets.canvas.style.opacity = this.isDense ? "0.3" : "0.55";
    strokeAll(streets, segments, theme.line, this.isDense ? 0.7 : theme.scale);
    if (!map.names.length) return;
    for (let spot = 0; spot < this.count; spot++)
      streets.circle(this.at(spot), this.radius(theme)).fill(theme.paper).stroke(theme.muted, 1);
  }

  get isDense() {
    return this.map.links.length / 2 - this.bendCount > MOST_STROKED_LINKS;
  }

  /** @param {number} spot */
  at(spot) {
    return [this.pixels[2 * spot], this.pixels[2 * spot + 1]];
  }

  /** @param {Theme} theme */
  radius(theme) {
    return clamp(0.2 * this.spacing, 1.1 * theme.scale, 8 * theme.scale);
  }

  /**
   * @param {Theme} theme
   * @param {{frame: number, isSearching: boolean, route: Uint16Array | null, isPicked: boolean}} now
   */
  draw(theme, { frame, isSearching, route, isPicked }) {
    const { top } = this;
    if ([frame, route, isPicked].every((part, i) => part === this.drawn[i])) return;
    this.drawn = [frame, route, isPicked];
    const points = Array.from(route ?? [], (spot) => this.at(spot));
    // The newest route lies under the lights, where it hides none of them, unless they leave no gap.
    const isOnTop = isPicked || this.isDense;
    top.clear();
    if (!isOnTop) {
      top.pen.globalAlpha = isDark(theme) ? 0.5 : 0.4;
      top.through(points).stroke(theme.front, Math.max(9 * theme.scale, 1.4 * this.radius(theme)));
      top.pen.globalAlpha = 1;
    }
    if (isSearching) this.drawGlow(theme, frame);
    if (this.isDense) this.drawSquares(this.coloursAt(frame));
    else this.drawStreets(theme, this.coloursAt(frame));
    if (isOnTop) {
      top.through(points).stroke(theme.paper, 6 * theme.scale);
      top.stroke(isPicked ? theme.picked : theme.front, 3.5 * theme.scale);
    }
    drawNames(this, theme);
  }

  /**
   * Per place an index into `colours`, or -1 if it is dark. The side with more paths there wins.
   * Once both ends of a street are lit, each of its bends takes the colour of the nearer end.
   * @param {number} frame
   */
  coloursAt(frame) {
    const { shades, bendSpots } = this.map;
    const colours = new Int8Array(this.count + this.bendCount).fill(-1);
    for (let spot = 0; spot < this.count; spot++) {
      let shade = 0;
      for (let side = 0; side < this.lights.length; side++) {
        const { since } = this.lights[side];
        while (shade < shades && since[spot * shades + shade] <= frame)
          colours[spot] = side * shades + shade++;
      }
    }
    for (let bend = 0; bend < this.bendCount; bend++) {
      const [near, far] = [bendSpots[2 * bend], bendSpots[2 * bend + 1]];
      if (colours[far] >= 0) colours[this.count + bend] = colours[near];
    }
    return colours;
  }

  /**
   * A haze around the spots where this frame extracted a path.
   * @param {Theme} theme
   * @param {number} frame
   */
  drawGlow(theme, frame) {
    const { glow, pixels } = this;
    const { width, height } = glow.canvas;
    const bytes = Math.ceil(this.count / 8);
    const size = this.isDense ? 2 : 1.6 + (2.4 * this.radius(theme)) / GLOW_PIXELS;
    glow.pen.clearRect(0, 0, width, height);
    // Of the spots that share one of these large pixels, one is enough.
    const isCovered = new Uint8Array(width * height);
    this.lights.forEach(({ active }, side) => {
      glow.pen.fillStyle = side ? theme.queuedBackward : theme.queued;
      for (let spot = 0; spot < this.count; spot++) {
        if (!((active[frame * bytes + (spot >> 3)] >> (spot & 7)) & 1)) continue;
        const [x, y] = [pixels[2 * spot] / GLOW_PIXELS, pixels[2 * spot + 1] / GLOW_PIXELS];
        const pixel = Math.floor(y) * width + Math.floor(x);
        if (isCovered[pixel]) continue;
        isCovered[pixel] = 1;
        if (this.isDense) glow.pen.fillRect(Math.round(x) - 1, Math.round(y) - 1, size, size);
        else glow.circle([x, y], size / 2).pen.fill();
      }
    });
    const { pen } = this.top;
    pen.globalAlpha = isDark(theme) ? 0.5 : 0.3;
    pen.drawImage(glow.canvas, 0, 0, width * GLOW_PIXELS, height * GLOW_PIXELS);
    pen.globalAlpha = 1;
  }

  /**
   * A square per lit spot, and a row of small ones along each link between two of them.
   * @param {Int8Array} colourOf
   */
  drawSquares(colourOf) {
    const { squares, pixels } = this;
    const { width, height } = squares.canvas;
    const image = squares.pen.createImageData(width, height);
    const words = new Uint32Array(image.data.buffer);
    const bytes = this.colours.flatMap((colour) => [...channelsOf(colour), 255]);
    const wordOf = new Uint32Array(Uint8Array.from(bytes).buffer);
    /** @type {(x: number, y: number, side: number, colour: number) => void} */
    const stamp = (x, y, side, colour) => {
      const [left, top] = [Math.round(x - side / 2), Math.round(y - side / 2)];
      for (let row = Math.max(top, 0); row < Math.min(top + side, height); row++) {
        for (let column = Math.max(left, 0); column < Math.min(left + side, width); column++)
          words[row * width + column] = wordOf[colour];
      }
    };

    const { links } = this.map;
    const side = Math.max(2, Math.ceil(this.spacing + 0.5));
    for (let i = 0; i < links.length; i++) {
      const [spot, other] = [links[i], links[i ^ 1]];
      if (colourOf[spot] < 0 || colourOf[other] < 0) continue;
      const [x, y] = [pixels[2 * spot], pixels[2 * spot + 1]];
      const [across, down] = [pixels[2 * other] - x, pixels[2 * other + 1] - y];
      const length = Math.max(Math.abs(across), Math.abs(down));
      if (length > LONGEST_STAMPED_LINK) continue;
      for (let gone = side / 2; gone < length / 2; gone++)
        stamp(x + (across * gone) / length, y + (down * gone) / length, 2, colourOf[spot]);
    }
    colourOf.subarray(0, this.count).forEach((colour, spot) => {
      if (colour >= 0) stamp(pixels[2 * spot], pixels[2 * spot + 1], side, colour);
    });
    squares.pen.putImageData(image, 0, 0);
    this.top.pen.drawImage(squares.canvas, 0, 0);
  }

  /**
   * A dot per lit spot. Between two of them, each colours its own half of the link.
   * @param {Theme} theme
   * @param {Int8Array} colourOf
   */
  drawStreets(theme, colourOf) {
    const { top } = this;
    const { links, shades } = this.map;
    const groups = this.colours.map((colour, i) => ({
      colour,
      shade: i % shades,
      spots: /** @type {number[]} */ ([]),
      segments: /** @type {number[]} */ ([]),
    }));
    for (let spot = 0; spot < this.count; spot++) groups[colourOf[spot]]?.spots.push(spot);
    for (let i = 0; i < links.length; i++) {
      const [spot, other] = [links[i], links[i ^ 1]];
      if (colourOf[spot] < 0 || colourOf[other] < 0) continue;
      const [[x, y], [farX, farY]] = [this.at(spot), this.at(other)];
      groups[colourOf[spot]].segments.push(x, y, (x + farX) / 2, (y + farY) / 2);
    }

    // A stronger shade is also wider, so that colour is not the only sign.
    const widthOf = (/** @type {number} */ shade) => theme.scale * (1.3 + (1.7 * shade) / shades);
    groups.sort((a, b) => a.shade - b.shade);
    for (const { colour, shade, segments } of groups)
      strokeAll(top, segments, colour, widthOf(shade));
    for (const { colour, shade, spots } of groups) {
      const radius = Math.max(this.radius(theme), widthOf(shade) / 2);
      top.pen.fillStyle = colour;
      for (const spot of spots) top.circle(this.at(spot), radius).pen.fill();
    }
  }
}

/**
 * @param {Surface} surface
 * @param {number[]} segments Four numbers each: x and y of its start, and of its end.
 * @param {string} colour
 * @param {number} width
 */
function strokeAll(surface, segments, colour, width) {
  const { pen } = surface;
  pen.lineCap = "butt"; // round ends are slow
  for (let start = 0; start < segments.length; start += 4 * LINKS_PER_STROKE) {
    pen.beginPath();
    for (let i = start; i < Math.min(segments.length, start + 4 * LINKS_PER_STROKE); i += 4) {
      pen.moveTo(segments[i], segments[i + 1]);
      pen.lineTo(segments[i + 2], segments[i + 3]);
    }
    surface.stroke(colour, width);
  }
  pen.lineCap = "round";
}
