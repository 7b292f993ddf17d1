// A reader who follows a link to the other language has chosen it. The workbench keeps its choice under the same key.
document.addEventListener("click", (event) => {
  const lang = event.target.closest?.("a[hreflang]")?.hreflang;
  if (lang) localStorage.setItem("ddcrules.lang", lang);
});

// Sphinx has no German for the count of search results, and fails on that.
if (document.documentElement.lang === "de") {
  Documentation.ngettext = (one, many, count) => (count === 1 ? "Eine Seite gefunden." : `${count} Seiten gefunden.`);
}

// A search result quotes the page's prose and fields, not its code or its buttons.
document.addEventListener("DOMContentLoaded", () => {
  if (typeof Search === "undefined") return;
  const toText = Search.htmlToText;
  Search.htmlToText = (html, anchor) => {
    const page = new DOMParser().parseFromString(html.replace(/<\/(div|pre|td)>/g, " $&"), "text/html");
    page.querySelectorAll(".cell_input, details.hide, .site-button, .ddc-strip").forEach((part) => part.remove());
    return toText(page.body.innerHTML, anchor);
  };
});
