"""The language in which a notebook shows its examples, explorers and results."""

import os
from typing import Any, get_args

from IPython.core.getipython import get_ipython

from .. import render
from ..building.build import Builder
from ..building.candidates import Candidate, Suggestions
from ..building.decisions import Built
from ..checking import Finding, Findings
from ..dewey.explanation import Explanation
from ..render.plain import as_text
from ..reports.summary import Summary
from ..text import Error, Lang, Text, _, no_formulas

_RESULTS = (Builder, Built, Candidate, Explanation, Finding, Findings, Suggestions, Summary)
_chosen: Lang = "en"


def language() -> Lang:
    return _chosen


def say(text: Text) -> str:
    return text.to(_chosen)


def shown(macro: str, /, *arguments: object, **options: object) -> str:
    return render.html("notebook.html", macro, _chosen, *arguments, **options)


def hint(text: Text) -> str:
    return render.html("parts.html", "hint", _chosen, text)


def set_language(lang: Lang) -> Lang:
    """Show all that follows in English (`"en"`) or German (`"de"`), also what `check` and the like return."""
    global _chosen
    if lang not in get_args(Lang):
        raise Error(_("the language “{lang}” is neither en nor de", lang=lang))
    _chosen = lang
    if (shell := get_ipython()) and shell.display_formatter:
        os.environ["LANGUAGE"] = lang  # errors and the workbench follow the locale
        formatters = shell.display_formatter.formatters
        for kind in _RESULTS:
            formatters["text/html"].for_type(kind, _html)
            formatters["text/plain"].for_type(kind, lambda result, out, cycle: out.text(_text(result)))
    return lang


def _html(result: Any) -> str:
    if isinstance(result, Summary):
        return no_formulas(result.html(_chosen, page=False))
    return no_formulas((result.result() if isinstance(result, Builder) else result).html(_chosen))


def _text(result: Any) -> str:
    return result.text(_chosen) if hasattr(result, "text") else as_text(_html(result))
