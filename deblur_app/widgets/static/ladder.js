// Drafts along one slider, fetched before they are needed and blended as it moves (see ladders.py).

import { unpack } from "./frames.js";
import { openLine } from "./pacing.js";

// The slider is cut into this many steps. Every fourth rung comes first, then every second.
const STEPS = 20;
// Rungs further apart than this share of the slider are too unlike to blend.
const WIDEST_GAP = 0.21;
// A busy server ends a ladder early, so the rest is asked for again. A slow method always ends it.
const MOST_SHORTFALLS = 3;

let ladder = null;

export function dropLadder() {
  ladder?.request.abort();
  ladder = null;
}

// The pointer has gone elsewhere, so whatever has not come yet is not worth the server's time.
export function pauseLadder() {
  ladder?.request.abort();
}

// `key` names the slider and all else that its pictures depend on. `valueAt` takes a fraction.
// `grown` is called whenever another rung can be shown.
export async function fetchLadder(key, name, valueAt, from, grown) {
  const line = openLine();
  if (!line) return;
  if (ladder?.key !== key) dropLadder();
  if (ladder && !ladder.request.signal.aborted) return;
  const own = (ladder = { rungs: [], shortfalls: 0, ...ladder, key, request: new AbortController() });
  if (own.shortfalls >= MOST_SHORTFALLS) return;
  const rank = (step) => (step % 4 ? (step % 2) + 1 : 0) + Math.abs(step / STEPS - from) / 2;
  const places = Array.from({ length: STEPS + 1 }, (_, step) => step)
    .sort((a, b) => rank(a) - rank(b))
    .map((step) => step / STEPS)
    .filter((place) => !own.rungs.some((rung) => rung.place === place));
  if (!places.length) return;
  const body = JSON.stringify({ token: line.token, name, values: places.map(valueAt) });
  try {
    const { signal } = own.request;
    const reply = await fetch(new URL("ladder", import.meta.url), { method: "POST", body, signal });
    for await (const bytes of messages(reply.body.getReader())) {
      const [place, [frame, decoding]] = [places.shift(), bytes.length ? unpack(bytes, true) : []];
      decoding?.then((bitmaps) => {
        own.rungs.push({ place, frame, bitmaps });
        grown();
      });
    }
  } catch {
    // Without a ladder, the slider asks the server for every frame.
  }
  if (!places.length || own.request.signal.aborted) return;
  own.shortfalls += 1;
  own.request.abort();
}

async function* messages(reader) {
  let bytes = new Uint8Array();
  for (let part = await reader.read(); !part.done; part = await reader.read()) {
    const joined = new Uint8Array(bytes.length + part.value.length);
    joined.set(bytes);
    joined.set(part.value, bytes.length);
    for (bytes = joined; bytes.length >= 4; ) {
      const end = 4 + new DataView(bytes.buffer, bytes.byteOffset).getUint32(0, true);
      if (bytes.length < end) break;
      yield bytes.subarray(4, end);
      bytes = bytes.subarray(end);
    }
  }
}

// Show the picture for a place on the slider, and return whether the ladder could.
export function showFromLadder(key, place) {
  if (ladder?.key !== key || !openLine()) return false;
  const rungs = ladder.rungs.sort((a, b) => a.place - b.place);
  const [low, high] = [rungs.findLast((rung) => rung.place <= place), rungs.find((rung) => rung.place >= place)];
  if (!low || !high || high.place - low.place > WIDEST_GAP) return false;
  if (low.frame.panels.length !== high.frame.panels.length) return false;
  const share = low === high ? 0 : (place - low.place) / (high.place - low.place);
  const mixed = (one, other, ...parts) =>
    one && { ...one, ...Object.fromEntries(parts.map((part) => [part, between(one[part], other[part], share)])) };
  const panels = low.frame.panels.map((panel, n) => ({
    ...mixed(panel, high.frame.panels[n], "note"),
    marks: (share < 0.5 ? low : high).frame.panels[n].marks,
  }));
  const figures = low.frame.figures.map((figure, n) => mixed(figure, high.frame.figures[n], "value", "beside"));
  openLine().viewer.blend({ ...low.frame, panels, figures }, low.bitmaps, high.bitmaps, share);
  return true;
}

const NUMBER = /-?\d+(?:,\d{3})*(?:\.\d+)?(?:e-?\d+)?( dB)?/g;

// Return the first text with each of its numbers moved towards the second's.
function between(first, second, share) {
  const others = [...second.matchAll(NUMBER)];
  if (first.replace(NUMBER, "") !== second.replace(NUMBER, "")) return share < 0.5 ? first : second;
  return first.replace(NUMBER, (text, unit) => {
    const [other] = others.shift();
    const [a, b] = [text, other].map((one) => parseFloat(one.replaceAll(",", "")));
    if (a === b) return text;
    const value = unit || a * b <= 0 ? a + share * (b - a) : a * (b / a) ** share;
    if (unit) return value.toFixed(2) + unit;
    const whole = Number.isInteger(a) && Number.isInteger(b) && Math.min(a, b) > 0;
    if (whole) return Math.round(value).toLocaleString("en");
    const rounded = Number(value.toPrecision(3));
    return rounded && Math.abs(rounded) < 1e-4 ? rounded.toExponential() : String(rounded);
  });
}
