// Joins the page's parts to the program.

import { addNewest, byId, make, offer } from "./dom.js";
import { flash, listen, showPicture, showWidgets } from "./screen.js";
import { showValues } from "./values.js";
import { chosenBaud, showBaud, showUpdate } from "./wire.js";

/**
 * @typedef {object} State
 * @property {"state"} type
 * @property {string | null} file
 * @property {string} model
 * @property {string[]} models
 * @property {number} baud
 * @property {boolean} paced
 * @property {string} page
 * @property {string[]} pages
 * @property {import("./values.js").Control[]} controls
 * @property {unknown[]} values
 * @property {import("./screen.js").Widget[]} widgets
 * @property {string} warnings
 * @property {string | null} fault
 */
/**
 * @typedef {State | import("./wire.js").Update
 *   | {type: "painted", areas: import("./screen.js").Area[]}
 *   | {type: "event", event: {event: string, name: string, value?: unknown, row?: number}}
 *   | {type: "error", message: string}
 *   | {type: "script", text: string}} News
 */

/** The program closes a socket that sends more. */
const MAX_MESSAGE = 65536;

const page = byId("page", HTMLSelectElement);
const model = byId("model", HTMLSelectElement);
const paced = byId("paced", HTMLInputElement);
const status = byId("status", HTMLSpanElement);

let socket = connect();
let picture = new Blob();
let stem = "screen";

/**
 * @param {string} text
 * @param {string} className
 * @returns {void}
 */
function log(text, className) {
  addNewest(byId("events", HTMLOListElement), make("li", { className }, text));
}

/**
 * @param {Record<string, unknown>} message
 * @returns {void}
 */
function send(message) {
  const text = JSON.stringify(message);
  if (new Blob([text]).size > MAX_MESSAGE) log("that is over the limit of 64 KiB", "error");
  else if (socket.readyState === WebSocket.OPEN) socket.send(text);
}

/** @type {import("./screen.js").TakeStep} */
const take = (step) => send({ type: "step", step });

/**
 * @param {Blob} content
 * @param {string} ending
 * @returns {void}
 */
function download(content, ending) {
  const href = URL.createObjectURL(content);
  make("a", { href, download: stem + ending }).click();
  setTimeout(() => URL.revokeObjectURL(href), 10000);
}

/**
 * @param {State} state
 * @returns {void}
 */
function showState(state) {
  stem = state.file?.replace(/\.[^.]*$/, "") ?? stem;
  document.title = `${stem} - dwin-ui`;
  byId("file", HTMLSpanElement).textContent = state.file;
  offer(page, state.pages, state.page);
  offer(model, state.models, state.model);
  paced.checked = state.paced;
  showBaud(state.baud);
  showValues(state.controls, state.values, take);
  showWidgets(state.widgets);
  Object.assign(byId("fault", HTMLPreElement), { textContent: state.fault, hidden: !state.fault });
  byId("warnings", HTMLPreElement).textContent = state.warnings;
  byId("warned", HTMLElement).hidden = !state.warnings;
}

/**
 * @param {News} news
 * @returns {void}
 */
function hear(news) {
  if (news.type === "state") showState(news);
  if (news.type === "update") showUpdate(news);
  if (news.type === "painted" && byId("flash", HTMLInputElement).checked) flash(news.areas);
  if (news.type === "error") log(news.message, "error");
  if (news.type === "script") download(new Blob([news.text], { type: "application/octet-stream" }), ".script");
  if (news.type === "event") {
    const { event, name, value, row } = news.event;
    log(`${event} ${name} ${JSON.stringify(value ?? row) ?? ""}`.trim(), "");
  }
}

/** @returns {WebSocket} */
function connect() {
  const opened = new WebSocket(`ws://${location.host}/socket`);
  opened.onopen = () => Object.assign(status, { textContent: "live", className: "live" });
  opened.onmessage = (/** @type {MessageEvent<string | Blob>} */ { data }) => {
    if (typeof data === "string") return hear(JSON.parse(data));
    picture = data;
    showPicture(data);
  };
  opened.onclose = () => {
    Object.assign(status, { textContent: "disconnected", className: "" });
    setTimeout(() => {
      socket = connect();
    }, 1000);
  };
  return opened;
}

listen(take);
page.onchange = () => take({ page: page.value });
model.onchange = () => send({ type: "model", name: model.value });
paced.onchange = () => send({ type: "pace", baud: paced.checked ? chosenBaud() : null });
byId("baud", HTMLSelectElement).onchange = paced.onchange;
byId("png", HTMLButtonElement).onclick = () => download(picture, ".png");
byId("script", HTMLButtonElement).onclick = () => send({ type: "script" });
byId("restart", HTMLButtonElement).onclick = () => send({ type: "restart" });
