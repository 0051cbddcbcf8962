// A Plotly chart that is updated in place, so it keeps its zoom and never holds up the picture.

import { byTouch, make, mounted } from "./dom.js";
import { Mark } from "./current.js";
import { Save } from "./save.js";

// A chart waits this long after a change, so a dragged slider's frames come first.
const SETTLE_MS = 120;
// A chart lower than this has room only for smaller type, fewer ticks and a shorter title.
const LOW_PX = 225;
// Plotly lets a log axis's labels overlap, so a chart narrower than this gets only the decades.
const NARROW_PX = 520;
// What A4 and US Letter both leave between the margins of print.css.
const PAPER_PX = 700;

const plotly = new Promise((resolve) => {
  const src = new URL("plotly.js", import.meta.url);
  // Parsing it takes a while, so the images get a head start.
  setTimeout(() => document.head.append(make("script", { src, onload: () => resolve(window.Plotly) })), 50);
});

class Chart {
  plot = make("div");
  mark = new Mark(this.plot);
  save = new Save();
  frame = make("div", { class: "chart", role: "figure" }, this.plot, this.mark.root, this.save.root);
  root = make("div", { class: "plotted" }, this.frame, this.save.caption);

  update(figure) {
    this.frame.style.height = `${figure.layout.height}px`;
    this.frame.setAttribute("aria-label", figure.alt);
    this.save.update(figure.saving);
    this.mark.follow(figure.current);
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.draw(figure), this.drawn ? SETTLE_MS : 0);
  }

  get crowding() {
    return `${this.frame.offsetWidth < NARROW_PX} ${this.frame.clientHeight < LOW_PX}`;
  }

  async draw(figure) {
    const Plotly = await plotly;
    const { data } = figure;
    const layout = structuredClone(figure.layout);
    this.last = { figure, crowding: this.crowding };
    const buttons = [["resetScale2d"]];
    const config = { displaylogo: false, modeBarButtons: buttons, showTips: false };
    if (layout.xaxis.type === "log" && this.frame.offsetWidth < NARROW_PX) layout.xaxis.nticks = 3;
    // A style sheet can fit a chart to the window.
    layout.height = this.frame.clientHeight || layout.height;
    if (layout.height < LOW_PX) {
      [layout.font.size, layout.yaxis.nticks] = [12, 3];
      layout.yaxis.title.text = layout.yaxis.title.text.replace(" (white = 1)", "");
    }
    // A finger that is dragged over a plot means to scroll the page.
    if (byTouch.matches) layout.dragmode = false;
    await Plotly.react(this.plot, data, layout, config);
    this.mark.measure();
    this.noteSize();
    if (this.drawn) return;
    this.drawn = true;
    new ResizeObserver(async () => {
      if (!this.frame.offsetWidth) return;
      // As when a phone is turned upright.
      if (this.crowding !== this.last.crowding) await this.draw(this.last.figure);
      Plotly.Plots.resize(this.plot);
    }).observe(this.frame);
    this.plot.on("plotly_afterplot", () => (this.mark.measure(), this.noteSize()));
    this.plot.on("plotly_click", ({ points: [point] }) => {
      if (typeof point.customdata === "number") this.send("clicked", point.customdata);
    });
  }

  // Printing does not wait for a chart to be drawn again, so print.css scales it as it is.
  noteSize() {
    const { width, height } = this.plot._fullLayout;
    const sizes = { "drawn-width": `${width}px`, "drawn-height": `${height}px`, "print-zoom": Math.min(1, PAPER_PX / width) };
    for (const [name, value] of Object.entries(sizes)) this.frame.style.setProperty(`--${name}`, value);
  }
}

export default mounted(Chart);
