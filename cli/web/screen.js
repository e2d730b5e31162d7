// The picture, what is drawn over it, and the knob.

import { byId, make } from "./dom.js";

/** @typedef {[left: number, top: number, width: number, height: number]} Area */
/** @typedef {{name: string, file?: string, line: number, area: Area}} Widget */
/** @typedef {(step: Record<string, unknown>) => void} TakeStep */

/** The wheel's travel for one detent, in pixels. */
const DETENT = 40;
/** @type {Record<string, string>} */
const KEYS = { ArrowDown: "cw", ArrowRight: "cw", ArrowUp: "ccw", ArrowLeft: "ccw", Enter: "press", Escape: "back" };

const canvas = byId("screen", HTMLCanvasElement);
const box = byId("box", HTMLDivElement);
const pointed = byId("pointed", HTMLParagraphElement);
const zoom = byId("zoom", HTMLSelectElement);
const hint = pointed.textContent;

/** @type {Widget[]} */
let widgets = [];
/** @type {[number, number] | null} */
let pointer = null;
/** @type {Promise<unknown>} */
let drawing = Promise.resolve();

/** @returns {void} */
function resize() {
  const room = Math.min(
    (innerWidth > 1000 ? innerWidth - 700 : innerWidth - 50) / canvas.width,
    (innerHeight - 240) / canvas.height,
  );
  // Each of the panel's pixels takes a whole number of the display's.
  const whole =
    Math.max(1, Math.floor((Number(zoom.value) || Math.max(1, room)) * devicePixelRatio)) / devicePixelRatio;
  // Only a window that is narrower than the panel makes it smaller than that.
  const scale = Number(zoom.value)
    ? whole
    : Math.min(whole, (document.documentElement.clientWidth - 60) / canvas.width);
  canvas.style.imageRendering = scale < whole ? "auto" : "";
  document.body.classList.toggle("wide", canvas.width * scale > innerWidth - 700);
  document.body.classList.toggle("widest", canvas.width * scale > innerWidth - 420);
  canvas.style.width = `${canvas.width * scale}px`;
  canvas.style.height = `${canvas.height * scale}px`;
}

/**
 * @param {HTMLElement} element
 * @param {Area} area
 * @returns {HTMLElement}
 */
function place(element, [left, top, width, height]) {
  const [across, down] = [100 / canvas.width, 100 / canvas.height];
  Object.assign(element.style, {
    left: `${left * across}%`,
    top: `${top * down}%`,
    width: `${width * across}%`,
    height: `${height * down}%`,
  });
  return element;
}

/** @returns {void} */
function inspect() {
  const [x, y] = pointer ?? [-1, -1];
  const widget = widgets.findLast(
    ({ area: [left, top, width, height] }) => x >= left && x < left + width && y >= top && y < top + height,
  );
  box.hidden = !widget;
  pointed.textContent = hint;
  if (widget) {
    const [left, top, width, height] = widget.area;
    place(box, widget.area);
    const file = widget.file ? ` of ${widget.file}` : "";
    pointed.textContent = `${widget.name}, line ${widget.line}${file}: ${width}×${height} at ${left}, ${top}`;
  }
}

/**
 * @param {MouseEvent} event
 * @returns {[number, number]}
 */
function pixelOf(event) {
  const { left, top, width } = canvas.getBoundingClientRect();
  const pixel = (/** @type {number} */ distance) => Math.max(0, Math.floor((distance * canvas.width) / width));
  return [pixel(event.clientX - left), pixel(event.clientY - top)];
}

/**
 * @param {Blob} png
 * @returns {void}
 */
export function showPicture(png) {
  // Decoding takes a varying time, so pictures wait their turn.
  drawing = Promise.allSettled([drawing, createImageBitmap(png)]).then(([, decoded]) => {
    if (decoded.status === "rejected") return;
    [canvas.width, canvas.height] = [decoded.value.width, decoded.value.height];
    canvas.getContext("2d")?.drawImage(decoded.value, 0, 0);
    decoded.value.close();
    resize();
  });
}

/**
 * @param {Widget[]} shown
 * @returns {void}
 */
export function showWidgets(shown) {
  widgets = shown;
  inspect();
}

/**
 * @param {Area[]} areas
 * @returns {void}
 */
export function flash(areas) {
  // They fade as one layer, since hundreds of animations would hold the picture up.
  const layer = make("span", {}, ...areas.map((area) => place(make("div", {}), area)));
  byId("flashes", HTMLDivElement).append(layer);
  setTimeout(() => layer.remove(), 500);
}

/**
 * @param {TakeStep} take
 * @returns {void}
 */
export function listen(take) {
  let travel = 0;
  for (const [id, verb] of Object.entries({ back: "back", ccw: "ccw", press: "press", cw: "cw", hold: "long-press" })) {
    byId(id, HTMLButtonElement).addEventListener("click", (event) => {
      take({ [verb]: true });
      // After a click, Enter should press the knob and not this button again.
      if (event.detail > 0) canvas.focus({ preventScroll: true });
    });
  }
  addEventListener("keydown", (event) => {
    const verb = KEYS[event.key];
    const owners = event.key === "Enter" ? "input, select, textarea, button, summary" : "input, select, textarea";
    if (!verb || event.altKey || (event.target instanceof Element && event.target.closest(owners))) return;
    event.preventDefault();
    take({ [verb]: true });
  });
  canvas.addEventListener(
    "wheel",
    (event) => {
      event.preventDefault();
      travel += event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? event.deltaY : event.deltaY * DETENT;
      if (Math.abs(travel) < DETENT) return;
      take({ [travel > 0 ? "cw" : "ccw"]: true });
      travel = 0;
    },
    { passive: false },
  );
  canvas.addEventListener("pointerdown", (event) => {
    if (event.button !== 0) return;
    canvas.setPointerCapture(event.pointerId);
    take({ hold: pixelOf(event) });
  });
  for (const [type, verb] of /** @type {const} */ ([
    ["pointermove", "hold"],
    ["pointerup", "lift"],
  ])) {
    canvas.addEventListener(type, (event) => {
      if (canvas.hasPointerCapture(event.pointerId)) take({ [verb]: pixelOf(event) });
    });
  }
  canvas.style.touchAction = "none";
  for (const type of /** @type {const} */ (["mousemove", "mouseleave"])) {
    canvas.addEventListener(type, (event) => {
      pointer = type === "mousemove" ? pixelOf(event) : null;
      inspect();
    });
  }
  zoom.addEventListener("change", resize);
  addEventListener("resize", resize);
}
