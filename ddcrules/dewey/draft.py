"""Forwards: the digits of a number as additions are made to it. Where the patterns do not decide, it asks."""

from dataclasses import dataclass, replace
from typing import Self

from ..notation import Notation, Number, significant
from ..scheme import Scheme
from ..text import Error, _
from .patterns import Context, Row, extra_zeros, rows_anywhere, rows_at
from .walk import Step, contexts_after, splits


class QuestionError(Error):
    """The digits depend on the schedules, no pattern knows them, and the caller has not stated them."""


@dataclass(frozen=True)
class Draft:
    """A number in the making."""

    digits: str
    contexts: tuple[Context, ...]
    scheme: Scheme | None = None
    base: Number | None = None
    """Set while the number ends with the base, which an addition may overlap or open."""
    last: Step | None = None
    assumed: bool = False
    """The last addition took Table 1's single zero only because no extra zeros are known."""

    @classmethod
    def on(cls, base: Number, scheme: Scheme | None) -> Self:
        return cls(significant(base), (("", significant(base)),), scheme, base)

    @property
    def number(self) -> Number:
        return Number.from_digits(self.digits)

    def then(self, step: Step, overlap: int = 0) -> Self:
        """Append a step whose first `overlap` digits the number already has."""
        contexts = tuple((table, digits[: len(digits) - overlap]) for table, digits in self.contexts)
        digits = self.digits + step.written[overlap:]
        return replace(
            self, digits=digits, contexts=contexts_after(contexts, step), base=None, last=step, assumed=False
        )

    def add(self, component: Notation, zeros: int | None = None, drop: int | None = None) -> Self:
        if drop is not None:
            if not (digits := component.digits[drop:].rstrip("0")):
                raise Error(_("drop={drop} leaves nothing of {component}", drop=drop, component=component))
            return self.then(Step("stored", digits, component, None, zeros or 0))
        found = self._inside(component) or self._by_instruction(component, zeros) or self._anywhere(component, zeros)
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

    def _inside(self, component: Notation) -> Self | None:
        for head, area, end in splits(self.base) if self.base and not self.last else ():
            for row, context in rows_at(("", head)):
                digits = row.appended(component, context)
                # 943.087 has the periods of a country, which go on after a part of it; 940.53 has a continent's.
                opens = len(head) == 3 or len(area) > (head == "9" and bool(end))
                if row.pattern.inside and digits and digits.startswith(area) and opens:
                    step = Step("stored", digits, component, row)
                    opened = replace(self, digits=head, contexts=(context,)).then(step)
                    if not end or self.base is None:
                        return opened
                    return replace(opened.then(Step("base", end, self.base)), base=self.base, last=step)
        return None

    def _choices(self, component: Notation) -> list[tuple[Step, int, bool]]:
        """Steps that known instructions allow: each with its overlap, and whether it only looks like Table 1."""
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
                return [choice for choice in found if not choice[2]] or found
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
        return self.then(step._replace(zeros=step.zeros if zeros is None else zeros), overlap)

    def _anywhere(self, component: Notation, zeros: int | None) -> Self | None:
        row = next((row for row in rows_anywhere() if row.appended(component, self.contexts[-1])), None)
        if row is None:
            return None
        step = Step("stored", component.digits, component, row, zeros or 0)
        if zeros is not None:
            return self.then(step)
        if overlap := self._overlap(step, row):
            return self.then(step, overlap)
        schedules = [digits for table, digits in reversed(self.contexts) if not table]
        known = next((count for digits in schedules if (count := extra_zeros(digits)) is not None), None)
        if known is None and schedules and len(schedules[0]) < 3:
            raise QuestionError(
                _(
                    "how many extra zeros does {number} take before {component}? The schedules say; state it, "
                    "as in {component},zeros=0 or {component},zeros=1",
                    number=self.number,
                    component=component,
                )
            )
        return replace(self.then(step._replace(zeros=known or 0)), assumed=known is None and bool(schedules))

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
