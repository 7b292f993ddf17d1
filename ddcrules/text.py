"""What the user reads: text in both languages, and the error that carries it."""

import errno
import os
import re
from collections.abc import Iterable
from functools import cache
from typing import Literal, NamedTuple

Lang = Literal["en", "de"]

CATALOGUE = os.path.join(os.path.dirname(__file__), "locale", "de.po")
_ENTRY = re.compile(r'^(#,.*\bfuzzy\b.*\n(?:#.*\n)*)?msgid "(.*)"\nmsgstr "(.*)"$', re.MULTILINE)


class Text(NamedTuple):
    """One statement in English and German."""

    en: str
    de: str

    def __str__(self) -> str:
        return self.en

    def to(self, lang: Lang) -> str:
        return self.de if lang == "de" else self.en

    def at(self, place: object) -> "Text":
        """`place: statement`"""
        return verbatim(": ").join([place, self])

    def join(self, parts: Iterable[object]) -> "Text":
        texts = [verbatim(part) for part in parts]
        return Text(self.en.join(text.en for text in texts), self.de.join(text.de for text in texts))


def verbatim(value: object) -> Text:
    """A value that reads the same in both languages, unless it is a `Text` already."""
    return value if isinstance(value, Text) else Text(str(value), str(value))


@cache
def german() -> dict[str, str]:
    """The catalogue is read as it is, so that what a PO editor saves holds with no compiling."""
    with open(CATALOGUE, encoding="utf-8") as file:
        entries = _ENTRY.findall(file.read().replace('"\n"', ""))
    return {_unescaped(en): _unescaped(de) for fuzzy, en, de in entries if en and de and not fuzzy}


def _unescaped(text: str) -> str:
    return re.sub(r"\\(.)", lambda mark: {"n": "\n", "t": "\t"}.get(mark[1], mark[1]), text) if "\\" in text else text


def _(message: str, /, **values: object) -> Text:
    """A message with its German from the catalogue. `values` fill its {placeholders}, a `Text` in each language."""
    translated = german().get(message, message)
    if not values:
        return Text(message, translated)
    in_german = {name: value.de if isinstance(value, Text) else value for name, value in values.items()}
    return Text(message.format_map(values), translated.format_map(in_german))


class Error(Exception):
    """Something that the user can mend; the text names the place and the cause."""

    def __init__(self, text: Text) -> None:
        super().__init__(text)
        self.text = text

    def _render_traceback_(self) -> list[str]:
        """Jupyter shows this one line instead of a traceback."""
        return [f"ddcrules: {printable(self.text.to(locale_lang()))}"]


def file_error(name: object, error: OSError) -> Error:
    """What the system refused, in the user's words."""
    causes = {
        errno.ENOENT: _("no such file or folder"),
        errno.EISDIR: _("this is a folder, not a file"),
        errno.EACCES: _("permission denied"),
        errno.ENOSPC: _("the disk is full"),
    }
    cause = causes.get(error.errno or 0) or verbatim(error.strerror or error)
    return Error(cause.at(name) if name else cause)


def locale_lang() -> Lang:
    """The language of the user's locale: German if it says so, else English."""
    for variable in ("LANGUAGE", "LC_ALL", "LC_MESSAGES", "LANG"):
        if value := os.environ.get(variable):
            return "de" if value.lower().startswith("de") else "en"
    import locale  # Windows sets none of the variables

    return "de" if (locale.getlocale()[0] or "").lower().startswith(("de", "german")) else "en"


def no_formulas(html: str) -> str:
    """Jupyter would set whatever stands between two subfield marks, as in $e and $a, as mathematics."""
    return f'<div class="mathjax_ignore">{html}</div>' if "$" in html else html


def printable(value: str) -> str:
    """Users' text with control characters spelled out, so that it cannot steer a terminal."""
    if value.isprintable():
        return value
    return "".join(c if c.isprintable() else c.encode("unicode_escape").decode() for c in value)
