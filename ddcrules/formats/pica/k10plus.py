"""K10plus's dialect: a whole group stands in one 045H, and 045F, 045G and 045X mean other things than at DNB."""

import re
from dataclasses import replace

from ...fields import BY_ROLE, CODE_TABLES, OTHER_SCHEME, TABLE_CODES, Role
from ...notation import unsegmented
from ...record import Field, Group, OtherScheme, PlainNumber, Problem, Record
from ...text import _
from ..classification import NO_GROUP, NO_SUBFIELD, REPAIRED, Classification, LeftOut, is_subject_group
from ..syntax import Loss, RawField
from .pica3 import subfields_of

_ROLES = {"c": Role.BASE, "d": Role.SCHEDULE, "t": Role.ADD_TABLE} | dict.fromkeys(CODE_TABLES, Role.TABLE)
_CODES = {Role.BASE: "c", Role.SCHEDULE: "d", Role.ADD_TABLE: "t"}
_REPEATABLE = "dfgmt"
_MARKS = {"c": "-G--", "d": "-H--", "t": "-I--"} | {code: f"-{table}--" for table, code in TABLE_CODES.items()}
_MARKED = {mark: code for code, mark in _MARKS.items()}
_MARK = re.compile(f"({'|'.join(_MARKS.values())})")
PICA3_TAGS = {"5010": "045F", "5051": "045G", "5060": "045X"}
SURE = 1000
_HABITS = {
    "007G": {"i": 1}, "045E": {"e": -1}, "045F": {"A": 1}, "045G": {"A": 1}, "045M": {"a": 1, "9": 1},
    "045Q": {"9": 1}, "045R": {"a": 1, "9": 1}, "045X": {"i": 1}, "045Z": {"b": -2, "9": 1}, "5010": {"": 1},
}  # fmt: skip
"""By tag: subfields, and whom they speak for. Other union catalogues count as K10plus: they are not DNB."""
_MIXED = _("it has components in DNB's dialect, which were passed over as the file is K10plus's (see --dialect)")
_ONLY_ONCE = _("K10plus's 045H holds this only once")


def _is_dnb_component(field: RawField) -> bool:
    return field.tag in ("045F", "045G", "045I", "045J") and bool(field.extra.strip("0"))


def vote(fields: list[RawField]) -> int:
    """Above 0 if a record looks like K10plus's, below 0 if like DNB's, else 0.

    The shape of a group is `SURE`, and outweighs the habits that survive a conversion in other fields.
    """
    shape = habits = 0
    for field in fields:
        tag, occurrence, subfields = field
        codes, value = {code for code, __ in subfields}, subfields[0][1] if subfields else ""
        if tag == "045H":
            shape += "c" in codes or bool(codes & {*"dfgtA"} and occurrence != "03")
        elif _is_dnb_component(field):
            shape -= 1
        elif len(tag) == 4 and tag.startswith("54"):
            shape += 1 if "-G--" in value or "-H--" in value else -(tag[3] != "0" and not value.startswith("["))
        elif tag in _HABITS:
            habits += sum(sign for code, sign in _HABITS[tag].items() if code in codes)
    return SURE * ((shape > 0) - (shape < 0)) or (habits > 0) - (habits < 0)


def is_unmarked(fields: list[RawField]) -> bool:
    """Has a record a classification field without the edition or the scheme that DNB always gives?"""
    wanted = [field for field in fields if field.tag in ("045F", "045G", "045Z")]
    return not all(field.extra.strip("0") or field.get("e") or field.get("b") for field in wanted)


def from_pica3(line: RawField) -> RawField | None:
    """The PICA+ form of a line, if it is one of the classification fields."""
    is_group = len(line.tag) == 4 and line.tag.startswith("54")
    if not is_group and line.tag not in PICA3_TAGS:
        return None
    subfields = []
    for code, value in subfields_of(line.get(""), separated=not is_group):
        if code == "a" and not is_group and (link := re.fullmatch("!([0-9]+X?)!(.*)", value)):
            subfields += [("9", link[1]), ("8", link[2])][: 1 + bool(link[2])]  # a link, and what it expands to
            continue
        if code != "a" or not is_group:
            subfields.append((code.replace("[", "i" if line.tag == "5060" else "e"), value))
            continue
        number, *rest = _MARK.split(value)
        subfields += [("a", number)] if number else []
        subfields += [(_MARKED[mark], part) for mark, part in zip(rest[::2], rest[1::2], strict=True)]
    return RawField(PICA3_TAGS.get(line.tag, "045H"), line.tag[2:] if is_group else "", tuple(subfields))


def to_pica3(field: RawField) -> RawField:
    """The line for a field that `fields_of` gave."""
    is_group = field.tag == "045H"
    content, previous = "", ""
    for code, typed in field.subfields:
        value = typed.replace("$", "$$")
        if code == ("e" if is_group else "i") and not previous:
            content += f"[{value}]"
        elif code == "a" and is_group and (not previous or content.endswith("]")):
            content += value
        elif is_group and code in _MARKS:
            content += _MARKS[code] + value
        else:
            content += f"${code}{value}"
        previous = code
    return RawField.control("54" + field.extra.zfill(2) if is_group else "5060", content)


def _group(raw: RawField, position: int) -> Group:
    origin = f"045H/{raw.extra or '00'}"

    def field(role: Role, *subfields: tuple[str, str]) -> Field:
        spec = BY_ROLE[position, role]
        return Field(spec.tag, spec.occurrence, subfields, origin=origin)

    fields = [field(Role.NUMBER, *((c, unsegmented(v) if c == "a" else v) for c, v in raw.subfields if c in "ea"))]
    for code, value in raw.subfields:
        if code in "cd" and value.isdigit():
            value = value.ljust(3, "0")  # coli-ana writes main classes and divisions as 7 and 70
        if code in _ROLES and ":" in value:  # its 784-788:18 is the entry 18 of the add table at 784-788
            fields.append(field(Role.ADD_TABLE, ("a", value)))
        elif code in _ROLES:
            fields.append(field(_ROLES[code], (code if code in CODE_TABLES else "a", value)))
    return Group(tuple(fields), position, foreign=True)


def classify(fields: tuple[RawField, ...]) -> Classification:
    """Only a 045H with a full number is a group: not a fragment, a caption, a subject group or a plain 045F."""
    whole, others, left_out, plain = [], [], [], []
    for raw in fields:
        if raw.tag == "045H" and raw.get("a").strip()[:1].isdigit() and not is_subject_group(raw.get("e")):
            whole.append(raw)
            known = "ea" + "".join(_ROLES)
        elif raw.tag == "045X" and raw.get("i") and raw.get("a"):
            subfields = tuple((code.replace("i", "b"), value) for code, value in raw.subfields if code in "ia")
            others.append(OtherScheme(Field(OTHER_SCHEME.tag, "", subfields, origin="045X")))
            known = "ia"
        else:
            left_out.append(LeftOut(raw, NO_GROUP, raw.get("e"), tuple(raw.values("a"))))
            if raw.tag == "045F" and not _is_dnb_component(raw) and not is_subject_group(raw.get("e")):
                plain += [PlainNumber(value, raw.get("e"), raw.tag) for value in raw.values("a")]
            continue
        if rest := tuple(subfield for subfield in raw.subfields if subfield[0] not in known):
            left_out.append(LeftOut(raw._replace(subfields=rest), NO_SUBFIELD))
    positions = [int(raw.extra or 0) + 1 for raw in whole]
    if positions != sorted(set(positions)) or max(positions, default=0) > 5:
        positions = [min(index, 5) for index in range(1, len(whole) + 1)]
    problems = (Problem(REPAIRED, _MIXED),) if any(map(_is_dnb_component, fields)) else ()
    groups = tuple(map(_group, whole, positions))
    return Classification(groups, tuple(others), problems, tuple(left_out), (), tuple(plain))


def fields_of(record: Record, loss: Loss) -> list[RawField]:
    """A record's classification in K10plus's fields."""
    fields = []
    for group in record.groups:
        subfields: list[tuple[str, str]] = []
        for field in sorted(group.fields, key=lambda field: bool(field.occurrence)):
            role = field.spec.role
            for code, value in field.subfields:
                known = code in field.spec.subfields and code not in "EHKD"
                target = _CODES.get(role, code)
                if not known or (target not in _REPEATABLE and any(target == used for used, __ in subfields)):
                    loss(str(replace(field, subfields=((code, value),))), _ONLY_ONCE if known else NO_SUBFIELD)
                else:
                    subfields.append((target, value))
        if subfields:
            tag, __, occurrence = group.fields[0].origin.partition("/")
            occurrence = occurrence if tag == "045H" else f"0{group.position - 1}"
            fields.append(RawField("045H", occurrence if occurrence.strip("0") else "", tuple(subfields)))
    for other in record.others:
        kept = tuple((code.replace("b", "i"), value) for code, value in other.field.subfields if code in "ba")
        if rest := tuple(subfield for subfield in other.field.subfields if subfield[0] not in "ba"):
            loss(str(Field(OTHER_SCHEME.tag, "", rest)), NO_SUBFIELD)
        fields += [RawField("045X", "", kept)] if kept else []
    return fields
