// A reader who follows a link to the other language has chosen it. The workbench keeps its choice under the same key.
document.addEventListener("click", (event) => {
  const lang = event.target.closest?.("a[hreflang]")?.hreflang;
  if (lang) localStorage.setItem("ddcrules.lang", lang);
});

// Sphinx's German has this message empty, which ends the search with an error.
addEventListener("DOMContentLoaded", () => {
  if (document.documentElement.lang !== "de") return;
  const found = ["Eine Seite gefunden.", "${resultCount} Seiten gefunden."];
  Documentation.TRANSLATIONS["Search finished, found one page matching the search query."] = found;
});
