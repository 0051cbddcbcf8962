// Keeps the visit's token for this tab alone, and shows it after a reload (see returning.py).

import { make, mounted } from "./dom.js";

// Several copies of the app can share a host, each under a path of its own.
const KEY = `visit ${new URL(".", import.meta.url).pathname}`;

class Returning {
  root = make("span", { hidden: "" });

  update({ token, hasWork, hasReturned }) {
    try {
      const earlier = sessionStorage.getItem(KEY);
      // The earlier token stays until the server has answered, in case of a second reload.
      if (earlier && earlier !== token && !hasReturned) this.send("earlier", earlier);
      else if (hasWork) sessionStorage.setItem(KEY, token);
      else sessionStorage.removeItem(KEY);
    } catch {
      // The browser is set to store nothing. A reload then starts afresh, and the page says so.
    }
  }
}

export default mounted(Returning);
