// Talking to the server. Every call ends in a reply: what was asked for, or `problems`.

export function word(key) {
  return JSON.parse(document.body.dataset.words)[key];
}

export function refusal(key, beside) {
  const box = document.createElement("div");
  box.className = "problem";
  box.setAttribute("role", "alert");
  box.tabIndex = -1;
  box.textContent = word(key);
  return { problems: [{ beside, html: box.outerHTML }] };
}

export async function ask(path, { body, signal, onProgress } = {}) {
  try {
    const method = body ? "POST" : "GET";
    const response = await fetch(inLanguage(path), { method, body, signal });
    if (response.status === 413) return refusal("too_large", "files");
    for await (const line of linesOf(response)) {
      const reply = JSON.parse(line);
      if (!reply.progress) return reply;
      onProgress?.(reply);
    }
  } catch {
    if (signal?.aborted) return { stopped: true };
  }
  return refusal("offline", "form");
}

export async function fetchFile(path) {
  try {
    const response = await fetch(inLanguage(path));
    return response.ok ? { blob: await response.blob() } : await response.json();
  } catch {
    return refusal("offline", "form");
  }
}

export function save(blob, name) {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(blob);
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

function inLanguage(path) {
  return `${path}?lang=${document.documentElement.lang}`;
}

async function* linesOf(response) {
  const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
  let rest = "";
  for (let part = await reader.read(); !part.done; part = await reader.read()) {
    const lines = (rest + part.value).split("\n");
    rest = lines.pop();
    yield* lines;
  }
  if (rest) yield rest;
}
