// On a phone the list of pages is a drawer, which Streamlit can leave open over the page chosen.

const STILL_OPEN = "[data-collapsed=false] [data-testid=stSidebarCollapseButton] button";
// Time for Streamlit to close it itself, since a second click would open it again.
const SETTLE_MS = 200;

addEventListener("click", ({ target }) => {
  if (!target.closest?.("[data-testid=stSidebar] a")) return;
  setTimeout(() => document.querySelector(STILL_OPEN)?.click(), SETTLE_MS);
}, true);

// Streamlit puts each group's box between the list and its items, which a screen reader cannot
// follow. They are plain links instead. The style sheet gives this animation to each new item.
const LISTED = "page-listed";

function unlist() {
  const parts = document.querySelectorAll("[data-testid=stSidebarNavItems], [data-testid=stSidebarNavItems] li");
  for (const part of parts) part.setAttribute("role", "none");
}

addEventListener("animationstart", ({ animationName }) => animationName === LISTED && unlist());
unlist();
