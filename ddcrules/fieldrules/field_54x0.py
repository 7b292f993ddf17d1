"""Field 54X0: the full number and its edition."""

from ..dewey.groups import MOST_COMPONENTS, MOST_DIGITS, is_within_limits
from ..fields import Role
from ..notation import Number, as_meant
from ..record import Field, Group, edition_complaint
from ..registry import Fault, Faults, rule
from ..text import _


@rule("error", "54X0.number")
def number_missing(group: Group) -> Faults:
    """Full number missing

    Components belong to a full number in the same group.
    """
    if group.number is None:
        missing = Field.of(group.position, Role.NUMBER)
        there = ", ".join(map(str, group.fields[:3]))
        yield Fault(
            missing,
            _("the group has {there}, but no full number in {missing}", there=there, missing=missing),
        )


@rule("error", "54X0.once")
def number_repeated(group: Group) -> Faults:
    """Two full numbers in one group

    A group has one full number; the next number goes into the next group.
    """
    for field in [field for field in group.fields if field.spec.role is Role.NUMBER][1:]:
        yield Fault(field, _("{tag} is not repeatable", tag=field.spec.pica3))


@rule("error", "54X0.point", "54X0.built", universal=True)
def number_malformed(group: Group) -> Faults:
    """Full number is no notation

    A full number has three digits; any more follow a point, and the last of them is not 0.
    """
    for field, number in group.stored(Role.NUMBER):
        if " " in number.text:
            message = _("“{typed}” is more than one number; an edition stands in brackets before it", typed=number)
            yield Fault(field, message)
        elif not number.well_formed:
            meant = as_meant(number, group.bases)
            yield Fault(field, number.complaint, (field.replacing(number, meant),) if meant else None)
        elif "." in number.text and number.text.endswith("0"):
            shorter = field.replacing(number, Number.from_digits(number.digits))
            yield Fault(field, _("{number} ends in 0 after the point", number=number), [shorter], clause="54X0.built")


@rule("error", "54X0.edition")
def edition_missing(group: Group) -> Faults:
    """Edition missing

    The edition of the DDC stands in brackets before the full number.
    """
    for field, number in group.stored(Role.NUMBER):
        if not "".join(field.values("e")).strip():
            yield Fault(
                field,
                _("{number} names no edition, such as [DDC23ger]", number=number),
            )


@rule("warning", "54X0.edition")
def edition_malformed(group: Group) -> Faults:
    """Edition written wrongly

    An edition is written as DDC, its number and its language: DDC23ger.
    """
    for field, __ in group.stored(Role.NUMBER):
        for edition in field.values("e"):
            if edition.strip() and (complaint := edition_complaint(edition.strip())):
                yield Fault(field, complaint)


@rule("error", "input.readable", universal=True)
def group_too_large(group: Group) -> Faults:
    """Group too large

    A group has at most 64 digits and 24 components. No real one comes near that, and a larger one is not checked.
    """
    if not is_within_limits(group):
        message = _(
            "the group has more than {digits} digits or {components} components, and was not checked",
            digits=MOST_DIGITS,
            components=MOST_COMPONENTS,
        )
        yield Fault(group.fields[0], message)
