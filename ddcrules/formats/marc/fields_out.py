"""From a `Record` to MARC 21, in the shape of DNB's field description."""

import re

from ...fields import BY_ROLE, CODE_TABLES, Role
from ...record import Field, Group, Record
from ..classification import NO_SUBFIELD
from ..syntax import Loss, RawField
from .fields_in import DNB, SPELLING, TYPE_SOURCE

_LEVELS = {"b": "s", "d": "s", "s": "a"}
"""Leader/07 by the second letter of the PICA record type. All others are monographs."""


def _keep(field: Field, codes: str, loss: Loss) -> list[tuple[str, str]]:
    rest = tuple(subfield for subfield in field.subfields if subfield[0] not in codes)
    if rest or not field.subfields:
        loss(str(Field(field.tag, field.occurrence, rest)), NO_SUBFIELD)
    return [subfield for subfield in field.subfields if subfield[0] in codes]


def _edition(edition: str) -> str:
    """DDC22ger is `22/ger`."""
    match = re.fullmatch(r"DDC([0-9]{2})([a-z]{3})?", edition)
    return "/".join(filter(None, match.groups())) if match else edition


def _group_fields(group: Group, link: str, loss: Loss) -> list[RawField]:
    fields: list[RawField] = []
    tag = BY_ROLE[group.position, Role.NUMBER].marc
    analysed = [("u", group.number.text)] if group.foreign and group.number else []  # tells it from DNB's own
    for field in group.fields:
        role = field.spec.role
        if role is Role.NUMBER and any(each.tag == tag for each in fields):
            loss(str(field), NO_SUBFIELD)  # a second 082 or 083 would be read as another group
        elif role is Role.NUMBER and (kept := _keep(field, "ea", loss)):
            agency = [] if group.foreign else [("q", DNB)]
            editions = [("2", _edition(value)) for code, value in kept if code == "e"]
            subfields = (("8", link), *(each for each in kept if each[0] == "a"), *agency, *editions)
            indicators = ("7" if group.edition == "DDCbio01" else "0") + ("4" if tag == "082" else " ")
            fields.append(RawField(tag, indicators, subfields))
        elif role is not Role.NUMBER:
            codes = "".join(code for code, known in field.spec.subfields.items() if known.marc)
            components: list[tuple[str, str]] = []
            for code, value in _keep(field, codes, loss):
                components += [("z", CODE_TABLES[code][1:])] if role is Role.TABLE else []
                components.append((field.spec.subfields[code].marc, value))
            if components:
                fields.append(RawField("085", "  ", (("8", link), *components, *analysed)))
    return fields


def classification_fields(record: Record, loss: Loss, links_from: int = 0) -> list[RawField]:
    """082 for 5400, 083 for 5410-5440, 084 for each 5450, and one 085 for each field of components."""
    fields: list[RawField] = []
    link = links_from
    for group in record.groups:
        link = max(link + 1, group.position)
        fields += _group_fields(group, f"{link}\\x", loss)
    for other in record.others:
        kept = _keep(other.field, "ab", loss)
        codes = other.field.values("b")
        schemes = [("9", SPELLING + code) for code in codes if code != code.lower()]
        schemes += [("2", code.lower()) for code in codes]
        fields += [RawField("084", "  ", (*(each for each in kept if each[0] == "a"), *schemes))] if kept else []
    return sorted(fields, key=lambda field: field.tag)


def fields_of(record: Record, loss: Loss) -> list[RawField]:
    """A whole MARC record with the number, the type, the dates and the classification."""
    level = _LEVELS.get((record.type or "")[1:2], "m")
    fields = [RawField.control("LDR", f"00000na{level} a2200000uu 4500")]
    if record.id:
        fields.append(RawField.control("001", record.id))
    year = record.year or ""
    if year and not re.fullmatch("[0-9A-Za-z]{4}", year):
        loss(f"1100 {year}", NO_SUBFIELD)
        year = ""
    year = re.sub("[^0-9]", "u", year) if re.search("[0-9]", year) else ""  # MARC writes an unknown digit as u
    if record.entered or year:
        entered = f"{record.entered:%y%m%d}" if record.entered else "000000"
        published = f"s{year}    " if year else "nuuuuuuuu"
        fields.append(RawField.control("008", f"{entered}{published}xx ".ljust(40, "|")))
    fields += classification_fields(record, loss)
    if record.type:
        fields.append(RawField("887", "  ", (("a", record.type), ("2", TYPE_SOURCE))))
    return fields


def dump_field(field: RawField) -> str:
    """A field as MARC's documentation prints it."""
    if not field.extra:
        return f"{field.tag} {field.get('')}"
    return "$".join([f"{field.tag} {field.extra.replace(' ', '#')} ", *map("".join, field.subfields)])
