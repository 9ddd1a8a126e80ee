// The files of one job. They are held here, and sent afresh with every request.

const DESCRIPTIONS = [/\.(ya?ml|dft|opsa|xml)$/i, /\.(xls[xmb]?|f?ods)$/i];

export class Files {
  blobs = new Map();
  main = null;
  isMainChosen = false;
  // Edited texts that have not been downloaded.
  unsaved = new WeakSet();

  hasUnsaved(names = [...this.blobs.keys()]) {
    return names.some((name) => this.unsaved.has(this.blobs.get(name)));
  }

  clear() {
    this.blobs.clear();
    this.main = null;
    this.isMainChosen = false;
  }

  // A newly added description becomes the main file; a workbook only if there is no other.
  add(added) {
    for (const [name, blob] of added) this.blobs.set(name, blob);
    const newest = [...added.keys()].find((name) => DESCRIPTIONS[0].test(name));
    this.main = newest ?? (this.isMainChosen ? this.main : this.likeliestMain());
  }

  choose(name) {
    this.main = name;
    this.isMainChosen = true;
  }

  remove(name) {
    this.blobs.delete(name);
    if (name !== this.main) return;
    this.main = this.likeliestMain();
    this.isMainChosen = false;
  }

  likeliestMain() {
    const names = [...this.blobs.keys()];
    const found = DESCRIPTIONS.map((ending) =>
      [this.main, ...names].find((name) => this.blobs.has(name) && ending.test(name)),
    );
    return found.find(Boolean) ?? names[0] ?? null;
  }

  appendTo(body) {
    for (const [name, blob] of this.blobs) body.append("file", blob, name);
    if (this.main !== null) body.append("main", this.main);
    return body;
  }

  draw(list, group) {
    const template = document.getElementById("file-row").content.firstElementChild;
    const rows = [...this.blobs.keys()].map((name) => {
      const row = template.cloneNode(true);
      row.querySelector(".name").textContent = name;
      row.querySelector(".main").hidden = this.blobs.size === 1;
      Object.assign(row.querySelector("input"), { name: group, checked: name === this.main });
      for (const control of row.querySelectorAll("button, input")) {
        control.value = name;
        control.setAttribute("aria-label", `${control.closest("label, button").textContent}: ${name}`);
      }
      return row;
    });
    list.replaceChildren(...rows);
  }
}

// Copies, because a browser refuses to send a file that was saved again after it was chosen.
export async function copiesOf(chosen) {
  const copy = async (file) => [file.name, new Blob([await file.arrayBuffer()])];
  return new Map(await Promise.all(chosen.map(copy)));
}

export function filesOfExample(example) {
  const bytes = (text) => Uint8Array.from(atob(text), (sign) => sign.charCodeAt(0));
  return new Map(example.files.map(({ name, content }) => [name, new Blob([bytes(content)])]));
}
