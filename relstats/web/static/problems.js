// Errors, each shown beside the field, file or line that caused it.

export class Problems {
  constructor(form, editor) {
    this.form = form;
    this.editor = editor;
  }

  clear() {
    for (const slot of this.form.querySelectorAll("[data-beside]")) slot.replaceChildren();
    for (const control of this.form.elements) control.removeAttribute("aria-invalid");
    this.editor?.unpoint();
  }

  show(problems) {
    this.clear();
    const [first] = problems.map((problem) => this.place(problem));
    this.dropIdlePointers();
    const { beside, line } = problems[0];
    if (!(line && this.editor?.point(line))) {
      (this.control(beside) ?? first).focus({ preventScroll: true });
    }
    first.scrollIntoView({ block: "nearest" });
  }

  // An error may name an option that this file has no use for, such as the sheet of a CSV.
  dropIdlePointers() {
    for (const button of this.form.querySelectorAll("[data-do=visit]")) {
      if (!this.control(button.value)) button.closest(".pointer").remove();
    }
  }

  visit(name) {
    const control = this.control(name);
    unfold(control);
    control.focus();
    control.scrollIntoView({ block: "center" });
  }

  control(name) {
    return this.form.querySelector(`[data-field="${name}"] :is(input, select, textarea)`);
  }

  place({ beside, html }) {
    const find = (selector) => this.form.querySelector(selector);
    const slot = find(`[data-beside="${beside}"]`) ?? find("[data-beside=form]");
    slot.innerHTML = html;
    const box = slot.firstElementChild;
    // A log's table may be showing this very error already.
    const inTable = find(".table > .problem");
    if (inTable && inTable.querySelector("p").textContent === box.querySelector("p")?.textContent) {
      box.remove();
      return inTable;
    }
    this.control(beside)?.setAttribute("aria-invalid", "true");
    unfold(slot);
    return box;
  }
}

export function unfold(element) {
  element.closest("details")?.setAttribute("open", "");
}
