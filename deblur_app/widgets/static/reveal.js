// Scrolls to a container, or to the top (see reveal.py).

import { make, mounted } from "./dom.js";

// Pictures above the place load late and push it down, so it is held in view for this long.
const HOLD_MS = 4000;
const BY_HAND = ["wheel", "pointerdown", "keydown"];

class Reveal {
  root = make("span", { hidden: "", class: "reveal" });

  update({ container, occasion }) {
    if (occasion === this.occasion) return;
    this.occasion = occasion;
    const main = document.querySelector("[data-testid=stMain]");
    if (!container) return main.scrollTo(0, 0);
    const watch = new ResizeObserver(() => {
      if (this.root.isConnected) main.querySelector(`.st-key-${container}`)?.scrollIntoView({ block: "center" });
    });
    watch.observe(main.querySelector("[data-testid=stMainBlockContainer]"));
    const stop = () => watch.disconnect();
    setTimeout(stop, HOLD_MS);
    for (const event of BY_HAND) addEventListener(event, stop, { once: true, passive: true });
  }
}

export default mounted(Reveal);
