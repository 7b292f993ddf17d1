"""Forwards: a number as additions are made to it. It follows one of the table's moves, and asks where none decides."""

from dataclasses import dataclass, replace
from typing import NamedTuple, Self

from ..notation import Notation, Number, Span, TableNumber, significant
from ..text import Error, Text, _
from .doubts import is_chained
from .moves import Move
from .path import Path, Step, area_of, opened_for, start, starts, with_place
from .rows import looks_like
from .table import Table


class QuestionError(Error):
    """The digits depend on the schedules, no pattern knows them, and the caller has not stated them."""


class Guess(NamedTuple):
    """Digits that were appended with no evidence for them."""

    start: int
    end: int
    note: Text


class Choice(NamedTuple):
    """A step that an instruction allows."""

    path: Path
    step: Step
    overlap: int
    """How many of its digits the base has already."""
    distance: int
    """How many additions ago the notation was opened that it goes on from."""
    by_looks: bool
    """The instruction is for Table 1, and the number only ends as if in that."""
    reach: int
    """An instruction for the very class goes before one for a span around it."""

    @property
    def rank(self) -> tuple[int, int, bool, int]:
        return self.overlap, self.distance, self.by_looks, -self.reach


@dataclass(frozen=True)
class Draft:
    """A number in the making."""

    path: Path
    last: Step | None = None
    guesses: tuple[Guess, ...] = ()
    before: "Draft | None" = None
    """The number without its last step."""

    @classmethod
    def on(cls, base: Number, table: Table) -> Self:
        return cls(start(base, significant(base), len(significant(base)), table))

    @property
    def digits(self) -> str:
        return self.path.digits

    @property
    def number(self) -> Number:
        return Number.from_digits(self.digits)

    def then(self, step: Step, path: Path | None = None) -> Self:
        """Append a step to the number, or to a `path` that has only a part of it."""
        path = path or self.path
        longer = path.then(step)._replace(digits=path.digits[: path.at] + step.written)
        return replace(self, path=longer, last=step, before=self)

    def add(self, component: Notation, zeros: int | None = None, drop: int | None = None) -> "Draft":
        if drop is not None:
            if not (digits := component.digits[drop:].rstrip("0")):
                raise Error(_("drop={drop} leaves nothing of {component}", drop=drop, component=component))
            return self.then(Step("stored", digits, component, zeros=zeros or 0))
        found = (
            self._after_lead(component)
            or self._inside(component)
            or self._inside_last(component)
            or self._by_instruction(component, zeros)
            or self._anywhere(component, zeros)
        )
        if found is None:
            raise QuestionError(
                _(
                    "how is {component} added to {number}? No pattern says. Look at the add instruction and "
                    "state how many of its first digits are left out, as in {component},drop=1",
                    component=component,
                    number=self.number,
                )
            )
        return found

    def would_mirror(self, entry: str) -> TableNumber | None:
        """The standard subdivision that has just these digits here, extra zeros and all."""
        usual, digits = self.path.usual_zeros(), "0" + entry.lstrip("0")
        zeros = len(entry) - len(digits)
        is_known = any(move.lead == entry or entry in move.entries(entry) for move in self.path.moves())
        fits = zeros > 0 and (usual is None or zeros in usual.counts) and looks_like("T1", digits)
        return TableNumber("T1", digits) if fits and not is_known else None

    def _guessed(self, start: int, end: int, note: Text) -> Self:
        return replace(self, guesses=(*self.guesses, Guess(start, end, note)))

    def _from_memory(self, before: "Draft") -> Self:
        step = self.last
        if not (step and step.row and step.row.ground == "recall") or len(self.digits) == len(before.digits):
            return self
        note = _(
            "how {component} is added to {number} is recalled, not checked: compare it with the add instruction",
            component=step.component,
            number=before.number,
        )
        return self._guessed(len(before.digits), len(self.digits), note)

    def _choices(self, component: Notation) -> list[Choice]:
        """While the number is only its base, an addition may overlap that, or follow its filling zeros."""
        base = self.path.base
        found = []
        for path in [self.path] if self.last else starts(base, base.digits, self.path.table):
            held = self.digits[path.at :]
            for move in (each for each in path.moves() if not each.row.pattern.zeros and not path.resume):
                step = Step("stored", move.writes(component), component, move.row, move.lead)
                (distance, by_looks), filled = _origin(move, path), path.at > len(self.digits)
                if step.digits and step.written.startswith(held) and not (by_looks and held):
                    reach = max((len(at.first) + at.exact for at in move.row.at if at.holds(*move.context)), default=0)
                    found.append(Choice(path, step, len(held), distance, by_looks, 0 if filled else reach))
        return found

    def _after_lead(self, component: Notation) -> "Draft | None":
        """The entry that the caller has just appended may be the digits that lead to this component."""
        if not (self.before and self.last and self.last.kind == "entry" and not self.last.component):
            return None
        for path, step, overlap, *__ in sorted(self.before._choices(component), key=lambda choice: choice.rank):
            lead = step.lead.rstrip("0")
            if not overlap and self.last.digits in (lead, path.digits[len(self.before.digits) : path.at] + lead):
                return self.before.then(step, path)._from_memory(self)
        return None

    def _inside(self, place: Notation) -> Self | None:
        base, table = self.path.base, self.path.table
        if self.last or not (found := opened_for(base, place, table)):
            return None
        head, step, end = found
        opened = self.then(step, start(base, head, len(head), table))
        return replace(opened.then(Step("base", end, base)), last=step) if end else opened

    def _inside_last(self, place: Notation) -> "Draft | None":
        """A number that was appended opens for a place, as it would if it were the base."""
        last, path = self.last, self.path.before
        if not (self.before and path and last and last.row and isinstance(last.component, Number) and not last.inner):
            return None
        built = with_place(last.component, place, path.table)
        digits = built and Move(last.row, last.lead, path.contexts[-1]).writes(built)
        return self.before.then(last._replace(digits=digits, inner=place), path) if digits else None

    def _by_instruction(self, component: Notation, zeros: int | None) -> Self | None:
        choices = self._choices(component)
        choices = [each for each in choices if each.rank == min(other.rank for other in choices)]
        if self.last and self.last.kind == "entry":  # the caller has appended the lead already
            led = [each for each in choices if each.step.lead and self.last.digits.endswith(each.step.lead)]
            if longest := max(led, key=lambda choice: len(choice.step.lead), default=None):
                choices = [longest._replace(step=longest.step._replace(lead=""), by_looks=False)]
        # A lead such as 068 has a meaning of its own, so it is not chosen where the component can do without.
        if component.table == "T2" or any(not each.step.lead for each in choices):
            choices = [each for each in choices if each.overlap or not _has_meaning(each.step.lead)]
        if not choices or (choices[0].by_looks and component.table == "T2" and zeros is not None):
            return None
        if choices[0].by_looks and component.table == "T2":
            raise QuestionError(
                _(
                    "does {number} end in a standard subdivision that takes the place directly? If so, state "
                    "{component},drop=0; for the bridge 09, state {component},zeros=0",
                    number=self.number,
                    component=component,
                )
            )
        if len(options := sorted({each.step.written for each in choices})) > 1:
            raise QuestionError(
                _(
                    "{component} can follow {number} as {choice}. State the digits that come before it as an "
                    "add-table entry, such as +09, or state drop",
                    component=component,
                    number=self.number,
                    choice=_(" or ").join(options),
                )
            )
        path, step, overlap, *__ = choices[0]
        stated = zeros is not None and not overlap
        return (self.then(step._replace(zeros=zeros or 0)) if stated else self.then(step, path))._from_memory(self)

    def _anywhere(self, component: Notation, zeros: int | None) -> Self | None:
        path, number, at = self.path, self.number, len(self.digits)
        if not (move := next((each for each in path.table.anywhere if each.writes(component)), None)):
            return None
        step = Step("stored", component.digits, component, move.row, move.lead, zeros or 0)
        if zeros is not None:
            return self.then(step)
        if overlap := self._overlap(step):
            return self.then(step, start(path.base, self.digits, at - overlap, path.table))
        self._require_inside(component)
        usual, (table, latest) = path.usual_zeros(), path.contexts[-1]
        if usual.asks if usual else len(latest) < 3 and not table:
            first, *__, second = sorted(usual.counts) if usual else (0, 1)
            raise QuestionError(
                _(
                    "how many extra zeros does {number} take before {component}? The schedules say; state it, "
                    "as in {component},zeros={first} or {component},zeros={second}",
                    number=number,
                    component=component,
                    first=first,
                    second=second,
                )
            )
        count = usual.counts[0] if usual else 0
        draft = self.then(step._replace(zeros=count))
        if is_chained(path, component):
            note = _(
                "{number} ends in a standard subdivision, and a further one needs an instruction: look for it",
                number=number,
            )
            return draft._guessed(at, len(draft.digits), note)
        if usual.ground != "recall" and len(usual.counts) == 1 if usual else table:
            return draft  # no table but the few that have a row takes an extra zero
        note = _(
            "look up whether the standard subdivisions of {number} begin with {zeros}; "
            "if not, state {component},zeros=N",
            number=number,
            zeros="0" * (count + 1),
            component=component,
        )
        return draft._guessed(at, at + count + 1, note)

    def _require_inside(self, component: Notation) -> None:
        """914 is Europe, so no place outside Europe can follow it."""
        base = self.path.base
        area = "" if self.last else area_of(base, self.path.table)
        if component in Span.of("T2--3-9") and not component.digits.startswith(area):
            raise Error(
                _(
                    "{place} lies outside {base}, which is T2--{area}: choose the base for that place",
                    place=component,
                    base=base,
                    area=area,
                )
            )

    def _overlap(self, step: Step) -> int:
        """How many of a standard subdivision's digits end the base already, as 09 does in 641.509."""
        tails = (self.digits[at:] for at in range(1, len(self.digits)) if not self.last)
        tail = next(filter(step.written.startswith, tails), "")
        if not tail or tail.startswith("09") or (tail == step.written and len(tail) > 2):
            return len(tail)
        raise QuestionError(
            _(
                "is the {tail} at the end of {number} the start of {component}? If so, state "
                "{component},drop={count}; if not, {component},zeros=0",
                tail=tail,
                number=self.number,
                component=step.component,
                count=len(tail) - len(step.lead),
            )
        )


def _origin(move: Move, path: Path) -> tuple[int, bool]:
    """Which open notation a move goes on from, the latest being 0, and whether that only ends as if in Table 1."""
    distance, context = next((n, at) for n, at in enumerate(reversed(path.contexts)) if move in path.table.at(at))
    return distance, move.context != context and move.context[1] not in ("09", "091")


def _has_meaning(lead: str) -> bool:
    return lead.startswith("0") and lead.lstrip("0") not in ("", "9")
