"""A damaged record is one finding and spoils no other; a truncated file is never taken for complete."""

import gzip
import io
import random
import sys
from contextlib import suppress

import pytest
from formats.samples import FILES, MARC, PICA3, iso, one, outcome, rules, shown, without_short_cuts
from hypothesis import given
from hypothesis import strategies as st

from ddcrules import Error
from ddcrules.formats import parse, read
from ddcrules.formats.blocks import split
from ddcrules.formats.decoding import MAX_FIELDS, decode
from ddcrules.formats.syntax import MAX_RECORD
from ddcrules.formats.writing import TARGETS

FIRST, _, LAST = PICA3.split("\n\n")


@pytest.mark.parametrize(
    ("name", "old", "new", "place"),
    [
        ("plain", b"045E $e510", b"045F 510", "line 16"),
        ("plain", b"003@ $0222", b"003 $0222", "line 16"),
        ("winibw", b"045E", b"45E", "line 18"),
        ("pica3", b"0100 222\n0500 Aa", b"no field", "line 15"),
        ("pica3", b"0100 222", b"0100 222\n0100 223", "line 15"),
        ("normalized", b"045E \x1fe510\x1e", b"045E \x1fe5", "line 2"),
        ("normalized", b"045E ", b"04E ", "line 2"),
        ("normalized", b"045E \x1fe", b"003@ \x1f0", "line 2"),
        ("binary", b"045E ", b"045F", "byte"),
        ("import", b"045E ", b"045F", "byte"),
        ("picajson", b'"None"', b'"None', "line 2"),
        ("picajson-array", b'"222"', b"222", "byte"),
        ("picaxml", b"222</subfield>", b"222", "byte"),
        ("ppxml", b"045E", b"45E", "byte"),
        ("marcxml", b'tag="245"><subfield code="a">None', b'tag="245><subfield code="a">None', "byte"),
        ("marcxml", b"None", b"<a>" * 300 + b"</a>" * 300, "byte"),
        ("marc", b"None\x1e", b"None", f"byte {len(iso(MARC[0]))}"),
        ("marc", iso(MARC[1]), iso(MARC[1])[:-30], f"byte {len(iso(MARC[0]))}"),
        ("marc", iso(MARC[1])[:30], iso(MARC[1])[:29], f"byte {len(iso(MARC[0]))}"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_damaged_record_between_two_sound_ones(name, old, new, place):
    assert FILES[name].count(old) == 1
    [block] = split(io.BytesIO(FILES[name].replace(old, new)))
    first, damaged, last = decode(block, classified_only=True)
    assert shown([first, last]) == f"{FIRST}\n\n{LAST}"
    assert rules(damaged) == ["record-unreadable"]
    assert damaged.problems[0].message.en.startswith(f"record 2 ({place}")


@pytest.mark.parametrize("name", [name for name in FILES if name != "marcxml"])
def test_a_stray_byte_is_reported(name):
    data = FILES[name].replace(b"None", b"N\xffne").replace(b"Aa\n\n", b"A\xff\n\n")
    [block] = split(io.BytesIO(data))
    assert [rules(record) for record in decode(block, classified_only=True)] == [[], ["record-repaired"], []]


@pytest.mark.parametrize("junk", [b"# a comment\n", b"\0\0\0\n"])
def test_junk_at_the_end_of_a_block_does_not_end_the_file(junk):
    blocks = split(io.BytesIO(FILES["normalized"] + junk + FILES["normalized"]), size=1)
    assert [record.id for block in blocks for record in decode(block) if record.id] == ["111", "222", "33X"] * 2


@pytest.mark.parametrize("name", ["normalized", "binary", "picajson", "picajson-array", "picaxml", "marcxml", "marc"])
def test_truncation_is_noticed_at_any_byte(name):
    data = FILES[name]
    ends = {"normalized": b"\n", "binary": b"\x1d", "marc": b"\x1d", "picajson": (b"]]", b"]]\n")}.get(name, ())
    for length in range(len(data) - 1, 0, -1 if len(data) < 1000 else -7):
        if not data[:length].endswith(ends):  # these formats have no mark for the end of the file
            with suppress(Error):
                assert any(record.problems for record in parse(data[:length])), length


@pytest.mark.parametrize("name", FILES)
@pytest.mark.parametrize("isal", [True, False])
def test_truncated_gzip_gives_what_precedes_and_says_so(name, isal, monkeypatch):
    if not isal:
        monkeypatch.setitem(sys.modules, "isal", None)
    first, *_, last = parse(gzip.compress(FILES[name])[:-4])
    assert str(first) == FIRST
    assert "the gzip stream is truncated" in last.problems[0].message.en


def test_a_wrong_gzip_checksum_is_reported():
    packed = gzip.compress(FILES["normalized"] * 2000)
    *_, last = parse(packed[:-8] + bytes(4) + packed[-4:])
    assert "the gzip stream is damaged" in last.problems[0].message.en


def test_truncated_utf_16_is_reported():
    assert "truncated" in parse(PICA3.encode("utf-16")[:-1])[-1].problems[0].message.en


def test_an_error_from_the_server_is_reported():
    with pytest.raises(Error, match="the server sent an error"):
        parse("<searchRetrieveResponse><diagnostics><diagnostic/></diagnostics></searchRetrieveResponse>")


@pytest.mark.parametrize("name", ["plain", "normalized", "picajson", "marc", "marcxml"])
def test_an_oversized_record_is_passed_over(name):
    first, large, last = parse(FILES[name].replace(b"None", b"x" * (MAX_RECORD + 1_000_000)))
    assert shown([first, last]) == f"{FIRST}\n\n{LAST}"
    assert "larger than 8 MB" in large.problems[0].message.en


def test_an_endless_first_record_is_refused_without_reading_on():
    stream = io.BytesIO(b"003@ \x1f0" + b"1" * 3 * MAX_RECORD)
    with pytest.raises(Error, match="record 1: it is larger than 8 MB"):
        next(read(stream))
    assert stream.tell() < 2 * MAX_RECORD


def test_the_fields_of_a_record_are_limited():
    assert len(one("5402 510\n" * MAX_FIELDS).fields) == MAX_FIELDS
    assert rules(one("5402 510\n" * (MAX_FIELDS + 1))) == ["record-unreadable"]


def test_a_deep_envelope_is_refused():
    with pytest.raises(Error, match="nested deeper than 256"):
        parse(b"<a>" * 300 + FILES["marcxml"] + b"</a>" * 300)


def test_deep_json_is_one_damaged_record():
    *_, last = parse(FILES["picajson"] + b"[" * 100_000 + b"\n")
    assert rules(last) == ["record-unreadable"]


@pytest.mark.parametrize("definition", ['"text"', 'SYSTEM "{}"'])
def test_entities_are_refused(definition, tmp_path):
    (path := tmp_path / "other.txt").write_text("text")
    doctype = f"<!DOCTYPE collection [<!ENTITY e {definition.format(path.as_uri())}>]>"
    with pytest.raises(Error, match="entities is refused"):
        parse(doctype.encode() + FILES["marcxml"].replace(b"None", b"&e;"))


def test_an_external_dtd_is_not_loaded(tmp_path):
    (path := tmp_path / "other.dtd").write_text('<!ENTITY e "text">')
    doctype = f'<!DOCTYPE collection SYSTEM "{path.as_uri()}">'
    records = parse(doctype.encode() + FILES["marcxml"].replace(b"None", b"&e;"))
    assert (records[1].title, rules(records[1])) == ("&e", ["record-repaired"])


MARKS = [
    *(bytes([each]) for each in b"\x1d\x1e\x1f\n\r\0\x1b $<>&\"'[]{},\\/-#09a\xff\xc3"),
    b"\\ud800",
    b"<!--",
    b"003@ ",
]


def mutated(data, chance):
    for _ in range(chance.randint(1, 3)):
        at, other = chance.randrange(len(data) + 1), chance.randrange(len(data) + 1)
        new = chance.choice([b"", chance.choice(MARKS), chance.choice(MARKS), data[other : other + 30]])
        data = data[:at] + new + data[at + chance.choice([0, 1, 1, len(new), 40]) :]
    return data


def withstands(data, targets=TARGETS):
    """Reading ends in records or an `Error`, the short cuts change nothing, and all that was read can be written."""
    fast = outcome(data, targets)
    with without_short_cuts():
        assert outcome(data, targets) == fast


@pytest.mark.parametrize("name", FILES)
def test_mutated_files(name):
    chance = random.Random(name)
    for _ in range(80):
        withstands(mutated(FILES[name], chance))


@given(st.sampled_from(list(FILES.values())), st.integers(0, 200), st.binary() | st.text().map(str.encode))
def test_any_bytes_after_a_sound_start(data, length, rest):
    withstands(data[:length] + rest)
