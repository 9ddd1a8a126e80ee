// The page as a whole: which job is shown, the language, and files dropped or pasted anywhere.

import { Panel } from "./panel.js";
import { fetchFile } from "./server.js";

let panels = new Map();

function current() {
  return panels.get(location.hash.slice(1)) ?? panels.values().next().value;
}

function showCurrent() {
  const shown = current();
  const leadsHere = (element) => element.dataset.tasks.split(" ").includes(shown.root.dataset.task);
  for (const panel of panels.values()) panel.root.hidden = panel !== shown;
  for (const link of document.querySelectorAll("a[data-tasks]")) {
    link.setAttribute("aria-current", leadsHere(link) ? "page" : "false");
  }
  const plans = document.querySelector("nav.plans");
  plans.hidden = !leadsHere(plans);
}

function build() {
  const earlier = panels;
  panels = new Map();
  for (const root of document.querySelectorAll("[data-task]")) {
    const old = earlier.get(root.dataset.task);
    const panel = new Panel(root, old?.files);
    panels.set(root.dataset.task, panel);
    if (old) takeOver(panel, old);
  }
  showCurrent();
}

async function takeOver(panel, old) {
  const shouldRun = old.result.isCurrent || old.running;
  old.running?.abort();
  panel.fill(old.entries());
  if (panel.table) panel.find("#pasted").value = old.find("#pasted").value;
  await panel.drawFiles();
  if (shouldRun) panel.run(false);
}

// The page is fetched in the new language, and the files and entries are carried over to it.
async function speak(lang) {
  const before = document.documentElement.lang;
  document.documentElement.lang = lang;
  const { blob, problems } = await fetchFile("/");
  const text = await blob?.text();
  if (document.documentElement.lang !== lang) return;
  if (problems) {
    document.documentElement.lang = document.getElementById("language").value = before;
    return current().problems.show(problems);
  }
  const page = new DOMParser().parseFromString(text, "text/html");
  document.title = page.title;
  document.body.replaceWith(page.body);
  history.replaceState(null, "", `?lang=${lang}${location.hash}`);
  build();
  document.getElementById("language").focus();
}

function paste(event) {
  const panel = current();
  if (event.target.closest?.("input, textarea")) return;
  const text = event.clipboardData.getData("text/plain");
  // Excel puts a picture of the cells on the clipboard too, so their text comes first.
  if (!text.trim()) return panel.receive([...event.clipboardData.files]);
  if (!panel.table) return;
  event.preventDefault();
  panel.reveal(panel.find("[aria-controls=paste]"));
  panel.find("#pasted").value = text;
  panel.paste(text);
}

function drag(event) {
  if (!event.dataTransfer.types.includes("Files")) return;
  event.preventDefault();
  document.body.classList.toggle("dragging", event.type === "dragover");
  if (event.type === "drop") current().receive([...event.dataTransfer.files]);
}

addEventListener("hashchange", showCurrent);
addEventListener("paste", paste);
addEventListener("beforeunload", (event) => {
  if ([...panels.values()].some((panel) => panel.files.hasUnsaved())) event.preventDefault();
});
for (const type of ["dragover", "dragleave", "drop"]) addEventListener(type, drag);
addEventListener("change", ({ target }) => target.id === "language" && speak(target.value));
build();
