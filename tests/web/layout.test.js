import assert from "node:assert/strict";
import { test } from "node:test";

import { Layout } from "../../tmda/web/player/layout.js";
import { latex, tabSeparated } from "../../tmda/web/player/views/table_text.js";

const VIEWS = ["code", "graph", "costs", "queue", "lists", "permanent", "counters"];

function linked(query, width = 1300) {
  const layout = new Layout(VIEWS, 1, true);
  layout.read(new URLSearchParams(query));
  layout.fit(width, 800);
  return layout;
}
const linkOf = (layout) => decodeURIComponent(layout.write(new URLSearchParams()));

test("a choice of panels comes back from its link, and an unknown name is passed over", () => {
  const layout = linked("projector=1");
  assert.ok(layout.shown(false).includes("line"));
  layout.toggle("lists");
  layout.toggle("counters");
  assert.equal(linkOf(layout), "projector=1&panels=graph,costs,queue,line,counters");
  assert.deepEqual(linked(linkOf(layout)).shown(false), layout.shown(false));
  assert.deepEqual(linked("panels=constructor,graph&enlarge=line").shown(false), ["graph"]);
  assert.deepEqual(linked("panels=").shown(false), VIEWS);
});

test("a phone shows one panel, and its link keeps the tab for phones only", () => {
  const layout = linked("", 350);
  assert.deepEqual(layout.shown(true), ["graph", "line"]);
  layout.showAlone("code");
  assert.deepEqual(layout.shown(false), ["code", "counters"]);
  assert.deepEqual(linked(linkOf(layout), 350).shown(false), ["code", "counters"]);
  assert.deepEqual(linked(linkOf(layout)).shown(false), VIEWS);
});

test("a compact player offers only what its page asks for", () => {
  assert.deepEqual(new Layout(["queue", "graph"], 1, false).tabs(false), ["graph", "queue"]);
});

test("a copied table has one line for each row, and nothing that a spreadsheet would run", () => {
  const rows = [{ cells: ["=1+1→b", "a\tb\nc", "\t@x", '"=1"'] }];
  assert.equal(tabSeparated({ columns: ["c"], rows }), "c\n'=1+1→b\ta b c\t' @x\t'\"=1\"\n");
});

test("a table in LaTeX has its symbols as maths, and runs no command in a name", () => {
  const rows = [{ cells: ["\\input{x}→a_1 & 5%", "(1, 2)"] }];
  const [, , , headings, row] = latex({ columns: ["Extracted", "c̄"], rows }).split("\n");
  assert.ok(headings.startsWith(String.raw`Extracted & $\bar c$`));
  const name = String.raw`\textbackslash{}input\{x\}$\to$\allowbreak{}a\_1 \& 5\%`;
  assert.ok(row.startsWith(`${name} & (1,~2) `));
});
