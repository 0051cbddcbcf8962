// A button that fetches one of the visitor's files (see serving/downloads.py) and saves it.

import { make, mounted, setText } from "./dom.js";

const UNREACHABLE = "The server did not answer. Check the connection, and try again.";
// Safari reads the file only once its user has agreed to the download.
const KEEP_MS = 60_000;
const ASK_EVERY_MS = 300;

function save(blob, name) {
  const href = URL.createObjectURL(blob);
  make("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), KEEP_MS);
}

export class Download {
  label = make("span");
  button = make("button", { type: "button", onclick: () => this.fetch() }, make("i"), this.label);
  words = make("small");
  bar = make("progress", { max: 1, "aria-label": "Preparing the file" });
  waiting = make("div", { class: "waiting", hidden: "" }, this.bar, this.words);
  root = make("div", { class: "download" }, this.button, this.waiting);

  // `choice` gives more to send with a click, and `done` is called once the file is saved.
  constructor(choice = () => ({}), done = () => {}) {
    this.choice = choice;
    this.done = done;
  }

  update({ token, key, label, primary, help }) {
    this.offer = { token, key };
    setText(this.label, label);
    this.button.title = help;
    this.button.classList.toggle("primary", primary);
  }

  async fetch() {
    // Disabling the button instead would drop the keyboard's focus.
    if (this.button.getAttribute("aria-busy") === "true") return;
    this.button.setAttribute("aria-busy", true);
    this.fault?.remove();
    const refusal = await this.ask().catch(() => UNREACHABLE);
    this.waiting.hidden = true;
    if (refusal) this.root.append((this.fault = make("small", { role: "alert" }, refusal)));
    else this.done();
    this.button.setAttribute("aria-busy", false);
  }

  // Saves the file, or returns the reason why not.
  async ask() {
    const request = () => ({ method: "POST", body: JSON.stringify({ ...this.offer, ...this.choice() }) });
    let reply;
    while ((reply = await fetch(new URL("download", import.meta.url), request())).status === 202) {
      const { words, fraction } = await reply.json();
      setText(this.words, words);
      [this.bar.value, this.waiting.hidden] = [fraction, false];
      await new Promise((resume) => setTimeout(resume, ASK_EVERY_MS));
    }
    if (!reply.ok) {
      // A proxy's error page is not for reading.
      return reply.headers.get("Content-Type")?.startsWith("text/plain") ? reply.text() : UNREACHABLE;
    }
    const name = reply.headers.get("Content-Disposition").split("''")[1];
    save(await reply.blob(), decodeURIComponent(name));
  }
}

export default mounted(Download);
