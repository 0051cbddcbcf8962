// A clicker's keys step through the slides wherever the focus is, and F fills the screen.

import { clamp, make, mounted } from "./dom.js";
import { keepFitted, scrollSlide } from "./fit.js";

const STEPS = { PageDown: 1, ArrowRight: 1, ArrowDown: 1, " ": 1, PageUp: -1, ArrowLeft: -1, ArrowUp: -1 };
// Where words are typed or a list is open, only the clicker's own two keys are taken.
const NEEDS_KEYS = "input[type=password], textarea, [role=listbox], [role=combobox][aria-expanded=true]";

let current = null;

function fillTheScreen() {
  if (document.fullscreenElement) document.exitFullscreen();
  else document.documentElement.requestFullscreen?.().catch(() => {});
}

// With Shift held, an arrow goes to the focused control as it would on any other page.
function isOurs({ key, target, shiftKey, ctrlKey, altKey, metaKey }) {
  if (!current?.root.isConnected || ctrlKey || altKey || metaKey) return false;
  if (key.startsWith("Page")) return true;
  return !target.closest?.(NEEDS_KEYS) && (key.toLowerCase() === "f" || (key in STEPS && !shiftKey));
}

addEventListener("keydown", (event) => {
  if (!isOurs(event)) return;
  event.preventDefault();
  event.stopImmediatePropagation();
  if (event.key in STEPS) current.step(STEPS[event.key]);
  else if (!event.repeat) fillTheScreen();
}, true);
// Firefox presses a focused button when Space comes up.
addEventListener("keyup", (event) => isOurs(event) && event.preventDefault(), true);

class Clicker {
  root = make("button", { type: "button", class: "fill", "aria-keyshortcuts": "F", onclick: fillTheScreen }, "Fill the screen");

  // Presses can outrun the server, so each names the place that it wants and not the way there.
  step(by) {
    if (this.place === this.shown && scrollSlide(by)) return;
    const place = clamp(this.place + by, 0, this.last);
    if (place === this.place) return;
    [this.place, this.stamp] = [place, Math.random()];
    this.send("pressed", { place, stamp: this.stamp });
  }

  update({ place, last, stamp, help }) {
    [current, this.last, this.root.title] = [this, last, help];
    keepFitted(this.root.closest(".st-key-presenter"));
    // A run that started before the latest press would pull the place back.
    if (this.stamp && stamp !== this.stamp) return;
    if (place !== this.shown) document.querySelector("[data-testid=stMain]").scrollTo(0, 0);
    this.place = this.shown = place;
  }
}

export default mounted(Clicker);
