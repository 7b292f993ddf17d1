"""What the search promises to any pricing: the order of its paths, and its limit, beam and budget."""

import pytest

from ddcrules import Number
from ddcrules.dewey.path import Step, start
from ddcrules.dewey.search import BudgetError, Later, Pricing, search
from ddcrules.dewey.table import table_for


class Toll(Pricing):
    """Each offer is a name, the digits that it takes, and its price."""

    def __init__(self, *offers, **settings):
        self.offers = offers
        vars(self).update(settings)

    def onward(self, path):
        return [path.then(Step(name, took), price) for name, took, price in self.offers if path.rest.startswith(took)]


def beginning():
    return start(Number("515"), "51512", 3, table_for(None, None))


def found(pricing, *later):
    return " ".join("".join(step.kind for step in path.steps[1:]) for path in search([beginning(), *later], pricing))


OFFERS = ("a", "1", 1), ("b", "1", 2), ("c", "1", 4), ("x", "2", 1), ("W", "12", 4)
REBATE = ("a", "1", 5), ("x", "2", -4), ("W", "12", 2)


@pytest.mark.parametrize(
    ("offers", "settings", "paths"),
    [
        (OFFERS, {}, "ax bx W cx"),
        (OFFERS, {"limit": 4}, "ax bx W"),
        (OFFERS, {"limit": 3.9}, "ax bx"),
        (OFFERS, {"beam": 2}, "ax bx W"),
        (OFFERS, {"beam": 1}, "ax W"),
        (OFFERS, {"state": lambda path: path.at}, "ax W"),
        (OFFERS, {"closing": lambda path: 9 * (path.steps[1].kind == "a")}, "bx W cx ax"),
        (OFFERS, {"closing": lambda path: 2, "limit": 4}, "ax"),
        (OFFERS, {"budget": 7}, "ax bx W cx"),  # it opens seven paths after the first
        ((("a", "1", 1), ("x", "2", 0), ("W", "12", 1)), {}, "W ax"),  # of equal paths, the one that has come further
        (REBATE, {}, "W ax"),
        (REBATE, {"digit_by_digit": True}, "ax W"),
    ],
)
def test_the_paths_come_cheapest_first(offers, settings, paths):
    assert found(Toll(*offers, **settings)) == paths


def test_it_gives_up_one_path_beyond_its_budget():
    with pytest.raises(BudgetError):
        found(Toll(*OFFERS, budget=6))


def test_a_limit_that_is_lowered_on_the_way_holds_at_once():
    pricing = Toll(*OFFERS)
    paths = search([beginning()], pricing)
    pricing.limit = next(paths).cost + 1
    assert [path.cost for path in paths] == [3]


@pytest.mark.parametrize(("least", "made"), [(1, True), (2, False), (3, False)])
def test_dear_paths_are_made_only_if_they_may_pay(least, made):
    paths = iter([beginning().then(Step("L", "12"), 9)])
    next(search([beginning(), Later(least, paths)], Toll(("W", "12", 2))))
    assert (list(paths) == []) == made


def test_a_path_is_not_whole_while_the_end_of_its_base_is_missing():
    opened = beginning()._replace(resume="02", area="")
    assert list(search([opened], Toll(("W", "12", 1)))) == []
