"""A work list that comes back: what cataloguers accepted and rejected, and what that makes of a record."""

import re
from collections.abc import Callable
from typing import NamedTuple

from ..checking import Checker, Finding
from ..checking.fixing import applied
from ..formats.files import chunks_of
from ..formats.table import rows_of
from ..record import Field, Record
from ..text import Error, Text, _, verbatim
from . import baseline
from .worklist import ACCEPT, CODE, DECISION, PROPOSAL, RECORD, REJECT, VERSION, proposal

_YES = {*ACCEPT, "accepted", "yes", "y", "x", "ok", "true", "ja", "j", "wahr", "angenommen", "übernehmen", "übernommen"}
_NO = {*REJECT, "rejected", "no", "n", "false", "nein", "falsch", "abgelehnt"}


class Decision(NamedTuple):
    row: int
    record: str
    accepted: bool
    proposal: str
    state: str
    key: str


def _proposes(finding: Finding, text: str) -> bool:
    """Compares what is left of a proposal after any spreadsheet has saved it."""
    theirs, *ours = (
        re.sub("_x000D_|[^0-9A-Za-z.]", "", each) for each in (text, proposal(finding, "en"), proposal(finding, "de"))
    )
    return theirs in ours


class Decisions:
    """The decided rows of a work list. `complain` gets each that cannot be followed, with the reason."""

    def __init__(self, path: str, complain: Callable[[Text], object]) -> None:
        self.path, self.complain = path, complain
        self.waiting: dict[str, list[Decision]] = {}
        """By the state of their record, which a spreadsheet cannot spoil as it can a record number."""
        self.seen: set[str] = set()
        """The decided records that came by in another state."""
        self.names: set[str] = set()
        self.met: set[str] = set()
        """The states that came by."""
        self.accepted = 0
        columns: list[int] = []
        for row in rows_of(b"".join(chunks_of(path)), path):
            cells = [cell.casefold() for cell in row.cells]
            wanted = [{*map(str.casefold, column.heading)} for column in (RECORD, DECISION, PROPOSAL, CODE)]
            if all(names.intersection(cells) for names in wanted):
                columns = [next(at for at, cell in enumerate(cells) if cell in names) for names in wanted]
            elif columns and row.cell(columns[1]):
                self._take(row.number, *map(row.cell, columns))
        if not columns:
            headings = verbatim(", ").join(column.heading for column in (RECORD, PROPOSAL, DECISION, CODE))
            raise Error(_("not a work list: no row has the headings {headings}", headings=headings).at(path))

    def _take(self, row: int, record: str, decision: str, proposed: str, code: str) -> None:
        version, __, rest = code.casefold().partition("-")
        if version != VERSION and re.fullmatch("v[0-9]+", version):
            cause = _("version {found} is not known; this release reads {known}", found=version, known=VERSION)
            raise Error(cause.at(self.path))
        found = Decision(row, record, decision.casefold() in _YES, proposed, rest[:16], rest[17:])
        if decision.casefold() not in _YES | _NO:
            self._skip(found, _("“{word}” is neither “{yes}” nor “{no}”", word=decision[:40], yes=ACCEPT, no=REJECT))
        if not re.fullmatch(f"{VERSION}-[0-9a-f]{{16}}-[0-9a-f]{{16}}", code.casefold()):
            self._skip(found, _("its code is missing or was changed"))
        else:  # what is not understood counts as rejected
            self.waiting.setdefault(found.state, []).append(found)
            self.names.add(record)
        self.accepted += found.accepted

    def _skip(self, decision: Decision, reason: Text) -> None:
        place = _("{path}, row {row}, record {record}", path=self.path, row=decision.row, record=decision.record)
        self.complain(_("{place}: not applied: {reason}", place=place, reason=reason))

    def follow(self, record: Record, checker: Checker) -> tuple[Record, set[Field | None] | None]:
        """The record with its accepted proposals, and the fields of the rejected ones, or None if it has changed."""
        findings = checker.check(record)
        if not findings and record.name not in self.names:
            return record, set()
        if (now := baseline.state(record)) not in self.waiting:
            self.seen |= {record.name} & self.names
            return record, None if record.id in self.names else set()
        self.met.add(now)
        by_key: dict[str, list[Finding]] = {}
        for finding in findings:
            by_key.setdefault(baseline.key(record, finding), []).append(finding)
        decided = self.waiting[now]
        rejected = {row.key for row in decided if not row.accepted}
        for row in (row for row in decided if row.accepted):
            same = [each for each in by_key.get(row.key, ()) if _proposes(each, row.proposal)]
            if not same:
                self._skip(row, _("check does not propose this: was it edited, or is --scheme or --lexicon missing?"))
            elif not row.proposal:
                self._skip(row, _("the finding has no proposal; correct the record by hand"))
            elif row.key in rejected:
                self._skip(row, _("another row rejects it"))
            else:
                record = self._apply(row, same, record, checker)
        return record, {each.field for key in rejected for each in by_key.get(key, ())}

    def _apply(self, row: Decision, same: list[Finding], record: Record, checker: Checker) -> Record:
        """An earlier proposal for the same record may have settled the finding, or changed what it needs."""
        left = [now for now in checker.check(record) for was in same if (now.rule, now.field) == (was.rule, was.field)]
        if fitting := [each for each in left if _proposes(each, row.proposal)]:
            return applied(record, fitting[0])
        if left or not all(field in record.fields for field in same[0].fix or ()):
            self._skip(row, _("another accepted proposal for this record has overtaken it"))
        return record

    def finish(self) -> None:
        """Name the rows whose record did not come by as it was."""
        for row in sorted(row for now, decided in self.waiting.items() if now not in self.met for row in decided):
            if row.record in self.seen:
                self._skip(row, _("the record has changed since"))
            elif row.accepted:
                self._skip(row, _("the record is not in the file"))
