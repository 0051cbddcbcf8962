// Letting a viewer fill the screen. An iPhone grants true full screen only to videos, so this is a
// modal dialog, which also keeps the focus inside and closes on Escape or a phone's Back.

import { make, setText } from "./dom.js";

export class Screen {
  button = make("button", { type: "button", class: "fill", onclick: () => this.toggle() }, "Full screen");
  root = make("dialog", { "aria-label": "The photo, full screen", onclose: () => this.leave() });

  // `parts` move from the start of `home` into the dialog, and back.
  constructor(home, parts) {
    Object.assign(this, { home, parts });
  }

  toggle() {
    if (this.root.open) return this.root.close();
    // The page keeps its length, and so its place.
    this.home.style.minHeight = `${this.home.offsetHeight}px`;
    this.root.append(...this.parts);
    setText(this.button, "Close");
    this.root.showModal();
  }

  leave() {
    this.home.prepend(...this.parts);
    this.home.style.minHeight = "";
    setText(this.button, "Full screen");
    this.button.focus({ preventScroll: true });
  }
}
