import assert from "node:assert/strict";
import { test } from "node:test";

import { Tape } from "../../tmda/web/player/tape.js";

const step = (...changes) => ({ side: 0, line: "start", changes });
const run = {
  paths: [{ rank: 2 }, { rank: 0 }, { rank: 1 }],
  steps: [
    step(),
    step(["place", 0, ["queue", 1]], ["pi", "0:4", "(1, 2)"]),
    step(["place", 1, ["queue", 2]], ["place", 2, ["nqp", 2]]),
    step(["place", 0, null], ["place", 0, ["nqp", -3]], ["pi", "0:4", "(2, 2)"]),
    step(["place", 1, null]),
  ],
};

function woundTo(...positions) {
  const tape = new Tape(run);
  for (const position of positions) tape.seek(position);
  return { queue: tape.pathsIn("queue"), nqp: tape.pathsIn("nqp"), pi: tape.read("pi", 4) };
}

test("the queue is in order of rank, and a list in order of arrival", () => {
  assert.deepEqual(woundTo(2), { queue: [1, 0], nqp: [2], pi: "(1, 2)" });
  assert.deepEqual(woundTo(4), { queue: [], nqp: [0, 2], pi: "(2, 2)" });
});

test("a step is the same from every other step", () => {
  for (const from of run.steps.keys())
    for (const to of run.steps.keys()) assert.deepEqual(woundTo(from, to), woundTo(to));
});
