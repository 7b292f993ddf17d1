// Makes JupyterLite a page of the site: its language, theme and links, with every cell run.
(() => {
  const asked = new URLSearchParams(location.search);
  const path = asked.get("path") ?? "00_start.ipynb";
  const german = path.startsWith("de/");
  const root = document.documentElement;
  const WIDGET = "application/vnd.jupyter.widget-view+json";
  const until = (condition) =>
    new Promise((resolve) => {
      const timer = setInterval(() => condition() && (clearInterval(timer), resolve(condition())), 50);
    });

  root.lang = german ? "de" : "en";
  document.querySelector(`.site:not([lang=${root.lang}])`).remove();
  const notice = document.querySelector("#site-loading");
  const slow = () => notice.classList.add("slow");
  if (location.protocol === "file:" || !window.WebAssembly) slow();
  setTimeout(slow, 90000);

  // The header leads to this notebook's readable page, and to its twin.
  const twin = document.querySelector(".ddc-language");
  twin.classList.remove("ddc-language");
  twin.search = new URLSearchParams({ ...Object.fromEntries(asked), path: german ? path.slice(3) : `de/${path}` });
  document.querySelector("[data-door=rulebook]").href = `../../notebooks/${path.replace(/\.ipynb$/, ".html")}`;

  // Any other link opens a new tab, so that what she has typed here stays.
  addEventListener("click", (event) => {
    const page = event.target.closest?.("a[href]")?.getAttribute("href").split("#site/")[1];
    if (!page) return;
    event.preventDefault();
    event.stopPropagation();
    open(`../../${page}`);
  }, true);

  // JupyterLite gathers its settings in this element just before it starts.
  const element = document.getElementById("jupyter-config-data");
  const theme = () => (root.dataset.theme === "dark" ? "JupyterLab Dark" : "JupyterLab Light");
  function configure() {
    const settings = JSON.parse(element.textContent);
    const overrides = settings.settingsOverrides;
    if (!overrides || overrides["@jupyterlab/apputils-extension:themes"]) return;
    overrides["@jupyterlab/apputils-extension:themes"] = { theme: theme() };
    if (german) overrides["@jupyterlab/translation-extension:plugin"] = { locale: "de_DE" };
    element.textContent = JSON.stringify(settings);
  }
  configure();
  new MutationObserver(configure).observe(element, { childList: true });

  function followTheme() {
    const change = () => jupyterapp.commands.execute("apputils:change-theme", { theme: theme() });
    new MutationObserver(change).observe(root, { attributeFilter: ["data-theme"] });
    change();
  }

  function followCodeSwitch(notebook) {
    const codeSwitch = document.querySelector(".site-code input");
    const folded = notebook.widgets.filter((cell) => cell.model.getMetadata("tags")?.includes("hide-input"));
    codeSwitch.addEventListener("change", () => {
      for (const cell of folded) cell.inputHidden = !codeSwitch.checked;
      for (const fold of document.querySelectorAll("details.ddc-code")) fold.open = codeSwitch.checked;
    });
  }

  // Jupyter would name the tab after the file.
  async function keepTitle() {
    const heading = await until(() => document.querySelector(".jp-Notebook h1")?.textContent);
    document.title = `${heading.replace("¶", "")} - ddcrules`;
    Object.defineProperty(document, "title", { get: () => document.querySelector("title").text, set() {} });
  }

  // A try-it box keeps what she has set for as long as the tab lasts: over a reload, a link and the other language.
  async function keepDraft({ node: cell }, at) {
    const key = `ddcrules.try.${path.replace(/^de\//, "")}.${at}`;
    await until(() => cell.querySelector(".widget-html")); // a result is drawn after its controls
    const controls = [...cell.querySelectorAll(".ddc-try :is(input, select, textarea)")];
    const held = (control) => ({ checkbox: "checked", "select-one": "selectedIndex" })[control.type] ?? "value";
    const keep = () => sessionStorage.setItem(key, JSON.stringify(controls.map((control) => control[held(control)])));
    const draft = JSON.parse(sessionStorage.getItem(key));
    for (const [place, control] of draft?.length === controls.length ? controls.entries() : []) {
      if (control.type === "checkbox" && control.checked !== draft[place]) control.click();
      control[held(control)] = draft[place];
      control.dispatchEvent(new Event("change", { bubbles: true }));
    }
    addEventListener("pagehide", keep);
  }

  // Run every cell, so that the try-it boxes are live without the reader knowing Jupyter.
  until(() => window.jupyterapp?.shell.currentWidget?.sessionContext).then(async (session) => {
    const { content: notebook, context } = jupyterapp.shell.currentWidget;
    await Promise.all([jupyterapp.restored, context.ready]);
    jupyterapp.shell.collapseTop(); // Jupyter's own header, which comes back when a narrow window is widened
    jupyterapp.formatChanged.connect(() => jupyterapp.shell.collapseTop());
    followTheme();
    followCodeSwitch(notebook);
    keepTitle();
    await session.ready;
    await session.session.kernel.info;
    notebook.scrollToItem = notebook.scrollToCell = async () => {}; // the reader may have begun to read
    const running = jupyterapp.commands.execute("notebook:run-all-cells");
    notebook.activeCellIndex = 0;
    await running;
    delete notebook.scrollToItem;
    delete notebook.scrollToCell;
    context.model.dirty = false;
    notice.remove();
    const hasWidget = (cell) => cell.model.toJSON().outputs?.some(({ data }) => data?.[WIDGET]);
    notebook.widgets.filter(hasWidget).forEach(keepDraft);
    if (!asked.has("explorer")) return;
    const explorers = () => document.querySelectorAll(".jp-OutputArea-output > .jupyter-widgets");
    (await until(() => explorers()[asked.get("explorer")])).scrollIntoView({ block: "center" });
  });
})();
