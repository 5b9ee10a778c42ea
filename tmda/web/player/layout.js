// Which panels are shown. It depends on the room, on projector mode and on the visitor's choice.

/** Each view's name in the menu of panels. One with a `tab` can be shown alone. */
export const PANELS = /** @type {Record<string, {name: string, tab?: string}>} */ ({
  graph: { name: "Graph", tab: "Graph" },
  costs: { name: "Cost space", tab: "Costs" },
  queue: { name: "Queue", tab: "Queue" },
  lists: { name: "Lists", tab: "Lists" },
  permanent: { name: "Permanent paths", tab: "Paths" },
  code: { name: "Pseudocode", tab: "Code" },
  line: { name: "The lit line alone" },
  table: { name: "Table of the run", tab: "Table" },
  history: { name: "History", tab: "History" },
  counters: { name: "Counters" },
});
const PROJECTED = ["line", "graph", "costs", "queue", "lists"];
/** The fields of a link that a layout reads and writes. */
export const LINK_FIELDS = ["projector", "panels", "enlarge", "tab", "follow"];

export class Layout {
  /** @type {"phone" | "tablet" | "wide"} */
  size = "wide";
  projecting = false;
  /** Whether the graph zooms in on each step. */
  following = false;
  /** Whether a phone shows all panels, one beneath the other, in place of tabs. */
  stacked = false;
  /** @type {string[] | null} Null until the visitor chooses. */
  chosen = null;
  /** @type {string | null} */
  enlarged = null;
  /** @type {string | null} The one panel that a phone shows. A larger screen passes it over. */
  tab = null;

  /**
   * @param {string[]} views What the page asks for.
   * @param {number} runs
   * @param {boolean} ownsPage Only such a player offers more than the page asks for.
   * @param {string[]} [leftOut] What is never offered.
   */
  constructor(views, runs, ownsPage, leftOut = []) {
    this.views = views;
    this.runs = runs;
    const names = Object.keys(PANELS).filter((name) => name !== "history" && !leftOut.includes(name));
    this.offered = names.filter((name) => ownsPage || views.includes(name));
  }

  /**
   * @param {number} width The player's.
   * @param {number} height The window's.
   */
  fit(width, height) {
    // A low window, such as a frame on a slide, has room for a few panels if it names them.
    const isTooLow = height < 480 && !this.chosen;
    const isPhone = width < (this.runs > 1 ? 700 : 520) || isTooLow;
    this.size = isPhone ? "phone" : width < 1000 ? "tablet" : "wide";
  }

  /** The panels that are shown unless one is shown alone. */
  get panels() {
    return this.chosen ?? this.usual;
  }

  get usual() {
    const isTight = this.projecting || this.size !== "wide";
    const views = this.projecting ? PROJECTED : this.views;
    if (!isTight || !this.offered.includes("line")) return views;
    const tight = views.map((name) => (name === "code" ? "line" : name));
    return tight.filter((name) => this.runs === 1 || name !== "lists");
  }

  /** @param {boolean} hasPick */
  tabs(hasPick) {
    return [...this.offered.filter((name) => PANELS[name].tab), ...(hasPick ? ["history"] : [])];
  }

  /**
   * The one panel that is shown, if there is only one.
   * @param {boolean} hasPick
   */
  alone(hasPick) {
    const tabs = this.tabs(hasPick);
    if (this.enlarged && tabs.includes(this.enlarged)) return this.enlarged;
    if (this.size !== "phone" || this.stacked) return null;
    if (this.tab && tabs.includes(this.tab)) return this.tab;
    return tabs.find((name) => this.panels.includes(name)) ?? tabs[0];
  }

  /** @param {boolean} hasPick */
  shown(hasPick) {
    const [alone, { panels }] = [this.alone(hasPick), this];
    if (!alone) {
      const hasRoom = !this.projecting || panels.includes("code");
      return hasPick && hasRoom ? [...panels, "history"] : panels;
    }
    const shown = [alone];
    if (alone !== "code" && (panels.includes("code") || panels.includes("line")))
      shown.push("line");
    if (alone !== "graph" && alone !== "costs" && panels.includes("counters"))
      shown.push("counters");
    return shown;
  }

  /** @param {string} name */
  toggle(name) {
    const names = this.offered.filter((other) => this.panels.includes(other) !== (other === name));
    this.chosen = String(names.toSorted()) === String(this.usual.toSorted()) ? null : names;
    this.enlarged = null;
  }

  /** @param {string} name */
  showAlone(name) {
    if (this.size === "phone") [this.tab, this.enlarged] = [name, null];
    else this.enlarged = name;
  }

  /** @param {URLSearchParams} query Names that it does not know are passed over. */
  read(query) {
    const names = query.get("panels")?.split(",") ?? [];
    const known = this.offered.filter((name) => names.includes(name));
    this.chosen = known.length ? known : null;
    [this.enlarged, this.tab] = ["enlarge", "tab"].map(
      (field) => this.tabs(false).find((name) => name === query.get(field)) ?? null,
    );
    this.projecting = query.has("projector");
    this.following = query.has("follow");
  }

  /** @param {URLSearchParams} query */
  write(query) {
    for (const field of LINK_FIELDS) query.delete(field);
    if (this.projecting) query.set("projector", "1");
    if (this.chosen) query.set("panels", this.chosen.join(","));
    if (this.enlarged) query.set("enlarge", this.enlarged);
    if (this.tab) query.set("tab", this.tab);
    if (this.following) query.set("follow", "1");
    return query;
  }
}
