// What is drawn over a picture. Places are fractions of it, as x and y in turn.

const COLOUR = "#ffb000";

export function outline(pen) {
  for (const [colour, width] of [["#000a", 4], [COLOUR, 2]]) {
    pen.strokeStyle = colour;
    pen.lineWidth = width;
    pen.stroke();
  }
}

function drawShades(pen, shades, left, top, cell) {
  pen.fillStyle = "#000b";
  pen.fillRect(left, top, cell * shades.length, cell * shades.length);
  pen.fillStyle = COLOUR;
  shades.forEach((row, y) =>
    [...row].forEach((shade, x) => {
      pen.globalAlpha = shade / 9;
      if (shade > 0) pen.fillRect(left + x * cell, top + y * cell, cell + 0.4, cell + 0.4);
    }),
  );
  pen.globalAlpha = 1;
}

// Dabs are x, y and a radius, which is negative for an eraser's. They are laid on a sheet of their
// own, so that they can be erased, and do not darken where they overlap.
function drawPaint(pen, dabs, { left, top, w, h }) {
  const sheet = new OffscreenCanvas(pen.canvas.width, pen.canvas.height).getContext("2d");
  sheet.setTransform(pen.getTransform());
  sheet.fillStyle = COLOUR;
  for (let n = 0; n < dabs.length; n += 3) {
    sheet.globalCompositeOperation = dabs[n + 2] < 0 ? "destination-out" : "source-over";
    sheet.beginPath();
    sheet.arc(left + dabs[n] * w, top + dabs[n + 1] * h, Math.abs(dabs[n + 2]) * Math.max(w, h), 0, 7);
    sheet.fill();
  }
  pen.save();
  pen.resetTransform();
  pen.globalAlpha = 0.4;
  pen.drawImage(sheet.canvas, 0, 0);
  pen.restore();
}

// A stroke that the server has yet to answer.
export function drawStroke(pen, { at, brush }, { left, top, w, h }) {
  pen.save();
  const lineWidth = 2 * Math.abs(brush) * Math.max(w, h);
  Object.assign(pen, { lineWidth, lineCap: "round", lineJoin: "round", strokeStyle: brush < 0 ? "#0008" : `${COLOUR}66` });
  pen.beginPath();
  // A line of no length is not drawn at all.
  pen.moveTo(left + at[0] * w + 0.1, top + at[1] * h);
  for (let n = 0; n < at.length; n += 2) pen.lineTo(left + at[n] * w, top + at[n + 1] * h);
  pen.stroke();
  pen.restore();
}

export function drawTip(pen, [x, y], brush, { left, top, w, h }) {
  pen.beginPath();
  pen.arc(left + x * w, top + y * h, Math.abs(brush) * Math.max(w, h), 0, 7);
  outline(pen);
}

export function drawMark(pen, { shape, at: fractions, label, shades }, { left, top, w, h, width }) {
  if (shape === "paint") return drawPaint(pen, fractions, { left, top, w, h });
  const at = fractions.map((v, n) => (n % 2 ? top + v * h : left + v * w));
  const [x0, y0, x1, y1] = at;
  pen.beginPath();
  if (shape === "kernel") return drawShades(pen, shades, x0, y0, (x1 - x0) / shades.length);
  if (shape === "ellipse") pen.ellipse((x0 + x1) / 2, (y0 + y1) / 2, (x1 - x0) / 2, (y1 - y0) / 2, 0, 0, 7);
  else if (shape === "box") pen.rect(x0, y0, x1 - x0, y1 - y0);
  else for (let n = 0; n < at.length; n += 2) pen.lineTo(at[n], at[n + 1]);
  outline(pen);
  pen.font = "bold 16px sans-serif";
  pen.fillStyle = COLOUR;
  const words = [label, Math.min(x1 + 4, width - 16), (y0 + y1) / 2 + 5];
  Object.assign(pen, { strokeStyle: "#000a", lineWidth: 3 });
  if (label) pen.strokeText(...words), pen.fillText(...words);
}

export function drawCross(pen, [x, y], place) {
  const [across, down] = [14 / place.w, 14 / place.h];
  drawMark(pen, { shape: "line", at: [x - across, y, x + across, y] }, place);
  drawMark(pen, { shape: "line", at: [x, y - down, x, y + down] }, place);
}
