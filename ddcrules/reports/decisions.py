"""What the decisions of a work list make of a record. A person's no wins, and so does any doubt about a row.

The records pass twice: `meet` finds the rows that are certain to be about a record, and `follow` carries them out.
Any other row holds back each record that it might concern.
"""

import re
from collections.abc import Callable, Iterable

from ..checking import Checker, Finding
from ..checking.fixing import with_fields
from ..formats.table import squeezed
from ..record import Changes, Field, PlainNumber, Record
from ..registry import LEVELS
from ..repair import changed
from ..text import Error, Text, _, printable
from . import baseline, typed
from .returned import Decision, decided
from .worklist import OWN, PROPOSAL, RECORD, REMARK, RULE, STORED, TITLE, shown

Part = int | Field | PlainNumber
"""What a decision is about: a group by its position, a 5450, or a number without components."""


def part_of(field: Field) -> Part:
    return field.spec.group or field


def _name(name: str) -> str:
    """What a spreadsheet leaves of a record number. Nothing if that is a place in the file, or was rounded."""
    return "" if re.search(r"#|[0-9][Ee]\+", name) else re.sub(r"[.,]0+$|\W", "", name).lstrip("0").lower()[:15]


def _clues(record: Record, state: str) -> set[str]:
    lines = [*(field.typed or field for field in record.fields), *record.plain]
    return {state, _name(record.name), *(squeezed(printable(str(line))) for line in lines)} - {""}


def _parts(row: Decision, record: Record) -> set[Part]:
    """Those that the row shows as stored: all if it shows nothing, or only the tag of a field that is missing."""
    parts: dict[Part, str] = {group.position: shown(group.fields) for group in record.groups}
    parts.update((other.field, shown([other.field])) for other in record.others)
    parts.update((plain, shown([plain])) for plain in record.plain)
    stored = squeezed(row.cells[STORED])
    return {part for part, text in parts.items() if len(stored) <= 4 or squeezed(text) == stored}


def _marks(row: Decision) -> set[str]:
    astray = (clue for cell in row.astray for clue in (_name(cell), squeezed(cell.partition("\n")[0])))
    return {row.state, row.key, _name(row.cells[RECORD]), *astray} - {""}


def _contents(row: Decision) -> set[str]:
    return {squeezed(row.cells[STORED].partition("\n")[0]), *typed.removed(row.cells[PROPOSAL])} - {""}


def _fits(row: Decision, record: Record, clues: set[str]) -> bool:
    """Whether all that the row shows is of the record that its code names."""
    name, title = _name(row.cells[RECORD]), squeezed(row.cells[TITLE])
    is_named = name == _name(record.name) if name else title in ("", squeezed(record.title))
    is_shown = not row.cells[STORED] or bool(_parts(row, record))
    return is_named and is_shown and not row.doubt and typed.removed(row.cells[PROPOSAL]) <= clues


def _touched(changes: Changes) -> set[Part]:
    return {part_of(field) for old, new in changes for field in (old, *new)}


def _fault(finding: Finding) -> tuple[Part | None, str, Text]:
    return finding.field and part_of(finding.field), finding.rule, finding.message


class Decisions:
    """`complain` gets each row that cannot be followed, with the reason."""

    def __init__(self, path: str, checker: Checker, complain: Callable[[Text], object]) -> None:
        self.checker, self.complain = checker, complain
        self.rows = list(decided(path, complain))
        self.sure: dict[str, dict[int, Decision]] = {}
        """By the state of their record, and by their place in `rows`."""
        self.held: set[str] | None = set()
        """A record with one of these clues is left alone. None holds back all."""
        self.right: baseline.Lines = {}

    def _skip(self, row: Decision, reason: Text) -> None:
        self.complain(_("{place}: not applied: {reason}", place=row.place, reason=reason))

    def meet(self, records: Iterable[Record]) -> None:
        waiting: dict[str, list[int]] = {}
        for at, row in enumerate(self.rows):
            waiting.setdefault(row.state, []).append(at)
        wanted = {clue for row in self.rows for clue in _marks(row) | _contents(row)}
        met: dict[str, set[str]] = {}
        for record in records:
            clues = _clues(record, state := baseline.state(record))
            met |= dict.fromkeys(clues & wanted, clues)
            if fitting := {at: self.rows[at] for at in waiting.get(state, ()) if _fits(self.rows[at], record, clues)}:
                self.sure.setdefault(state, {}).update(fitting)
        for at, row in enumerate(self.rows):
            if at not in self.sure.get(row.state, ()):
                self._hold(row, met)

    def _keep(self, row: Decision, record: Record) -> None:
        """The verdict also answers the group's other findings, unless they are graver."""
        findings = {baseline.key(record, each): each for each in self.checker.check(record)}
        rules = {row.key: row.cells[RULE]}
        if (judged := findings.get(row.key)) and judged.field:
            levels, part = LEVELS[LEVELS.index(judged.level) :], part_of(judged.field)
            rules = {
                key: each.rule for key, each in findings.items() if _fault(each)[0] == part and each.level in levels
            }
        for key in (key for key in rules if key not in self.right or (key == row.key and row.cells[REMARK])):
            self.right[key] = baseline.verdict(record.name, rules[key], key, row.cells[REMARK])

    def _hold(self, row: Decision, met: dict[str, set[str]]) -> None:
        """`met` has, for each clue that came by, all clues of its record.

        Unless code and record number bear each other out, the fields that the row shows tell what it may be about.
        """
        name, contents = _name(row.cells[RECORD]), _contents(row)
        is_its_own = row.state not in met or (row.doubt and name in met[row.state])
        is_firm = row.state and name and is_its_own and contents & met.get(name, contents)
        clues = _marks(row) | (set() if is_firm else contents)
        if row.doubt or row.state in met:
            reason = row.doubt or _("its cells do not belong together; was a column sorted alone, or edited?")
        else:
            reason = _("the record has changed since") if clues & met.keys() else _("the record is not in the file")
        if row.choice == 0 and not (is_firm or clues & met.keys()):
            reason, self.held = _("{reason}; it may be about any record, so none is changed", reason=reason), None
        elif self.held is not None:
            self.held |= clues
        self._skip(row, reason)

    def _changes(self, row: Decision, record: Record, parts: set[Part]) -> Changes:
        """They must lie where the row says, settle its finding, and raise no other."""
        is_new = bool(parts) and all(isinstance(part, PlainNumber) for part in parts)
        if row.cells[OWN]:
            changes = typed.own(row.cells[OWN], [each for each in record.fields if part_of(each) in parts])
        else:
            changes = typed.proposal(row.cells[PROPOSAL], row.choice or 0, record.fields)
        touched = _touched(changes)
        groups = {part for part in touched if isinstance(part, int)}
        is_elsewhere = not touched & parts or (row.cells[OWN] and len(parts | groups) > 1)
        if groups & {group.position for group in record.groups} if is_new else is_elsewhere:
            raise Error(_("its fields belong to another group than the one that the row is about"))
        others = {_fault(each) for each in self.checker.check(record) if baseline.key(record, each) != row.key}
        for finding in self.checker.check(with_fields(record, changed(record.fields, changes))):
            is_old = _fault(finding) in others or (is_new and finding.rule == "edition-missing")
            if finding.level != "info" and _fault(finding)[0] in (None, *touched) and not is_old:
                raise Error(_("the result would not pass: {message}", message=finding.message))
        return changes

    def follow(self, record: Record, right: set[Part]) -> tuple[Changes, set[Part]]:
        """The accepted changes, and the parts in which nothing else may be changed. `right` were judged so earlier."""
        state = baseline.state(record)
        rows = list(self.sure.get(state, {}).values())
        for row in (row for row in rows if row.is_right):
            self._keep(row, record)
        keys = (baseline.key(record, finding) for finding in self.checker.check(record))
        if self.held is None or (self.held and self.held & {*_clues(record, state), *keys}):
            for row in (row for row in rows if row.choice):
                self._skip(row, _("another row, which could not be matched, may be about this record"))
            return [], set(map(part_of, record.fields))
        refused = right | {part for row in rows if not row.choice for part in _parts(row, record)}
        tags = " ".join(row.cells[PROPOSAL] for row in rows if not row.choice)
        refused |= {int(digit) + 1 for digit in re.findall(r": 54([0-4])[0-4] ", tags)}
        spared, plans = set(refused), []
        for row in (row for row in rows if row.choice):
            parts = _parts(row, record)
            try:
                changes = self._changes(row, record, parts)
                plans.append((row, changes, _touched(changes), sorted(map(str, changed(record.fields, changes)))))
            except Error as error:
                spared |= parts
                self._skip(row, error.text)
        accepted = Changes()
        for row, changes, touched, result in plans:
            if touched & refused:
                self._skip(row, _("another row rejects it, or the baseline has it as right"))
            elif any(touched & other[2] and result != other[3] for other in plans):
                self._skip(row, _("another row accepts something else for the same group"))
            elif not touched & _touched(accepted):
                accepted += changes
            spared |= touched
        return accepted, spared
