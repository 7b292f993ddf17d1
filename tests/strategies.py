"""Steps that a cataloguer might take, for property tests."""

from hypothesis import strategies as st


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
