"""From a cataloguer's steps to the full number and the fields to store."""

from dataclasses import dataclass, replace
from typing import Self

from ..dewey.draft import Draft
from ..fields import Role
from ..notation import Notation, Number
from ..record import Field, Group, require_position
from ..scheme import Scheme, edition_for
from ..text import Error, _
from .decisions import Built, Decision
from .guideline import EXHIBITION, GEOGRAPHY, HISTORY_PERIODS, PERIODS, Worksheet, required, span_clause
from .steps import Addition, Instruction, TableEntry, notation_of, parse_step
from .storing import class_above


@dataclass(frozen=True, repr=False)
class Builder:
    """A number being built; `build` makes one. Each method returns a new builder."""

    _base: Notation
    _steps: tuple[Instruction, ...]
    _edition: str
    _position: int
    _scheme: Scheme | None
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
        """Append an entry of an internal add table. Name the number of Table 1 that it `mirrors`, if it does."""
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
        clause = self._why_components(number, sheet)
        fields = [(Field.of(self._position, Role.NUMBER, number, self._edition), clause)]
        for wanted in (Role.BASE, Role.SCHEDULE, Role.TABLE):
            fields += [
                (Field.of(self._position, role, each), why)
                for (role, each), why in sheet.stored.items()
                if role is wanted
            ]
        decisions = [Decision(str(field), True, why) for field, why in fields]
        decisions += [Decision(subject, False, why) for subject, why in sheet.omitted]
        return Built(Group(tuple(field for field, __ in fields), self._position), tuple(decisions), tuple(sheet.notes))

    def __repr__(self) -> str:
        return self.result().text()

    def _repr_html_(self) -> str:
        return self.result().html()

    def _why_components(self, number: Number, sheet: Worksheet) -> str:
        """No. 1: components are stored unless WebDewey lists the whole number as not built."""
        entry = self._scheme.entries.get(number) if self._scheme else None
        if entry is None:
            return "einzelablage-1.absent" if self._scheme and self._scheme.complete else "54X0.number"
        if entry.built != "no":
            return f"einzelablage-1.{entry.built}"
        if number != sheet.base:
            kept = {
                key: why
                for key, why in sheet.stored.items()
                if why in ("einzelablage-9.stored", "einzelablage-13.after")
            }
            sheet.omitted += [
                (str(each), "einzelablage-1.plain") for role, each in sheet.stored if (role, each) not in kept
            ]
            sheet.stored = {(Role.BASE, number): "einzelablage-4.base", **kept}
        return "54X0.number"

    def _all_steps(self, base: Number) -> list[Instruction]:
        """The steps, with those that the situation adds."""
        steps = list(self._steps)
        if self._travel_guide and base not in GEOGRAPHY:
            raise Error(_("a travel guide is built on 913-919, not on {base}", base=base))
        if self._travel_guide and not any(
            isinstance(step, TableEntry) and step.digits[:2] in ("04", "06") for step in steps
        ):
            first = _component(steps[0]) if steps else None
            steps.insert(int(first is not None and first.table == "T2"), TableEntry("04"))
        if self._exhibition:
            steps += [Addition(EXHIBITION)] * (EXHIBITION not in map(_component, steps)) + [Addition(self._exhibition)]
        return steps

    def _work(self) -> Worksheet:
        base = required(class_above(self._base, self._scheme), self._base)
        if not isinstance(base, Number):
            raise Error(_("the base {base} must come from the schedules", base=base))
        draft = Draft.on(base, self._scheme)
        sheet = Worksheet(base, draft, self._scheme, self._script, self._reprint, self._earlier_period, False)
        sheet.store_unbuilt(base, "einzelablage-4.base" if base == self._base else span_clause(self._base), Role.BASE)
        steps = self._all_steps(base)
        for at, step in enumerate(steps):
            if step == "standing-room":
                sheet.standing_room = True
            elif step == "listed":
                sheet.listed()
            elif isinstance(step, TableEntry):
                sheet.entry(step)
            else:
                clause = None
                if self._exhibition and (step.component == EXHIBITION or at == len(steps) - 1):
                    clause = "einzelablage-11.form" if step.component == EXHIBITION else "einzelablage-11.place"
                sheet.add(step, _component(steps[at + 1]) if at + 1 < len(steps) else None, clause)
        if self._reprint and not any(each in PERIODS or each in HISTORY_PERIODS for __, each in sheet.stored):
            sheet.notes.append(_("a reprint gets the period of its content: add it, such as T1--09034"))
        return sheet


def _component(step: Instruction) -> Notation | None:
    return step.component if isinstance(step, Addition) else step.mirrors if isinstance(step, TableEntry) else None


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
) -> Builder:
    """Start a number on its base. Give the steps here, written as on the command line, or by the builder's methods.

    standing_room: the topic stands in the base (in 940-990: in the place), so additions are only stored.
    reprint, earlier_period: the work is a reprint, or looks back (a later report of a journey), so it gets a period.
    travel_guide: 04 follows the place in 913-919. exhibition: the place of the exhibition, such as `T2--43155`.
    script: store the bridges, as the transfer script may. position: the group, 1 to 5.
    edition: by default the scheme's, or else DDC22ger as in the documents.
    """
    place = notation_of(exhibition) if exhibition is not None else None
    if place and place.table != "T2":
        raise Error(_("the place of an exhibition comes from Table 2, not {place}", place=place))
    require_position(position)
    edition = edition_for(edition, scheme)
    parsed = tuple(map(parse_step, ("standing-room",) * standing_room + steps))
    return Builder(
        notation_of(base), parsed, edition, position, scheme, script, reprint, earlier_period, travel_guide, place
    )
