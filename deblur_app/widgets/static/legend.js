// A colour bar, and a spectrum's axes in cycles a pixel.

const STEPS = [0.002, 0.005, 0.01, 0.02, 0.05, 0.1, 0.25, 0.5];
// Labels need about this many pixels each.
const LABEL_ROOM = 48;

export function drawLegend(pen, { left, top, w, h, width, height }, { colours, low, high, axes }) {
  const [x0, y0, x1, y1] = [Math.max(left, 0), Math.max(top, 0), Math.min(left + w, width), Math.min(top + h, height)];
  const write = (text, x, y, align) => {
    pen.textAlign = align;
    pen.strokeText(text, x, y);
    pen.fillText(text, x, y);
  };
  pen.save();
  Object.assign(pen, { font: "12px sans-serif", fillStyle: "#fff", strokeStyle: "#000c", lineWidth: 3, lineJoin: "round" });
  const step = STEPS.find((one) => one * Math.min(w, h) >= LABEL_ROOM) ?? 0.5;
  for (let n = -Math.floor(0.5 / step); axes && n * step <= 0.5; n++) {
    const text = String(Number((n * step).toFixed(3))).replace("-", "−");
    const [x, y] = [left + (0.5 + n * step) * w, top + (0.5 - n * step) * h];
    if (x > x0 + 16 && x < x1 - 16) pen.fillRect(x - 0.5, y1 - 4, 1, 4), write(text, x, y1 - 7, "center");
    if (y > y0 + 24 && y < y1 - 24) pen.fillRect(x0, y - 0.5, 4, 1), write(text, x0 + 6, y + 4, "left");
  }
  const [end, start] = [x1 - 10 - pen.measureText(high).width, x1 - 70 - pen.measureText(high).width];
  write(low, start - 4, y0 + 15, "right");
  write(high, end + 4, y0 + 15, "left");
  const ramp = pen.createLinearGradient(start, 0, end, 0);
  colours.forEach((colour, n) => ramp.addColorStop(n / (colours.length - 1), colour));
  Object.assign(pen, { fillStyle: ramp, strokeStyle: "#fff", lineWidth: 1 });
  pen.fillRect(start, y0 + 6, end - start, 9);
  pen.strokeRect(start, y0 + 6, end - start, 9);
  pen.restore();
}
