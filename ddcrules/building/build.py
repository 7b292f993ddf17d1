"""From a cataloguer's steps to the full number and the fields to store."""

from dataclasses import dataclass, replace
from typing import Self

from ..advice.knowledge import Knowledge, knowledge
from ..dewey.draft import Draft
from ..dewey.house import House
from ..fields import Role
from ..guideline.no01_when_to_store import is_absent, is_marked, is_unmarked, store_plain_number
from ..guideline.no08_spans import class_for
from ..guideline.no10_periods import remind_of_period
from ..guideline.no11_exhibitions import add_exhibition, add_place, require_place
from ..guideline.no12_travel import add_travel
from ..guideline.worksheet import Step, Worksheet
from ..notation import Notation, Number
from ..record import Field, Group, require_position
from ..registry import CLAUSE_OF
from ..scheme import Scheme, edition_for
from ..text import Error, _
from .decisions import Built, Decision
from .steps import notation_of, parse_step
from .working import store, work_through


@dataclass(frozen=True, repr=False)
class Builder:
    """A number being built; `build` makes one. Each method returns a new builder."""

    _base: Notation
    _steps: tuple[Step, ...]
    _edition: str
    _position: int
    _known: Knowledge
    _script: bool
    _reprint: bool
    _earlier_period: bool
    _travel_guide: bool
    _exhibition: Notation | None

    def _then(self, step: str) -> Self:
        return replace(self, _steps=(*self._steps, parse_step(step)))

    def add(self, component: str, *, zeros: int | None = None, drop: int | None = None) -> Self:
        """Add a schedule or table number. State `zeros` before it, or `drop` its first digits, if no pattern knows."""
        stated = {"zeros": zeros, "drop": drop}
        return self._then(component + "".join(f",{key}={value}" for key, value in stated.items() if value is not None))

    def entry(self, digits: str, *, mirrors: str | None = None) -> Self:
        """Append an entry of an internal add table. Name the number of Table 1 that it `mirrors`, or `own`."""
        return self._then(f"+{digits}={mirrors}" if mirrors else f"+{digits}")

    def standing_room(self) -> Self:
        """The topic stands in the number so far (Stehplatz): what follows is stored, but not appended."""
        return self._then("standing-room")

    def listed(self) -> Self:
        """WebDewey lists the number so far, without the symbol for built numbers. A scheme knows this by itself."""
        return self._then("listed")

    def group(self) -> Group:
        """The fields to store."""
        return self.result().group

    def result(self) -> Built:
        """The fields to store, each with its clause, and what was left out."""
        sheet = self._work()
        number = sheet.draft.number
        store_plain_number(number, sheet)
        reasons = [CLAUSE_OF[each].id for each in (is_absent, is_marked, is_unmarked) if each(number, sheet)]
        clause = next(iter(reasons), "54X0.number")
        fields = [(Field.of(self._position, Role.NUMBER, number, self._edition), clause)]
        for wanted in (Role.BASE, Role.SCHEDULE, Role.TABLE):
            fields += [
                (Field.of(self._position, role, each), why)
                for (role, each), why in sheet.stored.items()
                if role is wanted
            ]
        decisions = [Decision(str(field), True, why) for field, why in fields]
        decisions += [Decision(subject, False, why) for subject, why in sheet.omitted]
        confirmed = sheet.scheme and number in sheet.scheme.entries
        guesses = () if confirmed else sheet.draft.guesses
        notes = (*(guess.note for guess in guesses), *sheet.notes)
        uncertain = tuple(at for guess in guesses for at in range(guess.start, guess.end))
        return Built(Group(tuple(field for field, __ in fields), self._position), tuple(decisions), notes, uncertain)

    def __repr__(self) -> str:
        return self.result().text()

    def _repr_html_(self) -> str:
        return self.result().html()

    def _work(self) -> Worksheet:
        table = self._known.table
        base, clause = class_for(self._base, table.scheme)
        if not isinstance(base, Number):
            raise Error(_("the base {base} must come from the schedules", base=base))
        situation = self._script, self._reprint, self._earlier_period
        sheet = Worksheet(base, Draft.on(base, table), table.scheme, self._known.built, list(self._steps), *situation)
        store(base, clause or "einzelablage-4.base", sheet, Role.BASE)
        if self._travel_guide:
            add_travel(sheet)
        if self._exhibition:
            add_exhibition(sheet)
            add_place(self._exhibition, sheet)
        work_through(sheet)
        remind_of_period(sheet)
        return sheet


def build(
    base: str,
    *steps: str,
    standing_room: bool = False,
    reprint: bool = False,
    earlier_period: bool = False,
    travel_guide: bool = False,
    exhibition: str | None = None,
    script: bool = False,
    edition: str | None = None,
    position: int = 1,
    scheme: Scheme | None = None,
    house: House | None = None,
) -> Builder:
    """Start a number on its base. Give the steps here, written as on the command line, or by the builder's methods.

    standing_room: the topic stands in the base (in 940-990: in the place), so additions are only stored.
    reprint, earlier_period: the work is a reprint, or looks back (a later report of a journey), so it gets a period.
    travel_guide: 04 follows the place in 913-919. exhibition: the place of the exhibition, such as `T2--43155`.
    script: store the bridges, as the transfer script may. position: the group, 1 to 5.
    edition: by default the scheme's, or else DDC22ger as in the documents.
    """
    place = require_place(notation_of(exhibition)) if exhibition is not None else None
    require_position(position)
    edition = edition_for(edition, scheme)
    parsed = tuple(map(parse_step, ("standing-room",) * standing_room + steps))
    known = knowledge(scheme, None, house)
    return Builder(
        notation_of(base), parsed, edition, position, known, script, reprint, earlier_period, travel_guide, place
    )
