// A Plotly chart that is updated in place, so it keeps its zoom and never holds up the picture.

import { byTouch, make, mounted } from "./dom.js";
import { Mark } from "./current.js";

// A chart waits this long after a change, so a dragged slider's frames come first.
const SETTLE_MS = 120;
// A chart lower than this has room only for smaller type and fewer ticks.
const LOW_PX = 225;

const plotly = new Promise((resolve) => {
  const src = new URL("plotly.js", import.meta.url);
  // Parsing it takes a while, so the images get a head start.
  setTimeout(() => document.head.append(make("script", { src, onload: () => resolve(window.Plotly) })), 50);
});

class Chart {
  plot = make("div");
  mark = new Mark(this.plot);
  root = make("div", { class: "chart", role: "figure" }, this.plot, this.mark.root);

  update(figure) {
    this.root.style.height = `${figure.layout.height}px`;
    this.root.setAttribute("aria-label", figure.alt);
    if (this.mark.current && figure.current) this.mark.current.value = figure.current.value;
    this.mark.place();
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.draw(figure), this.drawn ? SETTLE_MS : 0);
  }

  async draw({ data, layout, current }) {
    const Plotly = await plotly;
    const buttons = [["resetScale2d"]];
    const config = { displaylogo: false, modeBarButtons: buttons, showTips: false };
    // Plotly lets a log axis's labels overlap, so a narrow chart gets only the decades.
    if (layout.xaxis.type === "log" && this.root.offsetWidth < 520) layout.xaxis.nticks = 3;
    // A style sheet can fit a chart to the window.
    layout.height = this.root.clientHeight || layout.height;
    if (layout.height < LOW_PX) [layout.font.size, layout.yaxis.nticks] = [12, 3];
    // A finger that is dragged over a plot means to scroll the page.
    if (byTouch.matches) layout.dragmode = false;
    await Plotly.react(this.plot, data, layout, config);
    this.mark.measure(current);
    if (this.drawn) return;
    this.drawn = true;
    new ResizeObserver(() => this.root.offsetWidth && Plotly.Plots.resize(this.plot)).observe(this.root);
    this.plot.on("plotly_afterplot", () => this.mark.measure());
    this.plot.on("plotly_click", ({ points: [point] }) => {
      if (typeof point.customdata === "number") this.send("clicked", point.customdata);
    });
  }
}

export default mounted(Chart);
