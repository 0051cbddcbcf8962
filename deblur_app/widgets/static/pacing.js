// How slider values reach the server: one request in flight, then the newest value. Sending every
// value would cancel each run in turn and show no frames at all.

// A run that is slow, or fails, is replaced after this long.
const PATIENCE_MS = 500;

const waiting = new Set();
let timer = null;
// The viewer that takes frames by the direct line (see live.py), its token, and whether they are quick.
let line = null;

function next() {
  const [send] = waiting;
  clearTimeout(timer);
  timer = null;
  if (!send) return;
  waiting.delete(send);
  timer = setTimeout(next, PATIENCE_MS);
  send();
}

export function whenFree(send) {
  waiting.add(send);
  if (timer === null) next();
}

export function frameArrived(viewer, { token, quick }) {
  if (token) line = { viewer, token, quick };
  next();
}

export const openLine = () => (line?.viewer.root.isConnected ? line : null);

// Returns whether the direct line took the changes and showed their frame.
export async function sendDirectly(changes, live, brief) {
  if (!openLine()?.quick) return false;
  const { viewer, token } = line;
  const request = { method: "POST", body: JSON.stringify({ token, changes, live, brief }) };
  const reply = await fetch(new URL("live", import.meta.url), request).catch(() => null);
  if (reply?.status === 200) await viewer.update(await reply.arrayBuffer());
  else line.quick = false;
  return reply?.status === 200;
}
