// Helpers for elements. Users' text only ever goes into text nodes and attribute values.

/**
 * A name that starts with "on" is a listener. False, null and undefined remove an attribute.
 * @typedef {Record<string, string | number | boolean | null | undefined | ((event: any) => void)>} Attributes
 */
/** @typedef {Node | string | false | null | undefined} Child One that is falsy is left out. */

/**
 * @template {Element} E
 * @param {E} element
 * @param {Attributes} attributes
 */
export function setAttributes(element, attributes) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") element.addEventListener(name.slice(2), value);
    else if ((value ?? false) === false) element.removeAttribute(name);
    else if (element.getAttribute(name) !== `${value}`) element.setAttribute(name, `${value}`);
  }
  return element;
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Attributes} [attributes]
 * @param {Child[]} children
 */
export function el(tag, attributes = {}, ...children) {
  const element = setAttributes(document.createElement(tag), attributes);
  for (const child of children) if (child) element.append(child);
  return element;
}

/**
 * @param {string} tag
 * @param {Attributes} [attributes]
 * @param {(Node | string)[]} children
 */
export function svg(tag, attributes = {}, ...children) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  setAttributes(element, attributes).append(...children);
  return element;
}

/**
 * Changes the text only if it differs, so that a screen reader does not repeat it.
 * @param {Node} element
 * @param {string} text
 */
export function setText(element, text) {
  if (element.textContent !== text) element.textContent = text;
}

/**
 * One child per item. Children are reused, so that they keep the focus and the pointer.
 * @template Item
 * @template {Element} E
 * @param {Element} parent
 * @param {Item[]} items
 * @param {() => E} create
 * @param {(child: E, item: Item, index: number) => void} update
 */
export function syncChildren(parent, items, create, update) {
  while (parent.children.length > items.length) parent.lastElementChild?.remove();
  items.forEach((item, i) => {
    update(/** @type {E} */ (parent.children[i] ?? parent.appendChild(create())), item, i);
  });
}
