// One job's part of the page: its files, its form and its run.

import { Editor } from "./editor.js";
import { Files, copiesOf, filesOfExample } from "./files.js";
import { Problems, unfold } from "./problems.js";
import { Result } from "./result.js";
import { ask, refusal, save, word } from "./server.js";
import { Table } from "./table.js";

const PASTED = "pasted.txt";
const MAIN_CHOICE = "main-choice";

export class Panel {
  running = null;

  constructor(root, files = new Files()) {
    this.root = root;
    this.files = files;
    this.form = this.find("form");
    this.takes = root.dataset.takes;
    this.result = new Result(this.find(".result"));
    this.table = this.takes === "log" ? new Table(this.find(".table"), this) : null;
    this.editor = this.takes === "description" ? new Editor(this.find(".editor"), files) : null;
    this.problems = new Problems(this.form, this.editor);
    root.addEventListener("click", (event) => {
      const button = event.target.closest("[data-do]");
      if (button) this.actions[button.dataset.do](button);
    });
    this.form.addEventListener("submit", (event) => {
      event.preventDefault();
      this.run();
    });
    this.form.addEventListener("keydown", (event) => {
      if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) {
        event.preventDefault();
        this.run();
      }
    });
    this.form.addEventListener("input", (event) => this.edited(event.target));
    this.form.addEventListener("change", (event) => this.changed(event.target));
  }

  actions = {
    choose: () => this.find("[type=file]").click(),
    reveal: (button) => this.reveal(button.ariaExpanded === "true" ? null : button),
    example: (button) => this.openExample(button.value),
    blank: (button) => this.saveBlank(button.value),
    save: (button) => this.save(button.value),
    remove: (button) => this.remove(button.value),
    resetRoles: () => {
      this.table.forget("column", "failure");
      this.reread();
    },
    visit: (button) => this.problems.visit(button.value),
    stop: () => this.running?.abort(),
    download: (button) => this.result.download(button),
    copy: () => this.result.copy(),
  };

  find(selector) {
    return this.root.querySelector(selector);
  }

  entries() {
    return [...new FormData(this.form)].filter(([name, value]) => value && name !== MAIN_CHOICE);
  }

  body() {
    const body = new FormData();
    for (const [name, value] of this.entries()) body.append(name, value);
    return this.files.appendTo(body);
  }

  fill(entries) {
    this.table?.clear();
    this.form.reset();
    for (const [name, value] of entries) {
      const controls = [...this.form.elements].filter((each) => each.name === name && each.type !== "hidden");
      const control = controls.find((each) => each.type !== "checkbox" || each.value === value);
      if (!control) this.table?.keep(name, value);
      else if (control.type === "checkbox") control.checked = true;
      else control.value = value;
      // A setting that is in force is never folded out of sight.
      if (control) unfold(control);
    }
  }

  edited(control) {
    if (control.type === "file") return;
    if (control.id === "pasted") this.paste(control.value);
    control.removeAttribute("aria-invalid");
    control.closest("[data-field]")?.querySelector("[data-beside]")?.replaceChildren();
    this.outdate();
  }

  changed(control) {
    if (control.type === "file") {
      this.receive([...control.files]);
      control.value = "";
    } else if (control.name === MAIN_CHOICE) {
      this.files.choose(control.value);
      this.editor.open();
    } else if (control.closest(".table, [data-reading]")) {
      this.table.changed(control);
      this.reread();
    }
  }

  outdate() {
    this.running?.abort();
    this.result.outdate();
  }

  reread() {
    this.outdate();
    this.problems.clear();
    return this.table?.refresh();
  }

  reveal(chosen) {
    for (const button of this.root.querySelectorAll("[data-do=reveal]")) {
      const drawer = document.getElementById(button.getAttribute("aria-controls"));
      button.ariaExpanded = String(button === chosen);
      drawer.hidden = button !== chosen;
      if (button === chosen) drawer.querySelector("textarea, button").focus();
    }
  }

  async receive(chosen) {
    if (this.takes === "nothing" || !chosen.length) return;
    if (chosen.length > 1 && !this.editor) return this.refuse("one_file");
    const names = chosen.map((file) => file.name);
    const kept = this.editor ? [...this.files.blobs].filter(([name]) => !names.includes(name)) : [];
    const size = [...chosen, ...kept.map(([, blob]) => blob)].reduce((sum, each) => sum + each.size, 0);
    if (size > Number(document.body.dataset.uploadBytes)) return this.refuse("too_large");
    if (!this.mayDiscard(names)) return;
    const copies = await copiesOf(chosen).catch(() => null);
    if (!copies) return this.refuse("unreadable");
    this.reveal(null);
    this.take(copies);
  }

  paste(text) {
    if (!text.trim()) {
      if (this.files.main === PASTED) this.remove(PASTED);
      return;
    }
    // Excel separates cells by tabs, so a comma in them is never a separator.
    this.take(new Map([[PASTED, new Blob([text])]]), [["separator", "tab"]]);
  }

  // The same log, corrected and dropped again, keeps its reading options. Another starts afresh.
  take(added, reading = []) {
    if (this.table && !added.has(this.files.main)) {
      const typed = this.files.main === null ? this.entries() : this.entriesForAnyLog();
      const pasted = this.find("#pasted").value;
      this.fill([...typed, ...reading]);
      this.find("#pasted").value = added.has(PASTED) ? pasted : "";
    }
    if (!this.editor) this.files.clear();
    this.files.add(added);
    this.drawFiles();
  }

  entriesForAnyLog() {
    const isReading = (name) => this.find(`:is(.table, [data-reading]) [name="${name}"]`);
    return this.entries().filter(([name]) => !isReading(name));
  }

  mayDiscard(names) {
    return !this.files.hasUnsaved(names) || confirm(word("discard"));
  }

  save(name) {
    const blob = this.files.blobs.get(name);
    save(blob, name);
    this.files.unsaved.delete(blob);
  }

  remove(name) {
    if (!this.mayDiscard([name])) return;
    this.files.remove(name);
    if (this.table) this.fill(this.entriesForAnyLog());
    this.drawFiles();
    if (document.activeElement === document.body) this.find("[data-do=choose]").focus();
  }

  drawFiles() {
    const list = this.find(".files");
    if (!list) return;
    this.files.draw(list, MAIN_CHOICE);
    if (this.files.main !== null) unfold(list);
    this.find(".drop").classList.toggle("filled", this.files.main !== null);
    return Promise.all([this.editor?.open(), this.reread()]);
  }

  async openExample(name) {
    if (!this.mayDiscard()) return;
    const reply = await ask(`/examples/${name}`);
    if (reply.problems) return this.problems.show(reply.problems);
    this.files.clear();
    this.files.add(filesOfExample(reply));
    this.fill(reply.fields);
    this.result.clear();
    this.reveal(null);
    this.find("[aria-controls$=examples]").focus();
    this.drawFiles();
  }

  async saveBlank(name) {
    const reply = await ask(`/examples/${name}`);
    if (reply.problems) return this.problems.show(reply.problems);
    for (const [file, blob] of filesOfExample(reply)) save(blob, file);
  }

  async run(shouldFocus = true) {
    // Enter in a field submits before the browser has said that the field changed.
    if (document.activeElement.matches(":is(.table, [data-reading]) [type=text]")) {
      document.activeElement.blur();
    }
    if (this.running && !this.running.signal.aborted) return;
    const running = (this.running = new AbortController());
    this.problems.clear();
    this.showProgress({ progress: word("working") });
    await this.table?.pending;
    const reply = await ask(`/run/${this.root.dataset.task}`, {
      body: this.body(),
      signal: running.signal,
      onProgress: (step) => this.showProgress(step),
    });
    if (this.running !== running) return;
    this.running = null;
    this.showProgress(null);
    if (running.signal.aborted) this.find(".status").textContent = word("stopped");
    else if (reply.html) this.result.show(reply.html, shouldFocus);
    else this.problems.show(reply.problems);
  }

  showProgress(step) {
    const [bar, stop, status] = ["progress", "[data-do=stop]", ".status"].map((each) => this.find(each));
    const text = step ? `${step.progress}…` : "";
    if (!step && document.activeElement === stop) this.find("[type=submit]").focus();
    bar.hidden = stop.hidden = !step;
    if (step?.share) bar.value = step.share;
    else bar.removeAttribute("value");
    if (status.textContent !== text) status.textContent = text;
  }

  refuse(key) {
    this.problems.show(refusal(key, "files").problems);
  }
}
