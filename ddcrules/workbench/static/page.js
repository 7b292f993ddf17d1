// The page holds each view's state. Controls write into it, and Python draws the view from it: see visit.py.
const config = JSON.parse(document.getElementById("config").textContent);
const python = PYTHON[config.python](config);
const inNotebook = config.python === "notebook"; // there, address and language are the notebook's
const drafts = Object.fromEntries(config.views.map((view) => [view, new Draft(view)]));
const root = document.getElementById("workbench");
const $ = (selector) => root.querySelector(selector);
const known = (...languages) => languages.find((each) => ["de", "en"].includes(each));

let lang, view = config.view;
let started = false; // Python has answered once
let wanted = null; // the request that waits for its turn
let acting = false; // an action is on its way
let typed = new Set(); // the controls that were changed since the last request left
let era = 0; // counts the times that the state was exchanged as a whole
let asking = null; // resolves when all is answered

// Asking Python

function ask(request = {}) {
  wanted = { ...wanted, ...request };
  root.dataset.ready = false;
  asking ??= askInTurn().finally(() => (asking = null));
}

function act(action, file) {
  if (acting) return;
  acting = true;
  ask({ action, file });
}

async function askInTurn() {
  while (wanted) {
    const request = wanted, draft = drafts[view], before = { ...draft.state }, asked = era;
    const progress = store.get("ddcrules.progress") ?? "";
    [wanted, typed] = [null, new Set()];
    const late = (ms, status) => setTimeout(() => (root.dataset.status = status), ms);
    const timers = started ? [late(400, "waiting"), late(3000, "silent")] : [late(60_000, "slow")];
    try {
      const message = { ...request, lang, view, state: before, progress, storage: store.works };
      const reply = JSON.parse(await python(JSON.stringify(message)));
      started = true;
      if (reply.error) {
        [root.dataset.status, $("[data-when=error]").textContent] = ["error", reply.error];
        continue;
      }
      delete root.dataset.status;
      if (reply.progress !== progress) store.set("ddcrules.progress", reply.progress);
      if (asked === era) take(reply, draft, before);
    } catch (error) {
      root.dataset.status = started || config.python !== "worker" ? "silent" : "failed";
      console.error(error);
    } finally {
      timers.forEach(clearTimeout);
      if (request.action) acting = false;
    }
  }
  root.dataset.ready = !root.dataset.status;
}

function take(reply, draft, before) {
  draft.state = { ...reply.state, ...part(draft.state, ([key]) => typed.has(key)) };
  if (reply.undo && draft.remember(before)) tell(reply.undo, true);
  const fresh = patch($("main"), reply.html, (name) => typed.has(name));
  if (reply.top && !inNotebook && location.hash !== fragment()) history.pushState(null, "", fragment());
  keep();
  if (reply.top) scrollTo(0, 0);
  if (reply.focus) document.getElementById(reply.focus)?.focus({ preventScroll: reply.top });
  const revealed = fresh.map((node) => (node.matches("[data-reveal]") ? node : node.querySelector("[data-reveal]")));
  revealed.find(Boolean)?.scrollIntoView({ block: "nearest" });
  if (reply.download) download(reply.download);
  if (reply.again) ask();
}

// Keeping the state: in the browser's storage, and in the address

const bare = () => `#${new URLSearchParams({ lang, view })}`;
const fragment = () => `#${new URLSearchParams({ lang, view, ...drafts[view].shared })}`;

function keep() {
  drafts[view].save();
  root.dataset.storage = store.works;
  for (const button of root.querySelectorAll("main [data-undo]")) button.disabled = !drafts[view].earlier.length;
  if (inNotebook) return;
  try {
    history.replaceState(null, "", fragment().length > config.longest ? bare() : fragment());
  } catch {} // browsers limit how often this may be done
}

// A link that holds something takes the place of what the view held. One that only names the view leaves it.
function follow(address) {
  const tooLong = address.length > config.longest;
  const { lang: named, view: target, theme, from, ...keys } = Object.fromEntries(new URLSearchParams(address.slice(1)));
  const browsers = navigator.languages.map((each) => each.slice(0, 2));
  const chosen = inNotebook ? [config.lang] : [store.get("ddcrules.lang"), config.lang, ...browsers];
  lang = known(named, lang, ...chosen, config.locale);
  view = config.views.includes(target) ? target : view;
  const draft = drafts[view], given = tooLong ? {} : part(keys, isShared);
  let replaced = false;
  if (Object.keys(given).length && !alike(given, draft.shared)) {
    const isWork = config.work.includes(view);
    replaced = isWork && draft.remember(draft.state);
    draft.state = { ...(isWork ? {} : part(draft.state, isPrivate)), ...given };
  }
  draw();
  if (tooLong) tell(phrase("link-refused"));
  if (replaced) tell(phrase("replaced"), true);
}

// Drawing

const phrase = (name) => $(`[data-phrase=${name}]`).textContent;

function draw() {
  era++;
  if (wanted?.action) [wanted, acting] = [null, false]; // it was meant for what is gone
  const newFrame = document.documentElement.lang !== lang || !$("main");
  if (newFrame) {
    root.replaceChildren(document.getElementById(`frame-${lang}`).content.cloneNode(true));
    document.documentElement.lang = lang;
    leadBack();
  }
  if (newFrame || $("main").dataset.view !== view) {
    // The empty view is there at once, and takes typing while Python is on its way.
    const empty = document.getElementById(`${view}-${lang}`)?.content.cloneNode(true);
    $("main").replaceChildren(empty ?? "");
    $("main").dataset.view = view;
    scrollTo(0, 0);
  }
  if (config.work.includes(view)) fill(drafts[view].state);
  if (view !== "course") $("[data-door=workbench]").setAttribute("href", `#view=${view}`);
  for (const link of root.querySelectorAll(":is(.ddc-header, .tabs) nav a")) {
    if (link.getAttribute("href") !== `#view=${view}`) link.removeAttribute("aria-current");
    else {
      link.setAttribute("aria-current", "page");
      document.title = `${link.textContent} · ddcrules`;
    }
  }
  $(".toast").hidden = true;
  keep();
  ask();
}

function fill(state) {
  for (const control of root.querySelectorAll("main :is(textarea, select, [type=text], [type=checkbox])")) {
    const value = state[control.name] ?? "";
    if (control.type === "checkbox") control.checked = Boolean(value);
    else if (value || !control.matches("select, [name^=_]")) control.value = value;
  }
}

// "Rulebook" leads back to the section from which she came, if that is in this language.
function leadBack() {
  const door = $("[data-door=rulebook]");
  if (!door) return;
  const pages = new URL(".", door.href).href, isGerman = (address) => address.includes("/notebooks/de/");
  if (document.referrer.startsWith(pages) && isGerman(document.referrer) === isGerman(pages)) door.href = document.referrer;
}

function tell(text, undoable = false) {
  $(".toast span").textContent = text;
  $(".toast [data-undo]").hidden = !undoable;
  $(".toast").hidden = false;
  clearTimeout(tell.timer);
  tell.timer = setTimeout(() => ($(".toast").hidden = true), undoable ? 12_000 : 6000);
}

// Files and the clipboard

function download({ name, mime, content }) {
  const href = URL.createObjectURL(new Blob([Uint8Array.from(atob(content), (each) => each.charCodeAt())], { type: mime }));
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

function upload(name, file) {
  const reader = new FileReader();
  reader.onload = () => act(name, { name: file.name, size: file.size, content: reader.result.split(";base64,")[1] ?? "" });
  reader.onerror = () => tell(`${file.name}: ${reader.error.message}`);
  root.dataset.ready = false;
  reader.readAsDataURL(file.slice(0, config.mostBytes));
}

// The clipboard's newer interface is closed to pages that come from another host without TLS.
function copy(button, text) {
  const carrier = Object.assign(document.createElement("textarea"), { value: text, className: "unseen" });
  button.after(carrier);
  carrier.select();
  const done = document.execCommand("copy");
  carrier.remove();
  button.focus();
  if (!done) return tell(phrase("not-copied"));
  button.dataset.done = phrase("copied");
  setTimeout(() => delete button.dataset.done, 2000);
}

// What she does

root.addEventListener("input", ({ target }) => {
  if (!target.name || target.type === "file") return;
  const ticked = target.getAttribute("value") ?? "1";
  drafts[view].state[target.name] = target.type !== "checkbox" ? target.value : target.checked ? ticked : "";
  typed.add(target.name);
  keep();
  if (!target.matches("[data-quiet]")) ask();
});

root.addEventListener("change", ({ target }) => {
  if (target.type !== "file" || !target.files.length) return;
  upload(target.name, target.files[0]);
  target.value = "";
});

for (const type of ["dragover", "drop"]) {
  root.addEventListener(type, (event) => {
    if (view !== "check" || !event.dataTransfer.types.includes("Files")) return;
    event.preventDefault();
    if (type === "drop") upload("open", event.dataTransfer.files[0]);
  });
}

const CLICKS = {
  "button[name=do]": (button) => act(button.value),
  "[data-print]": () => print(),
  "[data-clear]": () => {
    const hadWork = drafts[view].remember(drafts[view].state);
    drafts[view].state = {};
    draw();
    $("main :is(textarea, [type=text])").focus();
    if (hadWork) tell(phrase("cleared"), true);
  },
  "[data-undo]": () => {
    drafts[view].undo();
    draw();
  },
  "[data-copy]": async (button) => {
    if (!root.dataset.status) await asking;
    if (!root.dataset.status) copy(button, document.getElementById(button.dataset.copy).textContent.trim());
  },
  "[data-share]": (button) => (fragment().length > config.longest ? tell(phrase("no-link")) : copy(button, location.href)),
  ".ddc-language": () => {
    lang = lang === "de" ? "en" : "de";
    if (!inNotebook) store.set("ddcrules.lang", lang);
    draw();
    $(".ddc-language").focus();
  },
  "a[href^='#']": (link) => {
    const address = link.getAttribute("href");
    if (!inNotebook) history.pushState(null, "", address);
    follow(address);
    scrollTo(0, 0);
  },
};

root.addEventListener("click", (event) => {
  const fold = event.target.closest("summary")?.parentElement;
  fold?.setAttribute("data-toggled", "");
  if (fold?.dataset.name && !drafts[view].state[fold.dataset.name]) {
    drafts[view].state[fold.dataset.name] = "1"; // its content is drawn only now
    typed.add(fold.dataset.name);
    ask();
  }
  const selector = Object.keys(CLICKS).find((each) => event.target.closest(each));
  const link = event.target.closest("a[href]");
  if (link && (event.ctrlKey || event.metaKey || event.shiftKey)) return;
  if (selector) {
    event.preventDefault();
    // The second click of a double click would hit whatever has taken the place of the first one's button.
    if (event.detail < 2) CLICKS[selector](event.target.closest(selector));
  } else if (link && (inNotebook || !store.works || !link.closest(".ddc-header"))) link.target = "_blank";
});

root.addEventListener("keydown", (event) => {
  if (event.key === "Escape") $(".toast").hidden = true;
  if (event.key !== "Enter") return;
  if (event.repeat && event.target.matches("button, a")) event.preventDefault();
  else if ((event.ctrlKey || event.metaKey) && !event.repeat && $("[data-default]")) {
    event.preventDefault();
    $("[data-default]").click();
  }
});

addEventListener("hashchange", () => follow(location.hash));

// Another tab has stored something. Its drafts are taken over, but it does not lead this one elsewhere.
addEventListener("storage", ({ key }) => {
  const [name, draft] = Object.entries(drafts).find(([, each]) => each.key === key) ?? [];
  if (draft && name !== view) draft.adopt();
  if (view === "course" && (name === view || key === "ddcrules.progress")) {
    if (!acting) era++; // a reply that is on its way knows nothing of it
    drafts.course.adopt(true);
    if (!document.hidden) ask();
  }
});
document.addEventListener("visibilitychange", () => document.hidden || ask());

const query = [...new URLSearchParams(location.search)].filter(([key]) => ["lang", "view"].includes(key));
follow(inNotebook ? "" : `#${[new URLSearchParams(query), location.hash.slice(1)].filter(String).join("&")}`);
