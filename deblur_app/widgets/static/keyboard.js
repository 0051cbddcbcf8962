// For the keyboard: a short cut to the sliders, and focus that survives a rerun.

import { make, mounted } from "./dom.js";
// They have no element of their own, and this is the one component that every page has.
import "./drawer.js";
import "./tabs.js";

const MAIN = "[data-testid=stMain]";
const STOPS = "a[href], button, input, summary, [tabindex]";
let watching;

function stops() {
  const all = document.querySelector(MAIN).querySelectorAll(STOPS);
  return [...all].filter((one) => one.tabIndex >= 0 && one.offsetParent);
}

// Streamlit disables or replaces many a button once it is pressed, which drops the focus.
function watch(pressed) {
  const place = stops().indexOf(pressed);
  watching = setInterval(() => {
    const resting = document.querySelector("[data-test-script-state=notRunning]");
    if (document.activeElement !== document.body || !resting) return;
    if (pressed.isConnected) pressed.focus();
    else if (place >= 0) (stops()[place] ?? stops().at(-1))?.focus();
  }, 200);
}

addEventListener("pointerdown", () => clearInterval(watching), true);
addEventListener("keydown", ({ key, target }) => {
  clearInterval(watching);
  if (key === "Enter" || key === " ") watch(target);
}, true);

class Keyboard {
  root = make("button", { type: "button", class: "skip", onclick: () => this.skip() }, "Skip to the sliders");

  skip() {
    const first = (within) => document.querySelector(`${within} .sliders input`);
    (first(".st-key-strength") ?? first(MAIN) ?? stops()[1])?.focus();
  }

  update() {}
}

export default mounted(Keyboard);
