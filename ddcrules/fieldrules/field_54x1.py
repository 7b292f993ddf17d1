"""Field 54X1: the base is the first part of the full number."""

from ..dewey.explanation import Explanation
from ..notation import begins
from ..registry import Fault, Faults, rule
from ..text import _


@rule("warning", "54X1.first", universal=True)
def base_mismatch(reading: Explanation) -> Faults:
    """Base does not fit

    The full number is built on its base.
    """
    if base := reading.wrong_base:
        message = _("{number} cannot be built on {base}", number=reading.number, base=base)
        if begins(reading.number.digits, base):
            message = _("{number} is not built on {base} with what is stored", number=reading.number, base=base)
        yield Fault(base, message, explanation=reading)
