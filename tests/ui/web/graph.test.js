import assert from "node:assert/strict";
import { test } from "node:test";

import { distance } from "../../../tmda/ui/web/common/numbers.js";
import { clearance, fitNodes, routeArcs } from "../../../tmda/ui/web/graph/geometry.js";
import { arcSpots, nodeSpots, overlap, placeLabels } from "../../../tmda/ui/web/graph/labels.js";

const theme = { scale: 1 };
const disc = (x, y) => ({ x, y, width: 30, height: 30 });
const arcs = (...pairs) => pairs.map(([tail, head]) => ({ tail, head }));
const view = { x: 250, y: 200, width: 500, height: 400 };

test("nodes fill the box within its margin, with y pointing up", () => {
  const nodes = [0, 2].map((at) => ({ x: at, y: at }));
  assert.deepEqual(fitNodes(nodes, 200, 100, { x: 20, y: 10 }).flat(), [20, 90, 180, 10]);
});

test("nodes at one spot go to the middle", () => {
  const node = { x: 7, y: 7 };
  assert.deepEqual(fitNodes([node, node], 200, 100, { x: 0, y: 0 }).flat(), [100, 50, 100, 50]);
});

test("an arc starts at its tail's edge, and its arrow ends at its head's", () => {
  const shapes = [disc(50, 50), { ...disc(250, 120), width: 90 }];
  for (const [i, route] of routeArcs(arcs([0, 1], [1, 0]), shapes, theme).entries()) {
    assert.ok(Math.abs(clearance(route.line[0], shapes[i])) < 1);
    assert.ok(Math.abs(clearance(route.arrow[0], shapes[1 - i])) < 2);
  }
});

test("parallel arcs and loops lie apart", () => {
  const shapes = [disc(100, 200), disc(400, 200)];
  const routes = routeArcs(arcs([0, 1], [0, 1], [1, 0], [0, 0], [0, 0]), shapes, theme);
  const middles = routes.map((route) => route.at(0.5));
  for (const [i, a] of middles.entries())
    for (const b of middles.slice(0, i)) assert.ok(distance(a, b) > 12);
});

test("an arc bends around a node in its way", () => {
  const shapes = [disc(50, 200), disc(250, 200), disc(450, 200)];
  const [route] = routeArcs(arcs([0, 2]), shapes, theme);
  assert.ok(route.line.every((point) => clearance(point, shapes[1]) > 0));
});

test("labels cover no node and no other label", () => {
  const shapes = [disc(80, 80), disc(420, 80), disc(420, 320), disc(80, 320)];
  const routes = routeArcs(arcs([0, 1], [1, 0], [0, 2], [1, 3], [2, 3], [3, 0]), shapes, theme);
  const labels = [
    ...routes.map((route, arc) => ({ arc, spots: arcSpots(route, 60, 16) })),
    ...shapes.map((shape) => ({ spots: nodeSpots(shape, 60, 16) })),
  ];
  const placed = placeLabels(labels, shapes, routes, view);
  for (const [i, box] of placed.entries()) {
    assert.ok(box, `label ${i} has a place`);
    assert.ok(![...shapes, ...placed.slice(0, i)].some((other) => overlap(box, other)));
  }
});

test("a label with no free spot in sight is left out", () => {
  const spot = { ...disc(100, 100), cost: 0 };
  const labels = [{ spots: [spot] }, { spots: [spot] }, { spots: [{ ...spot, x: -50 }] }];
  assert.deepEqual(placeLabels(labels, [], [], view).map(Boolean), [true, false, false]);
});
