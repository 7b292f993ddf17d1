"""What the sections work on while a number is built: the cataloguer's steps, and the sheet that takes the results."""

from dataclasses import dataclass, field

from ..dewey.draft import Draft
from ..fields import Role
from ..notation import Notation, Number
from ..scheme import Scheme
from ..text import Text


@dataclass
class Addition:
    """One step. It is appended and stored, unless a section decides otherwise and leaves its clause."""

    component: Notation | None
    """For an entry of an internal add table: the number of Table 1 that it mirrors, if any."""
    entry: str = ""
    """The digits of such an entry."""
    own: bool = False
    """The cataloguer has said that the entry mirrors nothing."""
    zeros: int | None = None
    drop: int | None = None
    appended: bool = True
    stored: bool = True
    clause: str = ""

    @property
    def notation(self) -> Notation | None:
        """The component, unless the step is an entry."""
        return None if self.entry else self.component

    def only_store(self, clause: str) -> None:
        self.appended, self.clause = False, clause

    def only_append(self, clause: str) -> None:
        self.stored, self.clause = False, clause

    def leave_out(self, clause: str) -> None:
        self.appended, self.stored, self.clause = False, False, clause

    def cite(self, clause: str) -> None:
        """The first section that has something to say of a step is the one that is cited."""
        self.clause = self.clause or clause


Step = Addition | str
"""An addition, or one of the marks `standing-room` and `listed`."""


@dataclass
class Worksheet:
    base: Number
    draft: Draft
    """The digits so far."""
    scheme: Scheme | None
    steps: list[Step]
    """Those that are still to come."""
    script: bool = False
    reprint: bool = False
    earlier_period: bool = False
    standing_room: bool = False
    stored: dict[tuple[Role, Notation], str] = field(default_factory=dict)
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
    def next_addition(self) -> Addition | None:
        return next(iter(self.additions), None)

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
