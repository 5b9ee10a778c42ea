// @ts-nocheck
// The changes that can be made to a draft, whose shape is in types.d.ts.

import { counted, shorten } from "../common/text.js";
import { boxAround } from "../graph/shapes.js";
import { apart, centresOf } from "./viewport.js";

/** A change that cannot be made. The message tells the user why. */
export class Refusal extends Error {}

const LONGEST_NAME = 200;
const quoted = (text) => `“${shorten(text, 40)}”`;

const arcKey = ({ tail, head, costs }) => [tail, head, costs];
/** What the front depends on. */
export const searchKey = ({ nodes, arcs, objectives, source, target }) =>
  JSON.stringify([nodes.length, objectives.length, source, target, arcs.map(arcKey)]);

/** Exact decimal text for what a user typed, with a decimal point or comma. */
function parseCost(typed, limits) {
  const text = typed.trim();
  if (!text) throw new Refusal("A cost is missing. Every arc needs one for each objective.");
  if (/^[1-9]\d{0,2},\d{3}$/.test(text)) {
    const readings = `${text.replace(",", "")} or ${text.replace(",", ".")}`;
    throw new Refusal(`${quoted(text)} can be read in two ways. Write ${readings}.`);
  }
  const parts = /^([-−+]?)(?=[.,]?\d)(\d*)(?:[.,](\d*))?(?:e([-+]?\d{1,2}))?$/i.exec(text);
  if (!parts) throw new Refusal(`${quoted(text)} is not a number. Write a cost as 4 or 2.5.`);
  const [, sign, before, after = "", exponent = 0] = parts;
  const padding = "0".repeat(Math.abs(exponent));
  const digits = padding + before + after + padding;
  const point = padding.length + before.length + Number(exponent);
  const whole = digits.slice(0, point).replace(/^0+/, "") || "0";
  const fraction = digits.slice(point).replace(/0+$/, "");
  const cost = fraction ? `${whole}.${fraction}` : whole;
  if (sign && sign !== "+" && cost !== "0") {
    throw new Refusal(`${quoted(text)} is negative. Costs must be zero or more.`);
  }
  if (fraction.length > limits.decimalPlaces) {
    throw new Refusal(`${quoted(text)} has more than ${limits.decimalPlaces} decimals. Round it.`);
  }
  return cost;
}

/** The parts of "1, 10", "(1 10)" or "1,5; 2,5". */
function splitVector(typed, count) {
  const text = typed.replace(/^\s*[([]|[)\]]\s*$/g, "").trim();
  const readings = [/;/, /\s*,\s+|\s+,\s*|\s+/, /[\s,]+/].map((mark) => text.split(mark));
  const parts = readings.find((reading) => reading.length === count);
  if (parts) return parts;
  const example = Array.from({ length: count }, (_, i) => i + 1).join(", ");
  throw new Refusal(`Type ${counted(count, "cost")}, one for each objective, as in ${example}.`);
}

function checkedName(typed, what, taken) {
  const name = typed
    .toWellFormed()
    .replace(/\p{Cc}/gu, " ")
    .trim();
  if (!name) throw new Refusal(`Every ${what} needs a name.`);
  if (name.length > LONGEST_NAME) {
    throw new Refusal(`A name can have up to ${LONGEST_NAME} characters.`);
  }
  if (taken.includes(name)) {
    throw new Refusal(`Another ${what} is already named ${quoted(name)}. Choose another name.`);
  }
  return name;
}

/** Changes a copy of a draft, so that a refusal halfway leaves the original whole. */
export class Change {
  constructor(draft, limits) {
    this.draft = structuredClone(draft);
    this.limits = limits;
  }

  get names() {
    return this.draft.nodes.map((node) => node.name);
  }

  checkRoom(what) {
    if (this.draft[what].length < this.limits[what]) return;
    const advice = what === "objectives" ? "" : " The Solve page takes larger graphs.";
    throw new Refusal(
      `The editor holds up to ${this.limits[what].toLocaleString("en")} ${what}.${advice}`,
    );
  }

  /** The check that `Graph` makes, here so that the change is refused before it is made. */
  checkSums() {
    const { arcs, objectives } = this.draft;
    objectives.forEach((name, i) => {
      const costs = arcs.map((arc) => `${arc.costs[i]}.`.split("."));
      const places = Math.max(0, ...costs.map(([, fraction]) => fraction.length));
      const dearest = new Map();
      costs.forEach(([whole, fraction], arc) => {
        const [cost, { tail }] = [BigInt(whole + fraction.padEnd(places, "0")), arcs[arc]];
        if (cost > (dearest.get(tail) ?? 0n)) dearest.set(tail, cost);
      });
      if (
        [...dearest.values()].reduce((sum, cost) => sum + cost, 0n) > BigInt(this.limits.pathCost)
      ) {
        throw new Refusal(
          `The costs in ${quoted(name)} would be too large to add up exactly. Use a larger unit or fewer decimals.`,
        );
      }
    });
  }

  /** A drawn node. It becomes the source or the target if the graph lacks one. */
  placeNode(point) {
    const end = ["source", "target"].find((role) => this.draft[role] === null);
    const numbers = Array.from({ length: this.limits.nodes + 1 }, (_, i) => String(i + 1));
    const offers = [...(end?.[0] ?? ""), ..."abcdefghijkmnpqruvwxyz", ...numbers];
    const taken = new Set(this.names);
    const node = this.addNode(
      offers.find((name) => !taken.has(name)),
      point,
    );
    if (end) this.draft[end] = node;
    return node;
  }

  addNode(typed, point = this.freePoint()) {
    this.checkRoom("nodes");
    const name = checkedName(typed, "node", this.names);
    return this.draft.nodes.push({ name, ...point, zone: false }) - 1;
  }

  /** The first empty spot in the rows below the top of the drawing. */
  freePoint() {
    const { nodes } = this.draft;
    if (!nodes.length) return { x: 0, y: 0 };
    const { width, height } = boxAround(centresOf(nodes));
    const [left, top] = [Math.min(...nodes.map(({ x }) => x)), Math.max(...nodes.map(({ y }) => y))];
    const gap = Math.max(width, height) / Math.max(2, Math.sqrt(nodes.length)) || 1.5;
    const columns = Math.max(3, Math.floor(width / gap) + 1);
    for (let i = 0; ; i++) {
      const point = { x: left + (i % columns) * gap, y: top - Math.floor(i / columns) * gap };
      if (nodes.every((node) => apart(node, point) > 0.8 * gap)) return point;
    }
  }

  /** The node with this name, which is added if there is none. */
  nodeNamed(typed) {
    const found = [typed, typed.trim()].map((name) => this.names.indexOf(name)).find((i) => i >= 0);
    if (found !== undefined) return found;
    // A graph that is typed in from nothing has no arrangement to keep.
    if (!this.draft.nodes.length) this.draft.autoLayout = true;
    return this.addNode(typed);
  }

  moveNode(node, point) {
    Object.assign(this.draft.nodes[node], point);
  }

  renameNode(node, typed) {
    this.draft.nodes[node].name = checkedName(typed, "node", this.names.toSpliced(node, 1));
  }

  deleteNode(node) {
    const { draft } = this;
    const shifted = (i) => (i === node || i === null ? null : i - (i > node));
    draft.nodes.splice(node, 1);
    draft.arcs = draft.arcs
      .map((arc) => ({ ...arc, tail: shifted(arc.tail), head: shifted(arc.head) }))
      .filter((arc) => arc.tail !== null && arc.head !== null);
    draft.source = shifted(draft.source);
    draft.target = shifted(draft.target);
  }

  /** `role` is "source" or "target". */
  setEnd(role, node) {
    this.draft[role] = node;
  }

  /** The ends of a graph that is typed in: s and t if it has them, else where arcs start and end. */
  guessedEnds() {
    const tails = this.draft.arcs.map((arc) => arc.tail);
    const heads = this.draft.arcs.map((arc) => arc.head);
    const named = (name) => (this.names.includes(name) ? this.names.indexOf(name) : null);
    return {
      source: named("s") ?? tails.find((node) => !heads.includes(node)) ?? tails[0],
      target: named("t") ?? heads.findLast((node) => !tails.includes(node)) ?? heads.at(-1),
    };
  }

  /** Runs `addRows`. Ends that were missing, or only guessed, then follow the new arcs. */
  keepingEndsGuessed(addRows) {
    const { draft } = this;
    const before = this.guessedEnds();
    addRows();
    for (const [role, node] of Object.entries(this.guessedEnds())) {
      if (draft[role] === null || (draft.autoLayout && draft[role] === before[role]))
        draft[role] = node;
    }
  }

  addArc(tail, head, typedCosts = this.draft.objectives.map(() => "1")) {
    this.checkRoom("arcs");
    const costs = typedCosts.map((typed) => parseCost(typed, this.limits));
    return this.draft.arcs.push({ tail, head, costs }) - 1;
  }

  addRow([tail, head, ...costs]) {
    return this.addArc(this.nodeNamed(tail), this.nodeNamed(head), costs);
  }

  /** The table's columns are the tail, the head, and then the costs. */
  setCell(arc, column, typed) {
    if (column < 2) this.draft.arcs[arc][column ? "head" : "tail"] = this.nodeNamed(typed);
    else this.draft.arcs[arc].costs[column - 2] = parseCost(typed, this.limits);
  }

  setCosts(arc, typed) {
    const parts = splitVector(typed, this.draft.objectives.length);
    parts.forEach((part, i) => this.setCell(arc, i + 2, part));
  }

  reverseArc(arc) {
    const { tail, head } = this.draft.arcs[arc];
    Object.assign(this.draft.arcs[arc], { tail: head, head: tail });
  }

  deleteArc(arc) {
    this.draft.arcs.splice(arc, 1);
  }

  addObjective() {
    this.checkRoom("objectives");
    const { objectives, arcs } = this.draft;
    let number = objectives.length + 1;
    while (objectives.includes(`c${number}`)) number++;
    objectives.push(`c${number}`);
    for (const arc of arcs) arc.costs.push("1");
  }

  renameObjective(index, typed) {
    const { objectives } = this.draft;
    objectives[index] = checkedName(typed, "objective", objectives.toSpliced(index, 1));
  }

  deleteObjective(index) {
    if (this.draft.objectives.length === 1) throw new Refusal("A graph needs one objective.");
    this.draft.objectives.splice(index, 1);
    for (const arc of this.draft.arcs) arc.costs.splice(index, 1);
  }
}
