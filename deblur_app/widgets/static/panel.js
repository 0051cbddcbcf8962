// One canvas of the viewer. Positions are fractions of the image, so all panels share one view.

import { clamp, make, setText, SLOP } from "./dom.js";
import { drawLegend } from "./legend.js";
import { drawCross, drawMark, drawStroke, drawTip, outline } from "./marks.js";
import { shrunk } from "./shrink.js";

const KEYS = "+ and − zoom, arrows pan, 0 fits";
// What Enter picks, from the corners of what is in view and the cross at its middle.
const atCross = (_, cross) => cross;
const BY_KEY = { point: atCross, thing: atCross, paint: atCross, box: (corners) => corners };
// A tap on a thing waits this long, in case it is half of a double click.
const DOUBLE_MS = 250;
// A finger that rests this long is holding the picture to compare.
const HOLD_MS = 300;
const MOST_PIXEL_SIZE = 64;
const HANDLE_REACH = 24;

export class Panel {
  constructor(viewer) {
    this.viewer = viewer;
    this.pointers = new Map();
    this.canvas = make("canvas", {
      role: "img", "aria-description": KEYS,
      onfocus: () => {
        if (this.canvas.matches(":focus-visible")) setText(viewer.readout, KEYS + (BY_KEY[viewer.picking] ? ", Enter picks" : ""));
        this.draw();
      },
      onblur: () => this.draw(),
      onwheel: (event) => this.wheel(event),
      onkeydown: (event) => this.key(event),
      ondblclick: () => {
        clearTimeout(this.tapping);
        viewer.look(1);
      },
      onpointerdown: (event) => this.press(event),
      onpointermove: (event) => this.move(event),
      onpointerup: (event) => this.lift(event),
      onpointercancel: (event) => {
        this.pointers.delete(event.pointerId);
        this.letGo();
        // The browser has taken the finger for scrolling.
        [this.sketch, this.tap] = [null, false];
        this.draw();
      },
      onpointerleave: () => this.hover(null),
      // A long press would otherwise open the browser's menu.
      oncontextmenu: (event) => this.holding && event.preventDefault(),
    });
    this.title = make("b");
    this.note = make("span");
    this.sides = [make("span"), make("span")];
    const sides = make("div", { class: "sides", "aria-hidden": "true" }, ...this.sides);
    this.root = make("figure", {}, make("figcaption", {}, this.title, this.note), this.canvas, sides);
    new ResizeObserver(() => this.draw()).observe(this.canvas);
  }

  // Where the image lies on the canvas, in CSS pixels.
  placement(zoom = this.viewer.view.zoom) {
    const [width, height] = [this.canvas.clientWidth, this.canvas.clientHeight];
    const scale = zoom * Math.min(width / this.bitmap.width, height / this.bitmap.height);
    const [w, h] = [scale * this.bitmap.width, scale * this.bitmap.height];
    const start = (room, size, centre) =>
      size <= room ? (room - size) / 2 : clamp(room / 2 - centre * size, room - size, 0);
    const { x, y } = this.viewer.view;
    return { left: start(width, w, x), top: start(height, h, y), w, h, scale, width, height };
  }

  draw() {
    if (!this.bitmap || !this.canvas.clientWidth) return;
    const { left, top, w, h, width, height } = this.placement();
    const [canvas, density] = [this.canvas, devicePixelRatio];
    const size = [Math.round(width * density), Math.round(height * density)];
    if (canvas.width !== size[0] || canvas.height !== size[1]) [canvas.width, canvas.height] = size;
    const pen = canvas.getContext("2d");
    pen.setTransform(size[0] / width, 0, 0, size[1] / height, 0, 0);
    pen.clearRect(0, 0, width, height);
    // Averaging takes a few milliseconds, which a picture in motion cannot spare.
    this.rough = this.viewer.blending || this.pointers.size > 1;
    const paint = ({ bitmap, over, draft, inset, at }) => {
      const [x0, y0, x1, y1] = at ?? [0, 0, 1, 1];
      let place = [left + x0 * w, top + y0 * h, (x1 - x0) * w, (y1 - y0) * h];
      // True pixels that straddled the screen's would be smeared.
      if (at) place = place.map((length) => Math.round(length * density) / density);
      const size = (density * place[2]) / bitmap.width;
      // Only true pixels are worth showing as squares.
      pen.imageSmoothingEnabled = !this.blocky && (size < 2 || (!at && this.viewer.frame.reduction > 1));
      pen.imageSmoothingQuality = size < 0.5 && !this.rough ? "high" : "low";
      pen.drawImage(this.rough || draft || this.blocky ? bitmap : shrunk(bitmap, size), ...place);
      if (over && over !== bitmap) {
        pen.globalAlpha = this.viewer.share;
        pen.drawImage(over, ...place);
        pen.globalAlpha = 1;
      }
      if (inset && this.viewer.view.zoom > 1) paint(inset);
    };
    paint(this);
    const { split, held, frame: { brush } } = this.viewer;
    if (this.before && held) paint(this.before);
    else if (this.before) this.drawWipe(pen, () => paint(this.before), width * split, height);
    this.sides[0].hidden = !this.before || (!held && split < 0.15);
    this.sides[1].hidden = !this.before || held || split > 0.85;
    if (this.scale) drawLegend(pen, this.placement(), this.scale);
    const drawn = this.sketch && !this.sketch.brush ? [this.sketch] : this.marks;
    for (const mark of drawn) drawMark(pen, mark, this.placement());
    for (const stroke of [this.laid, this.sketch]) if (stroke?.brush) drawStroke(pen, stroke, this.placement());
    const aim = BY_KEY[this.viewer.picking] && canvas.matches(":focus-visible") && this.cross();
    if (aim) drawCross(pen, aim, this.placement());
    if (brush && (this.pointed || aim)) drawTip(pen, this.pointed || aim, brush, this.placement());
    canvas.style.touchAction = this.viewer.view.zoom > 1 || this.viewer.fingerDraws ? "none" : "pan-y";
  }

  // A brush shows its size under the mouse.
  hover(at) {
    const was = this.pointed;
    this.pointed = this.viewer.picking === "paint" && at;
    if (was || this.pointed) this.draw();
  }

  letGo() {
    clearTimeout(this.holding);
    this.holding = null;
    this.viewer.hold(false);
  }

  drawWipe(pen, paintBefore, x, height) {
    pen.save();
    pen.beginPath();
    pen.rect(0, 0, x, height);
    pen.clip();
    paintBefore();
    pen.restore();
    pen.beginPath();
    pen.moveTo(x, 0);
    pen.lineTo(x, height);
    pen.moveTo(x + 9, height / 2);
    pen.arc(x, height / 2, 9, 0, 7);
    outline(pen);
  }

  // Zoom by a factor, keeping the image still under a point of the canvas, then shift it.
  steer(factor, point, dx = 0, dy = 0) {
    const old = this.placement();
    const [px, py] = point ?? [old.width / 2, old.height / 2];
    const most = Math.max(1, (MOST_PIXEL_SIZE * this.viewer.frame.reduction) / this.placement(1).scale);
    const zoom = clamp(this.viewer.view.zoom * factor, 1, most);
    const { w, h } = this.placement(zoom);
    this.viewer.look(
      zoom,
      (px - old.left) / old.w + (old.width / 2 - px - dx) / w,
      (py - old.top) / old.h + (old.height / 2 - py - dy) / h,
    );
  }

  fraction({ offsetX, offsetY }) {
    const { left, top, w, h } = this.placement();
    return [clamp((offsetX - left) / w, 0, 1), clamp((offsetY - top) / h, 0, 1)];
  }

  wheel(event) {
    // With nothing to zoom out of, the wheel scrolls the page.
    if (event.deltaY >= 0 && this.viewer.view.zoom === 1) return;
    event.preventDefault();
    this.steer(Math.exp(-clamp(event.deltaY, -150, 150) / 300), [event.offsetX, event.offsetY]);
  }

  key(event) {
    if (event.key === "Enter" && BY_KEY[this.viewer.picking]) {
      const { width, height } = this.placement();
      const corners = [[0, 0], [width, height]].flatMap(([offsetX, offsetY]) => this.fraction({ offsetX, offsetY }));
      return this.viewer.send("picked", BY_KEY[this.viewer.picking](corners, this.cross()));
    }
    const moves = {
      "+": [1.5], "=": [1.5], "-": [1 / 1.5], 0: [0],
      ArrowLeft: [1, 40], ArrowRight: [1, -40], ArrowUp: [1, 0, 40], ArrowDown: [1, 0, -40],
    };
    if (!moves[event.key] || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    const [factor, dx = 0, dy = 0] = moves[event.key];
    if (!BY_KEY[this.viewer.picking]) return this.steer(factor, null, dx, dy);
    // The view stops at the picture's edge, but the cross that it follows can go right up to it.
    const [[x, y], { w, h }] = [this.cross(), this.placement()];
    this.viewer.look(Math.max(this.viewer.view.zoom * factor, 1), x - dx / w / 2, y - dy / h / 2);
  }

  cross() {
    return [this.viewer.view.x, this.viewer.view.y];
  }

  press(event) {
    this.canvas.setPointerCapture(event.pointerId);
    this.pointers.set(event.pointerId, [event.offsetX, event.offsetY]);
    const fromSplit = Math.abs(event.offsetX - this.viewer.split * this.canvas.clientWidth);
    // The wipe's handle wins over drawing.
    const onHandle = this.before && fromSplit < HANDLE_REACH;
    const isThing = this.pointers.size === 1 && this.viewer.picking === "thing";
    // A finger draws a line only when asked to, since it is also how one scrolls, wipes and pans.
    const isIdle = event.pointerType === "touch" && this.viewer.picking === "line" && !this.viewer.fingerDraws;
    const shape = this.pointers.size === 1 && !onHandle && !isThing && !isIdle && this.viewer.picking;
    this.tap = (isThing || shape === "point" || (isIdle && !this.viewer.frame.alone)) && [event.offsetX, event.offsetY];
    this.sketch = shape && !this.tap && { shape, brush: this.viewer.frame.brush, at: [...this.fraction(event), ...this.fraction(event)] };
    this.wiping = this.before && !shape && (this.viewer.view.zoom === 1 || onHandle);
    // A finger may yet turn out to be scrolling the page, and any press to be a tap.
    this.unsure = (isThing || event.pointerType === "touch") && event.offsetX;
    this.letGo();
    this.pointed = null;
    if (this.viewer.frame.alone && this.before && !shape && event.pointerType === "touch" && this.pointers.size === 1) {
      this.rested = [event.offsetX, event.offsetY];
      this.holding = setTimeout(() => {
        this.tap = this.wiping = false;
        this.viewer.hold(true);
      }, HOLD_MS);
    }
    this.move(event);
  }

  move(event) {
    const [last, now] = [this.pointers.get(event.pointerId), [event.offsetX, event.offsetY]];
    if (!last) return this.hover(this.fraction(event)), this.viewer.inspect(this, this.fraction(event));
    if (this.holding && !this.viewer.held && Math.hypot(now[0] - this.rested[0], now[1] - this.rested[1]) > SLOP) this.letGo();
    this.pointers.set(event.pointerId, now);
    const other = [...this.pointers.values()].find((point) => point !== now);
    if (other) {
      const apart = ([x, y]) => Math.max(Math.hypot(x - other[0], y - other[1]), 1);
      this.steer(apart(now) / apart(last), other);
    } else if (this.sketch) {
      this.sketch.at.splice(["path", "paint"].includes(this.sketch.shape) ? Infinity : 2, 2, ...this.fraction(event));
      this.draw();
    } else if (this.wiping) {
      if (this.unsure && Math.abs(now[0] - this.unsure) > SLOP) this.unsure = false;
      if (!this.unsure) this.viewer.wipeTo(now[0] / this.canvas.clientWidth);
    } else this.steer(1, null, now[0] - last[0], now[1] - last[1]);
  }

  lift(event) {
    const pinched = this.pointers.size > 1;
    this.pointers.delete(event.pointerId);
    this.letGo();
    // The finger that is left after a pinch pans.
    if (pinched) (this.wiping = false), this.draw();
    if (this.tap && Math.hypot(event.offsetX - this.tap[0], event.offsetY - this.tap[1]) < SLOP) {
      const at = this.fraction(event);
      clearTimeout(this.tapping);
      // A line of no length is a click, which some pages take.
      if (this.viewer.picking === "line") at.push(...at);
      this.tapping = setTimeout(() => this.viewer.send("picked", at), this.viewer.picking === "thing" ? DOUBLE_MS : 0);
    }
    if (this.sketch) this.viewer.send("picked", this.sketch.at);
    [this.laid, this.sketch] = [this.sketch, null];
    if (this.laid && this.viewer.mode === "draw") this.viewer.enter(null);
  }
}
