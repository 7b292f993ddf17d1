// Scores a file of answers as `ddcrules conform` does. tests/test_specification.py holds the two together.
const data = JSON.parse(document.getElementById("data").textContent);
const words = JSON.parse(document.getElementById("words").textContent);
const clauses = new Map(data.clauses.map((clause) => [clause.id, clause]));
const form = document.forms.choice;

const say = (key, values = {}) => words[key].replace(/\{(\w+)\}/g, (_, name) => values[name]);
const isObject = (value) => typeof value === "object" && value !== null && !Array.isArray(value);

function chosen() {
  const tiers = [...form.tier].filter((box) => box.checked).map((box) => box.value);
  const format = form.input.value;
  const blind = form.blind.checked;
  const asked = data.cases
    .filter((each) => tiers.includes(each.tier) && each.inputs[format])
    .map((each) => [each, { id: blind ? each.opaque : each.id, format, input: each.inputs[format], ...each.given }]);
  if (blind) asked.sort(([, a], [, b]) => (a.id < b.id ? -1 : 1));
  const flags = [
    ...(tiers.length < data.tiers.length ? tiers.map((tier) => `--tier ${tier}`) : []),
    ...(format === "pica3" ? [] : [`--input ${format}`]),
    ...(blind ? ["--blind"] : []),
  ];
  return { asked, flags };
}

// Scoring

class Refused extends Error {}

function parsed(line, request) {
  const refuse = (key) => {
    throw new Refused(say("at", { name: request.id, problem: say(key), got: line.trim().slice(0, 200) }));
  };
  let given;
  try {
    given = JSON.parse(line);
  } catch {
    refuse("json");
  }
  if (!isObject(given) || ![true, false, null].includes(given.valid)) refuse("valid");
  if ("id" in given && given.id !== request.id) refuse("id");
  const empty = !given.faults || (isObject(given.faults) && !Object.keys(given.faults).length);
  const faults = empty ? [] : given.faults;
  const named = (fault) => isObject(fault) && [fault.clause, fault.field].every((each) => typeof (each ?? "") === "string");
  if (!Array.isArray(faults) || !faults.every(named)) refuse("faults");
  return { valid: given.valid, faults };
}

// What either leaves out is not compared, and a clause counts as the one that it repeats.
function same(expected, given) {
  const meant = (name) => clauses.get(name)?.repeats || name;
  const clause = !given.clause || meant(given.clause) === meant(expected.clause);
  return clause && (!given.field || !expected.field || given.field === expected.field);
}

function passes(expected, got) {
  if (expected.valid === null) return got.valid !== false;
  if (got.valid === false && got.faults.length) {
    return expected.faults.some((fault) => got.faults.some((given) => same(fault, given)));
  }
  return got.valid === expected.valid;
}

function score(asked, text) {
  const lines = text.split("\n").filter((line) => line.trim());
  const answers = lines.slice(0, asked.length).map((line, at) => parsed(line, asked[at][1]));
  if (lines.length !== asked.length) throw new Refused(say("count", { count: lines.length, total: asked.length }));
  return asked.map(([expected, request], at) => ({ expected, request, got: answers[at], passed: passes(expected, answers[at]) }));
}

// Showing. Whatever comes from the file is appended as text.

function make(tag, properties, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

const countPassed = (outcomes) => outcomes.filter((each) => each.passed).length;

function verdict(valid, faults) {
  const names = new Set(faults.map((fault) => [fault.clause, fault.field].filter(Boolean).join(" ")).filter(Boolean));
  return names.size ? `${valid} (${[...names].join(", ")})` : `${valid}`;
}

function totals(outcomes) {
  const kinds = { faulty: [false], right: [true], open: [null], all: [false, true, null] };
  const items = Object.entries(kinds).flatMap(([key, verdicts]) => {
    const some = outcomes.filter((each) => verdicts.includes(each.expected.valid));
    const passed = countPassed(some);
    const text = say("total", { what: say(key), passed, total: some.length });
    return some.length ? [make("li", { className: passed < some.length ? "wrong" : "right" }, text)] : [];
  });
  return make("ul", { id: "totals" }, ...items);
}

function table(outcomes) {
  const tiers = data.tiers.filter((tier) => outcomes.some((each) => each.expected.tier === tier));
  const cell = (some) => {
    const passed = countPassed(some);
    return make("td", {}, some.length ? `${passed}/${some.length}${passed < some.length ? " !" : ""}` : "");
  };
  const row = (label, some) =>
    make("tr", {}, make("th", {}, label), ...tiers.map((tier) => cell(some.filter((each) => each.expected.tier === tier))));
  const rows = [...clauses].flatMap(([name, clause]) => {
    const some = outcomes.filter((each) => each.expected.counted_under.includes(name));
    return some.length ? [row(make("a", { href: clause.page }, name), some)] : [];
  });
  const head = make("tr", {}, ...[say("clause"), ...tiers].map((name) => make("th", {}, name)));
  const body = make("table", {}, head, ...rows, row(say("cases"), outcomes));
  return make("details", { id: "table" }, make("summary", {}, say("table")), body);
}

function failure({ expected, request, got }) {
  const clause = clauses.get(expected.clause);
  const values = { name: expected.id, expected: verdict(expected.valid, expected.faults.slice(0, 1)), got: verdict(got.valid, got.faults) };
  const given = Object.entries(expected.given).filter(([, value]) => value && Object.keys(value).length);
  return make(
    "details",
    { className: "failure" },
    make("summary", {}, say("failed", values)),
    make("p", {}, expected.title),
    make("pre", {}, request.input),
    ...given.map(([key, value]) => make("details", {}, make("summary", {}, key), make("pre", {}, JSON.stringify(value)))),
    make("p", {}, make("a", { href: clause.page }, expected.clause), `: ${clause.lines[0]}`),
    make("ul", {}, ...clause.lines.slice(1).map((line) => make("li", {}, line))),
    make("p", {}, make("b", {}, `${say("reason")}: `), expected.reason),
  );
}

let answers; // the name and the text of the last file

function show() {
  const { asked, flags } = chosen();
  document.getElementById("command").textContent = ["ddcrules conform --requests", ...flags].join(" ");
  form.download.textContent = say("download", { count: asked.length });
  form.download.disabled = !asked.length;
  if (!answers) return;
  const result = document.getElementById("result");
  result.replaceChildren(make("h2", {}, answers.name));
  try {
    const outcomes = score(asked, answers.text);
    const failures = outcomes.filter((each) => !each.passed).map(failure);
    failures[0]?.setAttribute("open", "");
    result.append(totals(outcomes), table(outcomes), ...failures);
  } catch (error) {
    if (!(error instanceof Refused)) throw error;
    result.append(make("p", { id: "refused", className: "wrong" }, error.message));
  }
}

form.addEventListener("change", show);

form.download.addEventListener("click", () => {
  const lines = chosen().asked.map(([, request]) => `${JSON.stringify(request)}\n`);
  const href = URL.createObjectURL(new Blob(lines));
  make("a", { href, download: "requests.jsonl" }).click();
});

document.getElementById("answers").addEventListener("change", async ({ target }) => {
  const [file] = target.files;
  if (!file) return;
  const bytes = new Uint8Array(await file.arrayBuffer());
  const encoding = bytes[0] === 0xff && bytes[1] === 0xfe ? "utf-16le" : "utf-8"; // PowerShell's `>` writes UTF-16
  answers = { name: file.name, text: new TextDecoder(encoding).decode(bytes) };
  target.value = ""; // so that the same file can be chosen again once it has changed
  show();
  document.getElementById("result").scrollIntoView();
});

show();
