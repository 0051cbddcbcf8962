// The mark of the current setting on a chart. It lies over the plot, since redrawing that is slow.

import { make } from "./dom.js";

// By setting, the value on show where a slider has got ahead of the page.
const ahead = new Map();
const marks = new Set();

export function showValue(setting, value) {
  if (value === undefined) ahead.delete(setting);
  else ahead.set(setting, value);
  for (const mark of marks) {
    if (!mark.chart.isConnected) marks.delete(mark);
    else if (mark.current?.setting === setting) mark.place();
  }
}

// Interpolate on the log scale of `values`, which rise.
function along(values, track, value) {
  const next = values.findIndex((one) => one >= value * (1 - 1e-9));
  if (next < 0 || (next === 0 && value < values[0] * (1 - 1e-9))) return NaN;
  const last = Math.max(next - 1, 0);
  const share = next ? Math.log(value / values[last]) / Math.log(values[next] / values[last]) : 0;
  return track[last] + share * (track[next] - track[last]);
}

export class Mark {
  root = make("div", { class: "mark", hidden: "" });

  constructor(chart) {
    this.chart = chart;
  }

  // The value comes straight from each update. Drawings of the plot can finish out of order.
  follow(current) {
    this.current = current;
    this.place();
  }

  // Call this whenever the plot has been drawn or zoomed.
  measure() {
    marks.add(this);
    const [whole, area] = [this.chart, this.chart.querySelector(".nsewdrag")].map((one) => one?.getBoundingClientRect());
    this.area = area && { left: area.left - whole.left, top: area.top - whole.top, width: area.width, height: area.height };
    this.place();
  }

  place() {
    const { current, area, root } = this;
    root.hidden = !current || !area;
    if (root.hidden) return;
    const value = ahead.get(current.setting) ?? current.value;
    const share = ({ type, range: [low, high] }, track) => {
      const at = track ? along(current.values, track, value) : value;
      return ((type === "log" ? Math.log10(at) : at) - low) / (high - low);
    };
    const { xaxis, yaxis } = this.chart.layout;
    const [x, y] = [share(xaxis, current.x), current.y ? share(yaxis, current.y) : 1];
    root.hidden = ![x, y].every((one) => one > -0.02 && one < 1.02);
    root.classList.toggle("point", Boolean(current.y));
    root.style.height = current.y ? "" : `${area.height}px`;
    root.style.translate = `${area.left + x * area.width}px ${area.top + (1 - y) * area.height}px`;
  }
}
