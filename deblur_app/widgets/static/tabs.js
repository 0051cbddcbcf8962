// On a phone a page's tabs are one row that scrolls. This brings the open one into sight.

// The style sheet gives the open tab this animation, only so that there is an event to hear.
const OPENED = "tab-opened";

addEventListener("animationstart", ({ animationName, target }) => {
  if (animationName !== OPENED || !(target instanceof HTMLElement)) return;
  const row = target.closest("[role=radiogroup]");
  if (!row) return;
  const [tab, frame] = [target.getBoundingClientRect(), row.getBoundingClientRect()];
  row.scrollLeft += tab.left - frame.left - (frame.width - tab.width) / 2;
});
