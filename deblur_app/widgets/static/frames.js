// Unpacking a viewer's message: a JSON header, then the images that the browser does not have yet.

// By viewer, the images of its latest frame. They outlive a change of page, as the server assumes.
const kept = new Map();
// A few older ones stay too, since frames come by two routes and can cross.
const SPARE = 4;

function decode(bytes, { type, width, height }) {
  if (type !== "raw") return createImageBitmap(new Blob([bytes], { type }));
  const pixels = new Uint32Array(width * height);
  const [step, green, blue] = bytes.length === pixels.length ? [1, 0, 0] : [3, 1, 2];
  for (let to = 0, from = 0; to < pixels.length; to++, from += step) {
    pixels[to] = 0xff000000 | (bytes[from + blue] << 16) | (bytes[from + green] << 8) | bytes[from];
  }
  return createImageBitmap(new ImageData(new Uint8ClampedArray(pixels.buffer), width, height));
}

// Returns the header, and a promise of each panel's bitmap, or null if one was never received.
// The images of a frame that is `aside`, as a ladder's are, do not join those that are kept.
export function unpack(data, aside = false) {
  const bytes = data instanceof Uint8Array ? data : new Uint8Array(data);
  let at = 4 + new DataView(bytes.buffer, bytes.byteOffset).getUint32(0, true);
  const frame = JSON.parse(new TextDecoder().decode(bytes.subarray(4, at)));
  const images = new Map(kept.get(frame.viewer));
  for (const image of frame.images) {
    images.set(image.id, decode(bytes.subarray(at, (at += image.length)), image));
  }
  const bitmaps = frame.panels.map(({ id }) => images.get(id));
  const current = new Set(frame.panels.map(({ id }) => id));
  const spare = [...images.keys()].filter((id) => !current.has(id));
  spare.slice(0, -SPARE).forEach((id) => images.delete(id));
  if (!aside) kept.set(frame.viewer, images);
  return [frame, bitmaps.every(Boolean) ? Promise.all(bitmaps) : null];
}
