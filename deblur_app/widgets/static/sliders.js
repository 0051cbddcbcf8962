// Sliders that send while they are dragged, on a linear or a log scale.

import { clamp, make, mounted, setText } from "./dom.js";
import { grip } from "./grip.js";
import { dropLadder, fetchLadder, pauseLadder, showFromLadder } from "./ladder.js";
import { showValue } from "./current.js";
import { openLine, sendDirectly, whenFree } from "./pacing.js";

const LOG_STEPS = 160;
// After frames by the direct line, the rest of the page catches up once a slider has rested this long.
const REST_MS = 250;
// During a drag, the slow metrics are brought up to date this often.
const FULL_MS = 300;
// A pointer that stays this long is not just passing, and a thumb that does has come to rest.
const LINGER_MS = 150;

class Slider {
  constructor(spec, moved) {
    this.spec = spec;
    this.held = false;
    const steps = spec.log ? LOG_STEPS : Math.round((spec.high - spec.low) / spec.step);
    const place = () => this.range.value / steps;
    const offer = (value) => {
      this.warn(false);
      this.show(value);
      this.drafted = this.held && showFromLadder(this.ladder, place());
      if (this.drafted) showValue(spec.name, value);
      moved(this, value, this.held, this.drafted);
    };
    // The thumb can get to a place before the ladder does.
    const catchUp = () => {
      if (this.held && this.dragged && !this.drafted && showFromLadder(this.ladder, place())) offer(this.value);
    };
    const approach = () => {
      clearTimeout(this.nearing);
      const valueAt = (share) => this.at(spec.log ? share * steps : Math.round(share * steps));
      if (this.ladder) fetchLadder(this.ladder, spec.name, valueAt, place(), catchUp);
    };
    const leave = () => {
      clearTimeout(this.nearing);
      if (this.ladder && !this.held) pauseLadder();
    };
    const press = () => {
      [this.held, this.dragged] = [true, false];
      approach();
    };
    const release = () => {
      if (!this.held) return;
      this.held = false;
      if (this.dragged) offer(this.value);
    };
    this.range = make("input", {
      type: "range", min: 0, max: steps, "aria-label": spec.label, "aria-description": spec.help,
      onpointerdown: press, onpointerup: release, onpointercancel: release, onchange: release, onblur: release,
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
    // Typing that ends on the text that was there makes no change, and the value may have moved on.
    const stopTyping = () => {
      if (!this.typing) return;
      this.typing = false;
      this.show(this.value);
    };
    this.box = make("input", {
      type: "text", inputmode: "decimal", "aria-label": `Type a value for ${spec.label}`,
      oninput: () => (this.typing = true),
      onblur: stopTyping,
      onkeyup: ({ key }) => key === "Enter" && stopTyping(),
      onchange: () => {
        const typed = this.box.value.trim().replace(",", ".");
        this.typing = false;
        this.warn(!(typed && typed >= spec.low && typed <= spec.high));
        // The server judges what was typed, and explains if it is out of range.
        moved(this, typed, false);
      },
    });
    this.range.disabled = this.box.disabled = spec.disabled;
    const label = make("span", {}, spec.label);
    this.help = make("small", {}, spec.help);
    const track = make("div", { class: "track" }, this.range, grip(this.range, press, release));
    const onpointerenter = () => (this.nearing = setTimeout(approach, LINGER_MS));
    const events = { onpointerenter, onpointerleave: leave };
    this.root = make("div", { class: "slider", ...events }, label, track, this.box, this.help);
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
    if (this.drafted) return;
    const { changes, live } = this;
    const stamp = (this.stamp = Math.random());
    this.changes = {};
    openLine()?.viewer.stopBlending();
    const typed = Object.values(changes).some((value) => typeof value === "string");
    // A brief frame leaves out the slow metrics, so a full one always follows in time.
    const brief = (this.wasBrief = live ? performance.now() < this.fullAt + FULL_MS : !this.wasBrief);
    if (typed || !(await sendDirectly(changes, live, brief))) {
      this.wasBrief = false;
      return this.send("moved", { changes, live, stamp });
    }
    if (!openLine()?.viewer.blending) Object.entries(changes).forEach((change) => showValue(...change));
    if (!brief) this.fullAt = performance.now();
    if (stamp !== this.stamp || Object.keys(this.changes).length) return;
    if (brief) this.resting = setTimeout(() => whenFree(this.flush), live ? FULL_MS + 10 : 0);
    else if (!live) this.resting = setTimeout(() => this.send("moved", { changes: {}, live, stamp }), REST_MS);
  };

  moved = (slider, value, live, drafted) => {
    clearTimeout(this.resting);
    if (!slider.ladder) dropLadder();
    this.changes[slider.spec.name] = value;
    [this.live, this.drafted] = [live, drafted];
    // While the ladder has the picture, the server hears only of where the thumb rests.
    if (!drafted) return whenFree(this.flush);
    this.resting = setTimeout(() => {
      this.drafted = false;
      whenFree(this.flush);
    }, LINGER_MS);
  };

  update({ sliders, stamp }) {
    const layout = JSON.stringify(sliders.map(({ value, ladder, ...rest }) => rest));
    const rebuilt = layout !== this.layout;
    if (rebuilt) {
      this.layout = layout;
      this.sliders = sliders.map((spec) => new Slider(spec, this.moved));
      this.root.replaceChildren(...this.sliders.map((slider) => slider.root));
    }
    // Values from a run that started before the latest move would pull the thumb back.
    const current = (!this.stamp || stamp === this.stamp) && !Object.keys(this.changes).length;
    this.sliders.forEach((slider, index) => {
      const { name, value, ladder } = sliders[index];
      slider.ladder = ladder && `${name} ${ladder}`;
      if (!rebuilt && (!current || slider.held)) return;
      slider.show(value);
      showValue(name, undefined);
    });
  }
}

export default mounted(Sliders);
