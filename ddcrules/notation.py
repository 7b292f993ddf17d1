"""Dewey notations as immutable values. A malformed one is kept as typed, so that it can be reported."""

import re
from dataclasses import dataclass
from os.path import commonprefix
from typing import Self

from .text import Text, _

TABLES = ("T1", "T2", "T3A", "T3B", "T3C", "T4", "T5", "T6")
SEGMENTATION = "/'’′"
"""The marks at which the Library of Congress allows a number to be shortened. They are no part of it."""

_UNSEGMENTED = str.maketrans("", "", SEGMENTATION)
_IN_PLACE_OF_A_NUMBER = re.compile(r"\[?(?:[BEFKS]|Fic|FIC|92)\]?")
_DECORATED = re.compile(r"\[?(?:[jC]|Cj|jC)?([0-9][^\s\]*]*)\]?\*?(?: ?s| \[?B\]?)?")
_PASTED = str.maketrans(dict.fromkeys("‐‑‒–—―−", "-") | dict.fromkeys("\u200b\u2060\ufeff", ""))
_NUMBER = re.compile(r"[0-9]{3}(\.[0-9]+)?")
_PARTED = re.compile(r"[0-9]\s+[0-9]")
_DIGITS = re.compile(r"[0-9]+")
_TABLE_NUMBER = re.compile(r"-*T([1-6][ABC]?)-+(.*)|([1-6][ABC]?)--(.*)", re.IGNORECASE)


class Printed:
    """A value that shows in the interpreter and in Jupyter as cataloguers write it."""

    __slots__ = ()

    def __repr__(self) -> str:
        return str(self)

    def _repr_html_(self) -> str:
        from html import escape

        return f"<pre>{escape(str(self))}</pre>"


def tidy(typed: str) -> str:
    """Read a notation as it was meant: without spaces, even those of no width, and with hyphens for dashes."""
    bare = "".join(typed.split())
    return bare if bare.isascii() else bare.translate(_PASTED)


@dataclass(frozen=True, slots=True, order=True, repr=False)
class Number(Printed):
    """A number of the schedules (Haupttafeln), such as 636.7. Always text, never a float."""

    text: str

    @classmethod
    def from_digits(cls, digits: str) -> Self:
        """Fill up to three digits, drop final zeros after them, and set the point."""
        tail = digits[3:].rstrip("0")
        return cls(digits[:3].ljust(3, "0") + (f".{tail}" if tail else ""))

    def __str__(self) -> str:
        return self.text

    @property
    def table(self) -> str:
        """Empty: the schedules are no table."""
        return ""

    @property
    def digits(self) -> str:
        return self.text.replace(".", "")

    @property
    def well_formed(self) -> bool:
        """Three digits, then perhaps a point and more digits."""
        return _NUMBER.fullmatch(self.text) is not None

    @property
    def complaint(self) -> Text:
        """What to tell someone who typed this, if it is not well formed."""
        return _("“{value}” is not a Dewey number: three digits, and any more after a point", value=self)

    @property
    def span(self) -> "Span | None":
        """The span that was typed here in place of a number, if it is one."""
        first, __, last = self.text.partition("-")
        return _span(Number(first), Number(last)) if last else None


@dataclass(frozen=True, slots=True, order=True, repr=False)
class TableNumber(Printed):
    """A number of an auxiliary table (Hilfstafel), such as T2--43."""

    table: str
    text: str

    def __str__(self) -> str:
        return f"{self.table}--{self.text}"

    @property
    def digits(self) -> str:
        return self.text

    @property
    def well_formed(self) -> bool:
        """Digits only, of a table that exists; in Table 1, one zero and then more."""
        if self.table not in TABLES or not _DIGITS.fullmatch(self.text):
            return False
        return self.table != "T1" or (self.text[0] == "0" and self.text[1:2] not in ("", "0"))

    @property
    def complaint(self) -> Text:
        """What to tell someone who typed this, if it is not well formed."""
        if self.table == "T1" and _DIGITS.fullmatch(self.text):
            return _("“{value}” is not a number of Table 1: those begin with just one 0, and go on", value=self)
        if self.table == "T3":
            return _("“{value}” names no table: Table 3 has the parts T3A, T3B and T3C", value=self)
        return _("“{value}” is not a table number: T1 to T6, then digits only", value=self)

    @property
    def span(self) -> "Span | None":
        """The span that was typed here (T1--0901-0905 or T1--0901-T1--0905), if it is one."""
        first, __, last = self.text.partition("-")
        last = last.removeprefix(self.table).lstrip("-")
        return _span(TableNumber(self.table, first), TableNumber(self.table, last)) if last else None


Notation = Number | TableNumber


@dataclass(frozen=True, slots=True, repr=False)
class Span(Printed):
    """A run of notations (Notationsspanne), such as 327.3-327.9, with everything below them."""

    first: Notation
    last: Notation

    @classmethod
    def of(cls, text: str) -> Self:
        """Read `930-990` or `T1--093-099`; a single notation stands for itself and all below it."""
        notation = parse_notation(text)
        span = notation.span
        return cls(span.first, span.last) if span else cls(notation, notation)

    def __str__(self) -> str:
        return f"{self.first}-{self.last.text}"

    def __contains__(self, notation: Notation | str | None) -> bool:
        if notation is None:
            return False
        notation = parse_notation(notation) if isinstance(notation, str) else notation
        first, last = significant(self.first), significant(self.last)
        return notation.table == self.first.table and first <= notation.digits and notation.digits[: len(last)] <= last

    @property
    def parent(self) -> Notation | None:
        """The class that both ends fall under, where their digits show one."""
        shared = commonprefix([self.first.digits, self.last.digits])
        if isinstance(self.first, Number):
            return Number.from_digits(shared) if len(shared) >= 3 else None  # 913-919 is not stored as 910
        shared = shared.rstrip("0")
        return TableNumber(self.first.table, shared) if shared else None


def _span(first: Notation, last: Notation) -> Span | None:
    return Span(first, last) if first.well_formed and last.well_formed else None


def significant(notation: Notation) -> str:
    """The digits without the zeros that only fill a number up to three places: 55 for 550."""
    text = notation.text
    if type(notation) is not Number:
        return text
    return text.rstrip("0") or "0" if len(text) == 3 else text.replace(".", "")


def begins(digits: str, notation: Notation) -> bool:
    return digits.startswith(significant(notation))


def as_meant(notation: Notation, bases: tuple[Number, ...] = ()) -> Notation | None:
    """A guess at what a malformed notation was to be, where only its punctuation or its first zeros are wrong.

    A spreadsheet makes 4.092 of 004.092. With two digits before the point, only the `bases` can tell that.
    """
    digits = re.sub("[.,]", "", unsegmented(notation.text))
    if isinstance(notation, Number):
        head = re.split("[.,]", notation.text)[0]
        is_low = any(base.text.startswith("0") or len(base.text.partition(".")[0]) < 3 for base in bases)
        digits = "0" * (3 - len(head)) * (len(head) == 1 or len(digits) == 2 or is_low) * bool(head) + digits
        meant: Notation = Number(f"{digits[:3]}.{digits[3:]}".removesuffix("."))
    else:
        meant = TableNumber(notation.table, "0" + digits.lstrip("0") if notation.table == "T1" else digits)
    return meant if meant.well_formed else None


def unsegmented(number: str) -> str:
    return number.translate(_UNSEGMENTED)


def pasted_number(text: str) -> tuple[str, Number]:
    """The edition and the number in `[DDC23ger]636.7/00943`. Segmentation marks are no part of it.

    What follows a blank is never joined on: it may be an edition or a count. The number is then not well formed.
    Only the printed `636.700 943` is safe to join, as no number ends in a zero after its point.
    """
    edition, __, number = text.rpartition("]") if text.lstrip().startswith("[") else ("", "", text)
    number = unsegmented(number.translate(_PASTED)).strip()
    if re.fullmatch(r"[0-9]{3}\.(?:[0-9]{3})*(?:[0-9]{2}0[ \xa0\u2009\u202f])+[0-9]{3}", number):
        number = tidy(number)
    return tidy(edition).removeprefix("["), Number(" ".join(number.split()))


def full_number(typed: str) -> Number:
    """The number in 54X0. Digits that a blank parts are joined only where `pasted_number` does so."""
    bare = tidy(typed)
    return pasted_number(typed)[1] if bare != typed and _PARTED.search(typed) else Number(bare)


def is_parted(typed: str) -> bool:
    """Whether a blank parts its digits, other than after every third as the printed DDC does."""
    return bool(_PARTED.search(re.sub(r"(?<=[0-9]{3})\s(?=[0-9])", "", typed)))


def plain_number(typed: str) -> Number | None:
    """The number in MARC's 082 `$a`, without `j` (juvenile), `C` (Canada), ` s` (series), brackets or an asterisk.

    None for what may stand there instead: `[E]`, `[Fic]`, and `B` or `92` for a biography.
    """
    text = unsegmented(typed).strip()
    if _IN_PLACE_OF_A_NUMBER.fullmatch(text):
        return None
    return Number(match[1] if (match := _DECORATED.fullmatch(text)) else text)


def parse_notation(typed: str) -> Notation:
    """Read `636.7`, `T2--43` or `2--43`, in any dash style and case. Never fails: see `well_formed`."""
    text = tidy(typed)
    if match := _TABLE_NUMBER.fullmatch(text):
        return TableNumber("T" + (match[1] or match[3]).upper(), match[2] if match[1] else match[4])
    return Number(text)
