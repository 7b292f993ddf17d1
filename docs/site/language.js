// A reader who follows a link to the other language has chosen it. The workbench keeps its choice under the same key.
document.addEventListener("click", (event) => {
  const lang = event.target.closest?.("a[hreflang]")?.hreflang;
  if (lang) localStorage.setItem("ddcrules.lang", lang);
});

// Sphinx has no German for the count of search results, and fails on that.
if (document.documentElement.lang === "de") {
  Documentation.ngettext = (one, many, count) => (count === 1 ? "Eine Seite gefunden." : `${count} Seiten gefunden.`);
}
