"""Between the fields of a PICA record, in PICA+ or PICA3, and a `Record`."""

import re
from datetime import date
from functools import lru_cache, partial
from string import ascii_letters, digits

from ...fields import BY_PICA3, BY_TAG
from ...record import Dialect, Field, Problem, Record, sort_fields
from ...text import _
from ..classification import NO_GROUP, REPAIRED, Classification, LeftOut, day
from ..syntax import CACHE, Damaged, Find, Loss, RawField, Repairs, Scan, first, tagged
from . import k10plus
from .pica3 import read_field

CLASSIFICATION_TAGS = frozenset({"045F", "045G", "045H", "045I", "045J", "045X", "045Z"})
"""These mean one thing at DNB and another in K10plus."""

TAG = r"([012][0-9][0-9][A-Z@])(?:/([0-9]{2,3}))?"
TWO_NUMBERS = _("it has two record numbers: the break between two records is missing")
HIDDEN = re.compile(
    r"(?<![0-9.,/-])54[0-5][0-9][\s:;,=|\"]{0,9}(?:\[\w|(?<=\D)[0-9]{3}(?![0-9])|\W{0,2}T[1-6])|54[0-4]0 \[DDC"
    r"|045[F-JZ](?:/[0-9]{2})?\s?[$ƒ\x1f]|^=?08[2-5][ 0-9#_\\]{1,5}[$‡|]"
)
"""What looks like a classification field, in a place where none is read."""

_HEAD = {"pica": ("003@", "002@", "001A", "011@"), "pica3": ("0100", "0500", "0200", "1100")}
HEADINGS = {"pica": ("013D", "041A", "044K"), "pica3": ("1131", *map(str, range(5100, 5200)), "5550")}
_PICA3_TAGS = frozenset([*map(str, range(5400, 5500)), *k10plus.PICA3_TAGS])
_TAG = re.compile(TAG)
_CODES = frozenset(ascii_letters + digits)
_DATE = re.compile(r"([0-9]{2})-([0-9]{2})-([0-9]{2})\Z")
_UNDEFINED = re.compile("54[0-4][5-9]")
_YEAR = re.compile(r"[^$ƒ\s]*")
_FIVE_GROUPS = _("a DNB record has only five groups")


def is_field(field: RawField) -> bool:
    """Are the tag, the occurrence and the subfield codes of a field from XML or JSON possible in PICA+?"""
    return _CODES.issuperset(dict(field.subfields)) and _TAG.fullmatch(f"{field.tag}/{field.extra or '00'}") is not None


def patched(marked: list[tuple[str, RawField]], repairs: Repairs) -> list[RawField]:
    """A record's fields without their annotations. A patch is read as the record that it leaves."""
    if any(mark in ("+", "-") for mark, __ in marked):
        repairs.append(_("it is a patch: fields marked - were left out, fields marked + were taken"))
    fields = [field for mark, field in marked if mark != "-"]
    if len(tagged(fields, "003@")) > 1:
        raise Damaged(TWO_NUMBERS)
    return fields


def dnb_field(raw: RawField) -> Field | None:
    """The field of the field table that this one is, if any."""
    if raw.tag in BY_PICA3:
        return read_field(raw.tag, raw.get(""))
    occurrence = raw.extra.lstrip("0").zfill(2) if raw.extra.strip("0") else ""
    return Field(raw.tag, occurrence, raw.subfields) if (raw.tag, occurrence) in BY_TAG else None


@lru_cache(maxsize=CACHE)
def classify(fields: tuple[RawField, ...], dialect: Dialect) -> Classification:
    if dialect == "k10plus":
        in_pica_plus = (raw if raw.tag in CLASSIFICATION_TAGS else k10plus.from_pica3(raw) for raw in fields)
        return k10plus.classify(tuple(raw for raw in in_pica_plus if raw and raw.tag in CLASSIFICATION_TAGS))
    pairs = [(raw, dnb_field(raw)) for raw in fields]
    unknown = [raw for raw, field in pairs if not field and raw.tag in CLASSIFICATION_TAGS and raw.tag != "045X"]
    groups, others = sort_fields(field for __, field in pairs if field)
    tags = [raw.tag for raw in fields if _UNDEFINED.fullmatch(raw.tag)] + [f"{raw.tag}/{raw.extra}" for raw in unknown]
    problems = tuple(Problem(REPAIRED, _("there is no field {tag}; it was passed over", tag=tag)) for tag in tags)
    return Classification(groups, others, problems, tuple(LeftOut(raw, NO_GROUP) for raw in unknown))


def scan_fields(fields: list[RawField]) -> Scan:
    """The classification fields among all of a record's, and the way to the others."""
    wanted = [field for field in fields if field.tag in CLASSIFICATION_TAGS or field.tag in _PICA3_TAGS]
    return tuple(wanted), partial(tagged, fields)


def head(find: Find, family: str) -> tuple[str | None, str | None, date | None, str | None]:
    """A record's number, type, date of entry and year."""
    number, kind, entered, year = map(find, _HEAD[family])
    code = "0" if family == "pica" else ""
    when = _DATE.search(first(entered, code))
    published = first(year, "a") if code else _YEAR.findall(first(year))[0]
    entered_on = day(when[3], when[2], when[1]) if when else None
    return first(number, code) or None, first(kind, code) or None, entered_on, published or None


def head_fields(record: Record) -> list[RawField]:
    """A record's number, type and dates as PICA+."""
    entered = record.entered and f"0000:{record.entered:%d-%m-%y}"
    values = (("001A", "0", entered), ("002@", "0", record.type), ("003@", "0", record.id), ("011@", "a", record.year))
    return [RawField(tag, "", ((code, value),)) for tag, code, value in values if value]


def head_lines(record: Record) -> list[RawField]:
    """The same as PICA3."""
    tags = dict(zip(_HEAD["pica"], _HEAD["pica3"], strict=True))
    return sorted(RawField.control(tags[field.tag], field.subfields[0][1]) for field in head_fields(record))


def dnb_fields(record: Record, loss: Loss) -> list[Field]:
    """The fields of a record that DNB's format can hold."""
    fields: list[Field] = []
    taken = set()
    for group in record.groups:
        if group.position in taken:
            loss(str(group.number), _FIVE_GROUPS)
        else:
            fields += group.fields
        taken.add(group.position)
    return fields + [other.field for other in record.others]


def classification_fields(record: Record, dialect: Dialect, loss: Loss) -> list[RawField]:
    if dialect == "k10plus":
        return k10plus.fields_of(record, loss)
    return [RawField(field.tag, field.occurrence, field.subfields) for field in dnb_fields(record, loss)]
