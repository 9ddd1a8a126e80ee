// The text of a model or a test, with line numbers.

import { ask } from "./server.js";

const EDITABLE = /\.(ya?ml|dft)$/i;
const MOST_BYTES = 300_000;

export class Editor {
  constructor(root, files) {
    this.root = root;
    this.files = files;
    this.area = root.querySelector("textarea");
    this.gutter = root.querySelector(".gutter");
    this.area.addEventListener("scroll", () => (this.gutter.scrollTop = this.area.scrollTop));
    this.area.addEventListener("input", () => {
      const edited = new Blob([this.area.value]);
      files.blobs.set(files.main, edited);
      files.unsaved.add(edited);
      this.number();
    });
  }

  async open() {
    const name = this.files.main;
    const blob = this.files.blobs.get(name);
    this.root.hidden = true;
    if (!blob || !EDITABLE.test(name) || blob.size > MOST_BYTES) return;
    const text = await textOf(blob, name);
    if (text === undefined || this.files.blobs.get(this.files.main) !== blob) return;
    this.area.value = text;
    this.root.hidden = false;
    this.number();
  }

  number() {
    const count = this.area.value.split("\n").length;
    const line = (_, index) => Object.assign(document.createElement("div"), { textContent: index + 1 });
    this.gutter.replaceChildren(...Array.from({ length: count }, line));
    this.area.rows = Math.min(Math.max(count, 6), 28);
    this.gutter.scrollTop = this.area.scrollTop;
  }

  // Says whether the line could be shown.
  point(line) {
    const mark = this.gutter.children[line - 1];
    if (this.root.hidden || !mark) return false;
    const lines = this.area.value.split("\n").slice(0, line);
    const end = lines.join("\n").length;
    mark.className = "bad";
    this.area.focus({ preventScroll: true });
    this.area.setSelectionRange(end, end);
    this.area.scrollTop = mark.offsetTop - this.area.clientHeight / 2;
    return true;
  }

  unpoint() {
    this.gutter.querySelector(".bad")?.removeAttribute("class");
  }
}

async function textOf(blob, name) {
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(await blob.arrayBuffer());
  } catch {
    const body = new FormData();
    body.append("file", blob, name);
    return (await ask("/text", { body })).text;
  }
}
