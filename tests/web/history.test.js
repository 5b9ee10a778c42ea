import assert from "node:assert/strict";
import { beforeEach, test } from "node:test";

import { DraftHistory } from "../../tmda/web/editor/history.js";
import { mount } from "../../tmda/web/pages/storage.js";

function emptyStorage() {
  const items = new Map();
  return { getItem: (key) => items.get(key) ?? null, setItem: (key, text) => items.set(key, text) };
}
const openTab = () => (globalThis.sessionStorage = emptyStorage());

beforeEach(() => {
  Object.assign(globalThis, { window: globalThis, document: {}, localStorage: emptyStorage() });
  openTab();
});

const draft = (title) => ({ title, nodes: [] });
const titles = (history) => history.steps.map((step) => step.draft.title);
const stored = () => new DraftHistory({ key: "graph", cookie: "has_graph" });

function drawn(...names) {
  const history = stored();
  history.accept({ revision: "", draft: draft("blank") });
  for (const name of names) history.push(draft(name));
  return history;
}

/** What the storage component hands back to Python. */
function keep(order) {
  let answer;
  const data = { value: null, seen: null, cookie: null, waiting: false, ...order };
  mount({ data, setStateValue: (_, value) => (answer = value) });
  return answer;
}

test("an edit after an undo ends the redo steps", () => {
  const history = drawn("a", "b");
  history.move(-1);
  assert.deepEqual([history.draft.title, history.canRedo], ["a", true]);
  history.push(draft("c"));
  assert.deepEqual([titles(history), history.canRedo], [["blank", "a", "c"], false]);
});

test("a graph from Python is taken once, and undo brings back the drawing", () => {
  const history = drawn("mine");
  const given = { revision: "1", draft: draft("sample") };
  assert.equal(history.accept(given), true);
  history.move(-1);
  assert.equal(history.accept(given), false);
  assert.equal(stored().draft.title, "mine");
});

test("a replaced drawing outlives hundreds of small edits", () => {
  const history = drawn("mine");
  history.accept({ revision: "1", draft: draft("sample") });
  for (let i = 0; i < 300; i++) history.push(draft(`edit ${i}`));
  assert.ok(history.steps.length < 300);
  assert.ok(titles(history).includes("mine"));
});

test("what another tab drew is not lost", () => {
  const [first, firstTab] = [drawn("shared"), sessionStorage];
  openTab();
  stored().push(draft("second tab"));
  globalThis.sessionStorage = firstTab;
  first.push(draft("first tab"));
  assert.ok(titles(first).includes("second tab"));
  assert.equal(first.draft.title, "first tab");
});

test("a graph stored in version 1 is handed back, and a damaged one is not", () => {
  const order = { key: "tmda.graph.1", cookie: "tmda_has_graph", waiting: true };
  localStorage.setItem(order.key, '{"steps":[');
  assert.deepEqual(keep(order), { found: null });
  localStorage.setItem(
    order.key,
    '{"steps":[{"draft":{"title":"old"},"stamp":"x"}],"position":0,"revisions":["r"],"write":"w"}',
  );
  assert.deepEqual(keep(order), { found: { draft: { title: "old" }, revision: "r" } });
});
