"""The keys of a house file. Each has a function that takes what was typed, and gives the value or raises `Error`."""

import re
from collections.abc import Callable, Collection
from contextlib import suppress
from datetime import date, datetime, timedelta
from difflib import get_close_matches
from typing import Any

from ..checking import RULES
from ..dewey.rows import general, patterns
from ..notation import Notation, parse_notation, tidy
from ..record import edition_complaint
from ..registry import LEVELS
from ..search import find
from ..text import Error, Text, _

BUILT = {"no": "no", "with symbol": "marked", "without symbol": "unmarked"}
_TABLE, _NUMBER = "T(?:[12456]|3[ABC])", r"[0-9]{1,3}|[0-9]{3}\.[0-9]+"
_RANGE = rf"(?:{_TABLE}--[0-9]+(?:-[0-9]+)?|{_TABLE}|(?:{_NUMBER})(?:-(?:{_NUMBER}))?)\*?"


def one_of(typed: object, known: Collection[str]) -> str:
    if isinstance(typed, str) and typed in known:
        return typed
    if close := get_close_matches(str(typed).lower(), known, 1):
        raise Error(_("“{typed}” is not known; did you mean “{close}”?", typed=typed, close=close[0]))
    choices = ", ".join(f"“{each}”" for each in list(known)[:20]) + ", …" * (len(known) > 20)
    raise Error(_("“{typed}” is not known; there are {choices}", typed=typed, choices=choices))


def text(typed: object) -> str:
    if not isinstance(typed, str):
        raise Error(_('this must be one text in quotes, such as "636.70"; without them a number loses its zeros'))
    if not typed.strip():
        raise Error(_("this is empty"))
    return typed.strip()


def wording(typed: object) -> Text:
    """One text for both languages, or { de = "…", en = "…" }."""
    both = typed if isinstance(typed, dict) and typed else {"de": typed}
    given = {one_of(lang, ("de", "en")): text(each) for lang, each in both.items()}
    return Text(given.get("en") or given["de"], given.get("de") or given["en"])


def _like(pattern: str, model: str) -> Callable[[object], str]:
    def read(typed: object) -> str:
        words = " ".join(text(typed).replace(" oder ", " or ").split())
        if not re.fullmatch(pattern, words):
            raise Error(_("“{typed}” should look like {model}", typed=typed, model=model))
        return words

    return read


def _spans(typed: object) -> list[str]:
    """As we write them, even if they were pasted from WebDewey as T2—3 – T2—9."""
    words = [tidy(each) for each in re.split(r"[\s;]+|,\s", re.sub(r"\s+([-–—])\s+", r"\1", text(typed))) if each]
    words = [re.sub(rf"(?<=[0-9])-+(?:{_TABLE}-+)?(?=[0-9])", "-", each) for each in words]
    words = [re.sub(rf"(?i)^-*({_TABLE})-+", lambda table: f"{table[1].upper()}--", each) for each in words]
    for span in filter(None, (re.search(r"([0-9.]+)-([0-9.]+)", each) for each in words)):
        if span[1][: len(span[2])] > span[2]:
            raise Error(_("{span} ends before it begins; write both ends in full", span=span[0]))
    if not words:
        raise Error(_("this is empty"))
    return words


_range = _like(_RANGE, '"636.7", "636.1-636.8", "636*", "T2", "T2--3-9"')


def _to(typed: object) -> str:
    words = [each if each == "*" or each in general()["lists"] else _range(each) for each in _spans(typed)]
    if ending := next(filter(None, (re.fullmatch(r"([0-9]+\.[0-9]*?)(0+)", each) for each in words)), None):
        advice = f'to = "{ending[1].rstrip(".")}", first = "{ending[2]}"'
        raise Error(_("no class ends in 0 after the point; write the two lines {advice}", advice=advice))
    return " ".join(words)


def _entries(typed: object) -> str:
    entry = _like(r"[0-9]{0,8}[1-9]\*?|([0-9]{0,7})[1-9]-\1[1-9]\*?", '"01 02 041-043"')
    return " ".join(map(entry, _spans(typed)))


def _after(typed: object) -> str:
    root = re.sub(rf"^(?:{_TABLE})?-+", "", tidy(text(typed)))
    return _like(rf"{_NUMBER}|[0-9]+|same|country0?", '"709.040"')(root)


def day(typed: object) -> str:
    """From 2026-03-02, 2.3.2026 or a spreadsheet's count of days. In 2/3/2026 nobody can tell day from month."""
    plain = re.sub("[ T][0-9]+:.*", "", str(typed)).replace(" ", "")
    if re.fullmatch("[45][0-9]{4}", plain):
        return (date(1899, 12, 30) + timedelta(int(plain))).isoformat()
    for form in ("%Y-%m-%d", "%Y/%m/%d", "%d.%m.%y", "%d.%m.%Y"):
        with suppress(ValueError):
            return datetime.strptime(plain, form).date().isoformat()
    raise Error(_("“{typed}” should look like {model}", typed=typed, model="2026-03-02, 02.03.2026"))


def edition(typed: object) -> str:
    name = re.sub(r"(?i)^(?:DDC)? ?(\d\d) ?(?:ger)?$", r"DDC\1ger", str(typed).strip())
    if complaint := edition_complaint(name):
        raise Error(complaint)
    return name


def _notation(typed: object) -> Notation:
    if not (notation := parse_notation(text(typed))).well_formed:
        raise Error(notation.complaint)
    return notation


def _query(typed: object) -> str:
    find(text(typed), [])
    return text(typed)


def _names(typed: object) -> tuple[str, ...]:
    return tuple(map(text, typed)) if isinstance(typed, list) else tuple(text(typed).replace(",", " ").split())


def _rule_name(typed: object) -> str:
    return "house-" + _name(typed).removeprefix("house-")


def _level(typed: object) -> str:
    return one_of(str(typed).lower(), LEVELS)


_name = _like(r"[\w.-]+", '"dogs-by-place"')
_digits = "[0-9]{1,9}"
_zeros = _like("[0-3]( (or|rarely) [0-3])?", '1, "0 or 1", "1 rarely 0"')
CHECKED: dict[str, Callable[[Any], str]] = {"checked_by": text, "checked_on": day, "edition": edition}
SECTIONS: dict[str, dict[str, Callable[[Any], Any]]] = {
    "row": {
        "id": _name,
        "to": _to,
        "first": _like(f"{_digits}( or {_digits})*", '"09", "08 or 09"'),
        "add": lambda typed: _range(" ".join(_spans(typed))),
        "after": _after,
        "entries": _entries,
        "only": lambda typed: one_of(typed, general()["conditions"]),
        "zeros": lambda typed: _zeros(str(typed)),
        "kind": lambda typed: one_of(typed, patterns()),
        "example": _like(r"([0-9.]+ =( \S*[^\s,=])+(, (?=.)|$))+", '"759.0663 = 759.06 709.04063"'),
        "withdrawn": lambda typed: one_of(str(typed).lower(), ("true", "false")) == "true",
        **CHECKED,
        **dict.fromkeys(("ground", "source", "means", "note"), str),
    },
    "notation": {
        "number": _notation,
        "built": lambda typed: BUILT[one_of("no" if typed is False else typed, BUILT)],
        "parts": lambda typed: tuple(map(_notation, _names(typed))),
        "label": wording,
        "note": str,
    },
    "rule": {"name": _rule_name, "find": _query, "level": _level, "message": wording, "note": str},
    "example": {"title": wording, "fields": text, "findings": _names, "note": str},
    "levels": dict.fromkeys(RULES, _level),
}
