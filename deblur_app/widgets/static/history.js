// Writes the link over the address that the visitor arrived at (see history.py).

import { make, mounted } from "./dom.js";

let completed;

class History {
  root = make("span", { hidden: "" });

  update({ arrival, query }) {
    if (arrival === completed) return;
    completed = arrival;
    history.replaceState(history.state, "", `?${query}${location.hash}`);
  }
}

export default mounted(History);
