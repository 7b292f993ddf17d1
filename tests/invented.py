"""Tables of a few invented rows, for tests of the search that must not depend on what we know of a class."""

import re

from ddcrules import Group
from ddcrules.dewey.house import House
from ddcrules.dewey.rows import PARTS, row_from, rows_of

SCHEDULES = frozenset(row.id for part in PARTS.removeprefix("T") for row in rows_of(part))


def only(*rows):
    """Our rows for the tables, and for the schedules only these: "to 515.35, add T2, ground recall".

    They are named row-1, row-2 and so on.
    """
    stated = [dict(pair.split(" ", 1) for pair in row.split(", ")) for row in rows]
    usual = {"ground": "use", "kind": "place-after-base"}
    return House(tuple(row_from({"id": f"row-{n}", **usual, **keys}) for n, keys in enumerate(stated, 1)), SCHEDULES)


def group(text):
    """The number, its bases joined by `&`, and its components."""
    number, bases, *components = text.split()
    return Group.of(number, bases.split("&"), *components)


def strip(found):
    """`43:T2--43` comes from that component, `09:bridge` has that role, `44?T2--44` implies one; `~` is doubtful."""
    return " ".join(
        each.digits
        + (f"?{each.implied or ''}" if each.role == "unknown" else f":{each.component or each.role}")
        + "~" * each.doubtful
        for each in found.segments
    )


def table(text):
    """Lines of cells that `|` parts. One that begins with `|` goes on, and `#` begins a remark."""
    bare = re.sub(r"\n +\|", "|", re.sub("#.*", "", text))
    return [tuple(cell.strip() for cell in line.split("|")) for line in bare.splitlines() if line.strip()]
