// A window on a picture, which fits it, zooms and pans. Panning is plain scrolling, so fingers and keys do it too.

import { button, make } from "./dom.js";

const ZOOM_STEP = 1.3;
const MIN_SCALE = 0.03;
const MAX_SCALE = 4;
/** Fitting enlarges a small picture this much at most. */
const MAX_FITTED_SCALE = 1.45;
/** A picture that would be smaller than this when it is first shown is not fitted, so that its text can be read. */
const MIN_READABLE_SCALE = 0.55;
/** The mouse may move this many pixels in a click. More is a drag. */
const CLICK_TOLERANCE = 4;
/** This many pixels of the wheel's motion zoom by a factor of e. */
const WHEEL_PIXELS = 200;

export class ZoomWindow {
  element = make("div", { className: "window pans" });
  buttons = [
    button("−", () => this.#zoomBy(1 / ZOOM_STEP), { ariaLabel: "Zoom out" }),
    button("+", () => this.#zoomBy(ZOOM_STEP), { ariaLabel: "Zoom in" }),
    button("Fit", () => this.#fit(MIN_SCALE)),
  ];
  #picture;
  #width = 1;
  #height = 1;
  #scale = 1;
  /** @type {number | null} The least scale of fitting, or null once the user has chosen a scale. */
  #leastFitted = MIN_READABLE_SCALE;

  /** @param {SVGSVGElement | HTMLImageElement} picture */
  constructor(picture) {
    this.#picture = picture;
    this.element.append(picture);
    this.element.addEventListener("wheel", (event) => this.#onWheel(event), { passive: false });
    this.element.onpointerdown = (event) => this.#drag(event);
    // The border box does not change when a scroll bar comes or goes, so fitting cannot set itself off again.
    new ResizeObserver(() => this.#refit()).observe(this.element, { box: "border-box" });
  }

  /**
   * Tells the window the picture's own size.
   * @param {number} width
   * @param {number} height
   */
  setSize(width, height) {
    this.#width = width;
    this.#height = height;
    this.#setScale(this.#scale);
    this.#refit();
  }

  /** Whether the whole picture fits the window, and can be read at that size. */
  get fitsReadably() {
    return this.#fittingScale() >= MIN_READABLE_SCALE;
  }

  #fittingScale() {
    const { offsetWidth, offsetHeight } = this.element;
    const border = 4;
    return Math.min((offsetWidth - border) / this.#width, (offsetHeight - border) / this.#height, MAX_FITTED_SCALE);
  }

  #refit() {
    if (this.#leastFitted !== null) this.#fit(this.#leastFitted);
  }

  /** @param {number} leastScale */
  #fit(leastScale) {
    this.#leastFitted = leastScale;
    if (this.element.offsetWidth === 0) return;
    this.#setScale(Math.max(this.#fittingScale(), leastScale));
    this.element.dispatchEvent(new Event("fit"));
  }

  /** @param {number} scale */
  #setScale(scale) {
    this.#scale = Math.min(Math.max(scale, MIN_SCALE), MAX_SCALE);
    this.#picture.style.width = `${this.#width * this.#scale}px`;
    this.#picture.style.height = `${this.#height * this.#scale}px`;
  }

  /**
   * Zooms so that one point of the screen keeps its place in the picture. By default that is the middle.
   * @param {number} factor
   * @param {{clientX: number, clientY: number}} [point]
   */
  #zoomBy(factor, point) {
    this.#leastFitted = null;
    const frame = this.element.getBoundingClientRect();
    const x = point?.clientX ?? frame.left + frame.width / 2;
    const y = point?.clientY ?? frame.top + frame.height / 2;
    const before = this.#picture.getBoundingClientRect();
    this.#setScale(this.#scale * factor);
    const after = this.#picture.getBoundingClientRect();
    const growth = after.width / before.width;
    this.element.scrollBy(after.left + (x - before.left) * growth - x, after.top + (y - before.top) * growth - y);
  }

  /** @param {WheelEvent} event A pinch on a touchpad arrives as the wheel with Ctrl. */
  #onWheel(event) {
    if (!event.ctrlKey && !event.metaKey) return;
    event.preventDefault();
    this.#zoomBy(Math.exp(-event.deltaY / WHEEL_PIXELS), event);
  }

  /** @param {PointerEvent} start */
  #drag(start) {
    if (start.pointerType !== "mouse" || start.button !== 0) return;
    const { element } = this;
    const { scrollLeft, scrollTop } = element;
    element.onpointermove = ({ clientX, clientY, buttons }) => {
      const right = clientX - start.clientX;
      const down = clientY - start.clientY;
      if (buttons === 0) {
        element.onpointermove = null;
      } else if (Math.hypot(right, down) > CLICK_TOLERANCE) {
        // With the pointer captured, the end of the drag is no click on a node.
        element.setPointerCapture(start.pointerId);
        element.scrollTo(scrollLeft - right, scrollTop - down);
      }
    };
  }
}

/**
 * Shows an SVG file of the engine as an image, which runs no script.
 * @param {string} svg
 * @param {string} alt
 */
export function image(svg, alt) {
  return make("img", { src: `data:image/svg+xml,${encodeURIComponent(svg)}`, alt, draggable: false });
}
