"""What an answer is marked against: the solution, the mock-up of WebDewey, and the mistakes that are foreseen."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

from ..notation import Notation
from ..text import Text, _, verbatim
from .answers import Miss

SYMBOL = "✚"
"""Stands for WebDewey's symbols for built numbers."""
INCLUDING, ADD = _("Including"), _("Add instruction")


class Entry(NamedTuple):
    """One line of the mock-up of WebDewey."""

    notation: Notation
    label: Text
    marked: bool = False
    notes: tuple[tuple[Text, Text], ...] = ()
    """Each note's kind, and its words."""

    @property
    def text(self) -> Text:
        head = verbatim(" ").join([self.notation, *[SYMBOL] * self.marked, self.label])
        return verbatim("; ").join([head, *(note.at(kind) for kind, note in self.notes)])


class Slip(NamedTuple):
    """A mistake that is foreseen: the fields that it drops from the solution, and those that it adds."""

    dropped: tuple[str, ...]
    added: tuple[str, ...]
    miss: Miss
    deed: bool = False
    """Making this change is wrong, but a record that is found like this is not."""

    def made_in(self, solution: str) -> str:
        lines = [line for line in solution.splitlines() if line not in self.dropped]
        return "".join(f"{line}\n" for line in sorted([*lines, *self.added], key=lambda line: line[:4]))


@dataclass(frozen=True, eq=False, kw_only=True)
class Expected:
    solution: str
    clause: str
    """What the exercise is about."""
    entries: tuple[Entry, ...] = ()
    slips: tuple[Slip, ...] = ()
    optional: tuple[str, ...] = ()
    """Fields that may be there or not."""
    strict: Literal["", "form", "bridge"] = ""
    """What is tolerated elsewhere, but is the point here."""
