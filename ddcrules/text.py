"""What the user reads: text in both languages, and the error that carries it."""

import errno
import os
from typing import Literal, NamedTuple

Lang = Literal["en", "de"]


class Text(NamedTuple):
    """One statement in English and German. Both are written where the statement is made."""

    en: str
    de: str

    def __str__(self) -> str:
        return self.en

    def to(self, lang: Lang) -> str:
        return self.de if lang == "de" else self.en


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
        errno.ENOENT: Text("no such file or folder", "Datei oder Ordner nicht gefunden"),
        errno.EISDIR: Text("this is a folder, not a file", "das ist ein Ordner, keine Datei"),
        errno.EACCES: Text("permission denied", "keine Berechtigung"),
        errno.ENOSPC: Text("the disk is full", "der Datenträger ist voll"),
    }
    said = str(error.strerror or error)
    return Error(Text(*(f"{name}: {cause}" if name else cause for cause in causes.get(error.errno or 0, (said, said)))))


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
