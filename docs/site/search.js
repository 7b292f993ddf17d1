// Results as she types. Pagefind finds the pages; one that has the query among its keywords comes first.
(() => {
  const form = document.getElementById("search");
  const input = form.elements.q;
  const box = document.getElementById("search-results");
  const page = document.getElementById("search-page");
  const root = new URL(form.dataset.root, location.href);
  let engine;

  // As the pages write it: T1—074 and -t1 - 074 are T1--074, 346,43 is 346.43, and Geographie is Geografie.
  function respelled(query) {
    const text = query
      .replace(/\p{Pd}?\b(T[1-6][ABC]?)\s*[\p{Pd}−]+\s*(?=\d)/giu, "$1--")
      .replace(/\b(\d{3}),(?=\d)/g, "$1.")
      .replace(/\b(045[F-J])\/00\b/gi, "$1")
      .trim();
    return document.documentElement.lang === "de" ? text.replace(/graph/gi, "graf") : text;
  }

  // The number of the guideline, as findings cite it: Richtlinie Nr. 9, no. 9, Einzelablage 9.
  const cited = (query) => query.match(/^(?:(?:richtlinien?|guideline|einzelablage|nr|no|nummer)[\s.,]*)+(\d\d?)$/i)?.[1];

  const bare = (text) => text.toLowerCase().normalize("NFD").replace(/[^\p{L}\p{N}]/gu, "");

  // Lower is better: the very keyword, the keyword with an ending, the beginning of one.
  function rank(hit, query) {
    const terms = hit.meta.terms?.split(", ").map(bare) ?? [];
    const asked = bare(query);
    if (terms.includes(asked)) return 0;
    if (terms.includes(asked.replace(/(en|s)$/, "")) || terms.includes(asked.replace(/[ens]$/, ""))) return 1;
    return terms.some((term) => term.startsWith(asked)) ? 2 : 3;
  }

  // Where a word is nowhere, Pagefind settles for its first letters or digits. That is no hit.
  function holds(hit, query) {
    const text = bare(hit.content);
    const stem = (word) => (/\d/.test(word) ? word : word.slice(0, Math.max(4, word.length - 3)));
    return query.split(/\s+/).every((word) => text.includes(stem(bare(word))));
  }

  async function find(query) {
    engine ??= import(new URL("pagefind/pagefind.js", root)).then(async (pagefind) => {
      await pagefind.options({ baseUrl: root.pathname, excerptLength: 22 });
      return pagefind;
    });
    const number = cited(query);
    const { results } = await (await engine).search(number ? null : query); // null gives every page
    const hits = await Promise.all(results.map((result) => result.data()));
    if (number) return hits.filter((hit) => hit.url.includes(`/guideline/${number.padStart(2, "0")}_`));
    return hits.filter((hit) => holds(hit, query)).sort((a, b) => rank(a, query) - rank(b, query));
  }

  function item(hit, query) {
    const [best] = hit.sub_results.toSorted((a, b) => b.locations.length - a.locations.length);
    const place = cited(query) || rank(hit, query) < 2 || !best ? hit : best;
    const make = (tag, properties) => Object.assign(document.createElement(tag), properties);
    const link = make("a", { href: place.url.replace("#heading-", "#") });
    link.append(make("b", { textContent: hit.meta.title }));
    if (place.title && place.title !== hit.meta.title) link.append(` › ${place.title}`);
    link.append(make("span", { innerHTML: place.excerpt })); // Pagefind escapes the text, and adds only <mark>
    const row = make("li");
    row.append(link);
    return row;
  }

  async function update() {
    const typed = input.value;
    const query = respelled(typed);
    const hits = bare(query) ? await find(query).catch(() => null) : [];
    if (typed !== input.value) return;
    const said = hits ? (["none", "one"][hits.length] ?? "many") : "failed";
    box.querySelector("p").textContent = form.dataset[said].replace("{}", hits?.length);
    box.querySelector("ol").replaceChildren(...(hits ?? []).map((hit) => item(hit, query)));
    box.dataset.query = typed;
    box.hidden = !query;
    if (page) history.replaceState(null, "", `?${new URLSearchParams({ q: typed })}`);
  }

  function steer(event) {
    const stops = [input, ...box.querySelectorAll("a")];
    const at = stops.indexOf(event.target);
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (at >= 0 && step) stops[at + step]?.focus();
    else if (event.key === "/" && !event.target.matches("input, textarea")) input.focus();
    else if (event.key === "Escape" && at >= 0 && !page) box.hidden = true;
    else return;
    event.preventDefault();
  }

  input.addEventListener("input", update);
  input.addEventListener("focus", update);
  addEventListener("keydown", steer);
  if (page) {
    page.append(box);
    input.value = new URLSearchParams(location.search).get("q") ?? "";
    update();
  } else {
    addEventListener("click", (event) => {
      if (event.target !== input) box.hidden = true;
    });
  }
})();
