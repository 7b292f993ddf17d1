"""The workbench: its views as tabs, and the language switch."""

from functools import cached_property
from html import escape
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

from ipywidgets import HTML, Dropdown, Tab, VBox

from ...corpus import Case
from ...dewey.lexicon import Lexicon
from ...scheme import Scheme
from ...text import Lang, _, locale_lang
from ..views import as_text
from .browser import Browser
from .browsing import Browsing
from .building import Building
from .checking import Checking
from .view import View, box

if TYPE_CHECKING:
    from .learning import Learning

_CSS = "".join(Path(__file__).with_name(name).read_text("utf-8") for name in ("style.css", "learning.css"))
_STYLE = f"<style>{_CSS}</style>"
_TITLE = _("DDC workbench")
_ABOUT = _("Dewey numbers and their components, as the German National Library stores them. Unofficial.")
_TABS = {"check": _("Check"), "build": _("Build"), "examples": _("Examples"), "course": _("Course")}
_WAITING = _("One moment …")
_SILENT = _(
    "No answer: the workbench is busy, or has been stopped. The result below does not belong to what you entered "
    "last. If this stays, copy your entries, start the workbench again and reload the page."
)
AnyView = TypeVar("AnyView", bound=View)


class Workbench(VBox):  # type: ignore[misc]
    """Check, build, browse and learn, without code. The views are `check`, `build`, `examples` and `course`.

    `view` names the one that is open at first. Without `lang`, the page takes the browser's language.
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
    ) -> None:
        if view not in _TABS:
            raise ValueError(f"the view {view!r} is none of {', '.join(_TABS)}")
        self._lang, self._scheme, self._lexicon = lang, scheme, lexicon
        self._file = Path(progress) if progress else None
        self._made: dict[str, View] = {}
        self._progress: dict[str, str] = {}
        """What the browser has of it, for a course that is made later."""
        self.tabs = Tab([VBox() for __ in _TABS], selected_index=list(_TABS).index(view))
        self.tabs.observe(lambda __: self._current, "selected_index")
        self.language = Dropdown(
            options=[("English", "en"), ("Deutsch", "de")],
            value=lang or locale_lang(),
            description="Language / Sprache",
        )
        self.language.observe(self._translate, "value")
        self._head, self._stale = HTML(), HTML(_dom_classes=["ddc-stale"])
        self.browser = Browser(self._restore, self._state)
        self.tabs.observe(lambda __: self.browser.tell(), "selected_index")
        super().__init__(
            [HTML(_STYLE), box("ddc-head", self._head, self.language), self._stale, self.tabs, self.browser],
            _dom_classes=["ddc-workbench"],
        )
        self._translate()
        getattr(self, view)

    # Each view is made when it is first needed, which shortens the start in the browser.
    @cached_property
    def check(self) -> Checking:
        return self._place("check", Checking(self.language.value, self._scheme, self._lexicon))

    @cached_property
    def build(self) -> Building:
        return self._place("build", Building(self.language.value, self._scheme, self._lexicon))

    @cached_property
    def examples(self) -> Browsing:
        return self._place("examples", Browsing(self.language.value, self._open))

    @cached_property
    def course(self) -> "Learning":
        from .learning import Learning

        view = Learning(self.language.value, self._file)
        if self._progress:
            view.update(lambda: view.restore(self._progress))
        return self._place("course", view)

    def _place(self, name: str, view: AnyView) -> AnyView:
        self._made[name], view.updated = view, self.browser.tell
        self.tabs.children[list(_TABS).index(name)].children = [view]
        return view

    @property
    def _name(self) -> str:
        return list(_TABS)[self.tabs.selected_index or 0]

    @property
    def _current(self) -> View:
        view: View = getattr(self, self._name)
        return view

    def _open(self, name: str, case: Case) -> None:
        getattr(self, name).take(case)
        self.tabs.selected_index = list(_TABS).index(name)
        (self.check.fields if name == "check" else self.build.base).focus()

    def _state(self) -> dict[str, str]:
        state = {"lang": self.language.value, "view": self._name, **self._current.state()}
        state.pop("progress", None)
        if "course" in self._made and not self._file:
            state["progress"] = self.course.state().get("progress", "")
        return state

    def _restore(self, state: dict[str, str]) -> None:
        """Anything may stand in an address, so what is unknown is passed over."""
        for lang in (state.get("lang"), None if self._lang else state.get("preferred")):
            if lang in ("en", "de"):
                self.language.value = lang
                break
        if (progress := state.pop("progress", "")) and not self._file:
            self._progress = {"progress": progress}
            if "course" in self._made:
                self.course.update(lambda: self.course.restore(self._progress))
        if state.get("view") in _TABS:
            self.tabs.selected_index = list(_TABS).index(state["view"])
            self._current.update(lambda: self._current.restore(state))

    def _translate(self, __: object = None) -> None:
        lang = self.language.value
        self._head.value = f'<h1>{_TITLE.to(lang)}</h1><p class="ddc-aside">{_ABOUT.to(lang)}</p>'
        self._stale.value = (
            f'<p class="ddc-waiting">{_WAITING.to(lang)}</p><p class="ddc-silent" role="alert">{_SILENT.to(lang)}</p>'
        )
        self.tabs.titles = [title.to(lang) for title in _TABS.values()]
        for view in self._made.values():
            view.lang = lang
            view.update()

    def _repr_mimebundle_(self, **options: Any) -> dict[str, Any]:
        tabs = " · ".join(
            f"<b>{escape(title)}</b>" if name == self._name else escape(title)
            for name, title in zip(_TABS, self.tabs.titles, strict=True)
        )
        how = self._current.say(_("Run this cell in JupyterLab to work with it."))
        state = f"<p>{tabs}</p>{self._current.still()}"
        still = f'{_STYLE}<div class="ddc-workbench ddc-still"><p class="ddc-aside ddc-run">{how}</p>{state}</div>'
        return {**super()._repr_mimebundle_(**options), "text/plain": as_text(state), "text/html": still}
