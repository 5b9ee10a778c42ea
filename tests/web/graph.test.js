import assert from "node:assert/strict";
import { test } from "node:test";

import { distance } from "../../tmda/web/common/numbers.js";
import { shortenedPath, wrapped } from "../../tmda/web/common/text.js";
import { Labeller } from "../../tmda/web/graph/labels.js";
import { routeArcs } from "../../tmda/web/graph/routes.js";
import {
  clearance,
  fitNodes,
  gapBetween,
  overlap,
  pushApart,
  within,
} from "../../tmda/web/graph/shapes.js";
import { nodeSpots } from "../../tmda/web/graph/spots.js";

// Every letter is 6 pixels wide.
const ruler = { measureText: (text) => ({ width: 6 * text.length }) };
globalThis.document = { createElement: () => ({ getContext: () => ruler }) };
const typeface = { font: "any" };

const disc = (x, y) => ({ x, y, width: 30, height: 30, radius: 15, lines: [] });
const arcs = (...pairs) => pairs.map(([tail, head]) => ({ tail, head }));
const label = (kind, owner, width = 60) => ({ kind, ...owner, width, height: 16 });
const view = { x: 250, y: 200, width: 500, height: 400 };

function assertApart(boxes) {
  for (const [i, box] of boxes.entries())
    for (const other of boxes.slice(0, i)) assert.ok(gapBetween(box, other) >= 0);
}

test("nodes fill the box within its margin, with y pointing up", () => {
  const nodes = [0, 2].map((at) => ({ x: at, y: at }));
  assert.deepEqual(fitNodes(nodes, 200, 100, { x: 20, y: 10 }).flat(), [20, 90, 180, 10]);
});

test("nodes at one spot go to the middle, and are then pushed apart", () => {
  const node = { x: 7, y: 7 };
  const centres = fitNodes([node, node, node], 500, 400, { x: 0, y: 0 });
  assert.deepEqual(centres.flat(), [250, 200, 250, 200, 250, 200]);
  const shapes = centres.map(([x, y]) => disc(x, y));
  assert.ok(pushApart(shapes, arcs([0, 1]), view, 20));
  assertApart(shapes);
  assert.ok(gapBetween(shapes[0], shapes[1]) >= 19);
});

test("an arc starts at its tail's edge, and its arrow ends at its head's", () => {
  for (const far of [
    [250, 120],
    [130, 50],
  ]) {
    const shapes = [disc(50, 50), { ...disc(...far), width: 90 }];
    for (const [i, route] of routeArcs(arcs([0, 1], [1, 0]), shapes, 1).entries()) {
      assert.ok(Math.abs(clearance(route.line[0], shapes[i])) < 1);
      assert.ok(Math.abs(clearance(route.arrow[0], shapes[1 - i])) < 2);
      assert.ok(distance(route.arrow[0], route.at(1)) > 6);
    }
  }
});

test("parallel arcs and loops lie apart", () => {
  const shapes = [disc(100, 200), disc(400, 200)];
  const routes = routeArcs(arcs([0, 1], [0, 1], [1, 0], [0, 0], [0, 0]), shapes, 1);
  const middles = routes.map((route) => route.at(0.5));
  for (const [i, a] of middles.entries())
    for (const b of middles.slice(0, i)) assert.ok(distance(a, b) > 12);
});

test("an arc bends around a node in its way", () => {
  const shapes = [disc(50, 200), disc(250, 200), disc(450, 200)];
  const [route] = routeArcs(arcs([0, 2]), shapes, 1);
  assert.ok(route.line.every((point) => clearance(point, shapes[1]) > 0));
});

test("every spot around a node touches it", () => {
  const shape = { ...disc(100, 100), width: 90, height: 40 };
  for (const spot of nodeSpots(shape, { width: 60, height: 16 }))
    assert.ok(Math.abs(gapBetween(spot, shape) - 0.5) < 0.01);
});

test("labels cover no node and no other label", () => {
  const shapes = [disc(80, 80), disc(420, 80), disc(420, 320), disc(80, 320)];
  const routes = routeArcs(arcs([0, 1], [1, 0], [0, 2], [1, 3], [2, 3], [3, 0]), shapes, 1);
  const labels = [
    ...routes.map((_, arc) => label("cost", { arc })),
    ...shapes.map((_, node) => label("value", { node })),
  ];
  const placed = new Labeller(shapes, routes, view).place(labels);
  assert.equal(placed.size, labels.length);
  assertApart([...shapes, ...placed.values()]);
});

test("in a crowd, a needed label gets a leader, and the others stay unless they are in its way", () => {
  const shapes = [0, 1, 2].flatMap((i) => [0, 1, 2].map((j) => disc(210 + 40 * i, 160 + 40 * j)));
  const names = shapes.map((_, node) => label("name", { node }, 80));
  const labeller = new Labeller(shapes, [], view);
  const usual = labeller.place(names);
  assert.ok(!usual.has(names[4]));

  const placed = labeller.favour(usual, [names[4]], []);
  const spot = placed.get(names[4]);
  assert.deepEqual(spot.to, [250, 200]);
  assert.ok(within(spot, view));
  assertApart([...shapes, ...placed.values()]);
  for (const [name, before] of usual)
    if (!overlap(before, spot)) assert.equal(placed.get(name), before);
  assert.ok(!usual.has(names[4]));
});

test("a label whose owner is out of sight is left out, unless it is needed", () => {
  const name = label("name", { node: 0 });
  const labeller = new Labeller([disc(-200, 100)], [], view);
  assert.equal(labeller.place([name]).size, 0);
  assert.ok(within(labeller.favour(new Map(), [name], []).get(name), view));
});

test("a long name is broken between its words, and loses no letter", () => {
  assert.deepEqual(wrapped("Museum", 13, typeface), ["Museum"]);
  assert.deepEqual(wrapped("St Mary's Hospital", 13, typeface), ["St Mary's ", "Hospital"]);
  for (const name of ["x".repeat(90), " - _ a  b ".repeat(9)])
    assert.equal(wrapped(name, 13, typeface).join(""), name);
});

test("a path loses whole nodes from its middle, and keeps its last", () => {
  const within = (letters) =>
    shortenedPath("Zoo→Museum→Campus→Pier→Gate", 6 * letters, 13, typeface);
  assert.deepEqual([27, 22, 15, 11, 6].map(within), [
    "Zoo→Museum→Campus→Pier→Gate",
    "Zoo→…→Campus→Pier→Gate",
    "Zoo→…→Pier→Gate",
    "…→Pier→Gate",
    "…→Gate",
  ]);
});
