// Scrolls to the top whenever a new step is shown (see stepping.py).

import { make, mounted } from "./dom.js";

let shown;

class Top {
  root = make("span", { hidden: "" });

  update({ step }) {
    if (step !== shown) document.querySelector("[data-testid=stMain]").scrollTo(0, 0);
    shown = step;
  }
}

export default mounted(Top);
