"""The workbench: its views as tabs, and the language switch."""

from html import escape
from os import PathLike
from pathlib import Path
from typing import Any

from ipywidgets import HTML, Dropdown, Tab, VBox

from ...corpus import Case
from ...dewey.lexicon import Lexicon
from ...scheme import Scheme
from ...text import Lang, _, locale_lang
from ..explorer import as_text
from .browsing import Browsing
from .building import Building
from .checking import Checking
from .learning import Learning
from .view import box

_STYLE = f"<style>{Path(__file__).with_name('style.css').read_text(encoding='utf-8')}</style>"
_TITLE = _("DDC workbench")
_ABOUT = _("Dewey numbers and their components, as the German National Library stores them. Unofficial.")


class Workbench(VBox):  # type: ignore[misc]
    """Check, build, browse and learn, without code. The views are `check`, `build`, `examples` and `course`.

    `view` names the one that is open at first. `progress` is a file that remembers the solved exercises.
    """

    def __init__(
        self,
        view: str = "check",
        *,
        lang: Lang | None = None,
        scheme: Scheme | None = None,
        lexicon: Lexicon | None = None,
        progress: str | PathLike[str] | None = None,
    ) -> None:
        lang = lang or locale_lang()
        self.check, self.build = Checking(lang, scheme, lexicon), Building(lang, scheme)
        self.examples = Browsing(
            lang, lambda case: self._open(self.check, case), lambda case: self._open(self.build, case)
        )
        self.course = Learning(lang, Path(progress) if progress else None)
        views = {"check": self.check, "build": self.build, "examples": self.examples, "course": self.course}
        if view not in views:
            raise ValueError(f"the view {view!r} is none of {', '.join(views)}")
        self.tabs = Tab(list(views.values()), selected_index=list(views).index(view))
        self.language = Dropdown(
            options=[("English", "en"), ("Deutsch", "de")], value=lang, description="Language / Sprache"
        )
        self.language.observe(self._translate, "value")
        self._head = HTML()
        super().__init__(
            [HTML(_STYLE), box("ddc-head", self._head, self.language), self.tabs], _dom_classes=["ddc-workbench"]
        )
        self._translate()

    def _open(self, view: Checking | Building, case: Case) -> None:
        view.take(case)
        self.tabs.selected_index = self.tabs.children.index(view)
        (self.check.fields if view is self.check else self.build.base).focus()

    def _translate(self, __: object = None) -> None:
        lang = self.language.value
        self._head.value = f'<h1>{_TITLE.to(lang)}</h1><p class="ddc-aside">{_ABOUT.to(lang)}</p>'
        self.tabs.titles = [view.title.to(lang) for view in self.tabs.children]
        for view in self.tabs.children:
            view.lang = lang
            view.update()

    def _repr_mimebundle_(self, **options: Any) -> dict[str, Any]:
        view = self.tabs.children[self.tabs.selected_index]
        tabs = " · ".join(
            f"<b>{escape(title)}</b>" if each is view else escape(title)
            for each, title in zip(self.tabs.children, self.tabs.titles, strict=True)
        )
        how = view.say(_("Run this cell in JupyterLab to work with it."))
        state = f"<p>{tabs}</p>{view.still()}"
        still = f'{_STYLE}<div class="ddc-workbench ddc-still"><p class="ddc-aside">{how}</p>{state}</div>'
        return {**super()._repr_mimebundle_(**options), "text/plain": as_text(state), "text/html": still}
