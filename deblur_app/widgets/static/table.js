// A table whose headings sort it: highest first, then lowest first, then as it came.

import { make, mounted } from "./dom.js";
import { Save } from "./save.js";

const NEXT = { none: "descending", descending: "ascending", ascending: "none" };

class Table {
  column = -1;
  way = "none";
  head = make("tr");
  body = make("tbody");
  frame = make("div", { role: "region", tabindex: 0 }, make("table", {}, make("thead", {}, this.head), this.body));
  save = new Save(() => ({ order: this.order }));
  root = make("div", { class: "table" }, this.frame, this.save.root, this.save.caption);

  get order() {
    return `${this.column} ${this.way}`;
  }

  update(data) {
    const { alt, headings, saving } = data;
    this.frame.setAttribute("aria-label", alt);
    this.save.update(saving);
    if (String(headings) !== String(this.data?.headings)) {
      this.way = "none";
      const button = (text, at) => make("button", { type: "button", title: "Sort", onclick: () => this.sort(at) }, text);
      this.head.replaceChildren(...headings.map((text, at) => make("th", { scope: "col" }, button(text, at))));
    }
    this.data = data;
    this.fill();
  }

  sort(column) {
    [this.column, this.way] = [column, NEXT[column === this.column ? this.way : "none"]];
    this.fill();
  }

  fill() {
    const { rows, numeric, orders } = this.data;
    const kind = (at) => (numeric[at] ? "number" : "");
    [...this.head.children].forEach((heading, at) => {
      heading.className = kind(at);
      heading.setAttribute("aria-sort", at === this.column ? this.way : "none");
    });
    const shown = orders[this.order]?.map((at) => rows[at]) ?? rows;
    this.body.replaceChildren(...shown.map((row) => make("tr", {}, ...row.map((text, at) => make("td", { class: kind(at) }, text)))));
  }
}

export default mounted(Table);
