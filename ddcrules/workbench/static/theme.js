// The colours, where the address or the notebook names them. look.js does the rest.
{
  const jupyter = window.frameElement?.ownerDocument.body;
  const follow = () => {
    const named = { true: "light", false: "dark" }[jupyter?.dataset.jpThemeLight] ?? new URLSearchParams(location.search).get("theme");
    if (!["light", "dark"].includes(named)) return;
    document.documentElement.dataset.theme = named;
    dispatchEvent(new Event("ddc-theme"));
  };
  follow();
  if (jupyter) new MutationObserver(follow).observe(jupyter, { attributeFilter: ["data-jp-theme-light"] });
}
