// A component that lists the sets which this browser has begun, to carry on with one.

import { el } from "../common/dom.js";
import { groupBy } from "../common/groups.js";
import { counted } from "../common/text.js";
import { readStored, setKey } from "./stored.js";

const MOST_LISTED = 3;

/** @param {import("../common/types.js").Call<string>} call Its data is the storage key. */
export function mount({ parentElement, data, setTriggerValue }) {
  const bySet = groupBy(readStored(data).reverse(), setKey);
  const buttons = [...bySet.values()].flatMap(([{ set, answers, drafts }]) => {
    const drafted = Array.isArray(drafts) ? drafts.map((draft) => draft?.[0]) : [];
    const begun = answers.filter((given, index) => given?.length || drafted.includes(index)).length;
    const name = set.title ?? `Set ${set.seed}, ${set.difficulty}`;
    const text = `${name}, ${counted(Number(set.count), "question")}, ${begun} attempted`;
    const onclick = () => setTriggerValue("open", set);
    return begun ? el("button", { type: "button", onclick }, text) : [];
  });
  const heading = el("h2", {}, "Carry on");
  const list = el("div", { class: "xs-recent" }, heading, ...buttons.slice(0, MOST_LISTED));
  parentElement.querySelector(".xs-recent")?.remove();
  if (buttons.length) parentElement.append(list);
}
