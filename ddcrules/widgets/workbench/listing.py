"""The list of an uploaded file's records, with its filter and its exports."""

from collections import Counter
from collections.abc import Callable
from pathlib import PurePath

from ipywidgets import HTML, Button, Dropdown, Select
from ipywidgets import Text as Line

from ...checking import RULES
from ...record import Record
from ...text import _, printable
from .pieces import aside, download_html, heading, matches, status_html
from .upload import Checked, Upload, as_table
from .view import View, box, offer, show

MOST_LISTED = 200
_EDITED = -1
"""Chosen in place of a record once its fields are changed. In Pyodide, None would never reach the page."""
_OUTCOMES = {"wrong": ("✗", _("wrong")), "open": ("?", _("to look up")), "right": ("✓", _("nothing to correct"))}


class Listing:
    def __init__(self, view: View, pick: Callable[[Record], None]) -> None:
        self._view, self._pick = view, pick
        self.upload: Upload | None = None
        self.summary, self.more, self.saved = HTML(), HTML(), HTML(layout={"display": "none"})
        self.filter = view.control(Dropdown(_dom_classes=["ddc-grow"]), self._first, description=_("Show"))
        self.search = view.control(
            Line(_dom_classes=["ddc-grow"]), self._first, description=_("Search: title, record number or notation")
        )
        self.records = view.control(Select(rows=6), self._picked, description=_("Records of the file"))
        self.table = view.control(Button(), self._save_table, description=_("Save as a table"))
        self.numbers = view.control(Button(), self._save_numbers, description=_("Save the record numbers"))
        tools = box("ddc-row", self.filter, self.search, self.table, self.numbers)
        self._list = box("ddc-steps", tools, self.records, self.more)
        self.box = box("ddc-steps ddc-top", self.summary, self._list, self.saved)
        self._saves = 0

    def open(self, upload: Upload | None) -> None:
        self.upload, self.search.value = upload, ""
        offer(self.filter, [("", "")], "")
        self._first()

    def release(self) -> None:
        if self.upload:
            offer(self.records, [("", _EDITED)], _EDITED)

    def _shown(self) -> dict[int, Checked]:
        wanted, fits = self.filter.value, matches(self.search.value)
        return {
            at: each
            for at, each in enumerate(self.upload.checked if self.upload else ())
            if wanted in ("", each.outcome, *(found.rule for found in each.findings))
            and (not self.search.value or fits(each.words))
        }

    def _first(self) -> None:
        first = next(iter(self._shown()), None)
        offer(self.records, [("", first)] * (first is not None), first)
        self._picked()

    def _picked(self) -> None:
        if self.upload and self.records.value not in (None, _EDITED):
            self._pick(self.upload.checked[self.records.value].record)

    def _save(self, ending: str, content: str, mime: str) -> None:
        name = PurePath(self.upload.name if self.upload else "").name.partition(".")[0]
        self._saves += 1  # the same file, saved again, must be news to the browser
        self.saved.value = download_html(str(self._saves), f"{name}-{ending}", content, mime, at_once=True)

    def _save_table(self) -> None:
        self._save(self._view.say(_("findings.csv")), as_table(self._shown().values(), self._view.lang), "text/csv")

    def _save_numbers(self) -> None:
        numbers = "".join(f"{printable(each.record.name)}\r\n" for each in self._shown().values())
        self._save(self._view.say(_("numbers.txt")), numbers, "text/plain")

    def _line(self, each: Checked) -> str:
        title = each.title if len(each.title) <= 70 else f"{each.title[:68].rsplit(maxsplit=1)[0]} …"
        found = "; ".join(dict.fromkeys(self._view.say(one.title) for one in each.findings))
        return printable(f"{_OUTCOMES[each.outcome][0]} {' · '.join(filter(None, (each.record.name, title, found)))}")

    def draw(self) -> None:
        upload, say = self.upload, self._view.say
        show(self.box, upload)
        if not upload:
            return
        show(self._list, upload.checked)
        outcomes = Counter[str](each.outcome for each in upload.checked)
        rules = Counter(rule for each in upload.checked for rule in dict.fromkeys(one.rule for one in each.findings))
        options = [(f"{say(_('all'))} ({len(upload.checked)})", "")]
        options += [(f"{mark} {say(text)} ({outcomes[name]})", name) for name, (mark, text) in _OUTCOMES.items()]
        options += [(f"{say(RULES[rule].title)} ({count})", rule) for rule, count in rules.most_common()]
        offer(self.filter, options, self.filter.value)
        shown = self._shown()
        lines = [(self._line(shown[at]), at) for at in list(shown)[:MOST_LISTED]]
        edited = [(say(_("(your own entry, below)")), _EDITED)] * (self.records.value == _EDITED)
        offer(self.records, edited + lines, self.records.value)
        more = _(
            "{most} of {count} records are listed, the gravest first. What you save holds them all.",
            most=MOST_LISTED,
            count=len(shown),
        )
        self.more.value = aside(say(more)) * (len(shown) > MOST_LISTED) if shown else aside(say(_("Nothing fits.")))
        counts = say(_("Records: {count}, classified: {classified}", count=upload.count, classified=outcomes.total()))
        for name, (__, text) in _OUTCOMES.items():
            counts += f' <span class="ddc-{name}">{say(text)}: {outcomes[name]}</span>' * bool(outcomes[name])
        self.summary.value = (
            heading(upload.name)
            + f"<p>{counts}</p>" * bool(upload.count)
            + "".join(status_html("open", say(note)) for note in upload.notes)
        )
