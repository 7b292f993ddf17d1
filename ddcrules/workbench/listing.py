"""The list of an opened file's records, with its filter and its exports."""

from collections import Counter
from contextlib import suppress
from hashlib import sha256
from pathlib import PurePath

from ..dewey.labels import plain_words
from ..formats import dumps, marc_lines
from ..formats.typed import read_typed
from ..record import Record
from ..text import Error, _, printable
from .upload import Checked, Upload, as_table
from .visit import File, Setup, Visit

MOST_LISTED = 200
MOST_OPEN = 4
_open: dict[tuple[str, int], Upload] = {}
"""The files that were opened last, by checksum and setup. The page keeps only the checksum."""


def fits(typed: str, words: str) -> bool:
    """Whether a text, given as its `plain_words` with spaces between, has all that was typed."""
    return all(" ".join(plain_words(part)) in words for part in typed.split())


def _as_text(record: Record, setup: Setup) -> str:
    """The record as lines that get the same findings, if there are such lines."""

    def judged(each: Record) -> object:
        found = setup.check(each)
        return [one.rule for one in found], found.not_evaluated

    spellings = [str(record)]
    with suppress(Error):  # PICA+ has no place for it
        spellings.append(dumps(record, "plain").strip())
    with suppress(Error):
        spellings.append("\n".join(marc_lines(record)))
    for text in spellings:
        others = {each.line for each in read_typed(text)[1] if each.harmless}
        short = "\n".join(line for at, line in enumerate(text.splitlines(), 1) if at not in others)
        if list(map(judged, read_typed(short)[0])) == [judged(record)]:
            return short
    return ""


class Listing:
    """What she had typed is set aside while a file is open, and her changes to a record are kept under that record."""

    def __init__(self, visit: Visit) -> None:
        state = visit.state
        self.refused = visit.file and self._take(visit, visit.file)
        self.upload = _open.get((state.get("_file", ""), id(visit.setup)))
        self.gone = "_file" in state and not self.upload
        """It was opened before a reload."""
        self.current: Checked | None = None
        self.control, self.text, self.editable = "fields", "", True
        if visit.action == "close" or self.gone:
            typed, self.upload = state.pop("_typed", ""), None
            state.pop("_file", None)
            state["fields"] = state.get("fields", "") if self.gone else typed
        if self.upload:
            self.upload.go_on()
            visit.again = not self.upload.done
        if self.upload and self.upload.done:
            self._filter(visit, self.upload)
            self._choose(visit, self.upload)

    @staticmethod
    def _take(visit: Visit, file: File) -> Upload | None:
        """A file with no record changes nothing, and is given back."""
        upload, key = Upload(file, visit.setup.checker()), sha256(file.content).hexdigest()[:16]
        upload.go_on()
        if not upload.count:
            return upload
        _open[key, id(visit.setup)] = upload
        for old in list(_open)[:-MOST_OPEN]:
            del _open[old]
        if "_typed" not in visit.state:
            visit.undoable(_("What you had entered comes back when you close the file."))
            visit.state["_typed"] = visit.state.get("fields", "")
        visit.state.update(fields="", example="", _file=key, _filter="", _search="", _record="")
        return None

    def _filter(self, visit: Visit, upload: Upload) -> None:
        wanted, typed = visit.state["_filter"], visit.state["_search"]
        self.counts = Counter(tag for each in upload.checked for tag in each.tags)
        self.shown = [each for each in upload.checked if wanted in each.tags and (not typed or fits(typed, each.words))]
        self.listed = self.shown[:MOST_LISTED]
        stem = PurePath(upload.name).name.partition(".")[0]
        if visit.action == "table":
            visit.save(f"{stem}-{_('findings.csv').to(visit.lang)}", as_table(self.shown, visit.lang), "text/csv")
        elif visit.action == "numbers":
            numbers = "".join(f"{printable(each.record.name)}\r\n" for each in self.shown)
            visit.save(f"{stem}-{_('numbers.txt').to(visit.lang)}", numbers, "text/plain")

    def _choose(self, visit: Visit, upload: Upload) -> None:
        """A record that she has changed stays, whatever the filter leaves."""
        state, edits = visit.state, f"_edit.{visit.state['_file']}."
        among = upload.checked if edits + state["_record"] in state else self.shown
        chosen = [each for each in among if str(each.record.position) == state["_record"]] or self.shown
        if chosen:
            self.current, record = chosen[0], chosen[0].record
            state["_record"], self.control = str(record.position), f"{edits}{record.position}"
            self.editable = bool(text := _as_text(record, visit.setup))
            self.text = text or "\n".join(map(str, [record, *record.plain])).strip()
        state["fields"] = state.get(self.control, self.text) if chosen else ""
