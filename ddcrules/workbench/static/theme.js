// The colours at the start, where the address or the notebook names them. look.js does the rest.
{
  const jupyter = { true: "light", false: "dark" }[window.frameElement?.ownerDocument.body.dataset.jpThemeLight];
  const named = jupyter ?? new URLSearchParams(location.search).get("theme");
  if (["light", "dark"].includes(named)) document.documentElement.dataset.theme = named;
}
