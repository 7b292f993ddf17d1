"""`ddcrules rules`: the rule reference."""

import json
from dataclasses import replace
from pathlib import Path
from typing import Any

import click

from ..checking import RULES, Rule
from ..checking.checker import named
from ..citation import cite
from ..corpus import cases, clauses
from ..dewey.house import House
from ..formats.pica.avram import avram_schema
from ..render.words import KINDS
from ..text import Lang, _, printable
from . import language, options
from .writing import put, put_json, writing_to


def _data(rule: Rule, lang: Lang) -> dict[str, Any]:
    return {
        "rule": rule.name,
        "level": rule.level,
        "summary": rule.summary.to(lang),
        "source": cite(rule.clauses[0]).en,
        "clauses": rule.clauses,
        "since": rule.since and rule.since.isoformat(),
        "needs_scheme": rule.needs_scheme,
        "ours": rule.ours,
    }


def _with_house(house: House) -> dict[str, Rule]:
    """Our rules and then its own, at the levels that it gives."""
    rules = RULES | {each.name: replace(RULES[each.name], summary=each.message) for each in house.rules}
    levels: dict[str, Any] = {each.name: each.level for each in house.rules} | dict(house.levels)
    return {name: replace(rule, level=levels.get(name, rule.level)) for name, rule in rules.items()}


def _page(rule: Rule, lang: Lang) -> str:
    lines = [f"{KINDS[rule.level].name.to(lang)}[{rule.name}]: {rule.summary.to(lang)}", ""]
    if rule.name not in RULES:
        return printable(lines[0])
    lines += [f"{cite(clause).to(lang)}: {clauses()[clause].text.to(lang)}" for clause in rule.clauses]
    if rule.ours:
        lines.append(_("It rests on our estimate, and not on DNB's documents alone.").to(lang))
    if rule.since:
        lines.append(_("Binds records entered from {since} on.", since=rule.since).to(lang))
    if rule.needs_scheme:
        lines.append(_("Needs --scheme.").to(lang))
    if case := next(
        (each for each in cases().values() if each.findings == [rule.name] and each.input[:4].isdigit()), None
    ):
        for label, fields in ((case.title, case.input), (_("Right"), case.right)):
            if fields and fields.replace("\n", "").isprintable():
                lines += ["", f"{label.to(lang)}:", *(f"    {line}" for line in fields.splitlines())]
    notebook = clauses()[rule.clauses[0]].section.notebook
    return "\n".join([*lines, "", f"Notebook: notebooks/{notebook}"])


@click.command()
@click.argument("name", required=False)
@click.option(
    "--format",
    "form",
    type=click.Choice(["text", "jsonl", "avram"]),
    default="text",
    show_default=True,
    help="avram gives the field table as an Avram schema instead.",
)
@options.house
@options.output
@options.lang
def rules(name: str | None, form: str, house: House | None, output: Path | None) -> None:
    """List the rules, or show one with its clauses and an example."""
    lang, every = language(), _with_house(house or House())
    chosen = [every.get(name) or named(name)] if name else list(every.values())
    with writing_to(output) as stream:
        if form == "avram":
            return put(stream, json.dumps(avram_schema(), indent=2, ensure_ascii=False))
        for rule in chosen:
            source = cite(rule.clauses[0])
            source = _("our estimate, on {source}", source=source) if rule.ours else source
            line = f"{rule.name:25} {KINDS[rule.level].name.to(lang):8} {source.to(lang)}: {rule.summary.to(lang)}"
            if form == "jsonl":
                put_json(stream, _data(rule, lang))
            else:
                put(stream, _page(rule, lang) if name else printable(line))
