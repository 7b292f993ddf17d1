"""Steps that a cataloguer might take, for property tests."""

from hypothesis import strategies as st

from ddcrules import build, parse


def digits(least, most):
    return st.text("123456789", min_size=least, max_size=most)


places = st.builds("T2--{}{}".format, st.sampled_from("456789"), digits(1, 5))
subdivisions = st.sampled_from(["T1--03", "T1--05", "T1--092", "T1--09034", "T1--082"])
plain_bases = st.builds("{}.{}".format, st.sampled_from(["004", "153", "515", "621", "664", "712"]), digits(2, 4))


def _then_perhaps(*first):
    return st.builds(lambda steps, more: [*steps, *more], st.tuples(*first), st.lists(subdivisions, max_size=1))


steps = st.one_of(
    _then_perhaps(plain_bases),
    _then_perhaps(plain_bases, places),
    _then_perhaps(plain_bases, digits(1, 4).map("T5--{}".format)),
    _then_perhaps(plain_bases, st.just("T1--015"), digits(1, 3).map("519.{}".format)),
    st.tuples(plain_bases, st.just("T1--074"), places).map(list),
    _then_perhaps(plain_bases, st.just("standing-room"), places),
    _then_perhaps(st.sampled_from(["342.085", "343.04", "345.05", "346.02", "346.048", "347.05"]), places),
    _then_perhaps(digits(1, 2).map("943.08{}".format), digits(1, 4).map("T2--43{}".format)),
    _then_perhaps(st.just("914"), digits(1, 5).map("T2--4{}".format)),
    _then_perhaps(st.just("327"), places, places),
    _then_perhaps(st.just("338.47"), plain_bases),
    _then_perhaps(st.just("362.19"), st.just("616.994"), st.sampled_from(["611.22", "611.24", "611.36", "611.61"])),
)


@st.composite
def spoiled(draw):
    """A built group with a digit of one field changed, added or lost, or with a field left out."""
    lines = str(build(*draw(steps)).group()).split("\n")
    row = draw(st.integers(0, len(lines) - 1))
    at = draw(
        st.sampled_from(
            [at for at, each in enumerate(lines[row]) if each.isdigit() and at > 4 and "]" not in lines[row][at:]]
        )
    )
    slip = draw(st.sampled_from(["", "0", "3", "70", None]))
    lines[row] = "" if slip is None else lines[row][:at] + slip + lines[row][at + 1 :]
    return parse("\n".join(filter(None, lines)))[0]
