// The dividers between the panes, which the mouse, a finger or the arrow keys can move.

import { byId } from "../dom.js";

/** The percent by which an arrow key moves a divider. */
const KEY_STEP = 3;
const MIN_PERCENT = 12;
const MAX_PERCENT = 80;

export function connectDividers() {
  const columns = byId("column-divider");
  connect(columns, "--editor-width", 38, ["ArrowLeft", "ArrowRight"], ({ clientX }) => {
    const whole = /** @type {HTMLElement} */ (columns.parentElement).getBoundingClientRect();
    return (100 * (clientX - whole.left)) / whole.width;
  });
  connect(byId("row-divider"), "--input-height", 18, ["ArrowDown", "ArrowUp"], ({ clientY }) => {
    const whole = byId("sources").getBoundingClientRect();
    return (100 * (whole.bottom - clientY)) / whole.height;
  });
}

/**
 * @param {HTMLElement} divider
 * @param {string} property The CSS property that holds the pane's size.
 * @param {number} percent The size at first.
 * @param {[less: string, more: string]} keys
 * @param {(event: PointerEvent) => number} percentAt
 */
function connect(divider, property, percent, [less, more], percentAt) {
  /** @param {number} wanted */
  const resize = (wanted) => {
    percent = Math.min(Math.max(wanted, MIN_PERCENT), MAX_PERCENT);
    document.documentElement.style.setProperty(property, `${percent}%`);
    divider.ariaValueNow = String(Math.round(percent));
  };
  divider.ariaValueNow = String(percent);
  divider.onpointerdown = (event) => {
    event.preventDefault();
    divider.setPointerCapture(event.pointerId);
  };
  divider.onpointermove = (event) => {
    if (divider.hasPointerCapture(event.pointerId)) resize(percentAt(event));
  };
  divider.onkeydown = ({ key }) => {
    if (key === less) resize(percent - KEY_STEP);
    if (key === more) resize(percent + KEY_STEP);
  };
}
