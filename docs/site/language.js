// A reader who follows a link to the other language has chosen it. The workbench keeps its choice under the same key.
document.addEventListener("click", (event) => {
  const lang = event.target.closest?.("a[hreflang]")?.hreflang;
  if (lang) localStorage.setItem("ddcrules.lang", lang);
});
