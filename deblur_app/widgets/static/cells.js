// A table whose figures are buttons. It fills in place, so a press or the focus is never lost.

import { make, mounted, setText } from "./dom.js";

class Cells {
  root = make("div", { class: "cells", role: "region", tabindex: "0" });
  /** @type {(event: string, value: number[]) => void} */
  send;

  update({ title, headings, rows, reveal }) {
    const layout = JSON.stringify([title, headings, rows.map((row) => row.labels)]);
    if (layout !== this.layout) {
      this.layout = layout;
      this.build(title, headings, rows);
      if (reveal) this.root.scrollIntoView({ block: "nearest" });
    }
    rows.forEach(({ cells }, row) =>
      cells.forEach(({ text, opens, is_best: isBest }, column) => {
        const button = this.buttons[row][column];
        setText(button, text);
        button.disabled = !opens;
        button.classList.toggle("best", isBest);
        button.title = isBest ? "The best in its row" : "";
      }),
    );
  }

  build(title, headings, rows) {
    this.buttons = rows.map(({ cells }, row) =>
      cells.map((_, column) => make("button", { type: "button", onclick: () => this.send("clicked", [row, column]) })),
    );
    const named = rows[0].labels.length;
    const head = headings.map((text, at) => make("th", { scope: "col", class: at < named ? "" : "figure" }, text));
    const body = rows.map(({ labels }, row) =>
      make(
        "tr",
        {},
        ...labels.map((text) => make("th", { scope: "row" }, text)),
        ...this.buttons[row].map((button) => make("td", {}, button)),
      ),
    );
    this.root.setAttribute("aria-label", title);
    this.root.replaceChildren(
      make("table", {}, make("caption", {}, title), make("thead", {}, make("tr", {}, ...head)), make("tbody", {}, ...body)),
    );
  }
}

export default mounted(Cells);
