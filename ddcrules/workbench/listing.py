"""The list of an opened file's records, with its filter and its exports."""

from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from hashlib import sha256
from pathlib import PurePath
from typing import NamedTuple

from ..dewey.labels import plain_words
from ..formats import dumps, marc_lines
from ..formats.typed import read_typed
from ..record import Record
from ..text import Error, Text, _, printable
from .upload import Checked, Upload, as_table
from .visit import Setup, Visit

MOST_LISTED = 200
MOST_OPEN = 4
_open: dict[tuple[str, int], Upload] = {}
"""The files that were opened last, by checksum and setup. The page keeps only the checksum."""


class Listing(NamedTuple):
    upload: Upload
    shown: dict[str, Checked]
    """What the filter leaves, by its place in the file."""
    current: Checked | None
    control: str
    """The name under which her changes to the current record are kept."""
    text: str
    editable: bool

    @property
    def listed(self) -> list[tuple[str, Checked]]:
        return list(self.shown.items())[:MOST_LISTED]

    @property
    def outcomes(self) -> Counter[str]:
        return Counter(each.outcome for each in self.upload.checked)

    @property
    def rules(self) -> list[tuple[tuple[str, Text], int]]:
        """Each with the count of records that break it."""
        broken = (dict.fromkeys((one.rule, one.title) for one in each.findings) for each in self.upload.checked)
        return Counter(rule for rules in broken for rule in rules).most_common()


def fits(typed: str, words: str) -> bool:
    """Whether a text, given as its `plain_words` with spaces between, has all that was typed."""
    return all(" ".join(plain_words(part)) in words for part in typed.split())


def _spellings(record: Record) -> Iterator[str]:
    yield str(record)
    with suppress(Error):
        yield dumps(record, "plain").strip()
    with suppress(Error):
        yield "\n".join(marc_lines(record))


def _as_text(record: Record, setup: Setup) -> tuple[str, bool]:
    """The record as lines that get the same findings, and whether there are such lines."""

    def judged(each: Record) -> object:
        found = setup.check(each)
        return [one.rule for one in found], found.not_evaluated

    same = (text for text in _spellings(record) if list(map(judged, read_typed(text)[0])) == [judged(record)])
    return (text, True) if (text := next(same, "")) else ("\n".join(map(str, [record, *record.plain])), False)


def _take(visit: Visit, notes: list[Text]) -> Upload | None:
    """The file that has just come, or the one that is open. One with no record changes nothing."""
    state, key = visit.state, visit.state.get("_file", "")
    if visit.file:
        upload = Upload(visit.file, visit.setup.checker())
        upload.go_on()
        if upload.done and not upload.count:
            notes += upload.notes or [_("there is no record in this file").at(upload.name)]
        else:
            key = sha256(visit.file.content).hexdigest()[:16]
            _open[key, id(visit.setup)] = upload
            if "_typed" not in state:
                visit.undoable(_("What you had entered comes back when you close the file."))
            state.setdefault("_typed", state.get("fields", ""))
            state.update(example="", _file=key, _filter="", _search="", _record="")
            for old in list(_open)[:-MOST_OPEN]:
                del _open[old]
    if visit.action == "close" or (key, id(visit.setup)) not in _open:
        notes += [_("Please open the file again: it is not kept over a reload.")] * bool(key and not visit.action)
        typed = state.pop("_typed", "")
        if state.pop("_file", "") and visit.action == "close":
            state["fields"] = typed
        return None
    return _open[key, id(visit.setup)]


def _save(visit: Visit, upload: Upload, shown: list[Checked]) -> None:
    stem = PurePath(upload.name).name.partition(".")[0]
    if visit.action == "table":
        visit.save(f"{stem}-{_('findings.csv').to(visit.lang)}", as_table(shown, visit.lang), "text/csv")
    elif visit.action == "numbers":
        numbers = "".join(f"{printable(each.record.name)}\r\n" for each in shown)
        visit.save(f"{stem}-{_('numbers.txt').to(visit.lang)}", numbers, "text/plain")


def listing(visit: Visit, notes: list[Text]) -> Listing | None:
    """What she had typed is set aside meanwhile, and her changes to a record are kept under that record."""
    state, upload = visit.state, _take(visit, notes)
    if not upload:
        return None
    if not upload.done:
        upload.go_on()
    visit.again = not upload.done
    wanted, typed = state.get("_filter", ""), state.get("_search", "")
    shown = {
        str(each.record.position): each
        for each in (upload.checked if upload.done else ())
        if wanted in ("", each.outcome, *(found.rule for found in each.findings))
        and (not typed or fits(typed, each.words))
    }
    _save(visit, upload, list(shown.values()))
    edits = f"_edit.{state['_file']}."
    if state["_record"] not in shown and edits + state["_record"] not in state:
        state["_record"] = next(iter(shown), "")
    current = next((each for each in upload.checked if str(each.record.position) == state["_record"]), None)
    text, editable = _as_text(current.record, visit.setup) if current else ("", False)
    state["fields"] = state.get(edits + state["_record"], text)  # so that the address holds the record that is shown
    return Listing(upload, shown, current, edits + state["_record"], text, editable)
