"""What terminal and page both say of a result, and in which colour. Colour only repeats the words."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from ..citation import cite
from ..dewey.labels import CREDIT as CREDIT
from ..dewey.labels import label
from ..record import Changes
from ..text import Lang, Text, _, verbatim

LONGEST = 400
"""Characters of a message or value that are shown. Only a damaged field has more."""


class Style(NamedTuple):
    name: Text
    code: int
    """The colour in a terminal."""
    colour: str
    """The colour on a page. It stands inline, where a notebook has no style sheet, and suits light and dark."""


RED, AMBER, GREEN, BLUE, GREY = "#e0443e", "#d98e04", "#2e9e5b", "#2f7ed8", "#8a8f98"
ROLES = {
    "base": Style(_("base"), 34, BLUE),
    "schedule": Style(_("schedule"), 35, "#a05cc8"),
    "table": Style(_("table"), 32, GREEN),
    "bridge": Style(_("bridge"), 36, GREY),
    "facet": Style(_("zero"), 36, GREY),
    "add-table": Style(_("add table"), 36, "#1b9aaa"),
    "unknown": Style(_("unexplained"), 31, RED),
}
KINDS = {
    "error": Style(_("error"), 31, RED),
    "warning": Style(_("warning"), 31, RED),
    "info": Style(_("info"), 36, BLUE),
    "question": Style(_("question"), 33, AMBER),
}
VERDICTS = {"exact": _("exact"), "plausible": _("plausible"), "conflict": _("conflict")}
CAVEAT = _("Digits cannot show standing room: add by hand what is stored but not appended.")
NO_PATTERN = _("No pattern fits this number.")


class Part(NamedTuple):
    """One segment of the digit strip."""

    digits: str
    """With the point, if it falls here."""
    component: str
    style: Style
    mark: str
    """^ for unexplained digits, ? for doubtful ones."""
    label: Text | None
    """The library's or ours, unless the user's export has a caption."""
    segment: Any


def parts(segments: Sequence[Any]) -> Iterator[Part]:
    at = 0
    for each in segments:
        cut, style, notation = 3 - at, ROLES[each.role], each.implied or each.component
        at += len(each.digits)
        yield Part(
            f"{each.digits[:cut]}.{each.digits[cut:]}" if 0 <= cut < len(each.digits) else each.digits,
            f"{each.implied}?" if each.implied else str(each.component or ""),
            KINDS["question"]._replace(name=verbatim("").join([style.name, "?"])) if each.doubtful else style,
            "?" if each.doubtful else "^" * (each.role == "unknown"),
            (each.label or label(notation)) if notation and not each.caption else None,
            each,
        )


def clip(text: str) -> str:
    return text if len(text) <= LONGEST else f"{text[: LONGEST // 2]} … {text[-LONGEST // 2 :]}"


def notes(explanation: Any) -> list[Text]:
    """What a reading takes for granted, what is left over in a conflict, and the export's captions."""
    found = [_("assumed: {text}", text=text) for text in explanation.assumptions]
    if explanation.verdict == "conflict":
        if base := explanation.wrong_base:
            found.append(_("the stored base {base} does not fit", base=base))
        found += [_("stored, but not in the number: {each}", each=each) for each in explanation.unappended]
    captions = dict.fromkeys(f"{each.component}: {each.caption}" for each in explanation.segments if each.caption)
    return [*found, *map(verbatim, captions)]


def style(finding: Any) -> Style:
    return KINDS["question" if finding.is_question else finding.level]


def place(finding: Any, lang: Lang) -> list[str]:
    """The record, the field, and the field of the input if that is another."""
    field, origin = finding.field, finding.origin
    return [
        f"{_('record').to(lang)} {clip(finding.record)}",
        *([f"{field.spec.pica3} ({field.pica_plus})"] if field else []),
        *([f"MARC {origin}" if origin.isdigit() else f"K10plus {origin}"] if origin else []),
    ]


def source(finding: Any, lang: Lang) -> str:
    said = f"{_('source').to(lang)}: {finding.source.to(lang)}"
    if finding.ours and finding.ground in ("confirmed", "house", "scheme", "guideline"):
        said = _("our own rule, on {source}", source=finding.source).to(lang)
    elif finding.ours:
        said = _("our estimate, on {source}", source=finding.source).to(lang)
    return f"{said}; {_('rests on {ground}', ground=finding.basis).to(lang)}" if finding.basis else said


def rows(finding: Any) -> list[Text]:
    """Each row of the table that it rests on, with its id."""
    named = zip(finding.rests_on, finding.rows, strict=True)
    return [_("row {id}: {sentence}", id=name, sentence=sentence) for name, sentence in named]


def offered(finding: Any) -> Sequence[Any]:
    """The repairs from which a person is to choose. A certain fix leaves no choice."""
    return () if finding.certain else finding.repairs


def once(findings: Sequence[Any]) -> list[tuple[Any, bool]]:
    """Each finding, and whether the repairs stand with it: those that several share stand with the last."""
    keys = [(each.record, *(repair.changes for repair in offered(each))) for each in findings]
    last = {key: at for at, key in enumerate(keys)}
    return [(each, last[keys[at]] == at) for at, each in enumerate(findings)]


def changes(changed: Changes, lang: Lang) -> list[str]:
    """Each change as a cataloguer would dictate it."""
    said = []
    for old, new in changed:
        fields = " | ".join(map(str, new))
        change = _("{fields} for {old}", fields=fields, old=old) if new else _("remove {old}", old=old)
        said.append(change.to(lang) if old.subfields else fields)
    return said


def fix(finding: Any, lang: Lang) -> str:
    """The correction in one line, unless there is none, or repairs are offered."""
    if finding.fix is None or offered(finding):
        return ""
    own = " | ".join(map(str, finding.fix)) or _("remove the field").to(lang)
    name = _("fix") if finding.certain else _("proposal")
    return f"{name.to(lang)}: {clip('; '.join([own, *changes(finding.also, lang)]))}"


def not_evaluated(counts: Counter[tuple[str, Text]], lang: Lang = "en") -> list[str]:
    """One line for each reason, with the rules that it held up and how often."""
    rules: dict[Text, list[str]] = {}
    for (rule, reason), count in sorted(counts.items()):
        rules.setdefault(reason, []).append(f"{rule} ({count})")
    name = _("not evaluated").to(lang)
    return [f"{name}, {reason.to(lang)}: {', '.join(names)}" for reason, names in sorted(rules.items())]


def decisions(built: Any, lang: Lang) -> list[tuple[str, str, str]]:
    """Each field of a built number and each omitted component, with the source and the reason."""
    rows = []
    for each in built.decisions:
        subject = each.subject if each.stored else f"{_('left out').to(lang)}: {each.subject}"
        rows.append((subject, cite(each.clause).to(lang), each.reason.to(lang)))
    return rows


def uncertain(built: Any) -> list[tuple[str, bool]]:
    """Each character of a built number, and whether it rests on no evidence."""
    return [(each, at != 3 and at - (at > 3) in built.uncertain) for at, each in enumerate(str(built.group.number))]
