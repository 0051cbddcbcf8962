// Images side by side with one zoom and pan, a before/after wipe, and the figures that go with them.

import { byTouch, clamp, make, mounted, setText } from "./dom.js";
import { unpack } from "./frames.js";
import { frameArrived } from "./pacing.js";
import { Panel } from "./panel.js";
import { Pin } from "./pin.js";
import { Save } from "./save.js";
import { Screen } from "./screen.js";

// The picks that take over dragging. The others are taps.
const DRAGGED = ["box", "line", "path", "paint"];
// True pixels are asked for once the view has been still for this long.
const STILL_MS = 350;

class Viewer {
  view = { zoom: 1, x: 0.5, y: 0.5 };
  split = 0.5;
  panels = [];
  started = 0;
  finished = 0;
  probe = new OffscreenCanvas(1, 1).getContext("2d", { willReadFrequently: true });

  constructor() {
    // A name holds the words on its button, so that voice control can find it.
    const named = (text, label) => (text.length === 1 || label.includes(text) ? label : `${label}, ${text}`);
    const button = (text, label, onclick) =>
      make("button", { type: "button", "aria-label": named(text, label), title: label, onclick }, text);
    const zoom = (factor) => this.panels[0].steer(factor);
    this.wipeButton = button("Before / after", "Before / after wipe", () => {
      this.wiped = !this.wiped;
      this.lay();
      this.showFigures();
    });
    // Both start off, so a first press always does what the button says.
    const mode = (text, name) =>
      make("button", { type: "button", onclick: () => this.enter(this.mode === name ? null : name) }, text);
    this.drawButton = mode("Draw a line", "draw");
    this.moveButton = mode("Move the picture", "move");
    this.wiper = make("input", {
      type: "range", min: 0, max: 100, value: 50, "aria-label": "Wipe position",
      oninput: () => this.wipeTo(this.wiper.value / 100),
    });
    this.readout = make("span", { class: "readout" });
    const byKey = (held) => (event) => [" ", "Enter"].includes(event.key) && this.hold(held);
    const [press, release] = [true, false].map((held) => () => this.hold(held));
    this.holdButton = make("button", {
      type: "button", class: "hold",
      onpointerdown: press, onpointerup: release, onpointerleave: release, onpointercancel: release,
      onkeydown: byKey(true), onkeyup: byKey(false), onblur: release,
      oncontextmenu: (event) => event.preventDefault(),
    }, "Hold to compare");
    this.save = new Save(() => ({ close_up: this.view.zoom > 1 ? this.inView() : null }));
    this.tools = make(
      "div", { class: "tools" },
      this.save.root,
      button("+", "Zoom in", () => zoom(2)),
      button("−", "Zoom out", () => zoom(0.5)),
      button("Fit", "Fit the whole image", () => this.look(1)),
      button("1:1", "Show actual pixels", () => zoom(this.frame.reduction / this.panels[0].placement().scale)),
      this.wipeButton, this.drawButton, this.moveButton, this.wiper, this.readout,
    );
    this.grid = make("div", { class: "panels" });
    this.figures = make("div", { class: "figures" });
    this.pin = new Pin(this);
    this.root = make("div", { class: "viewer" }, this.grid, this.tools, this.figures, this.save.caption, this.pin.root);
    this.screen = new Screen(this.root, [this.grid, this.tools]);
    this.wiper.before(this.holdButton, this.screen.button);
    this.root.append(this.screen.root);
  }

  async update(data) {
    const [frame, decoding] = unpack(data);
    // A rerun's frame can be overtaken by one from the direct line.
    if (frame.visit === this.newest?.visit && frame.version < this.newest.version) return;
    this.newest = frame;
    if (!decoding) return this.send("lost", Math.random());
    // The server can start on the next value while this frame is drawn.
    if (!frame.plain) frameArrived(this, frame);
    const turn = ++this.started;
    const bitmaps = await decoding;
    if (turn < this.finished || this.blending) return;
    this.finished = turn;
    if (frame.look && String(frame.look) !== String(this.frame?.look)) {
      this.view = { zoom: frame.look[0], x: frame.look[1], y: frame.look[2] };
    }
    this.wiped ??= frame.wiped;
    this.save.update(frame.saving);
    const last = this.frame;
    Object.assign(this, { frame, bitmaps, overs: [], share: 0 });
    if (last && frame.pick !== last.pick) this.mode = null;
    for (const panel of this.panels) if (panel.laid) (panel.laid = null), (panel.rough = true);
    this.lay();
    if (last && frame.subject !== last.subject) this.look(1), this.wipeTo(0.5);
    this.uncover(frame);
    // A tool or another photo is chosen further down the page, and used here.
    const isTaken = last && frame.in_hand && (!last.in_hand || frame.pick !== last.pick);
    if (isTaken) this.panels[0].canvas.focus({ preventScroll: true });
    if (isTaken || (frame.alone && frame.subject !== last?.subject)) this.root.closest("[data-testid=stMain]")?.scrollTo(0, 0);
    this.showFigures();
  }

  // What a drag does instead of the usual: "draw" with a finger too, "move" the picture, or null.
  enter(mode) {
    this.mode = mode;
    this.lay();
    this.panels.forEach((panel) => panel.draw());
  }

  // Whether a finger on the picture draws, and so cannot scroll the page.
  get fingerDraws() {
    return DRAGGED.includes(this.picking) && (this.frame.in_hand || this.mode === "draw" || this.picking === "path");
  }

  // Move the wipe off the parts that have just been worked on, where it would show no change.
  uncover({ worked_on: edges, wipe, subject }) {
    if (!wipe || this.uncovered === (this.uncovered = `${subject} ${edges}`) || !edges.length) return;
    const { left, w, width } = this.panels[0].placement();
    if (width) this.wipeTo(Math.min(this.split, (left + Math.min(...edges) * w) / width));
  }

  // Show a ladder's two rungs, the second by its `share`, until the slider asks for a true frame.
  blend(frame, bitmaps, overs, share) {
    Object.assign(this, { frame, bitmaps, overs, share, blending: true });
    this.lay();
    this.showFigures();
  }

  stopBlending() {
    this.blending = false;
  }

  lay() {
    const { frame, bitmaps } = this;
    const wipe = this.wiped && frame.wipe;
    const shown = wipe ? [wipe[1]] : frame.panels.flatMap(({ inset }, index) => (inset ? [] : [index]));
    if (shown.length !== this.panels.length) {
      this.panels = shown.map((_, place) => this.panels[place] ?? new Panel(this));
      this.grid.replaceChildren(...this.panels.map((panel) => panel.root));
    }
    this.picking = this.mode !== "move" && frame.pick;
    const columns = Math.min(frame.columns, shown.length);
    const shape = clamp(bitmaps[0].width / bitmaps[0].height, 0.5, 4);
    const style = `--columns:${columns};--narrow:${Math.min(columns, columns > 4 && !frame.paired ? 3 : 2)};--shape:${shape};--tall:${frame.tall}vh`;
    if (style !== this.style) this.grid.style.cssText = this.style = style;
    this.root.classList.toggle("plain", frame.plain);
    this.root.classList.toggle("picking", Boolean(this.picking));
    this.root.classList.toggle("alone", frame.alone);
    this.screen.button.hidden = !frame.alone;
    this.holdButton.hidden = !frame.alone || !wipe;
    this.wipeButton.hidden = !frame.wipe;
    this.wipeButton.setAttribute("aria-pressed", Boolean(wipe));
    this.wiper.hidden = !wipe;
    this.drawButton.hidden = frame.pick !== "line";
    this.drawButton.setAttribute("aria-pressed", this.mode === "draw");
    this.moveButton.hidden = !DRAGGED.includes(frame.pick) || (byTouch.matches && !frame.in_hand);
    this.moveButton.setAttribute("aria-pressed", this.mode === "move");
    const pinned = frame.pin === null ? -1 : wipe ? 0 : frame.pin;
    const copy = this.pin.follow(this.panels[pinned]);
    shown.forEach((index, place) => {
      const panel = this.panels[place];
      const heading = this.fill(panel, index, wipe);
      panel.canvas.setAttribute("aria-label", `${heading}. ${frame.panels[index].note}`);
      panel.canvas.tabIndex = frame.plain ? -1 : 0;
      const half = shown.length / 2;
      if (frame.paired) panel.root.style.setProperty("--order", 2 * (place % half) + Number(place >= half));
    });
    if (copy) this.fill(copy, shown[pinned], wipe);
  }

  // Put one of the frame's pictures into a panel, and return its heading.
  fill(panel, index, wipe) {
    const { panels } = this.frame;
    const { title, note, marks, blocky, scale } = panels[index];
    const picture = (at) => {
      const finer = panels.findIndex(({ inset }) => inset?.[0] === at);
      const inset = finer < 0 ? null : { ...picture(finer), at: panels[finer].inset[1] };
      return { bitmap: this.bitmaps[at], over: this.overs[at], draft: panels[at].id.endsWith("draft"), inset };
    };
    const [own, before] = [picture(index), wipe ? picture(wipe[0]) : null];
    const heading = wipe ? `${panels[wipe[0]].title} | ${title}` : title;
    setText(panel.title, heading);
    setText(panel.note, note);
    if (wipe) [panels[wipe[0]].title, title].forEach((text, side) => setText(panel.sides[side], text));
    const isStill = (one, was) =>
      one?.bitmap === was?.bitmap && one?.inset?.bitmap === was?.inset?.bitmap &&
      [one, was].every((it) => (it?.over ?? it?.bitmap) === it?.bitmap);
    const unchanged = isStill(own, panel) && isStill(before, panel.before) && JSON.stringify(panel.marks) === JSON.stringify(marks);
    const wasRough = panel.rough && !this.blending;
    Object.assign(panel, own, { before, marks, blocky, scale });
    if (!unchanged || wasRough) panel.draw();
    return heading;
  }

  showFigures() {
    const { figures } = this.frame;
    const tiles = (this.tiles ??= []);
    for (const tile of tiles.splice(figures.length)) tile.remove();
    figures.forEach((figure, index) => {
      const tile = (tiles[index] ??= make("div", { class: "tile", style: `order:${index}` }, make("span"), make("b"), make("small")));
      // A wipe shows two pictures in one panel, so no score can stand under its own.
      const home = (!(this.wiped && this.frame.wipe) && this.panels[figure?.under]?.root) || this.figures;
      if (tile.parentNode !== home) home.append(tile);
      tile.classList.toggle("behind", !figure && Boolean(this.blending));
      if (!figure) return;
      const { name, value, beside, help } = figure;
      [tile.title, tile.dataset.figure] = [help, name];
      [name, value, beside].forEach((text, part) => setText(tile.children[part], text));
    });
  }

  look(zoom, x = 0.5, y = 0.5) {
    this.view = { zoom, x: clamp(x, 0, 1), y: clamp(y, 0, 1) };
    [...this.panels, this.pin.copy].forEach((panel) => panel?.draw());
    const { scale } = this.panels[0].placement();
    setText(this.readout, `Zoom ${Math.round((100 * scale) / this.frame.reduction)} %`);
    clearTimeout(this.stilling);
    if (this.frame.reduction === 1 || zoom === 1) return;
    const corners = this.inView();
    this.stilling = setTimeout(() => this.send("looked", corners), STILL_MS);
  }

  // The corners of what is in view, as fractions of the picture.
  inView() {
    const { left, top, w, h, width, height } = this.panels[0].placement();
    return [-left / w, -top / h, (width - left) / w, (height - top) / h].map((at) => clamp(at, 0, 1));
  }

  // While held, the whole picture is as it was before. Let go, it is all as it is after.
  hold(held) {
    if (held === Boolean(this.held)) return;
    this.held = held;
    this.wipeTo(0);
  }

  wipeTo(fraction) {
    this.split = clamp(fraction, 0, 1);
    this.wiper.value = 100 * this.split;
    this.panels[0].draw();
  }

  inspect(panel, [fx, fy]) {
    const { width, height } = panel.bitmap;
    const [x, y] = [Math.min(Math.floor(fx * width), width - 1), Math.min(Math.floor(fy * height), height - 1)];
    const isBefore = panel.before && panel.placement().left + fx * panel.placement().w < this.split * panel.canvas.clientWidth;
    this.probe.drawImage(isBefore ? panel.before.bitmap : panel.bitmap, x, y, 1, 1, 0, 0, 1, 1);
    const colour = this.probe.getImageData(0, 0, 1, 1).data.slice(0, 3).join(" ");
    const { reduction } = this.frame;
    const place = `x ${Math.floor(x * reduction)}, y ${Math.floor(y * reduction)}`;
    setText(this.readout, `Zoom ${Math.round((100 * panel.placement().scale) / reduction)} % · ${place} · ${colour}`);
  }
}

export default mounted(Viewer);
