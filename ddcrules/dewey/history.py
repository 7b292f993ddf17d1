"""How a number of 930-990 holds its period. This is recall of the DDC."""

from ..notation import Notation, Number, begins

WITHOUT_ZERO = "940", "950", "960", "973"
"""Their periods follow the point at once. Anywhere else a period begins with a 0 after the place."""


def has_period(number: Notation) -> bool:
    return "0" in number.digits[3:] or (number.digits[:3] in WITHOUT_ZERO and len(number.digits) > 3)


def with_period(number: Number, period: Notation) -> Number | None:
    """What a number without a period becomes with this one; None if it has one, or lies in another country."""
    if has_period(number) or not has_period(period):
        return None
    if period.digits[:3] in WITHOUT_ZERO:
        return Number(period.text) if number.digits == period.digits[:3] else None
    country, zero, rest = period.digits.partition("0")
    return (
        Number.from_digits(number.digits.rstrip("0") + zero + rest) if begins(number.digits, Number(country)) else None
    )
