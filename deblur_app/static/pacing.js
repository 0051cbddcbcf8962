// One request in flight, then the newest value. Sending every value would cancel each run in turn
// and show no frames at all.

// A run that is slow, or fails, is replaced after this long.
const PATIENCE_MS = 500;

const waiting = new Set();
let timer = null;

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

export const frameArrived = next;
