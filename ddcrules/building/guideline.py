"""The guideline, applied to a cataloguer's steps: what is appended, what is stored, and by which clause."""

from dataclasses import dataclass, field

from ..dewey.draft import Draft, QuestionError
from ..dewey.walk import Step
from ..fields import Role
from ..notation import Notation, Number, Span, TableNumber, significant
from ..scheme import Entry, Scheme
from ..text import Error, Text, _
from .steps import Addition, TableEntry
from .storing import BRIDGES, class_above, is_bridge, split, without_bridges

PERIODS, PRESENT, EXHIBITION = Span.of("T1--0901-0905"), TableNumber("T1", "0905"), TableNumber("T1", "074")
ILLUSTRATIONS, AFTER_BRIDGE = TableNumber("T1", "022"), ("bridge-to-place", "stored-bridge")
GEOGRAPHY, HISTORY, HISTORY_PERIODS = Span.of("913-919"), Span.of("940-990"), Span.of("930-990")


@dataclass
class Worksheet:
    """One run through the steps. Each method is a clause, or a few."""

    base: Number
    draft: Draft
    scheme: Scheme | None
    script: bool
    reprint: bool
    earlier_period: bool
    standing_room: bool
    stored: dict[tuple[Role, Notation], str] = field(default_factory=dict)
    omitted: list[tuple[str, str]] = field(default_factory=list)
    notes: list[Text] = field(default_factory=list)
    anchor: tuple[Role, str, int] = (Role.BASE, "", 0)
    """The schedule number that is being built on: its role, its digits, and where they end in the number."""

    def store(self, notation: Notation, clause: str, role: Role | None = None) -> None:
        self.stored.setdefault((role or (Role.TABLE if notation.table else Role.SCHEDULE), notation), clause)

    def store_unbuilt(self, notation: Notation, clause: str, role: Role | None = None) -> None:
        """Nos. 1, 4 and 6: for a built notation the scheme gives the parts; if unmarked, it is stored as well."""
        entry = self.scheme.entries.get(notation, Entry()) if self.scheme else Entry()
        if entry.built == "no":
            return self.store(notation, clause, role)
        if not entry.parts:
            raise QuestionError(
                _(
                    "{notation} is built, and the scheme does not say from what (no field 765). Give its parts",
                    notation=notation,
                )
            )
        by_hand = without_bridges(entry.parts)
        for at, part in enumerate(entry.parts):
            above = class_above(part) or part
            if at == 0 and part in by_hand:
                self.store(above, clause if above == part else "einzelablage-8.zero", role)
            elif part in by_hand:
                self.store(above, "einzelablage-4.whole" if above == part else "einzelablage-8.zero")
            else:
                self.bridge(part)
        if entry.built == "unmarked" and not notation.table:
            self.store(notation, "einzelablage-6.double", role)

    def bridge(self, bridge: Notation) -> None:
        """No. 3: by hand a bridge is left out; the transfer script puts it in."""
        if self.script:
            self.store(bridge, "einzelablage-3.script")
        else:
            self.omitted.append((str(bridge), "einzelablage-3.bridge"))

    def unwanted_period(self, component: Notation) -> str | None:
        """Nos. 10 and 12: the clause that keeps a period off a current work, if one does."""
        if self.reprint or self.earlier_period:
            return None
        if component == PRESENT:
            return "einzelablage-10.present"
        last = self.draft.last
        travel = self.base in GEOGRAPHY and (
            component in HISTORY_PERIODS or (component in PERIODS and last and last.kind == "entry")
        )
        return "einzelablage-12.current" if travel else None

    def exempt_from_standing_room(self, component: Notation | None) -> bool:
        """No. 13: in history the place goes in, and its period (a number, or an entry) follows whatever."""
        if self.base not in HISTORY or (self.draft.last and "0" in self.draft.digits[3:]):
            return False
        if component is None or component in HISTORY_PERIODS:
            return True
        return (
            component.table == "T2"
            and self.draft.last is None
            and component.digits.startswith(significant(self.base)[1:3])
        )

    def follows_place(self) -> bool:
        """No. 7: after 09 and a place, T1--093-099's own add table applies."""
        row = self.draft.last and self.draft.last.row
        return bool(row and row.pattern.name in AFTER_BRIDGE and self.draft.contexts[-1][0] == "T2")

    def only_stored(self) -> str:
        after_period = self.base in HISTORY and self.draft.last and "0" in self.draft.digits[3:]
        return "einzelablage-13.after" if after_period else "einzelablage-9.stored"

    def clause_for(self, component: Notation) -> str:
        """Why an appended component is stored."""
        last = self.draft.last and self.draft.last.component
        if self.standing_room:
            return "einzelablage-13.period"
        if component in PERIODS and self.reprint:
            return "einzelablage-10.reprint"
        if component in HISTORY_PERIODS and self.base in GEOGRAPHY:
            return "einzelablage-12.period"
        if component == TableNumber("T1", "09"):
            return "einzelablage-3.alone"
        if last and last.table not in ("", "T2") and component.table != "T1" and last not in BRIDGES:
            return "einzelablage-2.table" if component.table else "einzelablage-2.schedule"
        return "einzelablage-4.whole" if component.table else "einzelablage-5.repeat"

    def add(self, addition: Addition, following: Notation | None, clause: str | None = None) -> None:
        component, zeros, drop = addition
        if (above := class_above(component, self.scheme)) != component:
            return self.add(addition._replace(component=required(above, component)), following, span_clause(component))
        if found := split(component):
            for at, part in enumerate(found.parts):
                after = found.parts[at + 1] if at + 1 < len(found.parts) else following
                self.add(Addition(part, zeros, drop) if at == 0 else Addition(part), after)
        elif left_out := self.unwanted_period(component):
            self.omitted.append((str(component), left_out))
        elif component == ILLUSTRATIONS and self.follows_place():
            self.entry(TableEntry(component.digits), "einzelablage-7.alike")
        elif self.standing_room and not self.exempt_from_standing_room(component):
            if following and is_bridge(component, [following]):
                return self.bridge(component)
            self.store_unbuilt(component, self.only_stored())
        else:
            self.append(addition, following, clause or self.clause_for(component))

    def append(self, addition: Addition, following: Notation | None, clause: str) -> None:
        component, before = addition.component, self.draft.contexts[-1]
        self.draft = self.draft.add(*addition)
        row = self.draft.last and self.draft.last.row
        if row and row.pattern.zeros and row.lead:
            self.bridge(next(bridge for bridge, target in BRIDGES.items() if component in target))
        if following and is_bridge(component, [following]):
            self.bridge(component)
        else:
            self.store_unbuilt(component, clause)
        if self.draft.assumed and not (self.scheme and self.draft.number in self.scheme.entries):
            first = row.lead if row and row.lead else component
            self.notes.append(
                _("no extra zeros are known before {first}; if the schedules ask for some, state zeros", first=first)
            )
        if not component.table and not before[0]:
            self.anchor = Role.SCHEDULE, significant(component), len(self.draft.digits)
        elif self.scheme and self.scheme.entries.get(self.built_so_far(), Entry()).built == "unmarked":
            self.listed()

    def entry(self, entry: TableEntry, clause: str = "einzelablage-7.other") -> None:
        """No. 7: an entry of an internal add table is stored only if it mirrors Table 1."""
        if self.standing_room and (entry.mirrors or not self.exempt_from_standing_room(None)):
            if entry.mirrors:
                return self.store(entry.mirrors, self.only_stored())
            return self.omitted.append((entry.digits, "einzelablage-9.judgement"))
        self.draft = self.draft.then(Step("entry", entry.digits, entry.mirrors))
        if entry.mirrors:
            self.store(entry.mirrors, "einzelablage-7.mirror")
        else:
            self.omitted.append((entry.digits, clause))

    def built_so_far(self) -> Number:
        __, digits, end = self.anchor
        return Number.from_digits(digits + self.draft.digits[end:])

    def listed(self) -> None:
        """No. 6: WebDewey lists the number so far without the symbol, so it is stored beside the plain one."""
        self.store(self.built_so_far(), "einzelablage-6.double", self.anchor[0])


def span_clause(notation: Notation) -> str:
    return "einzelablage-8.span" if notation.span else "einzelablage-8.zero"


def required(above: Notation | None, notation: Notation) -> Notation:
    if above is None:
        raise Error(
            _("which class stands above {notation}? Give that class, since a span is not stored", notation=notation)
        )
    return above
