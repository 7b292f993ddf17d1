"""From a view's results to its template."""

from ..render import environment
from . import report, rules, verdict
from .visit import Setup, Visit


def drawn(view: str, visit: Visit, setup: Setup, **results: object) -> str:
    """`setup` is the one under which the results came about."""
    template = environment(visit.lang).get_template(f"workbench/{view}.html")
    return template.render(state=visit.state, setup=setup, reports=report, rules=rules, verdicts=verdict, **results)
