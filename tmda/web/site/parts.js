// What the site's pages share around a player or the editor.

export { part } from "../exercises/parts.js";

/** Where the student's drawing is stored. No server has to be told of it, so it has no cookie. */
export const DRAWING = { key: "tmda.site.graph.1", lasting: true };
