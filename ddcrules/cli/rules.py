"""`ddcrules rules`: the rule reference."""

import json
from pathlib import Path
from typing import Any

import click

from ..checking import RULES, Rule
from ..checking.checker import named
from ..citation import cite
from ..corpus import cases, clauses
from ..formats.files import open_output
from ..formats.pica.avram import avram_schema
from ..render.words import KINDS
from ..text import Lang, _
from . import language, options
from .writing import put, put_json


def _data(rule: Rule, lang: Lang) -> dict[str, Any]:
    return {
        "rule": rule.name,
        "level": rule.level,
        "summary": rule.summary.to(lang),
        "source": cite(rule.clauses[0]).en,
        "clauses": rule.clauses,
        "since": rule.since and rule.since.isoformat(),
        "needs_scheme": rule.needs_scheme,
    }


def _page(rule: Rule, lang: Lang) -> str:
    lines = [f"{KINDS[rule.level].name.to(lang)}[{rule.name}]: {rule.summary.to(lang)}", ""]
    lines += [f"{cite(clause).to(lang)}: {clauses()[clause].text.to(lang)}" for clause in rule.clauses]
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
@options.output
@options.lang
def rules(name: str | None, form: str, output: Path | None) -> None:
    """List the rules, or show one with its clauses and an example."""
    lang, chosen = language(), [named(name)] if name else list(RULES.values())
    with open_output(output) as stream:
        if form == "avram":
            return put(stream, json.dumps(avram_schema(), indent=2, ensure_ascii=False))
        for rule in chosen:
            level, source = KINDS[rule.level].name.to(lang), cite(rule.clauses[0]).to(lang)
            if form == "jsonl":
                put_json(stream, _data(rule, lang))
            else:
                put(
                    stream, _page(rule, lang) if name else f"{rule.name:25} {level:8} {source}: {rule.summary.to(lang)}"
                )
