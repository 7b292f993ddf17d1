"""The work list: findings or suggestions as a spreadsheet, with columns in which a cataloguer decides."""

from collections.abc import Callable, Iterable, Sequence
from typing import IO

from ..building.candidates import Candidate
from ..checking import Finding
from ..fields import Role
from ..formats.decoding import line_of
from ..formats.sheet import CODE, Column, write_sheet
from ..record import Changes, Field, Group, PlainNumber, Record
from ..render import words
from ..text import Lang, Text, _, printable, verbatim
from . import baseline
from .tally import group_of, kind_of, short

VERSIONS = "v1", "v2"
LONGEST = 2000
"""Characters in a cell."""
ACCEPT, REJECT, RIGHT = _("accept"), _("reject"), _("right as it stands")
CHOICES = (ACCEPT, *(verbatim(" ").join([ACCEPT, rank]) for rank in (2, 3)), REJECT, RIGHT)
REMOVE, ADD = Text("remove", "streichen"), Text("add", "neu")
"""Part of the format, so not for the catalogue to reword."""
COLUMNS = (
    RECORD := Column(_("Record"), 13),
    TITLE := Column(_("Title"), 26),
    NUMBER := Column(_("Full number"), 18),
    STORED := Column(_("Stored"), 33),
    LEVEL := Column(_("Level"), 11),
    FINDING := Column(_("Finding"), 44),
    PROPOSAL := Column(_("Proposal"), 44),
    DECISION := Column(_("Decision"), 18, CHOICES, to_fill=True),
    OWN := Column(_("Own correction"), 33, to_fill=True),
    REMARK := Column(_("Remark"), 24, to_fill=True),
    RULE := Column(_("Rule"), 26),
    SOURCE := Column(_("Source"), 60),
    FILE := Column(_("File"), 22),
    LINE := Column(_("Line"), 9),
    CODE,
)
_ADVICE = (
    _("“accept” takes proposal 1, and “accept 2” or “accept 3” another. Look at the book where they differ."),
    _("“reject” leaves the group as it is. “right as it stands” does too, and is kept with your remark."),
    _("Under “Own correction”, type the whole group, or fields that replace those with their tag: 5403 -T2--44"),
    _("Then run: ddcrules fix FILE --decisions THIS-LIST --write-baseline known.jsonl --output CORRECTED"),
    _("Each change is checked before it is made. With --baseline known.jsonl, what is right is not asked again."),
)
Proposals = Sequence[tuple[Text, Changes]]
"""Each with its reason, the best first."""


def _cell(lines: Iterable[object], lang: Lang) -> str:
    text = "\n".join(printable(verbatim(line).to(lang)) for line in lines)
    return text if len(text) <= LONGEST else f"{text[:LONGEST]} …"


def shown(stored: Iterable[Field | PlainNumber]) -> str:
    """Fields as they were typed."""
    return _cell((each.typed if isinstance(each, Field) and each.typed else each for each in stored), "en")


def _proposed(proposals: Proposals) -> list[Text]:
    """The fields that would go and come. `fix` reads these lines back, so it does just what the list shows."""
    lines = []
    for rank, (why, changes) in enumerate(proposals, 1):
        lines.append(verbatim(") ").join([rank, why]))
        for old, new in changes:
            lines += [verbatim(old.typed or old).at(REMOVE)] if old.subfields and old not in new else []
            lines += [verbatim(field).at(ADD) for field in new if field != old]
    return lines


def _digits(segments: Sequence[object], lang: Lang) -> list[str]:
    """The digit strip in one line, as a cell cannot align it."""
    parts = []
    for each in words.parts(segments):
        component = "" if each.segment.role == "base" else each.component
        parts.append(f"{each.digits} ({component or each.style.name.to(lang)})")
    return [" · ".join(parts)] if parts else []


def _row(file: str, record: Record, key: str, cells: dict[Column, Sequence[object]], lang: Lang) -> list[str]:
    """`cells` has the lines of each cell, but for those that the record gives."""
    code = f"{VERSIONS[-1]}-{baseline.state(record)}-{key}"
    cells = cells | {RECORD: [record.name], TITLE: [" ".join(record.title.split())], FILE: [short(file)], CODE: [code]}
    return [_cell(cells.get(column, ()), lang) for column in COLUMNS]


def _proposals(finding: Finding) -> Proposals:
    if finding.fix is None or not finding.field:
        return []
    why = finding.repairs[0].why if finding.repairs else finding.title
    first = _("Certain: is corrected unless you reject it.") if finding.certain else why
    others = [(each.why, list(each.changes)) for each in finding.repairs[1:]]
    return [(first, [(finding.field, finding.fix), *finding.also]), *others]


def rows(file: str, record: Record, findings: list[Finding], lang: Lang) -> list[list[str]]:
    """One for each finding of a record."""
    found = []
    for each in findings:
        group, segments = group_of(record, each), each.explanation.segments if each.explanation else ()
        cells: dict[Column, Sequence[object]] = {
            NUMBER: [group.number] if group and group.number else [],
            STORED: shown(group.fields if group else filter(None, [each.field])).split("\n"),
            LEVEL: [words.KINDS[kind_of(each)].name],
            FINDING: [each.title, each.message, *_digits(segments, lang)],
            PROPOSAL: _proposed(_proposals(each)),
            RULE: [each.rule],
            SOURCE: [words.source(each, lang).removeprefix(f"{_('source').to(lang)}: "), *words.rows(each)],
            LINE: [line_of(record, each.field) or ""],
        }
        found.append(_row(file, record, baseline.key(record, each), cells, lang))
    return found


def _completion(stored: Group | PlainNumber, suggested: Group) -> Changes:
    """The full number stays as it stands, with its edition or without one."""
    missing = Field.of(suggested.position, Role.BASE)
    number = Field.of(suggested.position, Role.NUMBER, suggested.number, stored.edition)
    if isinstance(stored, PlainNumber):
        return [(missing, (number, *suggested.fields[1:]))]
    new = {str(field): field for field in suggested.fields[1:]}
    gone = [field for field, __ in stored.stored(Role.BASE) if not new.pop(str(field), None)]
    return [*((field, ()) for field in gone), (missing, tuple(new.values()))]


def suggestion(
    file: str, record: Record, stored: Group | PlainNumber, found: Sequence[Candidate], lang: Lang
) -> tuple[str, list[str]]:
    """The key and the row of a number that lacks its components."""
    text = shown(stored.fields if isinstance(stored, Group) else [stored])
    proposals = []
    for each in found[:3]:
        why = [f"{_('confidence').to(lang)} {each.confidence:.2f}", *_digits(each.explanation.segments, lang)]
        if not (each.group.is_bare and isinstance(stored, Group) and stored.is_bare):
            proposals.append((verbatim(": ").join(why), _completion(stored, each.group)))
    cells: dict[Column, Sequence[object]] = {
        NUMBER: [stored.number],
        STORED: text.split("\n"),
        FINDING: [words.CAVEAT if found else words.NO_PATTERN],
        PROPOSAL: _proposed(proposals),
        RULE: ["suggest"],
        LINE: [record.line or ""],
    }
    key = baseline.key_of_number(record, text)
    return key, _row(file, record, key, cells, lang)


def write(stream: IO[bytes], rows: Iterable[list[str]], lang: Lang, summary: Callable[[Lang], str]) -> None:
    def notes() -> list[str]:
        return [_cell([line], lang) for line in (*_ADVICE, "", *summary(lang).split("\n"))]

    write_sheet(stream, _("Work list"), COLUMNS, rows, lang, notes)
