"""Field 54X0: the full number and its edition."""

from ..fields import Role
from ..notation import as_meant
from ..record import Field, Group, edition_complaint
from ..registry import Context, Fault, Faults, rule
from ..text import _


@rule(
    "error",
    "54X0.number",
    en="Components belong to a full number in the same group.",
    de="Bestandteile gehören zu einer vollständigen Notation derselben Feldgruppe.",
)
def number_missing(group: Group, context: Context) -> Faults:
    if group.number is None:
        missing = Field.of(group.position, Role.NUMBER)
        there = ", ".join(map(str, group.fields[:3]))
        yield Fault(
            missing,
            _("the group has {there}, but no full number in {missing}", there=there, missing=missing),
        )


@rule(
    "error",
    "54X0.once",
    en="A group has one full number; the next number goes into the next group.",
    de="Eine Feldgruppe hat eine vollständige Notation; die nächste gehört in die nächste Feldgruppe.",
)
def number_repeated(group: Group, context: Context) -> Faults:
    for field in [field for field in group.fields if field.spec.role is Role.NUMBER][1:]:
        yield Fault(field, _("{tag} is not repeatable", tag=field.spec.pica3))


@rule(
    "error",
    "54X0.point",
    en="A full number has three digits; any more follow a point, and the last of them is not 0.",
    de="Eine vollständige Notation hat drei Ziffern; weitere folgen nach einem Punkt, "
    "und die letzte davon ist keine 0.",
    universal=True,
)
def number_malformed(group: Group, context: Context) -> Faults:
    for field, number in group.stored(Role.NUMBER):
        if not number.well_formed:
            meant = as_meant(number)
            yield Fault(field, number.complaint, (field.replacing(number, meant),) if meant else None)
        elif "." in number.text and number.text.endswith("0"):
            yield Fault(field, _("{number} ends in 0 after the point", number=number))


@rule(
    "error",
    "54X0.edition",
    en="The edition of the DDC stands in brackets before the full number.",
    de="Vor der vollständigen Notation steht in eckigen Klammern die DDC-Ausgabe.",
)
def edition_missing(group: Group, context: Context) -> Faults:
    for field, number in group.stored(Role.NUMBER):
        if not "".join(field.values("e")).strip():
            yield Fault(
                field,
                _("{number} names no edition, such as [DDC23ger]", number=number),
            )


@rule(
    "warning",
    "54X0.edition",
    en="An edition is written as DDC, its number and its language: DDC23ger.",
    de="Eine Ausgabe wird als DDC, Nummer und Sprache geschrieben: DDC23ger.",
)
def edition_malformed(group: Group, context: Context) -> Faults:
    for field, __ in group.stored(Role.NUMBER):
        for edition in field.values("e"):
            if edition.strip() and (complaint := edition_complaint(edition.strip())):
                yield Fault(field, complaint)
