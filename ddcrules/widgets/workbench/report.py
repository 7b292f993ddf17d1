"""What the workbench says about one record: strips, findings, a correction and the three forms."""

from html import escape

from ... import render
from ...building.suggest import suggest
from ...checking import Findings, check, fix
from ...checking.fixing import applied
from ...dewey.lexicon import Lexicon
from ...record import Record
from ...render.words import CAVEAT
from ...scheme import Scheme
from ...text import Error, Lang, Text, _, printable
from ..views import hint_html, strips_html
from .pieces import aside, copyable, findings_html, folded, forms_html, heading, status_html
from .verdict import outcome

ROUNDS = 20
"""How many proposals are taken up for one record. One may uncover the next, or undo it."""


def proposal(record: Record, scheme: Scheme | None, lexicon: Lexicon | None = None) -> Record:
    """The record with the certain corrections, and with what errors and warnings propose."""
    if any(group.foreign for group in record.groups):
        return record
    for __ in range(ROUNDS):
        record = fix(record, scheme=scheme)
        findings = check(record, scheme=scheme, lexicon=lexicon)
        if not (found := next((each for each in findings if each.fix is not None), None)):
            break
        record = applied(record, found)
    return record


def _changes_html(old: Record, new: Record, lang: Lang) -> str:
    before, after = ([field.typed or str(field) for field in record.fields] for record in (old, new))
    for line in list(before):
        if line in after:
            before.remove(line)
            after.remove(line)
    sides = (("del", _("remove"), before), ("ins", _("add"), after))
    rows = (
        f"<div><span>{verb.to(lang)}</span> <{tag}>{escape(printable(line))}</{tag}></div>"
        for tag, verb, lines in sides
        for line in lines
    )
    return f'<div class="ddc-changes">{"".join(rows)}</div>'


def record_html(
    record: Record, findings: Findings, lang: Lang, scheme: Scheme | None, lexicon: Lexicon | None, corrected: bool
) -> str:
    """Strips and forms are those of the proposed correction, if there is one and it is `corrected`."""
    better, html, which = proposal(record, scheme, lexicon), findings_html(findings, lang), Text("", "")
    if better.fields != record.fields:
        trust = _("These changes need no judgement.")
        if sorted(map(str, better.fields)) != sorted(map(str, fix(record, scheme=scheme).fields)):
            trust = _("Please check these changes against the work: the mistake may lie elsewhere.")
        html += heading(_("Proposed correction").to(lang))
        html += _changes_html(record, better, lang) + aside(trust.to(lang))
        left = check(better, scheme=scheme, lexicon=lexicon, level="info")
        if outcome(left) != "right":
            html += aside(_("They do not settle every finding.").to(lang))
        which = _(", as entered")
        if corrected:
            which, record, findings = _(", with the correction"), better, left
    ready = {
        "wrong": _("The fields, still with errors"),
        "open": _("To copy once you have looked it up"),
        "right": _("Ready to copy"),
    }[outcome(findings, findings.not_evaluated)]
    for title, part in (
        (_("The digits"), strips_html(record.groups, lang, scheme)),
        (ready, forms_html(record, lang) if record.fields else ""),
    ):
        html += heading(title.to(lang) + which.to(lang)) + part if part else ""
    return html


def suggestions_html(
    number: str, edition: str, position: int, lang: Lang, scheme: Scheme | None, lexicon: Lexicon | None
) -> str:
    scheme = scheme if scheme and scheme.covers(edition) else None
    try:
        found = suggest(number, lexicon=lexicon, scheme=scheme, edition=edition, position=position)
    except Error as error:
        return hint_html(error.text.to(lang))
    html = heading(_("Suggested components of {number}", number=found.number).to(lang))
    if not found:
        return html + found.html(lang)
    guessed = _("? These are guesses from the digits. Please check in WebDewey the one that you take.")
    html += status_html("open", guessed.to(lang))
    for rank, each in enumerate(found, 1):
        chance = _(
            "Right in about {count} of 100 cases like this, by our estimate.",
            count=min(99, max(1, round(100 * each.confidence))),
        )
        html += (
            f'<div class="ddc-suggestion"><div class="ddc-columns">'
            f"{copyable(_('Suggestion {rank}', rank=rank).to(lang), each.group, lang)}"
            f"<div>{aside(chance.to(lang))}"
            f"{render.html('results.html', 'strip', lang, each.explanation.segments)}</div></div>"
            f"{folded(_('As PICA+ and MARC 21').to(lang), forms_html(Record((each.group,)), lang))}</div>"
        )
    return html + aside(CAVEAT.to(lang))
