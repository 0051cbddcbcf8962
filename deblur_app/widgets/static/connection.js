// Knowing that the server has heard all that the visitor has done so far (see returning.py).

const STATE = "data-test-connection-state";
const app = document.querySelector(`[${STATE}]`);
const waiting = [];
// What sends a stamp to the server, and the last stamp that it sent.
let say, stamp;
// A phone drops a hidden page's connection, and the page does not know until it next uses it.
let isInDoubt = false;

const isConnected = () => app.getAttribute(STATE) === "CONNECTED";

export const isSound = () => isConnected() && !isInDoubt && !waiting.length;

// Resolves once the server has answered, however often the connection is lost before that.
export function roundTrip() {
  stamp = Math.random();
  if (isConnected()) say(stamp);
  return new Promise((resolve) => waiting.push(resolve));
}

export function speakBy(send) {
  say = send;
}

export function answered(heard) {
  if (heard !== stamp) return;
  isInDoubt = document.hidden;
  for (const resolve of waiting.splice(0)) resolve();
}

// Streamlit reconnects without a word, even to a server that no longer knows the page.
new MutationObserver(() => isConnected() && roundTrip()).observe(app, { attributeFilter: [STATE] });
document.addEventListener("visibilitychange", () => (isInDoubt ||= document.hidden));
