// What is drawn over a picture. Places are fractions of it, as x and y in turn.

const COLOUR = "#ffb000";
// Each brush's radius as a share of the picture's longer side. The core has them too, in
// restoration/part.py and estimation/regions/thing.py.
export const BRUSHES = { paint: 0.04, brush: 0.02, erase: 0.02 };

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

export function drawMark(pen, { shape, at: fractions, label, shades }, { left, top, w, h, width }) {
  const at = fractions.map((v, n) => (n % 2 ? top + v * h : left + v * w));
  const [x0, y0, x1, y1] = at;
  pen.beginPath();
  if (shape in BRUSHES) {
    const radius = BRUSHES[shape] * Math.max(w, h);
    for (let n = 0; n < at.length; n += 2) pen.moveTo(at[n] + radius, at[n + 1]), pen.arc(at[n], at[n + 1], radius, 0, 7);
    pen.fillStyle = shape === "erase" ? "#0008" : `${COLOUR}60`;
    return pen.fill();
  }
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
