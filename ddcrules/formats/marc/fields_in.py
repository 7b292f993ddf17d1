"""From MARC 21's 082, 083, 084 and 085 to groups and 5450 fields, as DNB and the Library of Congress write them."""

import re
from collections.abc import Iterator
from datetime import date
from functools import lru_cache, partial
from itertools import pairwise

from ...fields import BY_ROLE, OTHER_SCHEME, TABLE_CODES, Role
from ...notation import Number, significant, unsegmented
from ...record import Field, Group, OtherScheme, PlainNumber, Problem
from ...text import Text, _
from ..classification import NO_GROUP, NO_SUBFIELD, Classification, LeftOut, day, is_subject_group
from ..syntax import CACHE, Damaged, Find, RawField, Scan, first, tagged

CLASSIFICATION_TAGS = frozenset({"082", "083", "084", "085"})
HEADINGS = ("655", "689")
NOT_TITLES = "zwq"
"""Leader/06 of authority, classification and community records, where these tags mean other things."""
SIGNS_OF_UNIMARC = ("200", "676")
"""Its title and its Dewey number. MARC 21 has no such fields."""
LEADER = "00000nam a2200000uu 4500"
DNB = "DE-101"
TYPE_SOURCE = "pica-0500"
"""Marks the 887 in which the PICA record type travels, as MARC has no place of its own for it."""
SPELLING = "b:"
"""084 `$2` is in lower case. The local `$9b:RVK` keeps a code as it was spelled in 5450."""

_LINK = re.compile(r"\s*0*([0-9]{1,9})(?:\.[0-9]{1,9})?(?:\\([a-z]))?\s*")
_FLAGS = ("B", "92", "920", "[B]", "[E]", "[Fic]")
_PROVENANCE = _("the provenance in 883 is not carried")
_ABRIDGED = _("that the number is of an abridged edition is not carried")
Component = tuple[Role, str, str]


def whole_leader(leader: str) -> str:
    """24 ASCII characters that say UTF-8 and MARC 21."""
    leader = leader.encode("ascii", "replace").decode() + LEADER[len(leader) :]
    return f"{leader[:9]}a22{leader[12:20]}4500"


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
        "link-dangling", _("$8 {link} in {tag} leads to no {target}", link=link, tag=tag, target=target), tag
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


def _bases(step: RawField) -> Iterator[tuple[str, str]]:
    """What a step adds to, each with its table if it is no number of the schedules."""
    for (before, table), (code, value) in pairwise([("", ""), *step.subfields]):
        if code == "b":
            yield table if before == "z" else "", value.strip().removesuffix(".")


def _unnamed(digits: str, step: RawField, before: list[Component]) -> Component:
    """Digits that come with neither table nor root. They are a class only if they can be a whole one."""
    if digits == "09":
        return _table("1", digits)
    if before[-1:] == [_table("1", "09")] or re.fullmatch(r"91?|.*\..*09", step.get("b")):
        return _table("2", digits) if digits[0] != "0" else (Role.ADD_TABLE, "a", digits)
    if "." in digits or (len(digits) >= 3 and digits[0] != "0"):
        return Role.SCHEDULE, "a", _number(digits)
    return Role.ADD_TABLE, "a", digits


def _added(steps: list[RawField]) -> list[Component]:
    """The Library of Congress's way: one addition in each field, to the result of the one before."""
    found: list[Component] = []
    if bases := [value for step in steps for table, value in _bases(step) if not table]:
        base = min(bases, key=len)
        found.append((Role.BASE, "a", base.ljust(3, "0") if base.isdigit() else base))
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
                    found.append((Role.ADD_TABLE, "a", whole))
                elif table:
                    found.append(_table(table, whole))
                else:
                    found.append((Role.SCHEDULE, "a", _number(whole)) if root else _unnamed(value, step, found))
                table = root = ""
            elif code in "abcuvw" and not root:
                table = ""  # $z speaks of the number that follows it, and of no other
    for step in reversed(steps):  # a step may build a table number that another adds: T1--09 and T2--43 for T1--0943
        for table, base in _bases(step):
            built = _table(table, base + "".join(value for code, value in step.subfields if code in "fst"))
            if table and built in found:
                found[found.index(built)] = _table(table, base)
    return found


def _number(digits: str) -> str:
    return Number.from_digits(digits.replace(".", "")).text


def _edition(code: str) -> str:
    """`22/ger` is DDC22ger. A third part is the day on which the edition was consulted."""
    match = re.fullmatch(r"([0-9]{2})(?:/([a-z]{3}))?(?:/[0-9-]{4,10})?", code.strip())
    return f"DDC{match[1]}{match[2] or ''}" if match else code


def _notations(field: RawField) -> list[str]:
    """A field's numbers, without the flags that may follow the first."""
    numbers: list[str] = []
    table = ""
    for code, value in field.subfields:
        if code == "z":
            table = f"T{value.strip().upper().removeprefix('T')}--"
        elif code == "a" and (table or not numbers or value not in _FLAGS or not _is_dewey(field)):
            numbers.append(table + value)
            table = ""
        elif code == "c" and numbers and field.tag == "083":
            numbers[-1] += f"-{value}"
    return numbers


def _group(number: RawField | None, parts: list[RawField], position: int) -> Group:
    foreign = any(map(_is_step, parts))
    fields = []
    if number:
        ours = not foreign and number.get("q").strip() in ("", DNB)
        subfields = [("e", _edition(code)) for code in number.values("2")]
        subfields += [("a", value if ours else unsegmented(value)) for value in _notations(number)]
        fields.append(Field(BY_ROLE[position, Role.NUMBER].tag, "", tuple(subfields), origin=number.tag))
    for role, code, value in _added(parts) if foreign else (each for part in parts for each in _stored(part)):
        spec = BY_ROLE[position, role]
        fields.append(Field(spec.tag, spec.occurrence, ((code, value),), origin="085"))
    return Group(tuple(fields), position, foreign)


def _is_dewey(field: RawField) -> bool:
    return field.tag in ("082", "083") and not is_subject_group(field.get("2"))


def _is_full_number(field: RawField) -> bool:
    """083 may also hold a table number (`$z`), a span (`$c`) or the entry of an add table (`$y`)."""
    return _is_dewey(field) and not any(code in "zcy" for code, __ in field.subfields)


def _expects_components(field: RawField, has_085: bool, elsewhere: frozenset[str]) -> bool:
    """DNB stores a base for each of its full numbers. Other agencies need not, and copies drop every 085 and `$8`."""
    if any(link.rstrip().endswith(("\\x", "\\u")) for link in field.values("8")):
        return field.get("q").strip() in ("", DNB) and not elsewhere.issuperset(_links(field))
    return has_085 and field.get("q") == DNB and re.fullmatch("[0-9]{2}/ger", field.get("2")) is not None


def _without_components(field: RawField) -> list[LeftOut]:
    left_out = [LeftOut(field, NO_GROUP, field.get("2"), tuple(_notations(field)))]
    if add_table := tuple(each for each in field.subfields if each[0] == "y"):
        left_out.append(LeftOut(field._replace(subfields=add_table), NO_SUBFIELD))
    return left_out + _abridged(field)


def _is_other_scheme(field: RawField, is_copy: bool) -> bool:
    """In another catalogue's record, an 084 that names no scheme is not held against DNB's 5450."""
    return not (is_subject_group(field.get("2")) and field.get("q")) if field.get("2") else not is_copy


def _plain(field: RawField) -> list[PlainNumber]:
    """A field that has no number gives what it has instead, so that it is reported."""
    numbers = _notations(field) or [field.get("") or field.get(" ")]
    return [PlainNumber(each, _edition(field.get("2")), field.tag) for each in numbers]


def _abridged(field: RawField) -> list[LeftOut]:
    return [LeftOut(field, _ABRIDGED)] if field.tag in ("082", "083") and field.extra[:1] == "1" else []


def _rest(field: RawField, carried: str) -> list[LeftOut]:
    rest = tuple(each for each in field.subfields if each[0] not in carried and each != ("q", DNB))
    rest += tuple(("a", value) for value in field.values("a")[1:] if value in _FLAGS and field.tag != "084")
    rest += tuple(("2", code) for code in field.values("2") if field.tag != "084" and re.search("/[0-9]{4}", code))
    left_out = ([LeftOut(field._replace(subfields=rest), NO_SUBFIELD)] if rest else []) + _abridged(field)
    return left_out + ([LeftOut(field, _PROVENANCE)] if _links(field, provenance=True) else [])


def _owners(part: RawField, numbers: list[RawField], previous: list[int]) -> list[int]:
    """Which numbers an 085 belongs to. Without a link: by the number that it names, by its digits, or by its place."""
    if links := set(_links(part)):
        return [index for index, number in enumerate(numbers) if links.intersection(_links(number))]
    digits = [unsegmented(number.get("a")).replace(".", "") for number in numbers]
    if named := [index for index, each in enumerate(digits) if each in [u.replace(".", "") for u in part.values("u")]]:
        return named[:1]
    if len(numbers) == 1:
        return [0]
    if not (bases := [significant(Number(value)) for table, value in _bases(part) if not table]):
        return previous
    whole = bases[0] + "".join(value for code, value in part.subfields if code in "fst").replace(".", "")
    fitting = [index for index, each in enumerate(digits) if each.startswith(bases[0])]
    fitting = [index for index in fitting if digits[index].startswith(whole.rstrip("0"))] or fitting
    goes_on = _is_step(part) and [index for index in fitting if index in previous]
    return (goes_on or [index for index in fitting if index > max(previous, default=-1)] or fitting)[:1]


def _positions(leaders: list[RawField]) -> list[int]:
    """`2\\x` is group 2. Today's `21\\u` is a running number, so there only the order tells."""
    links = [next((link for link in field.values("8") if not link.endswith("\\p")), "") for field in leaders]
    if all(re.fullmatch(r"[1-5]\\x", link) for link in links) and len(set(links)) == len(links):
        return [int(link[0]) for link in links]
    return [min(index, 5) for index in range(1, len(leaders) + 1)]


@lru_cache(maxsize=CACHE)
def classify(fields: tuple[RawField, ...], elsewhere: frozenset[str] = frozenset()) -> Classification:
    """`elsewhere` are the link numbers that the record's other fields have."""
    numbers = sorted(filter(_is_full_number, fields), key=lambda field: field.tag)
    parts: list[list[RawField]] = [[] for __ in numbers]
    orphans: dict[str, list[RawField]] = {}
    others, left_out, problems, plain = [], [], [], []
    owners: list[int] = []
    has_085 = any(field.tag == "085" for field in fields)
    is_copy = bool(numbers) and not has_085 and not any(_expects_components(each, False, elsewhere) for each in numbers)
    for field in fields:
        if field.tag == "085":
            for index in (owners := _owners(field, numbers, owners)):
                parts[index].append(field)
            if not owners:
                orphans.setdefault("".join(_links(field)[:1]), []).append(field)
            left_out += _rest(field, "8bszrtu") if _is_step(field) or next(_stored(field), None) else _rest(field, "8")
        elif field.tag == "084" and _is_other_scheme(field, is_copy):
            spellings = {value[2:].lower(): value[2:] for value in field.values("9") if value.startswith(SPELLING)}
            subfields = [("b", spellings.get(code, code)) for code in map(str.strip, field.values("2"))]
            subfields += [("a", value) for value in field.values("a")]
            others.append(OtherScheme(Field(OTHER_SCHEME.tag, "", tuple(subfields), origin="084")))
            left_out += _rest(field, "8a2" + "9" * bool(spellings))
        elif not _is_full_number(field):
            left_out += _without_components(field)
            plain += _plain(field) if _is_dewey(field) and not field.values("y") else []
    found: list[tuple[RawField | None, list[RawField]]] = []
    for number, own in zip(numbers, parts, strict=True):
        if not own and not _expects_components(number, has_085, elsewhere):
            left_out += _without_components(number)
            plain += _plain(number)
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


def other_format(fields: list[RawField]) -> Text | None:
    """What to say of a record that has the outer form of MARC 21, but whose tags mean other things."""
    tags = {field.tag for field in fields}
    if tags.intersection(SIGNS_OF_UNIMARC) and tags.isdisjoint(("008", "245", "085")):
        return _("this is UNIMARC, not MARC 21")
    is_mab = any(leader.get("")[6:10] == "M2.0" for leader in tagged(fields, "LDR"))
    return _("this is MAB2, not MARC 21") if is_mab else None


def scan_fields(fields: list[RawField]) -> Scan:
    """The classification fields among all of a record's, and the way to the others."""
    if refusal := other_format(fields):
        raise Damaged(refusal, first(tagged(fields, "001")) or None)
    is_title = not any(leader.get("")[6:7] in (*NOT_TITLES,) for leader in tagged(fields, "LDR"))
    return tuple(field for field in fields if is_title and field.tag in CLASSIFICATION_TAGS), partial(tagged, fields)


def other_links(fields: list[RawField]) -> frozenset[str]:
    return frozenset(
        link for field in fields if field.tag not in ("082", "083", "085", "883") for link in _links(field)
    )


def unlinked(provenance: tuple[tuple[str, str], ...], find: Find) -> tuple[Problem, ...]:
    """The links to 883 that find none."""
    known = {_link(value)[0] for field in find("883") for value in field.values("8")}
    return tuple(_dangling(tag, link, _("883")) for tag, link in provenance if link not in known)


def head(find: Find) -> tuple[str | None, str | None, date | None, str | None]:
    """A record's number, PICA record type, date of entry and year."""
    fixed = found[0].get("") if (found := find("008")) else ""
    kind = (
        first([field for field in found if field.get("2").strip() == TYPE_SOURCE], "a")
        if (found := find("887"))
        else ""
    )
    entered = day(fixed[:2], fixed[2:4], fixed[4:6]) if fixed[:6].isdigit() else None
    year = fixed[7:11].replace("u", "X") if fixed[7:11].isalnum() and fixed[7:11] != "uuuu" else None
    return first(find("001")) or None, kind or None, entered, year
