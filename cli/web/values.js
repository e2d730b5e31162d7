// A control for each of the document's values.

import { byId, make, offer } from "./dom.js";

/**
 * @typedef {object} Control
 * @property {string} name
 * @property {"number" | "reading" | "flag" | "choice" | "text" | "series" | "list"} kind
 * @property {number | null} [min]
 * @property {number | null} [max]
 * @property {number} [step]
 * @property {string[]} [options]
 */
/** @typedef {HTMLInputElement | HTMLSelectElement | HTMLTextAreaElement} Field */

/** These go in the header. */
const SETTINGS = ["theme", "language"];

let built = "";
/** @type {Field[][]} */
let fields = [];

/**
 * A reading may lie outside its range, so its field has none.
 * @param {number | undefined} step
 * @param {(value: unknown) => void} set
 * @returns {Field[]}
 */
function readingFields(step, set) {
  const number = make("input", { type: "number", step: String(step ?? "any") });
  number.oninput = () => number.validity.badInput || set(number.value === "" ? null : number.valueAsNumber);
  const missing = make("input", { type: "checkbox", title: "Missing", className: "missing" });
  missing.oninput = () => set(missing.checked ? null : 0);
  return [number, missing];
}

/**
 * @param {Control} control
 * @param {(value: unknown) => void} set
 * @returns {Field[]}
 */
function fieldsFor({ kind, min, max, step, options }, set) {
  if (kind === "choice") {
    const select = make("select", { onchange: () => set(select.value) });
    offer(select, options ?? [], "");
    return [select];
  }
  if (kind === "list") {
    const rows = make("textarea", {
      rows: 2,
      placeholder: "A row on each line",
      oninput: () => set(rows.value.split("\n").filter(Boolean)),
    });
    return [rows];
  }
  if (kind === "flag" || kind === "text") {
    const input = make("input", {
      type: kind === "flag" ? "checkbox" : "text",
      oninput: () => set(kind === "flag" ? input.checked : input.value),
    });
    return [input];
  }
  if (kind === "reading") return readingFields(step, set);
  const limits = { min: String(min ?? ""), max: String(max ?? ""), step: String(step ?? "any") };
  return (min != null && max != null ? ["range", "number"] : ["number"]).map((type) => {
    const input = make("input", { type, ...limits });
    const send = () => {
      const { badInput, rangeOverflow, rangeUnderflow } = input.validity;
      if (input.value !== "" && !badInput && !rangeOverflow && !rangeUnderflow) set(input.valueAsNumber);
    };
    if (kind === "series") {
      input.title = "Enter adds a sample";
      input.onkeydown = (event) => void (event.key === "Enter" && send());
    } else {
      input.oninput = send;
    }
    return input;
  });
}

/**
 * @param {Control[]} controls
 * @param {unknown[]} values
 * @param {import("./screen.js").TakeStep} take
 * @returns {void}
 */
export function showValues(controls, values, take) {
  if (built !== JSON.stringify(controls)) {
    built = JSON.stringify(controls);
    const [list, header] = [byId("values", HTMLDivElement), byId("settings", HTMLSpanElement)];
    list.replaceChildren();
    header.replaceChildren();
    fields = controls.map((control) => {
      const { name, kind } = control;
      const own = fieldsFor(control, (value) => take({ set: { [name]: value } }));
      for (const field of own) field.name = name;
      if (kind === "choice" && SETTINGS.includes(name)) {
        header.append(make("label", {}, `${name} `, ...own));
      } else {
        list.append(
          make(
            "label",
            {},
            make("span", { className: "name", title: name }, name),
            make("span", { className: "field" }, ...own, kind === "reading" ? "missing" : ""),
          ),
        );
      }
      return own;
    });
  }
  fields.forEach((own, index) => {
    for (const field of own) {
      if (field instanceof HTMLTextAreaElement) continue;
      if (field instanceof HTMLInputElement && field.type === "checkbox") {
        field.checked = values[index] === (field.className === "missing" ? null : true);
      } else if (field instanceof HTMLSelectElement || field !== document.activeElement) {
        // What somebody is typing is left alone.
        field.value = String(values[index] ?? "");
      }
    }
  });
}
