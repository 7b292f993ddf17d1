"""Forwards: the digits of a number as additions are made to it. Where the patterns do not decide, it asks."""

from dataclasses import dataclass, replace
from typing import NamedTuple, Self

from ..notation import Notation, Number, Span, TableNumber, significant
from ..scheme import Scheme
from ..text import Error, Text, _
from .patterns import Row, rows_anywhere, rows_at
from .table import Context, looks_like
from .walk import Step, area_of, contexts_after, opened_for, with_place
from .zeros import is_closed, zeros_after


class QuestionError(Error):
    """The digits depend on the schedules, no pattern knows them, and the caller has not stated them."""


def _reach(row: Row | None, context: Context) -> int:
    """An instruction for the very class goes before one for a span around it."""
    return max((len(at.first) + at.exact for at in (row.at if row else ()) if at.holds(*context)), default=0)


def _has_meaning(row: Row | None) -> bool:
    return row is not None and row.lead.startswith("0") and row.lead.lstrip("0") not in ("", "9")


class Guess(NamedTuple):
    """Digits that were appended with no evidence for them."""

    start: int
    end: int
    note: Text


@dataclass(frozen=True)
class Draft:
    """A number in the making."""

    digits: str
    contexts: tuple[Context, ...]
    origin: Number
    """The base on which it was begun."""
    scheme: Scheme | None = None
    base: Number | None = None
    """Set while the number ends with the base, which an addition may overlap or open."""
    last: Step | None = None
    guesses: tuple[Guess, ...] = ()
    before: "Draft | None" = None
    """The number without its last step."""

    @classmethod
    def on(cls, base: Number, scheme: Scheme | None) -> Self:
        return cls(significant(base), (("", significant(base)),), base, scheme, base)

    @property
    def number(self) -> Number:
        return Number.from_digits(self.digits)

    def then(self, step: Step, overlap: int = 0) -> Self:
        """Append a step whose first `overlap` digits the number already has."""
        contexts = tuple((table, digits[: len(digits) - overlap]) for table, digits in self.contexts)
        digits = self.digits + step.written[overlap:]
        return replace(self, digits=digits, contexts=contexts_after(contexts, step), base=None, last=step, before=self)

    def add(self, component: Notation, zeros: int | None = None, drop: int | None = None) -> "Draft":
        if drop is not None:
            if not (digits := component.digits[drop:].rstrip("0")):
                raise Error(_("drop={drop} leaves nothing of {component}", drop=drop, component=component))
            return self.then(Step("stored", digits, component, None, zeros or 0))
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
        usual, digits = zeros_after(self.contexts, self.origin), "0" + entry.lstrip("0")
        zeros = len(entry) - len(digits)
        is_known = any(
            row.lead == entry or (not row.source and row.shape.fullmatch(entry))
            for each in self.contexts
            for row, __ in rows_at(each, self.scheme)
        )
        fits = zeros > 0 and (usual is None or zeros in usual.counts) and looks_like("T1", digits)
        return TableNumber("T1", digits) if fits and not is_known else None

    def _guessed(self, start: int, end: int, note: Text) -> Self:
        return replace(self, guesses=(*self.guesses, Guess(start, end, note)))

    def _from_memory(self, before: "Draft", step: Step) -> Self:
        if step.row is None or step.row.ground != "recall" or len(self.digits) == len(before.digits):
            return self
        note = _(
            "how {component} is added to {number} is recalled, not checked: compare it with the add instruction",
            component=step.component,
            number=before.number,
        )
        return self._guessed(len(before.digits), len(self.digits), note)

    def _require_inside(self, component: Notation) -> None:
        """914 is Europe, so no place outside Europe can follow it."""
        area = area_of(self.base) if self.base and not self.last else ""
        if area and component in Span.of("T2--3-9") and not component.digits.startswith(area):
            raise Error(
                _(
                    "{place} lies outside {base}, which is T2--{area}: choose the base for that place",
                    place=component,
                    base=self.base,
                    area=area,
                )
            )

    def _after_lead(self, component: Notation) -> "Draft | None":
        """The entry that the caller has just appended may be the digits that lead to this component."""
        if not (self.before and self.last and self.last.kind == "entry" and not self.last.component):
            return None
        for step, overlap, __ in self.before._choices(component, every=True):
            lead = step.row.lead.rstrip("0") if step.row else ""
            if not overlap and self.last.digits in (lead, "0" * step.zeros + lead):
                return self.before.then(step)._from_memory(self, step)
        return None

    def _inside(self, component: Notation) -> Self | None:
        if not (self.base and not self.last and (found := opened_for(self.base, component))):
            return None
        head, step, end = found
        opened = replace(self, digits=head, contexts=(("", head),)).then(step)
        return replace(opened.then(Step("base", end, self.base)), base=self.base, last=step) if end else opened

    def _inside_last(self, place: Notation) -> "Draft | None":
        """A number that was appended opens for a place, as it would if it were the base."""
        last = self.last
        if not (self.before and last and last.row and isinstance(last.component, Number) and not last.inner):
            return None
        built = with_place(last.component, place)
        digits = built and last.row.appended(built, self.before.contexts[-1])
        return self.before.then(last._replace(digits=digits, inner=place)) if digits else None

    def _choices(self, component: Notation, every: bool = False) -> list[tuple[Step, int, bool]]:
        """Steps that known instructions allow: each with its overlap, and whether it only looks like Table 1.

        Unless `every` one is wanted, those of the narrowest instruction.
        """
        table, latest = self.contexts[-1]
        opened = [(context, 0) for context in reversed(self.contexts)]
        if self.base:
            opened += [((table, latest[:-overlap]), overlap) for overlap in range(1, len(latest))]
        for context, overlap in opened:
            filled = [("", context[1].ljust(3, "0"))] * (not context[0] and not overlap and len(context[1]) < 3)
            found = []
            for row, at in (pair for each in (context, *filled) for pair in rows_at(each, self.scheme)):
                step = Step(
                    "stored",
                    row.appended(component, at),
                    component,
                    row,
                    len(at[1]) - len(context[1]) if at in filled else 0,
                )
                if step.digits and step.written.startswith(latest[len(latest) - overlap :]):
                    looks = at[0] != context[0] and at[1] not in ("09", "091")
                    if not (looks and overlap):
                        found.append((step, overlap, looks))
            if found:
                found = [choice for choice in found if not choice[2]] or found
                narrowest = max(_reach(step.row, context) for step, *__ in found)
                return [choice for choice in found if every or _reach(choice[0].row, context) == narrowest]
        return []

    def _by_instruction(self, component: Notation, zeros: int | None) -> Self | None:
        choices = self._choices(component)
        if self.last and self.last.kind == "entry":  # the caller has appended the lead already
            led = [
                (s, len(s.row.lead), False)
                for s, __, __ in choices
                if s.row and s.row.lead and self.last.digits.endswith(s.row.lead)
            ]
            choices = sorted(led, key=lambda choice: -choice[1])[:1] or choices
        # A lead such as 068 has a meaning of its own, so it is not chosen where the component can do without.
        if component.table == "T2" or any(each.row and not each.row.lead for each, *__ in choices):
            choices = [each for each in choices if each[1] or not _has_meaning(each[0].row)]
        if not choices:
            return None
        step, overlap, looks = choices[0]
        if looks and component.table == "T2":
            if zeros is not None:
                return None
            raise QuestionError(
                _(
                    "does {number} end in a standard subdivision that takes the place directly? If so, state "
                    "{component},drop=0; for the bridge 09, state {component},zeros=0",
                    number=self.number,
                    component=component,
                )
            )
        if len(options := sorted({each.written for each, __, __ in choices})) > 1:
            choice = _(" or ").join(options)
            raise QuestionError(
                _(
                    "{component} can follow {number} as {choice}. State the digits that come before it as an "
                    "add-table entry, such as +09, or state drop",
                    component=component,
                    number=self.number,
                    choice=choice,
                )
            )
        return self.then(step._replace(zeros=step.zeros if zeros is None else zeros), overlap)._from_memory(self, step)

    def _anywhere(self, component: Notation, zeros: int | None) -> Self | None:
        row = next((row for row in rows_anywhere() if row.appended(component, self.contexts[-1])), None)
        if row is None:
            return None
        step = Step("stored", component.digits, component, row, zeros or 0)
        if zeros is not None:
            return self.then(step)
        if overlap := self._overlap(step, row):
            return self.then(step, overlap)
        self._require_inside(component)
        usual, number, at = zeros_after(self.contexts, self.origin), self.number, len(self.digits)
        if usual.asks if usual else len(self.contexts[-1][1]) < 3 and not self.contexts[-1][0]:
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
        if is_closed(self.contexts):
            note = _(
                "{number} ends in a standard subdivision, and a further one needs an instruction: look for it",
                number=number,
            )
            return draft._guessed(at, len(draft.digits), note)
        if usual and usual.ground != "recall" and len(usual.counts) == 1:
            return draft
        if not usual and self.contexts[-1][0]:
            return draft  # no table but the few that have a row takes an extra zero
        note = _(
            "look up whether the standard subdivisions of {number} begin with {zeros}; "
            "if not, state {component},zeros=N",
            number=number,
            zeros="0" * (count + 1),
            component=component,
        )
        return draft._guessed(at, at + count + 1, note)

    def _overlap(self, step: Step, row: Row) -> int:
        """How many of a standard subdivision's digits end the base already, as 09 does in 641.509."""
        tails = (self.digits[at:] for at in range(1, len(self.digits)) if self.base and not self.last)
        if not (tail := next(filter(step.written.startswith, tails), "")):
            return 0
        if tail.startswith("09") or tail == step.written:
            return len(tail)
        raise QuestionError(
            _(
                "is the {tail} at the end of {number} the start of {component}? If so, state "
                "{component},drop={count}; if not, {component},zeros=0",
                tail=tail,
                number=self.number,
                component=step.component,
                count=len(tail) - len(row.lead),
            )
        )
