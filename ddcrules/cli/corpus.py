"""`ddcrules corpus`: the clauses and cases as JSON."""

import json
from pathlib import Path

import click

from ..corpus import cases, clauses
from ..corpus.cases import scheme_table
from ..corpus.clauses import table
from ..corpus.coverage import rules_of
from ..corpus.files import VERSION
from ..formats.files import open_output
from ..rules import RULES
from . import options
from .writing import put


@click.command()
@options.output
@options.lang
def corpus(output: Path | None) -> None:
    """Export every clause and case as one JSON document, so that another implementation can test itself."""
    source = table()
    data = {
        "version": VERSION,
        "documents": source["documents"],
        "sections": source["sections"],
        "clauses": [
            {"id": name, **source["clauses"][name], "rules": [rule.name for rule in rules_of(clause)]}
            for name, clause in clauses().items()
        ],
        "levels": {rule.name: rule.level for rule in RULES.values()},
        "scheme": scheme_table(),
        "cases": [case.as_dict() for case in cases().values()],
    }
    with open_output(output) as stream:
        put(stream, json.dumps(data, indent=2, ensure_ascii=False))
