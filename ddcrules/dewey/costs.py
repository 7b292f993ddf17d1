"""What each choice of the search costs. The cheapest reading wins.

A reading that needs no assumption beats one that does, and that beats most conflicts.
"""

BUDGET = 4000
"""The most paths that one search may open. The hardest real group needs a tenth of that."""
BEAM = 16
"""The most paths that are followed from one digit."""


class Cost:
    # Readings that are right as they stand
    OVERLAP = 0.01
    """For each digit of the base that an addition gives too. It only breaks ties."""
    FILLING_ZERO = 0.03
    """For each zero that fills the base to three digits and is kept. Most instructions drop it."""
    OTHER_LENGTH = 0.35
    """Where no stored base fits: for each digit by which another is longer or shorter. Two outweigh an entry."""
    ENTRY = 0.6
    """An entry of an internal add table: the same digits are better explained by a stored component."""
    ZERO_INSIDE = 1
    """A zero between a place and the end of the base, which few classes have."""
    AGAIN = 1
    """A component that serves twice. It is rarer than an entry."""
    SECOND_BASE = 1.9
    """Beginning with the longer of two bases. Up to three entries that lead there from the shorter are better."""

    # Assumptions, which make a reading plausible
    ODD = 2
    """An extra zero, or a further standard subdivision, of which nothing is known."""
    FINER = 3
    """A place or period that is stored more finely than it is appended. It beats leaving it over."""
    LOOSE = 3.5
    """A stored component under an instruction that the table lacks. It beats leaving it over."""
    LOOSE_DIGIT = 0.01
    """For each digit that such an instruction would drop or add: the fewer, the less it is chance."""
    UNAPPENDED = 4
    """A stored component that gives no digits, as under standing room."""
    UNLISTED = 5
    """Digits of an add table that the table lacks."""
    UNLISTED_DIGIT = 0.1
    """For each of them, so that a stored component keeps its own."""

    # Conflicts
    SURE_SLIP = 2.9
    """A known instruction gives all but one of four digits or more, or three from another table. No chance does so."""
    SLIP = 4.5
    """A known instruction gives a component much like a stored one. That beats assuming an unknown add table."""
    ZEROS = 5
    """Other zeros than the class is known to take."""
    SLIP_ANYWHERE = 11
    """The same for a standard subdivision, which fits almost any digits by chance. It loses to two assumptions."""
    MISSING = 20
    """A known instruction gives a component that is not stored. It loses to all assumptions."""
    UNKNOWN = 25
    """The first digit that nothing explains. It loses to a missing component."""
    UNKNOWN_DIGIT = 2.5
    """Each further one: a run of them is one fault."""

    # Which component to name as missing
    SAME_TABLE = -1
    """One of its table is left over, and is probably meant for it."""
    NEXT_MISSING = -10
    """It follows another that is missing: who forgets one forgets the next."""
    MISSING_DIGIT = -0.01
    """For each of its digits, so that it is named whole."""
    ANYWHERE = 0.1
    """It is a standard subdivision. The class's own instruction comes first."""
    STRANGE_PLACE = 6
    """No label knows the place, so it may be none."""
    ZERO_FIRST = 2
    """A schedule number has a zero right after its point, where a standard subdivision may begin."""
    ZERO_LATER = 21
    """It has a later zero. Two missing components are likelier."""

    # Taking a table number apart
    PART = 1
    """For each part: the fewest win."""
    FIRST_PART_DIGIT = -2
    """For each digit of the first part. The longest number that has an instruction is the one that was built on."""
