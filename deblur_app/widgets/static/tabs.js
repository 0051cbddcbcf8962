// On a phone a page's tabs are one row that scrolls. This brings the open one into sight.

// The style sheet gives the open tab this animation, only so that there is an event to hear.
const OPENED = "tab-opened";

function centreOpenTabs() {
  for (const tab of document.querySelectorAll("[role=radiogroup] [aria-checked=true]")) {
    const row = tab.closest("[role=radiogroup]");
    const [own, frame] = [tab.getBoundingClientRect(), row.getBoundingClientRect()];
    row.scrollLeft += own.left - frame.left - (frame.width - own.width) / 2;
  }
}

addEventListener("animationstart", ({ animationName }) => animationName === OPENED && centreOpenTabs());
// The first page's tabs can be there before this script is.
centreOpenTabs();
