// Text that has been typed reaches the server before a download or a change of page does.
// A box sends its text only when it is left, and those two would otherwise overtake it.

import { roundTrip } from "./connection.js";

const TEXT = "input[type=text]:not([role=combobox]), textarea";
const OVERTAKING = ".download button, a[href]:not([target=_blank], [download])";

let hasTyped = false;

// Safari leaves the focus in a box when a button is tapped.
const leaveTheBox = () => document.activeElement?.matches(TEXT) && document.activeElement.blur();

addEventListener("input", ({ target }) => (hasTyped ||= target.matches(TEXT)), true);
addEventListener("beforeunload", leaveTheBox);
addEventListener("click", async (event) => {
  const pressed = event.target.closest?.(OVERTAKING);
  if (!hasTyped || !pressed || event.ctrlKey || event.metaKey || event.shiftKey) return;
  event.preventDefault();
  event.stopImmediatePropagation();
  leaveTheBox();
  // Streamlit hands a box's text on when it has next drawn the box.
  await new Promise((resume) => requestAnimationFrame(() => setTimeout(resume)));
  await roundTrip();
  // Presses that were made during the wait count as one.
  if (!hasTyped) return;
  hasTyped = false;
  pressed.click();
}, true);
