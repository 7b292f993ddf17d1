"""Which rows a catalogue's groups rest on, so that the look-ups that matter most are made first."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import Any

from ..building.explain import explain
from ..dewey.explanation import Explanation
from ..dewey.house import House
from ..dewey.rows import Row, Zeros
from ..dewey.sentences import basis, sentence
from ..record import Record
from ..scheme import Scheme
from ..text import Error, Lang, Text, _, printable, verbatim

ENOUGH = 0.9
"""The share of groups for which the summary says how many look-ups it takes."""
SEVERAL = 3
"""So many groups that differ alike are no chance, nor are two with different numbers."""
OUTVOTED = 5
"""Unless more than so many agree for each of them: in a large catalogue, any slip is made several times."""


@dataclass
class Usage:
    row: Row | Zeros
    agree: int = 0
    disagree: int = 0
    example: str = ""
    """The first group that agrees, or else the first of all."""
    record: str = ""
    ways: defaultdict[Text, Counter[str]] = field(default_factory=lambda: defaultdict(Counter))
    """The groups that disagree, by how they do."""
    covered: float = 0
    """The share of groups that rest on confirmed rows alone, once the list is confirmed down to here."""

    def count(self, reading: Explanation, stored: str, record: str) -> None:
        agrees = self.row not in reading.against
        if not self.example or (agrees and not self.agree):
            self.example, self.record = stored, record
        self.agree += agrees
        self.disagree += not agrees
        if not agrees and (way := _way(self.row, reading)):
            self.ways[way][stored] += 1

    @property
    def mark(self) -> Text | None:
        """Set if several groups contradict the row in the same way."""
        way, groups = max(self.ways.items(), key=lambda pair: pair[1].total(), default=(None, Counter[str]()))
        if (len(groups) < 2 and groups.total() < SEVERAL) or groups.total() * OUTVOTED < self.agree:
            return None
        text = _("{count} groups contradict it in the same way, so the row may be what is wrong", count=groups.total())
        return _("{text}: {way}, as in {group}", text=text, way=way, group=next(iter(groups)))

    def text(self, lang: Lang = "en") -> str:
        counts = _("agree: {agree}, disagree: {disagree}", agree=self.agree, disagree=self.disagree)
        example = _("example: {example} (record {record})", example=self.example, record=self.record)
        head = f"{self.row.id}  {counts.to(lang)}  ({basis(self.row).to(lang)})"
        marks = [f"! {self.mark.to(lang)}"] if self.mark else []
        return "\n    ".join(map(printable, [head, sentence(self.row).to(lang), example.to(lang), *marks]))

    def as_dict(self, lang: Lang) -> dict[str, Any]:
        """The keys of `review --format jsonl`."""
        row, mark = self.row, self.mark
        said = {"id": row.id, "sentence": sentence(row).to(lang), "ground": row.ground, "basis": basis(row).to(lang)}
        counted = {"agree": self.agree, "disagree": self.disagree, "covered": round(self.covered, 4)}
        return said | {"example": self.example, "record": self.record} | counted | {"marked": mark and mark.to(lang)}


class Review:
    """Reads the records once. `usages` are the unconfirmed rows, the most used first."""

    def __init__(self, records: Iterable[Record], house: House | None = None, scheme: Scheme | None = None) -> None:
        self._by_id: dict[str, Usage] = {}
        needs: Counter[frozenset[str]] = Counter()  # the groups, by the rows that are still to be confirmed for them
        for record in records:
            for group in (each for each in record.groups if each.number and each.bases):
                try:
                    reading = explain(group, scheme=scheme, house=house)
                except Error:
                    continue  # it is ill-formed, which `check` reports
                if rows := {row.id: row for row in (*reading.rows, *reading.against) if row.id}:
                    stored = " ".join(map(str, (group.number, "=", *group.bases, *group.schedule, *group.tables)))
                    unconfirmed = [row for row in rows.values() if row.ground != "confirmed"]
                    for row in unconfirmed:
                        self._by_id.setdefault(row.id, Usage(row)).count(reading, stored, record.name)
                    needs[frozenset(row.id for row in unconfirmed)] += 1
        self.groups, self.confirmed = needs.total(), needs.pop(frozenset(), 0)
        self.usages = self._ranked(needs)

    def _ranked(self, needs: Counter[frozenset[str]]) -> list[Usage]:
        """Of rows that are used equally often, those come first that complete a group with the fewest look-ups."""
        uses = {name: each.agree + each.disagree for name, each in self._by_id.items()}
        cheapest = sorted(map(sorted, needs), key=lambda names: (sum(1 / uses[name] for name in names), names))
        in_order = sorted(dict.fromkeys(name for names in cheapest for name in names), key=lambda name: -uses[name])
        settled, total = Counter[str](), self.confirmed
        for names, count in needs.items():
            settled[max(names, key=in_order.index)] += count
        for name in in_order:
            total += settled[name]
            self._by_id[name].covered = total / self.groups
        return [self._by_id[name] for name in in_order]

    def summary(self) -> Iterator[Text]:
        yield _(
            "Groups that rest on rows: {groups}; on confirmed ones alone: {confirmed}. Rows to look up: {rows}.",
            groups=self.groups,
            confirmed=self.confirmed,
            rows=len(self.usages),
        )
        if self.confirmed < ENOUGH * self.groups:
            count = next(at for at, each in enumerate(self.usages, 1) if each.covered >= ENOUGH)
            yield _(
                "To cover {share:.0%} of these groups, look up the list as far as no. {count}.",
                share=ENOUGH,
                count=count,
            )
        if marked := [each.row.id for each in self.usages if each.mark]:
            yield _("Contradicted, so look these up first: {rows}", rows=verbatim(", ").join(marked))


def _way(row: Row | Zeros, reading: Explanation) -> Text | None:
    """How a group differs from the row, in words that leave out what is peculiar to the group."""
    if isinstance(row, Zeros):
        found = next((each.zeros for each in reading.subdivisions if each.usual is row and each.is_odd), None)
        return None if found is None else _("the standard subdivision begins with {zeros}", zeros="0" * (found + 1))
    size = len(row.root)
    added = [(stored, implied.digits[size:]) for stored, implied in reading.misfits if stored and implied]
    added += [(each.component, each.digits) for each in reading.doubts if each.row is row and each.component]
    for stored, has in added:
        if row.source and row.source.holds(stored.table, stored.digits) and (due := stored.digits[size:].rstrip("0")):
            if has != due and has.endswith(due):
                return _("the number has an extra {digits} before the addition", digits=has.removesuffix(due))
            if has != due and due.endswith(has):
                return _("the number lacks the {digits} with which the addition begins", digits=due.removesuffix(has))
    return None
