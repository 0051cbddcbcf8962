// Text that has been typed reaches the server before a download or a change of page does.
// A box sends its text only when it is left, and those would otherwise overtake it.

import { roundTrip } from "./connection.js";

const TEXT = "input[type=text]:not([role=combobox]), textarea";
const OVERTAKING = ".download button, a[href]:not([target=_blank], [download])";

let hasTyped = false;

// Safari leaves the focus in a box when a button is tapped.
function leaveTheBox() {
  const box = document.activeElement;
  if (box instanceof HTMLElement && box.matches(TEXT)) box.blur();
}

async function beHeard() {
  leaveTheBox();
  // Streamlit hands a box's text on when it has next drawn the box.
  await new Promise((resume) => requestAnimationFrame(() => setTimeout(resume)));
  await roundTrip();
}

addEventListener("input", ({ target }) => (hasTyped ||= target instanceof Element && target.matches(TEXT)), true);
addEventListener("beforeunload", leaveTheBox);

addEventListener("click", async (event) => {
  const pressed = event.target instanceof Element && event.target.closest(OVERTAKING);
  if (!hasTyped || !(pressed instanceof HTMLElement) || event.ctrlKey || event.metaKey || event.shiftKey) return;
  // A dialog was drawn after the text was heard, and a round trip would close it.
  if (pressed.closest("[role=dialog]")) return;
  event.preventDefault();
  event.stopImmediatePropagation();
  await beHeard();
  // Presses that were made during the wait count as one.
  if (!hasTyped) return;
  hasTyped = false;
  pressed.click();
}, true);

// Not every browser has the Navigation API, and TypeScript does not know it yet.
const { navigation } = /** @type {any} */ (window);

// Words are kept through Back. A number half typed is not, since Back is there to undo settings.
navigation?.addEventListener("navigate", async (event) => {
  if (!hasTyped || event.navigationType !== "traverse" || !event.cancelable) return;
  if (!document.activeElement?.closest("[data-testid=stTextInput]")) return;
  event.preventDefault();
  hasTyped = false;
  await beHeard();
  navigation.traverseTo(event.destination.key);
});
