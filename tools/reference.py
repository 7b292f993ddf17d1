"""Write docs/rules.md, docs/patterns.md and docs/coverage.md from the rules, the corpus and the notebooks."""

import re
import sys
from collections import Counter
from collections.abc import Iterator

from contents import ROOT, Contents, cases_run, findings_shown, home

from ddcrules.building.explain import explain
from ddcrules.checking import RULES, Rule
from ddcrules.citation import cite
from ddcrules.corpus import Case, Clause, cases, clauses, sections
from ddcrules.corpus.coverage import carried_out_by, cases_of
from ddcrules.dewey.rows import Pattern, Row, Zeros, own_rows, patterns
from ddcrules.dewey.sentences import sentence
from ddcrules.record import Group
from ddcrules.registry import FOREIGN, NO_DATE, NO_SCHEME
from ddcrules.text import printable

GENERATED = "<!-- Written by tools/reference.py; `make notebooks` renews it. -->"


def plain(text: object) -> str:
    """Prose in which Markdown finds no markup."""
    return re.sub(r"([*$|_<\[\\])", r"\\\1", str(text))


def table(head: list[str], rows: list[list[str]]) -> str:
    return "\n".join(f"| {' | '.join(row)} |" for row in [head, ["---"] * len(head), *rows])


def block(text: object) -> str:
    return "\n".join(["```text", *map(printable, str(text).rstrip("\n").split("\n")), "```"])


def page(title: str, *parts: str) -> str:
    return "\n\n".join([f"# {title}", GENERATED, *parts]) + "\n"


def notebook_link(text: object, notebook: str) -> str:
    return f"[{plain(text)}](../notebooks/{notebook})"


def level(rule: Rule) -> str:
    return "info, a question" if rule.question else rule.level


def faulty_case(rule: Rule) -> Case:
    """Of the cases that break it, the first with the fewest other findings."""
    return min((case for case in cases().values() if rule.name in case.findings), key=lambda case: len(case.findings))


def obstacles() -> dict[str, set[str]]:
    """Why each rule may go unevaluated: what it declares, and what is seen of it in the corpus."""
    found = {rule.name: {NO_SCHEME.reason} if rule.needs_scheme else set() for rule in RULES.values()}
    for rule in RULES.values():
        found[rule.name] |= {NO_DATE.reason} if rule.since else set()
        found[rule.name] |= {FOREIGN.reason} if rule.subject is Group and not rule.universal else set()
    for case in cases().values():
        for name, reason in case.check().not_evaluated:
            found[name].add(reason)
    return {name: {reason.en for reason in reasons} for name, reasons in found.items()}


def rule_entry(rule: Rule, reasons: set[str]) -> str:
    case = faulty_case(rule)
    cited = ", ".join(notebook_link(name, clauses()[name].section.notebook) for name in rule.clauses)
    facts = [f"Level: {level(rule)}", f"Clauses: {cited}"]
    if rule.since:
        facts.append(f"Binds records entered from {rule.since}")
    if reasons:
        facts.append(f"Not evaluated if: {plain('; '.join(sorted(reasons)))}")
    finding = next(finding for finding in case.check() if finding.rule == rule.name)
    supposed = ", with what it supposes of WebDewey" if case.webdewey else ""
    return "\n\n".join(
        [
            f"## {rule.name}",
            f"**{plain(rule.title)}.** {plain(rule.summary)}".replace("?.**", "?**"),
            "\n".join(f"- {fact}" for fact in facts),
            f"{plain(case.en)} (case `{case.id}`{supposed}):",
            block(f"{case.input.rstrip(chr(10))}\n\n{finding.text()}"),
        ]
    )


def rules_page() -> str:
    rows = [
        [f"[{rule.name}](#{rule.name})", level(rule), plain(rule.summary), cite(rule.clauses[0]).en]
        for rule in RULES.values()
    ]
    reasons = obstacles()
    return page(
        "Rules",
        f"The {len(RULES)} rules of `ddcrules check`. An *error* is certain from the record alone, a *warning* very "
        "probably wrong, an *info* tolerated, or a *question* that a person must look up or judge. "
        "A rule that lacks what it needs is reported as "
        "not evaluated, never as passed.",
        table(["Rule", "Level", "Asks for", "Source"], rows),
        *(rule_entry(rule, reasons[rule.name]) for rule in RULES.values()),
    )


def _listed(rows: list[Row | Zeros]) -> str:
    def example(row: Row | Zeros) -> str:
        return row.example + (f" ({row.written['means']})" if "means" in row.written else "")

    cells = [[f"`{row.id}`", plain(sentence(row)), row.ground, plain(example(row))] for row in rows]
    return table(["Row", "Says", "Ground", "Example"], cells)


def patterns_page() -> str:
    rows, entries = own_rows(), []
    for pattern in used_patterns():
        own = [row for row in rows if row.written.get("kind") == pattern.name]
        entries += [f"## {pattern.name}", plain(pattern.description), _listed(own)]
        for case in (case for case in cases().values() if case.pattern == pattern.name):
            entries += [f"{plain(case.en)} (case `{case.id}`):", block(explain(case.group, scheme=case.webdewey))]
    kinds = {"add": "Add instructions", "entries": "Add tables", "zeros": "Zeros"}
    grounds = {kind: Counter(row.ground for row in rows if kind in row.written) for kind in kinds}
    names = ["confirmed", "guideline", "published", "use", "recall"]
    return page(
        "Patterns of number building",
        f"`build` reads these {len(used_patterns())} patterns forwards; `explain`, `suggest` and `check` read them "
        f"backwards. {notebook_link('Reading a built number', 'reading_a_number.ipynb')} is the introduction, and "
        f"{notebook_link('The house file', 'house_file.ipynb')} shows how to confirm or correct a row.",
        "Only a `confirmed` row was checked in WebDewey. The others rest on DNB's documents (`guideline`), a "
        "`published` statement, numbers in `use` in catalogues or linked to the GND (CrissCross, CC0), or a model's "
        "`recall` of DDC 22 and 23 alone. Grounds are model-labelled. One example stands for a whole row; a test runs "
        "them all. The example of a recalled instruction was worked out by a model from the meaning beside it.",
        table(["Rows", *names], [[kinds[kind], *(str(grounds[kind][name]) for name in names)] for kind in kinds]),
        *entries,
        "## Zeros",
        "How many zeros a standard subdivision begins with. Numbers in use are a ground only where two of a class "
        "agree, or four from three classes of a range.",
        _listed([row for row in rows if isinstance(row, Zeros)]),
    )


def used_patterns() -> list[Pattern]:
    used = {row.written.get("kind") for row in own_rows()}
    return [pattern for pattern in patterns().values() if pattern.name in used]


def clause_row(clause: Clause, run: Contents) -> list[str]:
    carriers = [f"[{name}](rules.md#{name})" if name in RULES else name for name in carried_out_by(clause)]
    ids = [case.id for case in cases_of(clause)]
    here = [f"`{name}`" for name in ids if name in run.get(clause.section.notebook, ())]
    more = [f"and {len(ids) - len(here)} more in the corpus"] if len(ids) > len(here) else []
    return [f"`{clause.id}`<br>{plain(clause.text)}", "<br>".join(carriers), "<br>".join(here + more)]


def coverage_page() -> str:
    run, parts = cases_run(), []
    for section in sections().values():
        rows = [clause_row(clause, run) for clause in clauses().values() if clause.section == section]
        number = section.id.removeprefix("einzelablage-")
        parts += [
            f"## {f'Guideline {number}: ' * (number != section.id)}{plain(section.title)}",
            f"Notebook: {notebook_link(section.notebook, section.notebook)}",
            table(["Clause", "Carried out by", "Cases that the notebook runs"], rows),
        ]
    judged = sum(clause.by == "person" for clause in clauses().values())
    return page(
        "Coverage",
        f"From clause to rule to case to notebook: {len(clauses())} clauses, of which {judged} are left to a person's "
        f"judgement; {len(RULES)} rules; {len(cases())} cases. The tests fail if",
        "- a clause is carried out by nothing, or its notebook runs none of its cases;\n"
        "- a rule shows no finding in the notebook of the clause that it cites;\n"
        "- a printed example is in no notebook, or a pattern has no case.",
        "[The mutation test](testing.md) shows that the notebooks fail when a rule is switched off or changed.",
        *parts,
    )


def pages() -> dict[str, str]:
    return {"rules.md": rules_page(), "patterns.md": patterns_page(), "coverage.md": coverage_page()}


def gaps(run: Contents, shown: Contents) -> Iterator[str]:
    """Each break in the chain from clause to notebook, given the cases and findings that the notebooks have."""
    for clause in clauses().values():
        if not carried_out_by(clause):
            yield f"clause {clause.id} is carried out by nothing"
        if not any(case.id in run.get(clause.section.notebook, ()) for case in cases_of(clause)):
            yield f"clause {clause.id} has no case in {clause.section.notebook}"
    for rule in RULES.values():
        if rule.name not in shown.get(home(rule), ()):
            yield f"rule {rule.name} shows no finding in {home(rule)}"
    for case in cases().values():
        if case.kind == "printed" and not any(case.id in ids for ids in run.values()):
            yield f"example {case.id} is in no notebook"
    for name in sorted({each.name for each in used_patterns()} - {case.pattern for case in cases().values()}):
        yield f"pattern {name} has no case"


if __name__ == "__main__":
    for name, text in pages().items():
        (ROOT / "docs" / name).write_text(text, encoding="utf-8", newline="\n")
    sys.exit("\n".join(gaps(cases_run(), findings_shown())) or None)
