"""The view that shows the corpus, section by section."""

from functools import lru_cache

from ..corpus import Case, clauses, sections
from ..corpus.cases import KINDS
from ..dewey.labels import label, plain_words
from ..text import Text, _, verbatim
from .drawing import drawn
from .listing import fits
from .visit import Setup, Visit

_FURTHER = {
    "errata": _("Misprints in the documents"),
    "plain": _("Dewey numbers without components"),
    "pattern": _("Patterns of number building"),
}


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


def _titles() -> dict[str, Text]:
    titles = {}
    for name, each in sections().items():
        number = name.removeprefix("einzelablage-")
        titles[name] = verbatim(". ").join([number, each.title]) if number != name else each.title
    return titles | _FURTHER


def draw(visit: Visit) -> str:
    state, every, titles = visit.state, visit.setup.examples(), _titles()
    if "house.1" in every:
        titles = {"house": _("Your library's examples")} | titles
    if state.get("section") not in titles:
        state["section"] = every[state["example"]].section if state.get("example") in every else next(iter(titles))
    typed = _spelled(state.get("search", "").strip())
    within = {
        name: each
        for name, each in every.items()
        if (fits(typed, _words(each)) if typed else each.section == state["section"])
    }
    if state.get("example") not in within:
        state["example"] = next(iter(within), "")
    example = within.get(state["example"])
    if example:
        state["section"] = example.section
    of_section = [name for name, each in clauses().items() if each.section.id == state["section"]]
    setup = visit.setup if state["section"] == "house" else Setup()  # ours show the rules as DNB has them
    shown = {"titles": titles, "within": within, "example": example, "of_section": of_section, "kinds": KINDS}
    return drawn("examples", visit, setup.supposing(example) if example else setup, **shown)
