"""What the clauses work on while a number is built: the cataloguer's steps, and the sheet that takes the results."""

from dataclasses import dataclass, field
from typing import NamedTuple

from ..dewey.draft import Draft
from ..fields import Role
from ..notation import Notation, Number
from ..registry import IsBuilt
from ..scheme import Scheme
from ..text import Text


class Addition(NamedTuple):
    """One step. It is appended and stored, unless a clause says otherwise."""

    component: Notation | None
    """For an entry of an internal add table: the number of Table 1 that it mirrors, if any."""
    entry: str = ""
    """The digits of such an entry."""
    own: bool = False
    """The cataloguer has said that the entry mirrors nothing."""
    zeros: int | None = None
    drop: int | None = None
    clause: str = ""
    """The clause that made this step, if the cataloguer did not."""

    @property
    def notation(self) -> Notation | None:
        """The component, unless the step is an entry."""
        return None if self.entry else self.component


Step = Addition | str
"""An addition, or one of the marks `standing-room` and `listed`."""


class Treatment(NamedTuple):
    """What a clause says of a step. Where several hold, what any of them forbids is not done."""

    appended: bool
    stored: bool
    entry: str = ""
    """The digits of an add table that are appended in the step's place."""


APPEND, ONLY_APPEND = Treatment(True, True), Treatment(True, False)
ONLY_STORE, LEAVE_OUT = Treatment(False, True), Treatment(False, False)


@dataclass
class Worksheet:
    base: Number
    draft: Draft
    """The digits so far."""
    scheme: Scheme | None
    built: IsBuilt
    steps: list[Step]
    """Those that are still to come."""
    script: bool = False
    reprint: bool = False
    earlier_period: bool = False
    standing_room: bool = False
    last_step: Addition = field(default=Addition(None))
    stored: dict[tuple[Role, Notation], str] = field(default_factory=dict)
    """Each with its clause."""
    only_stored: set[Notation] = field(default_factory=set)
    omitted: list[tuple[str, str]] = field(default_factory=list)
    notes: list[Text] = field(default_factory=list)
    anchor: tuple[Role, str, int] = (Role.BASE, "", 0)
    """The schedule number that is being built on: its role, its digits, and where they end in the number."""

    @property
    def previous(self) -> Notation | None:
        """The component that was appended last."""
        return self.draft.last.component if self.draft.last else None

    @property
    def additions(self) -> list[Addition]:
        """The steps that are still to come, without the marks."""
        return [step for step in self.steps if isinstance(step, Addition)]

    @property
    def following(self) -> Notation | None:
        """The component of the very next step."""
        return self.steps[0].component if self.steps and isinstance(self.steps[0], Addition) else None

    @property
    def built_so_far(self) -> Number:
        """The last schedule number, with what has been appended to it."""
        __, digits, end = self.anchor
        return Number.from_digits(digits + self.draft.digits[end:])

    def store(self, notation: Notation, clause: str, role: Role | None = None) -> None:
        self.stored.setdefault((role or (Role.TABLE if notation.table else Role.SCHEDULE), notation), clause)
