"""A row as a sentence, worded as WebDewey words its instructions, so that a cataloguer can compare the two."""

import re
from collections.abc import Mapping

from ..text import Text, _, verbatim
from .house import House
from .rows import GROUNDS, Row, Zeros, general, own_row


def row_named(name: str, house: House | None = None) -> Row | Zeros | None:
    """The row of this id: the library's if it has one, else ours."""
    return next((row for row in (house.rows if house else ()) if row.id == name), None) or own_row(name)


def sentence(row: Row | Zeros) -> Text:
    """What the row says."""
    keys = row.written
    if isinstance(row, Zeros):
        return _zeros(row)
    if not keys:
        return row.pattern.description
    to = _places(keys["to"])
    if "entries" in keys:
        if "only" in keys:
            to = _("{to}, {condition},", to=to, condition=_named("conditions", keys["only"]))
        entries = keys["entries"].replace(" ", ", ").replace("*", "…")
        return _("Add to {to} an entry of its add table: {entries}.", to=to, entries=entries)
    if "first" in keys:
        first = _(" or ").join(row.leads)
        return _("Add to {to} first {first}, then {what}.", to=to, first=first, what=_addition(keys))
    return _("Add to {to} {what}.", to=to, what=_addition(keys))


def basis(row: Row | Zeros) -> Text:
    """What the row rests on; for a confirmed one, who looked it up."""
    if row.ground == "confirmed" and "checked_by" in row.written:
        who, day, edition = (row.written[key] for key in ("checked_by", "checked_on", "edition"))
        return _("checked in WebDewey by {who} on {day}, {edition}", who=who, day=day, edition=edition)
    return _("rests on {ground}", ground=GROUNDS[row.ground])


def _named(table: str, name: str) -> Text:
    return Text(general()[table][name]["en"], general()[table][name]["de"])


def _place(word: str) -> Text:
    if word == "*":
        return _("any number")
    if word in general()["lists"]:
        return _named("lists", word)
    if word.endswith("*"):
        return _("{number} and below", number=word[:-1])
    return verbatim(re.sub(r"^(\d\d)-(\d\d)$", r"\g<1>0-\g<2>0", word))


def _places(words: str) -> Text:
    *others, last = map(_place, words.split())
    return _(" or ").join([verbatim(", ").join(others), last]) if others else last


def _addition(keys: Mapping[str, str]) -> Text:
    source, root = _place(keys["add"]), keys.get("after", "")
    if root == "same":
        return _("the further digits of the like-numbered notation in {source}", source=source)
    if root.startswith("country"):
        zero = _("without its 0") if root == "country0" else _("with its 0")
        return _("the place's period from {source}, {zero}", source=source, zero=zero)
    if root:
        return _("the digits that follow {root} in {source}", root=root, source=source)
    return _("a notation from {source}", source=source)


def _zeros(row: Zeros) -> Text:
    usual, *others = ("0" * (count + 1) for count in row.counts)
    begin = verbatim(usual)
    if row.asks:
        begin = _("{usual} or {other}, by the topic", usual=usual, other=others[0])
    elif others:
        begin = _("{usual}, in a few classes with {other}", usual=usual, other=others[0])
    to, at = _places(row.written["to"]), row.at[0]
    if not all(each.exact for each in row.at):
        return _(
            "In {to}, standard subdivisions begin with {begin}, unless a narrower row differs.", to=to, begin=begin
        )
    if others or at.table or row.at[1:]:
        return _("The standard subdivisions of {to} begin with {begin}.", to=to, begin=begin)
    digits = f"{at.first.rstrip('0') or '0'}{usual}"
    first, last = (re.sub(r"^(...)(?=.)", r"\1.", digits + end) for end in "19")
    return _("The standard subdivisions of {to} are {first}-{last}.", to=to, first=first, last=last)
