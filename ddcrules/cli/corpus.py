"""`ddcrules corpus`: the clauses and cases as JSON."""

import json
from pathlib import Path

import click

from .. import resources
from ..corpus import export
from ..formats.files import open_output
from . import options
from .writing import put


@click.command()
@click.option("--schema", is_flag=True, help="Write the JSON Schema of the export instead.")
@options.output
@options.lang
def corpus(schema: bool, output: Path | None) -> None:
    """Export every clause and case as one JSON document, so that another implementation can test itself."""
    data = json.loads((resources.folder("corpus") / "corpus.schema.json").read_bytes()) if schema else export()
    with open_output(output) as stream:
        put(stream, json.dumps(data, indent=2, ensure_ascii=False))
