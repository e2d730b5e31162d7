// Searches the symbols that `Symbol("name")` can show.

import { byId, make } from "./dom.js";

const MAX_SHOWN = 48;

const query = byId("symbol-query", HTMLInputElement);
const results = byId("symbols", HTMLDivElement);

/** @type {Promise<[string, string][]> | undefined} Each name and its character. They are fetched at the first search. */
let symbols;

/**
 * @param {[string, string]} symbol
 * @returns {HTMLElement}
 */
function tile([name, character]) {
  const source = `Symbol("${name}")`;
  const button = make("button", { type: "button", title: `Copy ${source}` }, make("i", {}, character), name);
  button.addEventListener("click", () => navigator.clipboard?.writeText(source));
  return button;
}

/** @returns {Promise<void>} */
async function search() {
  symbols ??= fetch("symbols.json").then((response) => response.json());
  const all = await symbols;
  const words = query.value.toLowerCase().match(/[^\s_-]+/g) ?? [];
  const found = words.length === 0 ? [] : all.filter(([name]) => words.every((word) => name.includes(word)));
  found.sort(([one], [other]) => one.length - other.length);
  results.replaceChildren(...found.slice(0, MAX_SHOWN).map(tile));
}

query.addEventListener("input", search);
