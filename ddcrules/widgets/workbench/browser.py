"""The line to the browser, which keeps language, view and progress, and notices when no answer comes.

page.js is the other end. The widget brings it along, so it is the same under Voilà, Voici and JupyterLab.
"""

import json
from collections.abc import Callable
from html import escape
from pathlib import Path

from ipywidgets import HTML, Box, Textarea

from .upload import MOST_BYTES

_SCRIPT = Path(__file__).with_name("page.js")


class Browser(Box):  # type: ignore[misc]
    """Hidden widgets. `restore` gets what the browser has kept, and `state` gives what it is to keep."""

    def __init__(self, restore: Callable[[dict[str, str]], None], state: Callable[[], dict[str, str]]) -> None:
        self._restore, self._state, self._ask = restore, state, ""
        self.inbox, self.outbox = Textarea(_dom_classes=["ddc-in"]), HTML(_dom_classes=["ddc-out"])
        self.inbox.observe(self._receive, "value")
        script = f"({_SCRIPT.read_text(encoding='utf-8')})(this, {MOST_BYTES})"
        start = HTML(f'<img alt="" src="data:," onerror="{escape(script)}">')
        super().__init__([self.inbox, self.outbox, start], layout={"display": "none"})

    def _receive(self, __: object) -> None:
        message = {key: value for key, value in json.loads(self.inbox.value).items() if isinstance(value, str)}
        self._ask = message.pop("ask", "")
        try:
            if message:
                self._restore(message)
        finally:
            self.tell()

    def tell(self) -> None:
        if self._ask:
            self.outbox.value = f'<i data-state="{escape(json.dumps(self._state() | {"ask": self._ask}))}"></i>'
