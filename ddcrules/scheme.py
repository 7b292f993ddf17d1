"""What is known of the DDC itself. It comes from the user's WebDewey export; `formats.webdewey` reads that."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from .notation import Notation
from .record import DEFAULT_EDITION, edition_complaint
from .text import Error, _


class Entry(NamedTuple):
    """One notation that WebDewey lists."""

    built: Literal["no", "marked", "unmarked"] = "no"
    """`marked`: shown with the symbol for built numbers. `unmarked`: built, but shown without it."""
    parts: tuple[Notation, ...] = ()
    """For a built number, if the export says: its base, then each whole component in the order of building."""
    caption: str = ""


class AddNote(NamedTuple):
    """An add instruction: to `base`, add the digits that follow `root` in a notation from `first` to `last`."""

    base: Notation
    """As the instruction names it: 91 and 920.0 stay so."""
    table: str
    """Where the added notation comes from; empty for the schedules."""
    root: str = ""
    """Digits, without a point."""
    first: str = ""
    last: str = ""


@dataclass(frozen=True, eq=False)
class Scheme:
    """An edition of the DDC, or a part of one."""

    entries: Mapping[Notation, Entry] = field(default_factory=dict)
    """The valid single notations."""
    parents: Mapping[str, Notation] = field(default_factory=dict)
    """The class above each span, keyed on the span as `str(Span)` prints it."""
    notes: tuple[AddNote, ...] = ()
    edition: str = ""
    """Its number, such as `23`; empty if it is not known."""
    complete: bool = False
    """Only a complete scheme can say that a notation does not exist."""

    def __repr__(self) -> str:
        return f"<{'complete' if self.complete else 'partial'} scheme of {len(self.entries)} notations>"

    def covers(self, edition: str) -> bool:
        """Whether it may judge a number of this edition, such as `DDC23ger`."""
        return not self.edition or self.edition in edition


def require_scheme(scheme: object) -> None:
    if not isinstance(scheme, Scheme | None):
        raise Error(_("scheme takes what read_scheme(path) gives, not {value!r}", value=scheme))


def edition_for(edition: str | None, scheme: Scheme | None) -> str:
    """The edition of a new number: the one that is asked for, else the scheme's, else the documents'."""
    require_scheme(scheme)
    if edition is None:
        return f"DDC{scheme.edition}ger" if scheme and scheme.edition else DEFAULT_EDITION
    if complaint := edition_complaint(edition):
        raise Error(complaint)
    if scheme and not scheme.covers(edition):
        raise Error(
            _(
                "the WebDewey export is of edition {edition}, not of {other_edition}",
                edition=scheme.edition,
                other_edition=edition,
            )
        )
    return edition
