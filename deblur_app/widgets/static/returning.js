// Keeps the visit's token for this tab alone. It shows the token to the next visit (returning.py),
// and tells the server when the tab is closed or the visitor asks to be forgotten (forgetting.py).

import { answered, roundTrip, speakBy } from "./connection.js";
import { make, mounted, renewWidgets, setText } from "./dom.js";
import { boxesRenewed } from "./picking.js";
import "./typing.js";

// Several copies of the app can share a host, each under a path of its own.
const KEY = `visit ${new URL(".", import.meta.url).pathname}`;
const LEAVE = new URL("leave", import.meta.url);
// Kept in the token's place until the next page has loaded.
const FORGOTTEN = "forgotten";
const ENDS = "Takes your photos, keys and talk off the server now.";
const UNREACHABLE = "The server did not answer, and still has them. Try again.";

// The visit's token, and what that visit has yet to hear of the one before.
let token, arrival;
let isReloading = false;
let isForgotten = false;

// A browser can be set to store nothing. A reload then starts afresh, and the page says so.
function inStorage(use) {
  try {
    return use(sessionStorage);
  } catch {
    return null;
  }
}

const leaving = (how) => JSON.stringify({ token, how });

async function forget() {
  const reply = await fetch(LEAVE, { method: "POST", body: leaving("forget") }).catch(() => null);
  if (!reply?.ok) return setText(told, UNREACHABLE);
  isForgotten = true;
  inStorage((storage) => storage.setItem(KEY, FORGOTTEN));
  location.replace(location.pathname);
}

const told = make("small", { role: "status" }, ENDS);
const footer = make("div", { class: "forget" }, make("button", { type: "button", onclick: forget }, "Forget my photos"), told);

async function arrive(isFirst) {
  const earlier = inStorage((storage) => storage.getItem(KEY));
  const type = /** @type {PerformanceNavigationTiming} */ (performance.getEntriesByType("navigation")[0])?.type;
  if (isFirst && !earlier) return;
  const by = earlier === FORGOTTEN ? "forgetting" : !isFirst ? "reconnecting" : type === "reload" ? "reload" : "link";
  arrival = { token, earlier, by };
  await roundTrip();
  arrival = null;
}

class Returning {
  /** @type {(name: string, value: unknown) => void} */
  keep;
  root = make("span", { hidden: "" });

  async update({ token: given, hasWork, heard }) {
    speakBy((stamp) => this.keep("said", { stamp, arrival }));
    if (given !== token) {
      const isFirst = !token;
      token = given;
      if (!isFirst) [renewWidgets, boxesRenewed].forEach((renew) => renew());
      arrive(isFirst);
    }
    answered(heard);
    // Drawn by a run, it would come only after all the run's work.
    if (!hasWork) footer.remove();
    else if (!footer.isConnected) document.querySelector("[data-testid=stMainBlockContainer]").append(footer);
    // By now an arrival that has been answered is cleared.
    await null;
    // The earlier token stays until the server has answered, in case of a second reload.
    if (arrival || isForgotten) return;
    inStorage((storage) => (hasWork ? storage.setItem(KEY, token) : storage.removeItem(KEY)));
  }
}

// Where a browser has this event, it names the next page only if that is one of this site's.
addEventListener("pageswap", ({ activation }) => (isReloading = Boolean(activation)));
addEventListener("pagehide", () => navigator.sendBeacon(LEAVE, leaving(isReloading ? "reload" : "close")));

export default mounted(Returning);
