// The Save menu at the foot of a plot, a strip or a table, and the caption that replaces it in print.

import { clamp, make, mounted, setText } from "./dom.js";
import { Download } from "./download.js";

// The menu keeps this many pixels from its button, and from the window's edge.
const GAP = 4;

export class Save {
  wide = make("input", { type: "checkbox" });
  widen = make("label", {}, this.wide, "Across the page (16.5 cm)");
  items = make("div");
  menu = make("div", { class: "menu", popover: "", role: "group", "aria-label": "Save as" }, this.items, this.widen);
  button = make("button", { type: "button" }, make("i"), "Save");
  root = make("div", { class: "save", hidden: "" }, this.button, this.menu);
  caption = make("div", { class: "in-print" });

  // `view` gives what only the browser knows: the zoom, or the order of the rows.
  constructor(view = () => ({})) {
    this.view = view;
    this.button.popoverTargetElement = this.menu;
    this.menu.addEventListener("beforetoggle", () => requestAnimationFrame(() => this.place()));
    this.follow = () => this.place();
  }

  get isOpen() {
    return this.menu.matches(":popover-open");
  }

  update(offer) {
    // This runs for every frame of a drag.
    if (this.shown === (this.shown = JSON.stringify(offer))) return;
    this.root.hidden = !offer;
    setText(this.caption, offer?.caption ?? "");
    if (!offer) return;
    const { token, key, title, formats } = offer;
    this.button.setAttribute("aria-label", `Save: ${title}`);
    this.widen.hidden = !formats.some(([format]) => format === "png");
    if (this.offered === (this.offered = `${token} ${key}`)) return;
    const items = formats.map(([format, label]) => {
      const item = new Download(() => ({ format, wide: this.wide.checked, ...this.view() }), () => this.isOpen && this.menu.hidePopover());
      item.update({ token, key, label, primary: false, help: "" });
      return item.root;
    });
    this.items.replaceChildren(...items);
  }

  // Under the button if there is room, or else over it.
  place() {
    if (!this.isOpen) return removeEventListener("scroll", this.follow, true);
    addEventListener("scroll", this.follow, true);
    const [at, { offsetWidth, offsetHeight }] = [this.button.getBoundingClientRect(), this.menu];
    const fits = at.bottom + offsetHeight + 2 * GAP < innerHeight;
    this.menu.style.top = `${fits ? at.bottom + GAP : Math.max(GAP, at.top - offsetHeight - GAP)}px`;
    this.menu.style.left = `${clamp(at.left, GAP, innerWidth - offsetWidth - GAP)}px`;
  }
}

class Alone {
  save = new Save();
  root = make("div", {}, this.save.root, this.save.caption);

  update(offer) {
    this.save.update(offer);
  }
}

export default mounted(Alone);
