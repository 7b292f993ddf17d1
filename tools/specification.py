"""The specification for those who have no Python: the corpus and its requests as files, and a page that scores answers.

Run by itself, this renews the two files in corpus/. `publish` is for the site's build.
"""

import json
import shutil
from pathlib import Path

from ddcrules import render
from ddcrules.corpus import cases, clauses, export
from ddcrules.corpus.cases import TIERS
from ddcrules.corpus.exporting import FORMS, input_as
from ddcrules.corpus.protocol import AS_STORED, TEMPLATE, opaque, requests
from ddcrules.text import Lang

CORPUS = Path(__file__).resolve().parents[1] / "corpus"
PARTS = Path(__file__).with_name("score")
PAGES = {"en": "index.html", "de": "de.html"}
DOWNLOADS = "corpus.json", "corpus.schema.json", "requests.jsonl", "checker.pl"


def files() -> dict[str, str]:
    """What `ddcrules corpus` and `ddcrules conform --requests` write."""
    return {
        "corpus.json": json.dumps(export(), indent=2, ensure_ascii=False) + "\n",
        "requests.jsonl": "".join(json.dumps(request) + "\n" for __, request in requests()),
    }


def _data(lang: Lang) -> dict[str, object]:
    folder = "../notebooks/de/" if lang == "de" else "../notebooks/"
    return {
        "tiers": TIERS,
        "clauses": [
            {
                "id": name,
                "repeats": clause.repeats,
                "lines": [each.to(lang) for each in (clause.text, *(breach.text for breach in clause.breach))],
                "page": f"{folder}{clause.section.notebook.removesuffix('.ipynb')}.html#{name}",
            }
            for name, clause in clauses().items()
        ],
        "cases": [
            {key: getattr(case, key) for key in ("id", "tier", "valid", "faults", "counted_under", "given")}
            | {"opaque": opaque(case.id), "title": case.title.to(lang), "clause": case.clause.id}
            | {"reason": render.html(TEMPLATE, "reason", lang, case)}
            | {"inputs": {form: input_as(case, form) for form in FORMS} | {AS_STORED: case.input}}
            for case in cases().values()
        ],
    }


def page(lang: Lang) -> str:
    """It needs no other file, so a saved copy works too."""
    other = PAGES["en" if lang == "de" else "de"]
    rulebook = "../notebooks/de/index.html" if lang == "de" else "../docs/index.html"
    workbench = f"../workbench/index.html#lang={lang}"
    doors = {"rulebook": rulebook, "workbench": workbench, "course": f"{workbench}&view=course", "language": other}
    parts = render.STATIC / "look.css", render.STATIC / "look.js", PARTS / "score.js"
    template = render.environment(lang).from_string((PARTS / "page.html").read_text("utf-8"))
    included = {part.name: part.read_text("utf-8") for part in parts}
    return template.render(data=_data(lang), doors=doors, included=included, downloads=DOWNLOADS)


def publish(target: Path) -> None:
    """Write the pages and the downloads into a folder directly below the site's root."""
    target.mkdir(parents=True, exist_ok=True)
    written = files() | {name: page(lang) for lang, name in PAGES.items()}
    for name, text in written.items():
        (target / name).write_bytes(text.encode())
    for name in set(DOWNLOADS) - set(written):
        shutil.copy(CORPUS / name, target)


if __name__ == "__main__":
    for name, text in files().items():
        (CORPUS / name).write_bytes(text.encode())
