// Sliders that send while they are dragged, on a linear or a log scale.

import { clamp, make, mounted, setText } from "./dom.js";
import { sendDirectly, whenFree } from "./pacing.js";

const LOG_STEPS = 160;
// After frames by the direct line, the rest of the page catches up once a slider has rested this long.
const REST_MS = 250;
// During a drag, the slow metrics are brought up to date this often.
const FULL_MS = 300;

class Slider {
  constructor(spec, moved) {
    this.spec = spec;
    this.held = false;
    const steps = spec.log ? LOG_STEPS : Math.round((spec.high - spec.low) / spec.step);
    const offer = (value) => {
      this.warn(false);
      this.show(value);
      moved(spec.name, value, this.held);
    };
    const release = () => {
      if (!this.held) return;
      this.held = false;
      if (this.dragged) offer(this.value);
    };
    this.range = make("input", {
      type: "range", min: 0, max: steps, "aria-label": spec.label, "aria-description": spec.help,
      onpointerdown: () => ([this.held, this.dragged] = [true, false]),
      onpointerup: release, onpointercancel: release, onchange: release, onblur: release,
      oninput: () => {
        this.dragged = true;
        let place = Number(this.range.value);
        // Near the low end of a log scale of whole numbers, several places give one value.
        const way = Math.sign(place - this.place);
        while (!this.held && way && place > 0 && place < steps && this.at(place) === this.value) {
          place += way;
        }
        offer(this.at(place));
      },
    });
    this.box = make("input", {
      type: "text", inputmode: "decimal", "aria-label": `Type a value for ${spec.label}`,
      oninput: () => (this.typing = true),
      onblur: () => (this.typing = false),
      onchange: () => {
        const typed = this.box.value.trim().replace(",", ".");
        this.typing = false;
        this.warn(!(typed && typed >= spec.low && typed <= spec.high));
        // The server judges what was typed, and explains if it is out of range.
        moved(spec.name, typed, false);
      },
    });
    const label = make("span", {}, spec.label);
    this.help = make("small", {}, spec.help);
    this.root = make("div", { class: "slider" }, label, this.range, this.box, this.help);
  }

  warn(isWrong) {
    const { low, high, help } = this.spec;
    this.box.setAttribute("aria-invalid", isWrong);
    setText(this.help, isWrong ? `Type a number from ${low} to ${Number(high.toPrecision(6))}.` : help);
  }

  at(place) {
    const { low, high, step, log } = this.spec;
    const value = log ? low * (high / low) ** (place / LOG_STEPS) : low + place * step;
    return clamp(step === 1 ? Math.round(value) : Number(value.toPrecision(log ? 3 : 6)), low, high);
  }

  show(value) {
    const { low, high, step, log } = this.spec;
    const place = log ? (LOG_STEPS * Math.log(value / low)) / Math.log(high / low) : (value - low) / step;
    if (!this.held) this.range.value = Math.round(Math.max(place, 0));
    [this.value, this.place] = [value, Number(this.range.value)];
    const rounded = step === 1 ? value : Number(value.toPrecision(3));
    const text = rounded && Math.abs(rounded) < 1e-4 ? rounded.toExponential() : String(rounded);
    this.range.setAttribute("aria-valuetext", text);
    if (!this.typing) this.box.value = text;
  }
}

class Sliders {
  root = make("div", { class: "sliders" });
  sliders = [];
  changes = {};
  fullAt = 0;

  flush = async () => {
    const { changes, live } = this;
    const stamp = (this.stamp = Math.random());
    this.changes = {};
    const typed = Object.values(changes).some((value) => typeof value === "string");
    // A brief frame leaves out the slow metrics, so a full one always follows in time.
    const brief = (this.wasBrief = live ? performance.now() < this.fullAt + FULL_MS : !this.wasBrief);
    if (typed || !(await sendDirectly(changes, live, brief))) {
      this.wasBrief = false;
      return this.send("moved", { changes, live, stamp });
    }
    if (!brief) this.fullAt = performance.now();
    if (stamp !== this.stamp || Object.keys(this.changes).length) return;
    if (brief) this.resting = setTimeout(() => whenFree(this.flush), live ? FULL_MS + 10 : 0);
    else if (!live) this.resting = setTimeout(() => this.send("moved", { changes: {}, live, stamp }), REST_MS);
  };

  moved = (name, value, live) => {
    clearTimeout(this.resting);
    this.changes[name] = value;
    this.live = live;
    whenFree(this.flush);
  };

  update({ sliders, stamp }) {
    const layout = JSON.stringify(sliders.map(({ value, ...rest }) => rest));
    const rebuilt = layout !== this.layout;
    if (rebuilt) {
      this.layout = layout;
      this.sliders = sliders.map((spec) => new Slider(spec, this.moved));
      this.root.replaceChildren(...this.sliders.map((slider) => slider.root));
    }
    // Values from a run that started before the latest move would pull the thumb back.
    const current = (!this.stamp || stamp === this.stamp) && !Object.keys(this.changes).length;
    this.sliders.forEach((slider, index) => {
      if (rebuilt || (current && !slider.held)) slider.show(sliders[index].value);
    });
  }
}

export default mounted(Sliders);
