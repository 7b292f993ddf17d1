"""How results look: in a terminal (`terminal`) and as HTML (`templates/`), in the same words (`words`).

It knows the values and the labels. Results are taken by their attributes, so that their classes can call in here.
"""

from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Any

from .. import links
from ..text import Lang, Text, _, printable
from . import terminal, words

if TYPE_CHECKING:
    from jinja2 import Environment

__all__ = ["STATIC", "environment", "html", "terminal", "words"]

FOLDER = Path(__file__).parent
STATIC = FOLDER / "static"
"""The style sheet and the script that all pages share."""


@cache
def environment(lang: Lang) -> "Environment":
    """Jinja with autoescaping. It finds the shared templates by name, and any other by its path in the package.

    A `Text` prints in the language, and so does `_("…")`. The filter `typed` is for whatever may hold a user's text.
    """
    from jinja2 import Environment, FileSystemLoader, StrictUndefined  # slow to import, and `check` needs none

    def say(value: Any) -> Any:
        return value.to(lang) if isinstance(value, Text) else value

    def translate(message: str, /, **values: object) -> str:
        return _(message, **values).to(lang)

    jinja = Environment(
        loader=FileSystemLoader([FOLDER / "templates", STATIC, FOLDER.parent]),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        auto_reload=False,
        finalize=say,
    )
    jinja.globals.update(_=translate, lang=lang, words=words, terminal=terminal, links=links)
    jinja.filters.update(say=say, typed=lambda value: printable(str(say(value))), clip=words.clip)
    return jinja


def html(template: str, macro: str, lang: Lang, /, *arguments: object, **options: object) -> str:
    """What a template's macro makes of the arguments."""
    return str(getattr(environment(lang).get_template(template).module, macro)(*arguments, **options)).strip()
