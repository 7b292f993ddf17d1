// The workbench's part in the browser; browser.py is the other end, and starts this with one of its elements.
// It runs as an inline handler, where a bare name is first looked up on that element: keep each "window.".
async (start, mostBytes) => {
  let root;
  for (let tries = 0; !(root = start.closest(".ddc-workbench"))?.querySelector(".ddc-in textarea"); tries++) {
    if (tries > 1200) return;
    await new Promise((done) => setTimeout(done, 50));
  }
  const inbox = root.querySelector(".ddc-in textarea"), outbox = root.querySelector(".ddc-out");
  const ownPage = !root.closest(".jp-NotebookPanel"); // in a notebook, address and language are the notebook's
  const stored = (key, value) => {
    try {
      return value === undefined ? localStorage.getItem(`ddcrules.${key}`) : localStorage.setItem(`ddcrules.${key}`, value);
    } catch { return null; } // the user's settings forbid it
  };

  // Each change is followed by a numbered message. Until that number comes back, what is shown may be out of date.
  const id = Math.random().toString(36).slice(2);
  let sent = 0, answered = 0, timers = [], kept = {};
  // A message that has to wait is replaced by the next, so stored progress goes with each until it is answered.
  let news = stored("progress");
  const watch = () => {
    const progress = () => root.querySelector(".ddc-progress")?.textContent;
    const silent = (before) => setTimeout(() => {
      if (progress() === before) root.dataset.stale = "silent";
      timers.push(silent(progress()));
    }, 3000);
    timers = [setTimeout(() => (root.dataset.stale = "waiting"), 400), silent(progress())];
  };
  const send = (message = {}) => {
    if (sent++ === answered) watch();
    root.dataset.ready &&= false;
    inbox.value = JSON.stringify({ ...message, progress: news, ask: `${id}:${sent}` });
    inbox.dispatchEvent(new Event("input", { bubbles: true }));
  };
  const changed = (event) => {
    const counts = event.type !== "click" || event.target.closest(".jupyter-button, .lm-TabBar-tab");
    if (counts && event.target !== inbox && "ready" in root.dataset) send();
  };
  for (const type of ["input", "change", "click"]) root.addEventListener(type, (event) => setTimeout(changed, 0, event));

  new MutationObserver(() => {
    const { ask, lang, progress, ...place } = JSON.parse(outbox.querySelector("[data-state]")?.dataset.state ?? "{}");
    if (!ask?.startsWith(id)) return;
    answered = Number(ask.split(":")[1]);
    timers.forEach(clearTimeout);
    if (answered < sent) watch();
    else {
      delete root.dataset.stale;
      news = null;
    }
    root.lang = lang;
    if (progress && progress !== kept.progress) stored("progress", progress);
    if (ownPage) {
      if (kept.lang && lang !== kept.lang) stored("lang", lang);
      const hash = `#${new URLSearchParams({ lang, ...place })}`;
      if (hash !== location.hash) history.replaceState(history.state, "", location.pathname + location.search + hash);
    }
    kept = { lang, progress };
    root.dataset.ready = answered === sent;
  }).observe(outbox, { childList: true, subtree: true });

  const address = () => Object.fromEntries([location.search, location.hash].flatMap((part) => [...new URLSearchParams(part.slice(1))]));
  const preferred = navigator.languages.map((each) => each.slice(0, 2)).find((each) => ["de", "en"].includes(each));
  send(ownPage ? { lang: stored("lang"), preferred, ...address() } : {});
  window.addEventListener("hashchange", () => ownPage && send(address()));
  window.addEventListener("storage", (event) => {
    if (event.key !== "ddcrules.progress") return;
    news = event.newValue;
    send();
  });

  // Only the start of a large file is read. Other widgets of a notebook get their files whole.
  let choosing = false;
  document.addEventListener("click", (event) => (choosing = root.contains(event.target.closest(".widget-upload"))), true);
  const readWhole = FileReader.prototype.readAsArrayBuffer;
  FileReader.prototype.readAsArrayBuffer = function (file) {
    if (!choosing) return readWhole.call(this, file);
    root.dataset.stale = "waiting";
    this.addEventListener("loadend", () => setTimeout(send));
    readWhole.call(this, file.slice(0, mostBytes));
  };

  root.addEventListener("click", (event) => {
    const { target } = event, link = target.closest("a[href]:not([download])");
    if (link?.getAttribute("href").startsWith("#")) {
      event.preventDefault();
      send(Object.fromEntries(new URLSearchParams(link.hash.slice(1))));
    } else link?.setAttribute("target", "_blank"); // leaving the page would lose what was typed
    if (target.matches(".ddc-copy button") && !root.dataset.stale) {
      // The clipboard's newer interface is closed to pages that come from another host without TLS.
      getSelection().selectAllChildren(target.closest(".ddc-copy").querySelector("pre"));
      target.dataset.done = document.execCommand("copy");
      target.onblur = () => delete target.dataset.done;
    }
    if (target.matches("[data-print]")) {
      const sheet = document.body.appendChild(document.createElement("div"));
      sheet.className = "ddc-workbench ddc-sheet";
      sheet.append(target.closest(".ddc-printable").cloneNode(true));
      window.addEventListener("afterprint", () => sheet.remove(), { once: true });
      print();
    }
  });
  new MutationObserver((changes) => {
    for (const node of changes.flatMap((change) => [...change.addedNodes])) {
      const find = (selector) => (node.matches?.(selector) ? node : node.querySelector?.(selector));
      find("[data-reveal]")?.scrollIntoView({ block: "nearest" });
      find("a[data-save]")?.click();
    }
  }).observe(root, { childList: true, subtree: true });
}
