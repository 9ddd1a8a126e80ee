// A finished report: its frame, its downloads and its command line.

import { fetchFile, save, word } from "./server.js";

export class Result {
  constructor(root) {
    this.root = root;
  }

  get isCurrent() {
    return this.root.querySelector(".stale")?.hidden === true;
  }

  clear() {
    this.root.replaceChildren();
  }

  show(html, shouldFocus) {
    this.root.innerHTML = html;
    const frame = this.root.querySelector("iframe");
    const heading = this.root.querySelector("h2");
    frame.addEventListener("load", () => fitToContent(frame));
    if (!shouldFocus) return;
    heading.focus({ preventScroll: true });
    this.root.scrollIntoView();
  }

  // Figures that no longer follow from the form must not be read, or sent on, as if they did.
  outdate() {
    if (!this.isCurrent) return;
    this.root.querySelector(".stale").hidden = false;
    this.root.querySelector(".outcome").inert = true;
  }

  async download(button) {
    const status = this.root.querySelector(".status");
    const slot = this.root.querySelector("[data-beside]");
    status.textContent = `${word("writing")}…`;
    const reply = await fetchFile(button.value);
    status.textContent = "";
    slot.innerHTML = reply.problems?.[0].html ?? "";
    if (reply.blob) save(reply.blob, button.dataset.name);
  }

  async copy() {
    const command = this.root.querySelector(".command code");
    getSelection().selectAllChildren(command);
    await navigator.clipboard.writeText(command.textContent);
    this.root.querySelector(".status").textContent = word("copied");
  }
}

// The report scrolls with the page, not inside a box.
function fitToContent(frame) {
  const content = frame.contentDocument?.documentElement;
  if (!content) return;
  const fit = () => {
    if (content.offsetHeight) frame.style.height = `${content.offsetHeight + 2}px`;
  };
  new ResizeObserver(() => requestAnimationFrame(fit)).observe(frame);
  fit();
}
