"""From MARC 21's 082, 083, 084 and 085 to groups and 5450 fields, as DNB and the Library of Congress write them."""

import re
from collections.abc import Iterator
from datetime import date
from functools import lru_cache

from ...fields import BY_ROLE, OTHER_SCHEME, TABLE_CODES, Role
from ...notation import Number, unsegmented
from ...record import Field, Group, OtherScheme, PlainNumber, Problem
from ...text import Text, _
from ..classification import NO_GROUP, NO_SUBFIELD, Classification, LeftOut, day, is_subject_group
from ..syntax import CACHE, Find, RawField, Scan, first

CLASSIFICATION_TAGS = frozenset({"082", "083", "084", "085"})
HEADINGS = ("655", "689")
NOT_TITLES = "zwq"
"""Leader/06 of authority, classification and community records, where these tags mean other things."""
DNB = "DE-101"
TYPE_SOURCE = "pica-0500"
"""Marks the 887 in which the PICA record type travels, as MARC has no place of its own for it."""
SPELLING = "b:"
"""084 `$2` is in lower case. The local `$9b:RVK` keeps a code as it was spelled in 5450."""

_LINK = re.compile(r"\s*0*([0-9]{1,9})(?:\.[0-9]{1,9})?(?:\\([a-z]))?\s*")
_FLAGS = ("B", "92", "920", "[B]", "[E]", "[Fic]")
_PROVENANCE = _("the provenance in 883 is not carried")
Component = tuple[Role, str, str]


@lru_cache(maxsize=CACHE)
def _link(value: str) -> tuple[str, bool]:
    """A link's number, and whether it points to an 883. A malformed one stays as it is."""
    match = _LINK.fullmatch(value)
    return (match[1], match[2] == "p") if match else (value, False)


def _links(field: RawField, provenance: bool = False) -> list[str]:
    """The numbers of a field's links to 883, or else those of its other links."""
    return [number for number, to_883 in map(_link, field.values("8")) if to_883 == provenance]


def _dangling(tag: str, link: str, target: Text) -> Problem:
    if not link:
        return Problem("link-dangling", _("{tag} has no $8 that links it to a number", tag=tag), tag)
    return Problem(
        "link-dangling",
        _("$8 {link} in {tag} leads to no {target}", link=link, tag=tag, target=target),
        tag,
    )


def _table(table: str, digits: str) -> Component:
    code = TABLE_CODES.get("T" + table.strip().upper().removeprefix("T"))
    return (Role.TABLE, code, digits) if code else (Role.TABLE, "a", f"-T{table}--{digits}")


def _stored(field: RawField) -> Iterator[Component]:
    """DNB's way: one whole component in each field."""
    table = ""
    for code, value in field.subfields:
        if code == "z":
            table = value
        elif code == "b":
            yield Role.BASE, "a", value
        elif code == "s":
            yield _table(table, value) if table else (Role.SCHEDULE, "a", value)


def _is_step(field: RawField) -> bool:
    codes = {code for code, __ in field.subfields}
    return {"b", "s"} <= codes or not codes.isdisjoint("acfrtuvwy")


def _added(steps: list[RawField]) -> Iterator[Component]:
    """The Library of Congress's way: one addition in each field, to the result of the one before."""
    if bases := [value for step in steps for value in step.values("b")]:
        yield Role.BASE, "a", min(bases, key=len)
    for step in steps:
        table = root = ""
        for code, value in step.subfields:
            if code == "z":
                table = value
            elif code == "r":
                root = value
            elif code in "st" and value:
                whole = root + value
                if code == "t":
                    yield Role.ADD_TABLE, "a", whole
                else:
                    yield _table(table, whole) if table else (Role.SCHEDULE, "a", _number(whole))
                table = root = ""
            elif code in "abcuvw" and not root:
                table = ""  # $z speaks of the number that follows it, and of no other


def _number(digits: str) -> str:
    return Number.from_digits(digits.replace(".", "")).text


def _edition(code: str) -> str:
    """`22/ger` is DDC22ger."""
    match = re.fullmatch(r"([0-9]{2})(?:/([a-z]{3}))?", code)
    return f"DDC{match[1]}{match[2] or ''}" if match else code


def _notations(field: RawField) -> list[str]:
    """A field's numbers, without the flags that may follow the first."""
    numbers = field.values("a")
    return numbers[:1] + [number for number in numbers[1:] if number not in _FLAGS]


def _group(number: RawField | None, parts: list[RawField], position: int) -> Group:
    foreign = any(map(_is_step, parts))
    fields = []
    if number:
        ours = not foreign and number.get("q") in ("", DNB)
        subfields = [("e", _edition(code)) for code in number.values("2")]
        subfields += [("a", value if ours else unsegmented(value)) for value in _notations(number)]
        fields.append(Field(BY_ROLE[position, Role.NUMBER].tag, "", tuple(subfields), origin=number.tag))
    for role, code, value in _added(parts) if foreign else (each for part in parts for each in _stored(part)):
        spec = BY_ROLE[position, role]
        fields.append(Field(spec.tag, spec.occurrence, ((code, value),), origin="085"))
    return Group(tuple(fields), position, foreign)


def _is_full_number(field: RawField) -> bool:
    return field.tag in ("082", "083") and not is_subject_group(field.get("2")) and not field.values("z")


def _expects_components(field: RawField) -> bool:
    """DNB stores a base for each of its full numbers. Other agencies need not."""
    if any(link.endswith(("\\x", "\\u")) for link in field.values("8")):
        return field.get("q") in ("", DNB)
    return field.get("q") == DNB and re.fullmatch("[0-9]{2}/ger", field.get("2")) is not None


def _rest(field: RawField, carried: str) -> list[LeftOut]:
    rest = tuple(each for each in field.subfields if each[0] not in carried and each != ("q", DNB))
    rest += tuple(("a", value) for value in field.values("a")[1:] if value in _FLAGS and field.tag != "084")
    left_out = [LeftOut(field._replace(subfields=rest), NO_SUBFIELD)] if rest else []
    return left_out + ([LeftOut(field, _PROVENANCE)] if _links(field, provenance=True) else [])


def _owners(part: RawField, numbers: list[RawField]) -> list[int]:
    """Which numbers an 085 belongs to: by its link, or without one by the number that it says it analyses."""
    if links := set(_links(part)):
        return [index for index, number in enumerate(numbers) if links.intersection(_links(number))]
    named = [index for index, number in enumerate(numbers) if unsegmented(number.get("a")) in part.values("u")]
    return named[:1] or ([0] if len(numbers) == 1 and not _links(numbers[0]) else [])


def _positions(leaders: list[RawField]) -> list[int]:
    """`2\\x` is group 2. Today's `21\\u` is a running number, so there only the order tells."""
    links = [next((link for link in field.values("8") if not link.endswith("\\p")), "") for field in leaders]
    if all(re.fullmatch(r"[1-5]\\x", link) for link in links) and len(set(links)) == len(links):
        return [int(link[0]) for link in links]
    return [min(index, 5) for index in range(1, len(leaders) + 1)]


@lru_cache(maxsize=CACHE)
def classify(fields: tuple[RawField, ...]) -> Classification:
    numbers = sorted(filter(_is_full_number, fields), key=lambda field: field.tag)
    parts: list[list[RawField]] = [[] for __ in numbers]
    orphans: dict[str, list[RawField]] = {}
    others, left_out, problems, plain = [], [], [], []
    for field in fields:
        if field.tag == "085":
            for index in (owners := _owners(field, numbers)):
                parts[index].append(field)
            if not owners:
                orphans.setdefault("".join(_links(field)[:1]), []).append(field)
            left_out += _rest(field, "8bszrtu") if _is_step(field) or next(_stored(field), None) else _rest(field, "8")
        elif field.tag == "084" and not (is_subject_group(field.get("2")) and field.get("q")):
            spellings = {value[2:].lower(): value[2:] for value in field.values("9") if value.startswith(SPELLING)}
            subfields = [("b", spellings.get(code, code)) for code in field.values("2")]
            subfields += [("a", value) for value in field.values("a")]
            others.append(OtherScheme(Field(OTHER_SCHEME.tag, "", tuple(subfields), origin="084")))
            left_out += _rest(field, "8a2" + "9" * bool(spellings))
        elif not _is_full_number(field):
            left_out.append(LeftOut(field, NO_GROUP, field.get("2"), tuple(field.values("a"))))
    found: list[tuple[RawField | None, list[RawField]]] = []
    for number, own in zip(numbers, parts, strict=True):
        if not own and not _expects_components(number):
            left_out.append(LeftOut(number, NO_GROUP, number.get("2"), tuple(_notations(number))))
            plain += [PlainNumber(each, _edition(number.get("2")), number.tag) for each in _notations(number)]
            continue
        found.append((number, own))
        left_out += _rest(number, "8a2")
        if not own:
            problems += [_dangling(number.tag, link, _("085")) for link in _links(number)]
    for link, own in orphans.items():
        found.append((None, own))
        problems.append(_dangling("085", link, _("full number in 082 or 083")))
    positions = _positions([number or own[0] for number, own in found])
    groups = [_group(number, own, position) for (number, own), position in zip(found, positions, strict=True)]
    provenance = [(number.tag, link) for number, __ in found if number for link in _links(number, provenance=True)]
    ordered = tuple(sorted((group for group in groups if group.fields), key=lambda group: group.position))
    return Classification(ordered, tuple(others), tuple(problems), tuple(left_out), tuple(provenance), tuple(plain))


def scan_fields(fields: list[RawField]) -> Scan:
    """The classification fields among all of a record's, and the way to the others."""

    def find(tag: str) -> list[RawField]:
        return [field for field in fields if field.tag == tag]

    is_title = not any(leader.get("")[6:7] in (*NOT_TITLES,) for leader in find("LDR"))
    return tuple(field for field in fields if is_title and field.tag in CLASSIFICATION_TAGS), find


def unlinked(provenance: tuple[tuple[str, str], ...], find: Find) -> tuple[Problem, ...]:
    """The links to 883 that find none."""
    known = {_link(value)[0] for field in find("883") for value in field.values("8")}
    return tuple(_dangling(tag, link, _("883")) for tag, link in provenance if link not in known)


def head(find: Find) -> tuple[str | None, str | None, date | None, str | None]:
    """A record's number, PICA record type, date of entry and year."""
    fixed = found[0].get("") if (found := find("008")) else ""
    kind = first([field for field in found if field.get("2") == TYPE_SOURCE], "a") if (found := find("887")) else ""
    entered = day(fixed[:2], fixed[2:4], fixed[4:6]) if fixed[:6].isdigit() else None
    year = fixed[7:11] if fixed[7:11].isalnum() and fixed[7:11] != "uuuu" else None
    return first(find("001")) or None, kind or None, entered, year
