// One canvas of the viewer. Positions are fractions of the image, so all panels share one view.

import { clamp, make, setText, SLOP } from "./dom.js";
import { drawLegend } from "./legend.js";
import { shrunk } from "./shrink.js";

const KEYS = "+ and − zoom, arrows pan, 0 fits";
const MARK = "#ffb000";
const MOST_PIXEL_SIZE = 64;
const HANDLE_REACH = 24;

export class Panel {
  constructor(viewer) {
    this.viewer = viewer;
    this.pointers = new Map();
    this.canvas = make("canvas", {
      role: "img", "aria-description": KEYS,
      onfocus: () => this.canvas.matches(":focus-visible") && setText(viewer.readout, KEYS),
      onwheel: (event) => this.wheel(event),
      onkeydown: (event) => this.key(event),
      ondblclick: () => viewer.look(1),
      onpointerdown: (event) => this.press(event),
      onpointermove: (event) => this.move(event),
      onpointerup: (event) => this.lift(event),
      onpointercancel: (event) => this.pointers.delete(event.pointerId),
    });
    this.title = make("b");
    this.note = make("span");
    this.root = make("figure", {}, make("figcaption", {}, this.title, this.note), this.canvas);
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
    const { left, top, w, h, scale, width, height } = this.placement();
    const [canvas, density] = [this.canvas, devicePixelRatio];
    const size = [Math.round(width * density), Math.round(height * density)];
    if (canvas.width !== size[0] || canvas.height !== size[1]) [canvas.width, canvas.height] = size;
    const pen = canvas.getContext("2d");
    pen.setTransform(size[0] / width, 0, 0, size[1] / height, 0, 0);
    pen.clearRect(0, 0, width, height);
    pen.imageSmoothingEnabled = scale * density < 2 && !this.blocky;
    pen.imageSmoothingQuality = scale * density < 0.5 ? "high" : "low";
    // Averaging takes a few milliseconds, which a picture in motion cannot spare.
    this.rough = this.viewer.blending || this.pointers.size > 1;
    const paint = ({ bitmap, over, draft }) => {
      pen.drawImage(this.rough || draft || this.blocky ? bitmap : shrunk(bitmap, scale * density), left, top, w, h);
      if (!over || over === bitmap) return;
      pen.globalAlpha = this.viewer.share;
      pen.drawImage(over, left, top, w, h);
      pen.globalAlpha = 1;
    };
    paint(this);
    if (this.before) this.drawWipe(pen, () => paint(this.before), width * this.viewer.split, height);
    if (this.scale) drawLegend(pen, this.placement(), this.scale);
    for (const mark of this.sketch ? [this.sketch] : this.marks) {
      const at = mark.at.map((v, n) => (n % 2 ? top + v * h : left + v * w));
      const [x0, y0, x1, y1] = at;
      pen.beginPath();
      if (mark.shape === "ellipse") pen.ellipse((x0 + x1) / 2, (y0 + y1) / 2, (x1 - x0) / 2, (y1 - y0) / 2, 0, 0, 7);
      else if (mark.shape === "box") pen.rect(x0, y0, x1 - x0, y1 - y0);
      else for (let n = 0; n < at.length; n += 2) pen.lineTo(at[n], at[n + 1]);
      outline(pen);
      pen.font = "bold 16px sans-serif";
      pen.fillStyle = MARK;
      if (mark.label) pen.fillText(mark.label, Math.min(x1 + 4, width - 16), (y0 + y1) / 2 + 5);
    }
    canvas.style.touchAction = this.viewer.view.zoom > 1 || this.viewer.picking ? "none" : "pan-y";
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
    const most = Math.max(1, MOST_PIXEL_SIZE / this.placement(1).scale);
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
    const moves = {
      "+": [1.5], "=": [1.5], "-": [1 / 1.5], 0: [0],
      ArrowLeft: [1, 40], ArrowRight: [1, -40], ArrowUp: [1, 0, 40], ArrowDown: [1, 0, -40],
    };
    if (!moves[event.key] || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    const [factor, dx, dy] = moves[event.key];
    this.steer(factor, null, dx, dy);
  }

  press(event) {
    this.canvas.setPointerCapture(event.pointerId);
    this.pointers.set(event.pointerId, [event.offsetX, event.offsetY]);
    const fromSplit = Math.abs(event.offsetX - this.viewer.split * this.canvas.clientWidth);
    // The wipe's handle wins over drawing.
    const onHandle = this.before && fromSplit < HANDLE_REACH;
    const shape = this.pointers.size === 1 && !onHandle && this.viewer.picking;
    this.sketch = shape && { shape, at: [...this.fraction(event), ...this.fraction(event)] };
    this.wiping = this.before && !shape && (this.viewer.view.zoom === 1 || onHandle);
    // A finger may yet turn out to be scrolling the page.
    this.unsure = event.pointerType === "touch" && event.offsetX;
    this.move(event);
  }

  move(event) {
    const [last, now] = [this.pointers.get(event.pointerId), [event.offsetX, event.offsetY]];
    if (!last) return this.viewer.inspect(this, this.fraction(event));
    this.pointers.set(event.pointerId, now);
    const other = [...this.pointers.values()].find((point) => point !== now);
    if (other) {
      const apart = ([x, y]) => Math.max(Math.hypot(x - other[0], y - other[1]), 1);
      this.steer(apart(now) / apart(last), other);
    } else if (this.sketch) {
      this.sketch.at.splice(this.sketch.shape === "path" ? Infinity : 2, 2, ...this.fraction(event));
      this.draw();
    } else if (this.wiping) {
      if (this.unsure && Math.abs(now[0] - this.unsure) > SLOP) this.unsure = false;
      if (!this.unsure) this.viewer.wipeTo(now[0] / this.canvas.clientWidth);
    } else this.steer(1, null, now[0] - last[0], now[1] - last[1]);
  }

  lift(event) {
    const pinched = this.pointers.size > 1;
    this.pointers.delete(event.pointerId);
    if (pinched) this.draw();
    if (this.sketch) this.viewer.send("picked", this.sketch.at);
    this.sketch = null;
  }
}

function outline(pen) {
  for (const [colour, width] of [["#000a", 4], [MARK, 2]]) {
    pen.strokeStyle = colour;
    pen.lineWidth = width;
    pen.stroke();
  }
}
