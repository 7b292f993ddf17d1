"""What the workbench's views share: labels in two languages, and one way from a control to the page."""

from collections.abc import Callable, Sequence
from typing import Any

from ipywidgets import HTML, Box, Button, FileUpload, VBox

from ...scheme import Scheme, edition_for
from ...text import Error, Lang, Text, _, no_formulas
from ..views import hint_html


def usual_edition(scheme: Scheme | None) -> str:
    """Cataloguers work with their export's edition, or else with today's."""
    return edition_for(None, scheme) if scheme and scheme.edition else "DDC23ger"


def box(style: str, *children: Any) -> Any:
    """Widgets, laid out by these classes of style.css."""
    return Box(children, _dom_classes=style.split())


def offer(control: Any, options: Sequence[tuple[str, object]], value: object) -> None:
    """Give a list or a menu new options, and choose one."""
    with control.hold_sync():
        control.options = tuple(options)
        control.value = value


def show(widget: Any, visible: object) -> None:
    widget.layout.display = "" if visible else "none"  # in Pyodide, None would never reach the page


class View(VBox):  # type: ignore[misc]
    """Each change of a control runs its action, and then `draw`. Whatever stops them becomes a hint."""

    def __init__(self, lang: Lang) -> None:
        super().__init__()
        self.lang, self.result = lang, HTML(_dom_classes=["ddc-result"])
        self.updated: Callable[[], None] = lambda: None
        self._labels: list[tuple[Any, dict[str, Text]]] = []
        self._busy = False

    def say(self, text: Text) -> str:
        return text.to(self.lang)

    def label(self, widget: Any, **texts: Text) -> Any:
        """Keep these attributes of a widget in the view's language."""
        self._labels.append((widget, texts))
        return widget

    def control(self, widget: Any, action: Callable[[], object] | None = None, **texts: Text) -> Any:
        if isinstance(widget, Button):
            widget.on_click(lambda __: self.update(action))
        else:
            widget.observe(lambda __: self.update(action), "value")
        return self.label(widget, **texts)

    def file_button(self, text: Text, action: Callable[[str, bytes, int], object]) -> Any:
        """`action` gets a file's name, content and size. The content is only the start of a very large file."""
        button = FileUpload(icon="")

        def chosen() -> None:
            files, button.value = button.value, ()
            for file in files:
                action(file["name"], bytes(file["content"]), file["size"])

        return self.control(button, chosen, description=text, tooltip=text)

    def update(self, action: Callable[[], object] | None = None) -> None:
        if self._busy:  # the view is setting its own controls
            return
        self._busy = True
        try:
            if action:
                action()
            for widget, texts in self._labels:
                for name, text in texts.items():
                    setattr(widget, name, text.to(self.lang))
            self.result.value = no_formulas(self.draw())
        except Error as error:
            self.result.value = hint_html(error.text.to(self.lang))
        except Exception as error:
            self.result.value = hint_html(self.say(_("internal error: {error!r}", error=error)))
        finally:
            self._busy = False
        self.updated()

    def state(self) -> dict[str, str]:
        """What a reload is to keep: `progress` in the browser's storage, and the other keys in the address."""
        return {}

    def restore(self, state: dict[str, str]) -> None:
        """Take back what `state` gave. Keys may be missing, and values may be anything."""

    def draw(self) -> str:
        """Bring the controls up to date, and give the HTML of the result."""
        raise NotImplementedError

    def still(self) -> str:
        """The view as HTML, for where no kernel runs."""
        raise NotImplementedError
