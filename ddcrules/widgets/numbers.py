"""Explorers that start from a finished number."""

from ..advice.lexicon import Lexicon
from ..building.explain import explain
from ..building.suggest import suggest
from ..corpus import case
from ..dewey.rows import patterns
from ..record import Group
from ..scheme import Scheme
from ..text import _
from .controls import chooser, line, switch
from .explorer import Explorer
from .language import hint, language, shown


def reading_explorer(*case_ids: str) -> Explorer:
    """Edit a number and its parts, and see the digit strip and its patterns. Controls: example, number, base, parts."""

    def view(example: str, number: str, base: str, parts: str) -> str:
        if not number.strip() or not base.strip():
            return hint(_("Type a full number and its base, such as 636.700943 and 636.7."))
        reading = explain(Group.of(number.strip(), base.split(), *parts.split()))
        return shown("reading", reading, patterns())

    def load(change: object = None) -> None:
        group = case(example.value).group
        number.value, base.value = str(group.number), " ".join(map(str, group.bases))
        parts.value = " ".join(map(str, (*group.schedule, *group.tables)))

    example = chooser([case(name) for name in case_ids])
    number, base, parts = line(_("Full number")), line(_("Base")), line(_("Other parts"))
    example.observe(load, "value")
    load()
    return Explorer(view, example=example, number=number, base=base, parts=parts)


def suggest_explorer(number: str, *, lexicon: Lexicon | None = None, scheme: Scheme | None = None) -> Explorer:
    """Type a bare number, and see its likely components. Controls: number; learned and webdewey, if they are given."""

    def view(number: str, learned: bool = False, webdewey: bool = False) -> str:
        if not number.strip():
            return hint(_("Type a Dewey number, such as 346.43045."))
        found = suggest(number, lexicon=lexicon if learned else None, scheme=scheme if webdewey else None)
        return found.html(language())

    controls = {"number": line(_("Number"), number)}
    if lexicon:
        controls["learned"] = switch(_("Use the lexicon"))
    if scheme:
        controls["webdewey"] = switch(_("Use what is known of WebDewey"))
    return Explorer(view, **controls)
