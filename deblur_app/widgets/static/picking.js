// Keeps a chosen file until the server can take it. Android drops a page's connection while its
// file picker is open, and Streamlit discards whatever is chosen before the connection is back.

import { isSound, roundTrip } from "./connection.js";

const FILES = "input[type=file]";
const RESTING = "[data-test-script-state=notRunning]";
const LOOK_EVERY_MS = 200;

let isHandingOver = false;
// How often the server has given this page a new visit, whose boxes are new ones too.
let renewals = 0;

export const boxesRenewed = () => renewals++;

// A drop box's class ends in a count of the files so far (see uploads.py).
const slotOf = (input) => input.closest("[class*=st-key-box-]")?.className.match(/st-key-box-\S+-/)[0];

async function hold(event) {
  const input = event.target;
  if (!input.matches?.(FILES) || isHandingOver || (isSound() && input.isConnected)) return;
  event.stopImmediatePropagation();
  const chosen = new DataTransfer();
  for (const file of input.files) chosen.items.add(file);
  const slot = input.slotName ?? slotOf(input);
  const before = input.renewals ?? renewals;
  await roundTrip();
  if (before !== renewals || !input.isConnected) {
    do await new Promise((resume) => setTimeout(resume, LOOK_EVERY_MS));
    while (!document.querySelector(RESTING));
  }
  const box = input.isConnected ? input : document.querySelector(`[class*=${slot}] ${FILES}`);
  if (!box) return;
  box.files = chosen.files;
  isHandingOver = true;
  box.dispatchEvent(new Event("change", { bubbles: true }));
  isHandingOver = false;
}

addEventListener("change", hold, true);
// The page can replace a box while its picker is open. The choice then reaches only the old box.
addEventListener("click", ({ target }) => {
  if (!(target instanceof Element && target.matches(FILES))) return;
  Object.assign(target, { slotName: slotOf(target), renewals });
  target.addEventListener("change", hold);
}, true);
