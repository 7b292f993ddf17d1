// The header's two switches. Load it in the head, so that a dark page never flashes white.
(() => {
  const root = document.documentElement;
  const system = matchMedia("(prefers-color-scheme: dark)");
  let own = root.dataset.theme; // what the page came with, or a choice that could not be stored

  function show() {
    let chosen = own;
    try {
      chosen ??= localStorage.getItem("theme"); // the key under which Furo keeps it, too
    } catch {}
    root.dataset.theme = ["light", "dark"].includes(chosen) ? chosen : system.matches ? "dark" : "light";
    if (document.body) document.body.dataset.theme = root.dataset.theme;
  }

  function toggle() {
    own = root.dataset.theme === "dark" ? "light" : "dark";
    try {
      localStorage.setItem("theme", own);
      own = undefined;
    } catch {}
    show();
  }

  function keepPlace(event) {
    const link = event.target.closest?.("a.ddc-language");
    if (link) Object.assign(link, { search: location.search, hash: location.hash });
  }

  show();
  system.addEventListener("change", show);
  addEventListener("ddc-theme", () => ((own = root.dataset.theme), show())); // the page has set it anew
  for (const type of ["DOMContentLoaded", "storage"]) addEventListener(type, show);
  for (const type of ["pointerdown", "focusin", "click"]) addEventListener(type, keepPlace);
  addEventListener("click", (event) => event.target.closest?.(".ddc-theme") && toggle());
})();
