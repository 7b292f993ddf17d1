"""Fields, groups and records as immutable values that print as PICA3."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from datetime import date
from typing import Any, Generic, Literal, NamedTuple, Self, TypeVar, cast

from .fields import BY_ROLE, BY_TAG, CODE_TABLES, GROUP_TAGS, TABLE_CODES, FieldSpec, Role
from .notation import Notation, Number, Printed, TableNumber, full_number, parse_notation, plain_number, tidy
from .text import Error, Text, _

Dialect = Literal["dnb", "k10plus"]
Value = TypeVar("Value")
DEFAULT_EDITION = "DDC22ger"
"""The edition that the documents use."""


def require_position(position: int) -> None:
    if (position, Role.NUMBER) not in BY_ROLE:
        raise Error(_("group {position}: a record has groups 1-5", position=position))


def edition_complaint(edition: str) -> Text | None:
    """What to tell someone who typed this edition, unless it is well formed."""
    if re.fullmatch("DDC[12][0-9]([a-z]{3})?", edition):
        return None
    return _("“{edition}” is no edition like DDC23ger", edition=edition)


@dataclass(frozen=True, slots=True, repr=False)
class Field(Printed):
    """One of the fields 5400-5444 and 5450 in DNB's PICA+ form, whatever it was read from. Values are as they came."""

    tag: str
    occurrence: str
    subfields: tuple[tuple[str, str], ...]
    typed: str = ""
    """The PICA3 line, where it was typed in another form than `str()` gives."""
    origin: str = ""
    """The field of the input, where that is not this one: `085` in MARC, `045H/00` in K10plus."""

    @classmethod
    def of(cls, group: int, role: Role, notation: Notation | None = None, edition: str = "") -> Self:
        """The field that stores a notation. Without one, it stands for a field that is missing."""
        spec = BY_ROLE[group, role]
        subfields = [("e", edition)] if edition else []
        if notation is not None:
            subfields.append((TABLE_CODES.get(notation.table, "a"), notation.text))
        return cls(spec.tag, spec.occurrence, tuple(subfields))

    @property
    def spec(self) -> FieldSpec:
        return BY_TAG[self.tag, self.occurrence]

    @property
    def pica_plus(self) -> str:
        """The tag with its occurrence: `045F/03`."""
        return f"{self.tag}/{self.occurrence}" if self.occurrence else self.tag

    def values(self, code: str) -> list[str]:
        return [value for found, value in self.subfields if found == code]

    @property
    def notations(self) -> list[Notation]:
        """The Dewey notations in the field, read as they were meant."""
        if self.occurrence == "03":
            return [TableNumber(CODE_TABLES[c], tidy(value)) for c, value in self.subfields if c in CODE_TABLES]
        if self.occurrence:
            return [Number(tidy(value)) for code, value in self.subfields if code == "a"]
        return [full_number(value) for code, value in self.subfields if code == "a" and self.tag in GROUP_TAGS]

    def replacing(self, old: Notation, new: Notation) -> "Field":
        """The same field with one notation exchanged."""
        target, wanted = (TABLE_CODES.get(old.table, "a"), old.text), (TABLE_CODES.get(new.table, "a"), new.text)
        subfields = tuple(wanted if (c, tidy(value)) == target else (c, value) for c, value in self.subfields)
        return replace(self, subfields=subfields, typed="")

    @property
    def content(self) -> str:
        """What follows the tag in PICA3."""
        parts, previous = [], None
        for code, value in self.subfields:
            known = self.spec.subfields.get(code)
            mark, text = known.pica3 if known else f"${code}", value.replace("$", "$$")
            if mark == "[...]" and previous is None:
                parts.append(f"[{text}]")
            elif not mark and (previous is None or (len(parts) == 1 and previous in "eb" and parts[0][0] == "[")):
                parts.append(text)
            elif not mark and previous == "a" and self.spec.role is Role.OTHER:
                parts.append(f" $ {text}")
            else:
                parts.append((mark if mark.startswith("-") else f"${code}") + text)
            previous = code
        return "".join(parts)

    def __str__(self) -> str:
        return f"{self.spec.pica3} {self.content}".rstrip(" ")


Changes = list[tuple[Field, tuple[Field, ...]]]
"""Fields of a record, each with the fields that take its place. Of equal fields, each change takes the next."""


class Stored(NamedTuple):
    """A notation, and the field in which it stands."""

    field: Field
    notation: Notation


class _Notations(Generic[Value]):
    """An attribute of a group. When the first is asked for, all are read from its fields and kept."""

    def __set_name__(self, owner: type, name: str) -> None:
        self.name = name

    def __get__(self, group: "Group", owner: type) -> Value:
        found: dict[str, tuple[Notation, ...]] = {"": (), "01": (), "02": (), "03": (), "04": ()}
        for each in group.fields if group else ():
            found[each.occurrence] += tuple(each.notations)
        numbers, bases, schedule, tables, add_tables = found.values()
        kept = vars(group) if group else {}
        kept.update(
            number=numbers[0] if numbers else None, bases=bases, schedule=schedule, tables=tables, add_tables=add_tables
        )
        return cast(Value, kept[self.name])


@dataclass(frozen=True, repr=False)
class Group(Printed):
    """One full number with its components (Feldgruppe): 5400-5404 is group 1, 5440-5444 group 5."""

    fields: tuple[Field, ...]
    position: int = 1
    foreign: bool = False
    """Made by other conventions than DNB's (K10plus, the Library of Congress), so DNB's habits do not bind it."""

    @classmethod
    def of(
        cls,
        number: str,
        base: str | Iterable[str],
        *components: str,
        edition: str = DEFAULT_EDITION,
        position: int = 1,
    ) -> Self:
        """`Group.of("550.604341", "550", "T1--06", "T2--4341")`. A doubled base is a list."""
        require_position(position)
        fields = [Field.of(position, Role.NUMBER, Number(number), edition)]
        fields += [Field.of(position, Role.BASE, Number(text)) for text in ([base] if isinstance(base, str) else base)]
        for notation in sorted(map(parse_notation, components), key=lambda notation: bool(notation.table)):
            if notation.table and notation.table not in TABLE_CODES:
                raise Error(_("{notation}: there is no such table", notation=notation))
            fields.append(Field.of(position, Role.TABLE if notation.table else Role.SCHEDULE, notation))
        return cls(tuple(fields), position)

    def __str__(self) -> str:
        return "\n".join(map(str, self.fields))

    def __hash__(self) -> int:
        """The checker looks up every group, and its first and last field tell nearly all apart."""
        return hash(self.fields and (self.fields[0].subfields, self.fields[-1].subfields))

    number = _Notations[Number | None]()
    bases = _Notations[tuple[Number, ...]]()
    schedule = _Notations[tuple[Number, ...]]()
    tables = _Notations[tuple[TableNumber, ...]]()
    add_tables = _Notations[tuple[Number, ...]]()

    def stored(self, *roles: Role) -> list[Stored]:
        """The notations in fields of these roles, in the order of the record."""
        return [
            Stored(each, notation) for each in self.fields if each.spec.role in roles for notation in each.notations
        ]

    @property
    def edition(self) -> str:
        return next((value.strip() for each in self.fields if not each.occurrence for value in each.values("e")), "")

    def as_dict(self) -> dict[str, Any]:
        """The keys that all JSON Lines give a group."""
        return {
            "group": self.position,
            "edition": self.edition or None,
            "number": self.number and self.number.text,
            "base": [number.text for number in self.bases],
            "schedule": [number.text for number in self.schedule],
            "tables": [[number.table, number.text] for number in self.tables],
        }

    @property
    def is_bare(self) -> bool:
        """The base is the full number, and nothing else is stored."""
        return not self.tables and not self.schedule and self.bases == (self.number,)


@dataclass(frozen=True, slots=True, repr=False)
class OtherScheme(Printed):
    """Field 5450: notations of any classification, taken over from others. They are never judged as Dewey."""

    field: Field

    def __str__(self) -> str:
        return str(self.field)

    @property
    def scheme(self) -> str:
        return next(iter(self.field.values("b")), "")

    @property
    def notations(self) -> tuple[str, ...]:
        return tuple(self.field.values("a"))


@dataclass(frozen=True, slots=True, repr=False)
class PlainNumber(Printed):
    """A Dewey number that comes without components, as most libraries give it. Subject groups are none."""

    typed: str
    """As it came, with any segmentation marks: `C848/.5407`."""
    edition: str = ""
    origin: str = ""
    """The field of the input: `082`, `083`, `045F`."""

    def __str__(self) -> str:
        return f"{self.origin} {f'[{self.edition}]' if self.edition else ''}{self.typed}".lstrip()

    @property
    def number(self) -> Number | None:
        """The number alone, well formed or not. None for a mark such as `[Fic]`, and for what only 083 can hold."""
        notation = self.notation
        return notation if isinstance(notation, Number) and not (self.origin == "083" and notation.span) else None

    @property
    def notation(self) -> Notation | None:
        """The same, but also the table number or the span that 083 may hold."""
        if self.origin == "083" and "-" in self.typed:
            return parse_notation(self.typed)
        return plain_number(self.typed)


class Problem(NamedTuple):
    """What a reader found wrong with a record. The rule of the same name reports it."""

    rule: str
    message: Text
    origin: str = ""
    """The field of the input, if the problem lies in one."""


@dataclass(frozen=True, slots=True, repr=False)
class Record(Printed):
    """What the rules need to know of a catalogue record."""

    groups: tuple[Group, ...] = ()
    others: tuple[OtherScheme, ...] = ()
    id: str | None = None
    position: int = 1
    """Its place in the file, from 1."""
    type: str | None = None
    """The PICA record type (0500), such as `Aa` or `Advz`."""
    entered: date | None = None
    year: str | None = None
    exhibition: bool = False
    """The record itself says that it is an exhibition catalogue."""
    dialect: Dialect = "dnb"
    problems: tuple[Problem, ...] = ()
    source: object = field(default=None, compare=False)
    """The whole record as it was read, so that other fields can pass through. Only `formats` looks inside."""
    plain: tuple[PlainNumber, ...] = ()
    """Its Dewey numbers that have no components."""
    line: int | None = field(default=None, compare=False)
    """The line on which it begins, in a format that has lines."""

    @property
    def name(self) -> str:
        """The record number, or `#N` for the Nth record of a file if it has none."""
        return self.id or f"#{self.position}"

    @property
    def title(self) -> str:
        """The title proper (4000, 021A, 245), or nothing. It is looked up in `source` each time it is asked for."""
        return str(getattr(self.source, "title", ""))

    @property
    def fields(self) -> list[Field]:
        return [each for group in self.groups for each in group.fields] + [other.field for other in self.others]

    def __str__(self) -> str:
        entered = self.entered and f"0000:{self.entered:%d-%m-%y}"
        head = {"0100": self.id, "0200": entered, "0500": self.type, "1100": self.year}
        return "\n".join([f"{tag} {value}" for tag, value in head.items() if value] + [str(f) for f in self.fields])


Records = Group | Record | Iterable[Group | Record]
"""What the API takes wherever it takes records. A group stands for a record that has only this."""


def records_of(subject: Records) -> Iterator[Record]:
    many = isinstance(subject, Iterable) and not isinstance(subject, str | bytes)
    for position, each in enumerate(subject if many else [subject], 1):  # type: ignore[arg-type]
        if not isinstance(each, Group | Record):
            raise TypeError(
                f"expected records or groups, not {type(each).__module__}.{type(each).__name__}: use parse(text) "
                "for pasted fields, read(path) for a file, or formats.from_pymarc(record)"
            )
        yield each if isinstance(each, Record) else Record((each,), position=position)


def sort_fields(fields: Iterable[Field]) -> tuple[tuple[Group, ...], tuple[OtherScheme, ...]]:
    """Sort a record's fields into its groups and its 5450 fields."""
    grouped: dict[int, list[Field]] = {}
    others = []
    for each in fields:
        if position := each.spec.group:
            grouped.setdefault(position, []).append(each)
        else:
            others.append(OtherScheme(each))
    return tuple(Group(tuple(grouped[position]), position) for position in sorted(grouped)), tuple(others)
