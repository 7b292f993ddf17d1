"""A widget that nbval can compare, and that shows its example where no kernel runs."""

from collections.abc import Callable
from typing import Any

from ipywidgets import HTML, Layout, VBox

from ..render.plain import as_text
from ..text import Error, no_formulas
from .language import hint, shown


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
        self.add_class("ddc-try")
        for name, control in controls.items():
            setattr(self, name, control)
            control.observe(self._update, "value")
        self._update()

    def _update(self, change: object = None) -> None:
        try:
            html = self._view(**{name: control.value for name, control in self._controls.items()})
        except Error as error:
            html = hint(error.text)
        self.result.value = no_formulas(html)

    def _repr_mimebundle_(self, **options: Any) -> dict[str, Any]:
        still = shown("still", self._controls.values(), self.result.value)
        text = as_text(still).partition("\n")[2]  # without the call to run it
        return {**super()._repr_mimebundle_(**options), "text/plain": text, "text/html": still}
