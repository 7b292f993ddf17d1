"""The view that shows the corpus, section by section."""

from functools import lru_cache

from ..corpus import Case, clauses
from ..corpus.cases import KINDS
from ..dewey.labels import label, plain_words
from .drawing import drawn
from .listing import fits
from .visit import Setup, Visit


def _spelled(text: str) -> str:
    """Bibliographie and Bibliografie are one word, and so are Nachdruck and Reprint."""
    return text.casefold().replace("ph", "f").replace("nachdruck", "reprint")


@lru_cache(5000)
def _words(each: Case) -> str:
    """What a search looks at: titles, fields, sections, and the labels of the numbers, in both languages."""
    groups = [group for record in each.records for group in record.groups]
    labels = [label(one) for group in groups for field in group.fields[1:] for one in field.notations]
    texts = [
        each.title,
        *filter(None, labels),
        *(clauses()[name].section.title for name in each.clauses),
    ]
    return " ".join(plain_words(_spelled(" ".join([each.id, each.input, each.right or "", *map(" ".join, texts)]))))


def draw(visit: Visit) -> str:
    state, every = visit.state, visit.setup.examples()
    sections = list(dict.fromkeys(each.section for each in every.values()))
    if state.get("section") not in sections:
        state["section"] = every[state["example"]].section if state.get("example") in every else sections[0]
    typed = _spelled(state.get("search", "").strip())
    within = [
        each for each in every.values() if (fits(typed, _words(each)) if typed else each.section == state["section"])
    ]
    example = next((each for each in within if each.id == state.get("example")), within[0] if within else None)
    state.update(example=example.id if example else "", section=example.section if example else state["section"])
    if state["section"] != "house":
        visit.setup = Setup()  # our examples show the rules as DNB has them
    visit.example(bool)
    return drawn("examples", visit, sections=sections, within=within, example=example, kinds=KINDS)
