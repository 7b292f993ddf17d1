"""From a view's results to its template, which has the words."""

from .. import corpus, registry
from ..citation import cite
from ..dewey.labels import label
from ..links import fragment
from ..render import environment
from ..resources import link
from . import report
from .visit import Visit

_SHARED = {"corpus": corpus, "registry": registry, "reports": report, "cite": cite, "label": label}


def drawn(view: str, visit: Visit, **results: object) -> str:
    def section_link(clause: str) -> str:
        """The section's notebook where one is served, else its examples in the workbench."""
        if not (known := corpus.clauses().get(clause)):
            return ""
        return link(known.section.notebook, visit.lang) or fragment("examples", visit.lang, section=known.section.id)

    template = environment(visit.lang).get_template(f"workbench/{view}.html")
    return template.render(_SHARED, state=visit.state, setup=visit.setup, section_link=section_link, **results)
