"""The field table: 5400-5444 and 5450 in PICA3, PICA+ and MARC 21, with their index keys."""

from enum import StrEnum
from typing import NamedTuple

from .notation import TABLES
from .text import Text, _


class Role(StrEnum):
    """What a field holds. The first five are in the order of the last digit of their PICA3 tag."""

    NUMBER = "number"
    BASE = "base"
    SCHEDULE = "schedule"
    TABLE = "table"
    ADD_TABLE = "add-table"
    OTHER = "other-scheme"


class SubfieldSpec(NamedTuple):
    code: str
    label: Text
    pica3: str
    """How it is typed: `[...]` encloses the value, an empty string means no mark at all."""
    repeatable: bool = False
    required: bool = False
    marc: str = ""
    """The MARC subfield that takes the value."""


class FieldSpec(NamedTuple):
    pica3: str
    tag: str
    occurrence: str
    group: int | None
    role: Role
    label: Text
    repeatable: bool
    marc: str
    subfields: dict[str, SubfieldSpec]
    index_keys: dict[str, str]
    """Index key, and the codes of the subfields that feed it."""


GROUP_TAGS = ("045F", "045G", "045H", "045I", "045J")
TABLE_CODES = dict(zip(TABLES, "fghijklm", strict=True))
CODE_TABLES = {code: table for table, code in TABLE_CODES.items()}

_NOTATION = _("Notation")
_PROVENANCE = (
    SubfieldSpec("E", _("Kind of entry"), "$E"),
    SubfieldSpec("H", _("Process of origin"), "$H"),
    SubfieldSpec("K", _("Confidence"), "$K"),
    SubfieldSpec("D", _("Date of creation"), "$D"),
)
_EDITION = SubfieldSpec("e", _("Edition"), "[...]", required=True, marc="2")
_TABLES = tuple(
    SubfieldSpec(code, _("Table {table}", table=table[1:]), f"-{table}--", code in "fg", marc="s")
    for table, code in TABLE_CODES.items()
)


def _value(marc: str, repeatable: bool = False) -> SubfieldSpec:
    return SubfieldSpec("a", _NOTATION, "", repeatable, required=True, marc=marc)


_KINDS = (
    (Role.NUMBER, _("Full number"), (_EDITION, _value("a"), *_PROVENANCE)),
    (Role.BASE, _("Base number"), (_value("b"),)),
    (Role.SCHEDULE, _("Other schedule number"), (_value("s"),)),
    (Role.TABLE, _("Table number"), _TABLES),
    (Role.ADD_TABLE, _("Add table number"), (_value(""),)),
)


def _group_field(group: int, digit: int) -> FieldSpec:
    role, label, subfields = _KINDS[digit]
    indexed = "".join(TABLE_CODES.values()) if role is Role.TABLE else "a"
    keys = ["DDH" if group == 1 else "DDW"]
    marc = "" if role is Role.ADD_TABLE else "085"
    if role is Role.NUMBER:
        keys, marc = (["DDO", "DDY", *keys], "082") if group == 1 else (["DDY", *keys], "083")
    return FieldSpec(
        pica3=f"54{group - 1}{digit}",
        tag=GROUP_TAGS[group - 1],
        occurrence=f"0{digit}" if digit else "",
        group=group,
        role=role,
        label=label,
        repeatable=role is not Role.NUMBER,
        marc=marc,
        subfields={subfield.code: subfield for subfield in subfields},
        index_keys=dict.fromkeys(keys, indexed),
    )


OTHER_SCHEME = FieldSpec(
    pica3="5450",
    tag="045Z",
    occurrence="",
    group=None,
    role=Role.OTHER,
    label=_("Notation of another scheme"),
    repeatable=True,
    marc="084",
    subfields={
        subfield.code: subfield
        for subfield in (
            SubfieldSpec("b", _("Scheme"), "[...]", required=True, marc="2"),
            _value("a", repeatable=True),
            SubfieldSpec("u", _("Address (URI)"), "$u"),
            *_PROVENANCE,
        )
    },
    index_keys={"KLA": "ab", "AKL": "E", "HKL": "H", "DKL": "D"},
)

FIELDS = (*(_group_field(group, digit) for group in range(1, 6) for digit in range(5)), OTHER_SCHEME)
BY_PICA3 = {spec.pica3: spec for spec in FIELDS}
BY_TAG = {(spec.tag, spec.occurrence): spec for spec in FIELDS}
BY_ROLE = {(spec.group, spec.role): spec for spec in FIELDS}
