// A log's table as it was read. The server draws it anew whenever a reading option changes.

import { ask, word } from "./server.js";

export class Table {
  wanted = 0;
  pending = null;

  constructor(root, panel) {
    this.root = root;
    this.panel = panel;
  }

  clear() {
    this.root.replaceChildren();
    this.root.hidden = true;
  }

  keep(name, value) {
    const input = Object.assign(document.createElement("input"), { type: "hidden", name, value });
    this.root.append(input);
  }

  changed(control) {
    if (control.name === "sheet") this.forget("column", "failure", "where", "by");
    if (control.dataset.column !== undefined) this.giveRole(control);
  }

  forget(...names) {
    for (const control of this.root.querySelectorAll("[name]")) {
      // A disabled control is left out of the request.
      if (names.includes(control.name)) control.disabled = true;
    }
  }

  // "role=header" names a column's role, and "role=" says that no column has it.
  giveRole(select) {
    const { column, role: earlier } = select.dataset;
    const role = select.value || earlier;
    for (const input of this.root.querySelectorAll("[name=column]")) {
      const [, named, header] = input.value.match(/^([^=]*)=(.*)$/s);
      if (named === role || header === column) input.remove();
    }
    const isNameable = [...select.options].some((option) => option.value === role);
    if (role && isNameable) this.keep("column", `${role}=${select.value && column}`);
    if ([select.value, earlier].includes("status")) this.forget("failure");
    select.dataset.role = select.value;
  }

  // One request at a time. An answer to options that have since changed is thrown away.
  refresh() {
    this.wanted += 1;
    this.pending ??= this.load().finally(() => (this.pending = null));
    return this.pending;
  }

  async load() {
    const { files } = this.panel;
    this.root.setAttribute("aria-busy", "true");
    if (this.root.hidden) this.announce();
    let reply, asked;
    do {
      asked = this.wanted;
      reply = await (files.main === null ? {} : ask("/preview", { body: this.panel.body() }));
    } while (asked !== this.wanted);
    this.root.removeAttribute("aria-busy");
    if (files.main === null) this.clear();
    else if (reply.html) this.draw(reply.html);
    else this.fail(reply.problems);
  }

  announce() {
    const waiting = document.createElement("p");
    waiting.className = "waiting";
    waiting.textContent = `${word("reading")}…`;
    this.root.append(waiting);
    this.root.hidden = false;
  }

  fail(problems) {
    this.root.querySelector(".waiting")?.remove();
    this.root.hidden = !this.root.querySelector("h2");
    this.panel.problems.show(problems);
  }

  draw(html) {
    const { id, name, value } = document.activeElement;
    const hadFocus = this.root.contains(document.activeElement);
    const { scrollLeft = 0, scrollTop = 0 } = this.root.querySelector(".grid") ?? {};
    const wasOpen = this.root.querySelector("details")?.open;
    this.root.innerHTML = html;
    this.panel.problems.dropIdlePointers();
    const grid = this.root.querySelector(".grid");
    const bad = grid?.querySelector("tr.bad");
    grid?.scrollTo(scrollLeft, bad ? bad.offsetTop - grid.clientHeight / 2 : scrollTop);
    if (wasOpen) this.root.querySelector("details")?.setAttribute("open", "");
    if (!hadFocus) return;
    const controls = [...this.root.querySelectorAll("select, input:not([type=hidden])")];
    const same = (each) => (id ? each.id === id : each.name === name && each.value === value);
    (controls.find(same) ?? controls[0])?.focus({ preventScroll: true });
  }
}
