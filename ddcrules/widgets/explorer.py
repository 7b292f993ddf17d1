"""A widget that nbval can compare, and that shows its example where no kernel runs."""

from collections.abc import Callable
from html import escape
from typing import Any

from ipywidgets import HTML, Layout, VBox

from ..text import Error, _, no_formulas
from .language import say
from .views import as_text, fields_html, hint_html


class Explorer(VBox):  # type: ignore[misc]
    """Controls, and below them the HTML that `view` makes of their values. An `Error` becomes a hint.

    Each control is an attribute under its keyword: `explorer.steps.value = "550 T1--06"`.
    """

    def __init__(self, view: Callable[..., str], **controls: Any) -> None:
        self._view, self._controls = view, controls
        self.result = HTML()
        super().__init__(
            [*controls.values(), self.result],
            layout=Layout(border="1px solid #8886", padding="10px", max_width="60em"),
        )
        for name, control in controls.items():
            setattr(self, name, control)
            control.observe(self._update, "value")
        self._update()

    def _update(self, change: object = None) -> None:
        try:
            html = self._view(**{name: control.value for name, control in self._controls.items()})
        except Error as error:
            html = hint_html(say(error.text))
        self.result.value = no_formulas(html)

    def _repr_mimebundle_(self, **options: Any) -> dict[str, Any]:
        state = "".join(map(_control_html, self._controls.values())) + self.result.value
        note = say(_("Explorer: run this notebook to change the example."))
        still = (
            '<div style="border:1px solid #8886;padding:10px;max-width:60em">'
            f'<div class="ddc-run" style="font-size:.85em;opacity:.8">{note}</div>{state}</div>'
        )
        return {**super()._repr_mimebundle_(**options), "text/plain": as_text(state), "text/html": still}


def _control_html(control: Any) -> str:
    label, value = escape(control.description), getattr(control, "label", None) or control.value
    if isinstance(value, bool):
        return f"<div>{'☑' if value else '☐'} {label}</div>"
    if hasattr(control, "rows"):
        return fields_html(value)
    return f"<div>{label}: <code>{escape(str(value or '-'))}</code></div>"
