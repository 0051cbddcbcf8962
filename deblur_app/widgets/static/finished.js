// Keeps the names of the finished lessons in this browser (see lessons/progress.py).

import { make, mounted } from "./dom.js";

// Several copies of the app can share a host, each under a path of its own.
const KEY = `lessons ${new URL(".", import.meta.url).pathname}`;

// The server names each press of "Start again", so that one press clears the list only once.
let lastRestart = null;

class Finished {
  root = make("span", { hidden: "" });
  /** @type {(event: string, value: string) => void} */
  send;

  /** @param {{done: string[], recall: boolean, restart: string | null}} data */
  update({ done, recall, restart }) {
    try {
      const stored = restart && restart !== lastRestart ? "" : (localStorage.getItem(KEY) ?? "");
      const earlier = stored.split(" ").filter((name) => name && !done.includes(name));
      lastRestart = restart;
      localStorage.setItem(KEY, [...earlier, ...done].join(" "));
      if (recall && earlier.length && String(earlier) !== this.recalled) this.send("stored", earlier.join(" "));
      if (recall) this.recalled = String(earlier);
    } catch {
      // A browser can be set to store nothing. Progress then lasts until the page is reloaded.
    }
  }
}

export default mounted(Finished);
