// On a phone: a copy of the result that stays at the top while its own panel is scrolled away.

import { make, onPhone } from "./dom.js";
import { Panel } from "./panel.js";

// The copy shows once less than this share of the panel is in sight, below the page's own bar.
const LEAST_SEEN = 0.6;

export class Pin {
  root = make("div", { class: "pinned", "aria-hidden": "true", hidden: "" });

  constructor(viewer) {
    this.viewer = viewer;
    const inSight = (this.inSight = new Map());
    const seen = (entries) => {
      for (const entry of entries) inSight.set(entry.target, entry.intersectionRatio >= LEAST_SEEN);
      this.root.hidden = [...inSight.values()].includes(true);
    };
    this.watcher = new IntersectionObserver(seen, { rootMargin: "-56px 0px 0px", threshold: LEAST_SEEN });
    onPhone.addEventListener("change", () => viewer.frame && viewer.lay());
  }

  // Stand in for this panel, or for none. Returns the copy, for the viewer to fill.
  follow(panel) {
    const wanted = onPhone.matches ? panel : undefined;
    if (wanted !== this.followed) {
      this.watcher.disconnect();
      this.inSight.clear();
      [this.followed, this.copy, this.root.hidden] = [wanted, wanted && new Panel(this.viewer), true];
      this.root.replaceChildren(...(wanted ? [this.copy.root] : []));
      // At the page's top it would cover the title and the tabs, with no way to scroll them out.
      const watched = wanted ? [wanted.canvas, document.querySelector("h1")] : [];
      for (const element of watched) if (element) this.watcher.observe(element);
    }
    return this.copy;
  }
}
