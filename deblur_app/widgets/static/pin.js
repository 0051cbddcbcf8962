// On a phone: a copy of the result that stays at the top while its own panel is scrolled away.

import { make, onPhone } from "./dom.js";
import { Panel } from "./panel.js";

// The copy shows once less than this share of the panel is in sight, below the page's own bar.
const LEAST_SEEN = 0.6;

export class Pin {
  root = make("div", { class: "pinned", "aria-hidden": "true", hidden: "" });

  constructor(viewer) {
    this.viewer = viewer;
    const seen = (entries) => (this.root.hidden = entries.at(-1).intersectionRatio >= LEAST_SEEN);
    this.watcher = new IntersectionObserver(seen, { rootMargin: "-56px 0px 0px", threshold: LEAST_SEEN });
    onPhone.addEventListener("change", () => viewer.frame && viewer.lay());
  }

  // Stand in for this panel, or for none. Returns the copy, for the viewer to fill.
  follow(panel) {
    const wanted = onPhone.matches ? panel : undefined;
    if (wanted !== this.followed) {
      this.watcher.disconnect();
      [this.followed, this.copy, this.root.hidden] = [wanted, wanted && new Panel(this.viewer), true];
      this.root.replaceChildren(...(wanted ? [this.copy.root] : []));
      if (wanted) this.watcher.observe(wanted.canvas);
    }
    return this.copy;
  }
}
