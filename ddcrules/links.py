"""Links into the workbench. What they hold stands in the fragment, which a browser sends to no server."""

import os
from urllib.parse import urlencode

from .text import Lang

WORKBENCH = "DDCRULES_WORKBENCH"
"""The variable that holds the workbench's address."""
LOCAL = "http://127.0.0.1:8866/"
"""Where `ddcrules workbench` serves it, unless it is told otherwise."""
LONGEST = 8000
"""Characters of a fragment. The workbench neither writes nor opens a longer one."""


def fragment(view: str, lang: Lang, **keys: str) -> str:
    """As in `fragment("check", "de", fields="5400 …")` or `fragment("build", "en", example=…)`. Empty if too long."""
    text = "#" + urlencode({"lang": lang, "view": view, **keys}, errors="replace")
    return text if len(text) <= LONGEST else ""


def workbench_link(view: str, lang: Lang, **keys: str) -> str:
    """The whole address. Empty if no workbench is known, or the fragment is too long."""
    address, rest = os.environ.get(WORKBENCH), fragment(view, lang, **keys)
    return address + rest if address and rest else ""
