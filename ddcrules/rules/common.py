"""What several rules ask of a group."""

from collections.abc import Iterable
from functools import lru_cache

from ..building.explain import explain, is_explainable
from ..building.storing import class_above
from ..dewey.explanation import Explanation
from ..fields import Role
from ..notation import Notation
from ..record import Field, Group, Stored
from ..registry import Context
from ..scheme import Entry, Scheme

COMPONENTS = Role.BASE, Role.SCHEDULE, Role.TABLE


@lru_cache(maxsize=4)
def _reading(group: Group, scheme: Scheme | None) -> Explanation | None:
    if not is_explainable(group):
        return None
    if not all(base.well_formed for base in group.bases):
        return None
    if any(class_above(notation) != notation for _, notation in group.stored(*COMPONENTS)):
        return None
    return explain(group, scheme=scheme)


def reading(group: Group, context: Context) -> Explanation | None:
    """Which digits come from which component. None while the number or the base is unusable, or no. 8 is broken."""
    return _reading(group, context.scheme)


def listed(notation: Notation, context: Context) -> Entry | None:
    """What WebDewey has under this notation, as far as the user's export tells."""
    return context.scheme.entries.get(notation) if context.scheme else None


def all_is_listed(context: Context) -> bool:
    return context.scheme is not None and context.scheme.complete


def field_of(group: Group, notation: Notation, *roles: Role) -> Field:
    """The field in which the group stores a component."""
    return next(field for field, stored in group.stored(*roles or COMPONENTS) if stored == notation)


def field_for(group: Group, notation: Notation) -> Field:
    """The field in which the group would store an added component."""
    return Field.of(group.position, Role.TABLE if notation.table else Role.SCHEDULE, notation)


def taken_apart(group: Group, stored: Stored, parts: Iterable[Notation]) -> tuple[Field, ...]:
    """The fields that replace one with a built notation: its first part stays there, and the others are added."""
    first, *others = parts
    added = [field_for(group, part) for part in dict.fromkeys(others) if part not in (*group.schedule, *group.tables)]
    return tuple(sorted([stored.field.replacing(stored.notation, first), *added], key=lambda field: field.occurrence))


def joined(notations: Iterable[object]) -> str:
    return ", ".join(map(str, notations))
