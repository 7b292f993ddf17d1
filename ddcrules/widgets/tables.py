"""Many cases in one table: the members of a list, the ends of a range, or near misses."""

import re
from collections import Counter
from collections.abc import Iterable
from html import escape

from ..checking import RULES, Finding
from ..corpus import Case, case, cases
from ..corpus.conformance import differences
from ..dewey.table import GROUNDS
from ..render import words
from ..text import _, printable, verbatim
from .explorers import EXHIBITED, SWITCHES
from .language import say
from .show import Shown
from .views import table_html

LEFT_OUT, NOTE = _("left out"), _("note")
GREEN, GREY = "#2e9e5b", "#888888"
TABLE_NUMBER = re.compile(r"T\d[ABC]?--\d+")
"""A line must not break at its hyphens."""
ROUTINE = "54X0.number", "einzelablage-4.base", "einzelablage-4.whole"
"""The reasons of `build` that a table need not repeat in each row."""


def matching(names: Iterable[str]) -> list[Case]:
    """The cases with these ids. One that ends in `*` stands for all that begin so, in the corpus's order."""
    found = []
    for name in names:
        many = [each for each in cases().values() if name.endswith("*") and each.id.startswith(name[:-1])]
        found += many or [case(name)]
    return found


def _fields(lines: Iterable[object]) -> str:
    """Side by side, with the tags faint, so that the notations stand out."""
    parts = (escape(printable(str(line))).partition(" ") for line in lines)
    return " ".join(
        '<span style="display:inline-block;margin-right:.6em;font-family:monospace;white-space:pre-wrap">'
        f'<span style="opacity:.6;font-size:.85em">{tag}</span> {content}</span>'
        for tag, __, content in parts
    )


def _without_edition(lines: Iterable[object]) -> list[str]:
    return [re.sub(r"\[DDC2\dger]", "", str(line)) for line in lines]


def _bar(colour: str, html: str) -> str:
    return f'<div style="border-left:4px solid {colour};padding-left:.5em;margin:.1em 0">{html}</div>'


def _small(text: str) -> str:
    return f'<div style="font-size:.85em;opacity:.8">{escape(printable(text))}</div>'


def _finding(finding: Finding, brief: bool) -> str:
    label, __, colour = words.style(finding)
    html = f"<b>{say(label)}</b>: {escape(printable(say(finding.title if brief else finding.message)))}"
    if finding.fix is not None:
        fields = [*finding.fix, *(field for __, new in finding.also for field in new)]
        change = _fields(_without_edition(fields) if brief else fields) or say(_("remove the field"))
        html += f"<div>{say(_('fix') if finding.certain else _('proposal'))}: {change}</div>"
    if finding.ground and not brief:
        html += _small(say(_("rests on {ground}", ground=GROUNDS[finding.ground])))
    return _bar(colour, html)


def _elsewhere(shown: Case) -> str:
    """The other records of the catalogue, each with how often it is there."""
    if not shown.catalogue:
        return ""
    records = Counter(" ".join(_without_edition(each.split("\n"))) for each in shown.catalogue.strip().split("\n\n"))
    counted = (f"{count} × {text}" if count > 1 else text for text, count in records.items())
    return "".join(map(_small, [say(_("Elsewhere in the catalogue:")), *counted]))


def _checked(shown: Case, brief: bool) -> list[str]:
    """Nothing shows as passed while a rule that the case is about was not evaluated."""
    findings = shown.check()
    lines = [line for line in shown.input.strip("\n").split("\n") if not line.startswith("=LDR")]
    open_rules = [
        _bar(GREY, escape(say(_("Not evaluated: “{rule}” ({reason})", rule=RULES[rule].title, reason=reason))))
        for rule, reason in findings.not_evaluated
        if rule in shown.undecided + shown.innocent
    ]
    result = "".join([*(_finding(each, brief) for each in findings), *open_rules])
    given = _fields(_without_edition(lines) if brief else lines) + _elsewhere(shown)
    return [given, result or _bar(GREEN, say(_("No findings.")))]


def _built(shown: Case, labelled: bool) -> list[str]:
    built, steps = shown.build().result(), f'<span style="font-family:monospace">{escape(" ".join(shown.steps))}</span>'
    situation = [
        f"{say(EXHIBITED)} {value}" if name == "exhibition" else say(SWITCHES.get(name) or verbatim(f"{name} {value}"))
        for name, value in shown.situation.items()
    ]
    remarks = [
        f"{'' if each.stored else f'{say(LEFT_OUT)}: '}{subject} – {say(each.reason)}"
        for each, subject in zip(built.decisions, _without_edition(d.subject for d in built.decisions), strict=True)
        if each.clause not in ROUTINE
    ]
    remarks += [f"{say(NOTE)}: {say(note)}" for note in built.notes]
    return [
        (f"{say(_('Base and steps'))}: {steps}" if labelled else steps) + "".join(map(_small, situation)),
        _fields(_without_edition(built.group.fields)) + "".join(map(_small, remarks)),
    ]


def show_cases(*checked: str, built: Iterable[str] = (), brief: bool = False) -> Shown:
    """Run cases as one table, a row for each: what `check` finds in the fields, or what the steps of `built` give.

    An id that ends in `*` stands for all that begin so. `brief` gives findings by their titles, and no editions.
    Raises `AssertionError` if a result is not the one that the corpus expects.
    """
    rows = []
    for shown, is_built in [(each, False) for each in matching(checked)] + [(each, True) for each in matching(built)]:
        if wrong := differences(shown):
            raise AssertionError(f"{shown.id}: {'; '.join(wrong)}")
        cells = escape(say(shown.title)), *(_built(shown, bool(checked)) if is_built else _checked(shown, brief))
        rows.append([TABLE_NUMBER.sub(r'<span style="white-space:nowrap">\g<0></span>', cell) for cell in cells])
    given = _("Given") if checked else _("Base and steps")
    return Shown(table_html([say(_("Example")), say(given), say(_("Result"))], rows))
