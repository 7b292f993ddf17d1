"""The workbench in a notebook: its page in a frame, and two hidden widgets that carry requests and replies."""

import json
from os import PathLike
from pathlib import Path
from typing import Any

from ipywidgets import HTML, Textarea, VBox

from ..advice.lexicon import Lexicon
from ..dewey.house import House
from ..render import html
from ..render.plain import as_text
from ..scheme import Scheme
from ..text import Lang, locale_lang
from ..workbench.page import VIEWS, answer, page
from ..workbench.visit import Setup

_TEMPLATE = "workbench/notebook.html"


class Workbench(VBox):  # type: ignore[misc]
    """Check, build, browse and learn, without code. The views are `check`, `build`, `examples` and `course`.

    `view` names the one that is open at first. Without `lang`, the page takes the locale's language.
    `progress` is a file that remembers the solved exercises; without it, the browser does.
    """

    def __init__(
        self,
        view: str = "check",
        *,
        lang: Lang | None = None,
        scheme: Scheme | None = None,
        lexicon: Lexicon | None = None,
        progress: str | PathLike[str] | None = None,
        house: House | None = None,
    ) -> None:
        if view not in VIEWS:
            raise ValueError(f"the view {view!r} is none of {', '.join(VIEWS)}")
        self._view, self._lang, self._request = view, lang or locale_lang(), ""
        self._setup = Setup(scheme, lexicon, Path(progress) if progress else None, house)
        self._inbox = Textarea(_dom_classes=["ddc-in"], layout={"display": "none"})
        self._outbox = HTML(_dom_classes=["ddc-out"], layout={"display": "none"})
        self._inbox.observe(self._receive, "value")
        frame = HTML(html(_TEMPLATE, "frame", self._lang, page("notebook", view=view, lang=lang)))
        super().__init__([frame, self._inbox, self._outbox], _dom_classes=["ddc-workbench"])

    def _receive(self, __: object) -> None:
        message = json.loads(self._inbox.value)
        self._request = message["piece"] if message["first"] else self._request + message["piece"]
        reply = answer(self._request, self._setup) if message["last"] else ""
        self._outbox.value = html(_TEMPLATE, "reply", self._lang, message["id"], reply)

    def _repr_mimebundle_(self, **options: Any) -> dict[str, Any]:
        """Where no kernel runs, a few words stand for the page."""
        still = html(_TEMPLATE, "still", self._lang, self._view)
        return {**super()._repr_mimebundle_(**options), "text/plain": as_text(still), "text/html": still}
