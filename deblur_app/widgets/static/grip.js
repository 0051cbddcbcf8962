// A cover for a slider on a touch screen. A bare one jumps to any finger that scrolls past it.

import { clamp, make, SLOP } from "./dom.js";

const THUMB = 16;

// A tap or a sideways drag is passed on to `range`. An upright swipe is left to scroll the page.
export function grip(range, press, release) {
  let start = null;
  let dragging = false;
  const follow = ({ clientX }) => {
    const { left, width } = range.getBoundingClientRect();
    range.value = range.max * clamp((clientX - left - THUMB / 2) / (width - THUMB), 0, 1);
    range.dispatchEvent(new Event("input"));
  };
  const end = () => {
    [start, dragging] = [null, false];
    release();
  };
  return make("div", {
    class: "grip",
    onpointerdown: (event) => {
      start = event;
      event.target.setPointerCapture(event.pointerId);
      press();
    },
    onpointermove: (event) => {
      if (!start) return;
      const [across, down] = [event.clientX - start.clientX, event.clientY - start.clientY].map(Math.abs);
      dragging ||= across > SLOP && across > down;
      if (dragging) follow(event);
    },
    onpointerup: (event) => {
      if (start && (dragging || Math.abs(event.clientY - start.clientY) < SLOP)) follow(event);
      end();
    },
    onpointercancel: end,
  });
}
