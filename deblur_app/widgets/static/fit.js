// Fits a slide to the window, whatever is on it, since a clicker cannot scroll.
//
// lessons.css takes the height of every picture and plot from --figure, and all type and spacing
// from --type. The figures give way first. The type shrinks only to keep them a useful size.

import { onPhone } from "./dom.js";

// Sizes are in pixels of a window this large, and grow with the window.
const WIDTH = 1280;
const HEIGHT = 720;
// The sizes of type to try, largest first. An ordinary page has 16.
const TYPES = [17, 16, 15, 14];
// A lower figure than this is worth a step down in type.
const USEFUL_FIGURE = 230;
// A lower figure than this shows nothing, so the slide had better scroll.
const LEAST_FIGURE = 90;
const MOST_FIGURE = 520;
// The search for the figures' height ends this near the answer.
const NEAR = 4;
// Of the window, so that a press leaves some of what was on show in sight.
const SCROLLED_SHARE = 0.8;
// While parts of the slide before are still on the page, look again this often.
const RETRY_MS = 100;

/** @type {HTMLElement | null} */
let slide = null;
let timer = 0;
let isTooTall = false;

function fit() {
  clearTimeout(timer);
  const shown = slide;
  isTooTall = false;
  if (!shown?.isConnected || onPhone.matches) return;
  if (shown.querySelector("[data-stale=true]")) {
    timer = setTimeout(fit, RETRY_MS);
    return;
  }
  const scale = Math.min(innerWidth / WIDTH, innerHeight / HEIGHT);
  const page = /** @type {HTMLElement} */ (shown.closest("[data-testid=stMain]"));
  /** @param {number} figure */
  const fits = (figure) => {
    shown.style.setProperty("--figure", `${Math.round(figure * scale)}px`);
    return shown.getBoundingClientRect().bottom + page.scrollTop <= innerHeight;
  };
  for (const type of TYPES) {
    document.documentElement.style.setProperty("--type", `${type * scale}px`);
    if (fits(USEFUL_FIGURE)) break;
  }
  let [low, high] = [LEAST_FIGURE, MOST_FIGURE];
  while (high - low > NEAR) {
    const middle = (low + high) / 2;
    if (fits(middle)) low = middle;
    else high = middle;
  }
  isTooTall = !fits(low);
}

/**
 * Scroll a slide that cannot be fitted, such as a whole grid of results, by most of a window.
 * Returns whether there was any more of it to see that way.
 * @param {number} way 1 for down, and -1 for up
 */
export function scrollSlide(way) {
  const page = isTooTall && slide?.closest("[data-testid=stMain]");
  if (!page) return false;
  const before = page.scrollTop;
  page.scrollBy({ top: way * SCROLLED_SHARE * innerHeight, behavior: "instant" });
  return Math.abs(page.scrollTop - before) > NEAR;
}

// Resizing the slide from within the observer's own call would be reported as a loop.
const watcher = new ResizeObserver(() => requestAnimationFrame(fit));
addEventListener("resize", fit);

/** @param {HTMLElement | null} element */
export function keepFitted(element) {
  if (element !== slide) watcher.disconnect();
  slide = element;
  if (element) watcher.observe(element);
  requestAnimationFrame(fit);
}
