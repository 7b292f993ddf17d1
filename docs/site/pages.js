// The switch for a page's code, the way to the same place in the other language, and printing.
(() => {
  // Gives what is kept under the key, after storing the value if there is one. A browser may refuse both.
  function kept(key, value) {
    try {
      if (value !== undefined) localStorage.setItem(key, value);
      return localStorage.getItem(key);
    } catch {}
  }

  const codeSwitch = document.getElementById("code-switch");
  if (codeSwitch) {
    const show = () => {
      document.body.classList.toggle("with-code", codeSwitch.checked);
      for (const fold of document.querySelectorAll("details.hide, details.ddc-code")) fold.open = codeSwitch.checked;
      kept("ddcrules.code", codeSwitch.checked);
    };
    codeSwitch.checked = kept("ddcrules.code") === "true";
    codeSwitch.addEventListener("change", show);
    show();
  }

  // Twins have the same sections under other names, so a section is passed on by its place.
  const sections = [...document.querySelectorAll("article section[id]")];
  const arrived = sections[location.hash.match(/^#section-(\d+)$/)?.[1]];
  if (arrived) location.replace(`#${arrived.id}`);
  for (const type of ["pointerdown", "focusin", "click"]) {
    addEventListener(type, (event) => {
      const link = event.target.closest?.("a.ddc-language");
      const at = sections.findIndex((section) => section.matches(":target"));
      if (link && codeSwitch && at >= 0) link.hash = `section-${at}`;
      if (link && type === "click") kept("ddcrules.lang", link.hreflang); // the workbench reads it too
    });
  }

  // Paper cannot unfold an answer.
  let folded = [];
  addEventListener("beforeprint", () => {
    folded = [...document.querySelectorAll("article details:not([open], .hide, .ddc-code)")];
    for (const fold of folded) fold.open = true;
  });
  addEventListener("afterprint", () => folded.forEach((fold) => (fold.open = false)));
})();
