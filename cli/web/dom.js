// Text only ever enters the page as text nodes, through these.

/**
 * @template {HTMLElement} T
 * @param {string} id
 * @param {new () => T} type
 * @returns {T}
 */
export function byId(id, type) {
  const element = document.getElementById(id);
  if (!(element instanceof type)) throw new TypeError(`#${id} is missing`);
  return element;
}

/**
 * @template {keyof HTMLElementTagNameMap} K
 * @param {K} tag
 * @param {Partial<HTMLElementTagNameMap[K]>} properties
 * @param {...(Node | string)} children
 * @returns {HTMLElementTagNameMap[K]}
 */
export function make(tag, properties, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

/**
 * Leaves a list that is the same alone, so that it stays open.
 * @param {HTMLSelectElement} select
 * @param {string[]} options
 * @param {string} chosen
 * @returns {void}
 */
export function offer(select, options, chosen) {
  if (JSON.stringify([...select.options].map((option) => option.value)) !== JSON.stringify(options)) {
    select.replaceChildren(...options.map((value) => make("option", { value }, value)));
  }
  select.value = chosen;
}

/**
 * Puts an entry at the top of a log, and drops the oldest.
 * @param {HTMLElement} log
 * @param {HTMLElement} entry
 * @returns {void}
 */
export function addNewest(log, entry) {
  log.prepend(entry);
  log.children[100]?.remove();
}
