// Shrinking with a proper average. A canvas samples instead, which turns fine noise into a lattice.

// By bitmap, its latest shrunken copy.
const copies = new WeakMap();

// Shrink the rows of RGBA values to `length` with a tent filter, and transpose the result.
function pass(source, width, height, length, target) {
  const ratio = width / length;
  for (let x = 0; x < length; x++) {
    const centre = (x + 0.5) * ratio - 0.5;
    const first = Math.max(Math.ceil(centre - ratio), 0);
    const count = Math.min(Math.floor(centre + ratio), width - 1) - first + 1;
    const tent = Float32Array.from({ length: count }, (_, n) => Math.max(1 - Math.abs(first + n - centre) / ratio, 1e-6));
    const total = tent.reduce((a, b) => a + b);
    for (let y = 0, to = 4 * x * height; y < height; y++) {
      let [red, green, blue] = [0, 0, 0];
      for (let n = 0, from = 4 * (y * width + first); n < count; n++, from += 4) {
        red += tent[n] * source[from];
        green += tent[n] * source[from + 1];
        blue += tent[n] * source[from + 2];
      }
      target[to++] = red / total;
      target[to++] = green / total;
      target[to++] = blue / total;
      target[to++] = 255;
    }
  }
  return target;
}

export function shrunk(bitmap, scale) {
  const { width, height } = bitmap;
  const [w, h] = [width, height].map((side) => Math.max(Math.round(side * scale), 1));
  if (w >= width || h >= height) return bitmap;
  if (copies.get(bitmap)?.width === w) return copies.get(bitmap);
  const pen = new OffscreenCanvas(width, height).getContext("2d", { willReadFrequently: true });
  pen.drawImage(bitmap, 0, 0);
  const turned = pass(pen.getImageData(0, 0, width, height).data, width, height, w, new Uint8ClampedArray(4 * w * height));
  const copy = new OffscreenCanvas(w, h);
  copy.getContext("2d").putImageData(new ImageData(pass(turned, height, w, h, new Uint8ClampedArray(4 * w * h)), w, h), 0, 0);
  copies.set(bitmap, copy);
  return copy;
}
