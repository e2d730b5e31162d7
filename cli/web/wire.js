// What each update sends, and how busy the line is.

import { addNewest, byId, make, offer } from "./dom.js";

/** @typedef {{type: "update", cause: string, bytes: number, count: number, frames: {words: string, hex: string}[]}} Update */

const RATES = [9600, 38400, 57600, 115200, 230400, 460800, 921600];
const BAR_MS = 500;
const BARS = 60;
/** An update's frames are listed this much later, so that its picture shows first. */
const LIST_DELAY_MS = 100;

const baud = byId("baud", HTMLSelectElement);
const updates = byId("updates", HTMLDivElement);
const plot = byId("plot", HTMLCanvasElement);

/** The bytes of each bar, the newest last. */
const bars = Array.from({ length: BARS }, () => 0);
let documentBaud = 0;

/**
 * @param {number} bytes
 * @returns {number}
 */
const milliseconds = (bytes) => (10000 * bytes) / chosenBaud();

/**
 * @param {HTMLElement} cell
 * @returns {void}
 */
function showTime(cell) {
  const time = milliseconds(Number(cell.dataset.bytes));
  cell.textContent = `${time.toFixed(time < 100 ? 1 : 0)} ms`;
}

/** @returns {void} */
function drawPlot() {
  const pen = plot.getContext("2d");
  if (!pen) return;
  const width = plot.width / BARS;
  pen.clearRect(0, 0, plot.width, plot.height);
  bars.forEach((bytes, index) => {
    const share = milliseconds(bytes) / BAR_MS;
    // The root lets a single digit show beside a whole page.
    const height = Math.max(2, Math.sqrt(Math.min(1, share)) * plot.height);
    pen.fillStyle = share > 1 ? "#f8b048" : bytes > 0 ? "#48b0f8" : "#303b48";
    pen.fillRect(index * width + 1, plot.height - height, width - 2, height);
  });
  const total = bars.reduce((sum, bytes) => sum + bytes);
  byId("load", HTMLSpanElement).textContent =
    `${((100 * milliseconds(total)) / (BARS * BAR_MS)).toFixed(1)}% busy in the last 30 s`;
}

/** @returns {number} */
export function chosenBaud() {
  return Number(baud.value) || 115200;
}

/**
 * @param {number} own The document's baud rate.
 * @returns {void}
 */
export function showBaud(own) {
  if (own === documentBaud) return;
  documentBaud = own;
  offer(baud, [...new Set([...RATES, own])].sort((a, b) => a - b).map(String), String(own));
}

/**
 * @param {Update} update
 * @returns {void}
 */
export function showUpdate({ cause, bytes, count, frames }) {
  const cell = (/** @type {string} */ className, /** @type {string} */ text) => make("span", { className }, text);
  const time = cell("time", "");
  time.dataset.bytes = String(bytes);
  showTime(time);
  const summary = make(
    "summary",
    { title: cause },
    cell("cause", cause),
    cell("count", `${count} frames`),
    cell("bytes", `${bytes} B`),
    time,
  );
  const entry = make("details", { open: cause !== "time" }, summary);
  setTimeout(() => {
    for (const { words, hex } of frames) {
      entry.append(make("div", { className: "frame" }, words, make("div", { className: "hex" }, hex)));
    }
    if (count > frames.length) entry.append(`and ${count - frames.length} more`);
  }, LIST_DELAY_MS);
  if (entry.open) for (const older of updates.querySelectorAll("details[open]")) older.removeAttribute("open");
  addNewest(updates, entry);
  bars.push((bars.pop() ?? 0) + bytes);
  drawPlot();
}

baud.addEventListener("change", () => {
  for (const cell of updates.querySelectorAll("span")) if (cell.dataset.bytes) showTime(cell);
});
setInterval(() => {
  bars.shift();
  bars.push(0);
  drawPlot();
}, BAR_MS);
