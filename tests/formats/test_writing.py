"""Round trips, and what is said where they cannot be exact."""

import gzip
import json
from io import BytesIO

import pytest
from formats.samples import FILES, PICA3, REAL_MARC, REAL_PICA, converted, one, records, shown
from hypothesis import given
from hypothesis import strategies as st

from ddcrules import Error, Field, Group, Record
from ddcrules.formats import dumps, parse, read, write
from ddcrules.formats.blocks import split
from ddcrules.formats.decoding import decode

PICA_PLUS = ["plain", "normalized", "picaxml", "picajson"]
FORMS = ["pica3", *PICA_PLUS, "marc", "marcxml"]


def written(records, to):
    write(records, to, stream := BytesIO())
    return stream.getvalue()


@pytest.mark.parametrize("name", FILES)
@pytest.mark.parametrize("to", FORMS)
def test_every_format_to_every_form(name, to):
    assert shown(parse(dumps(parse(FILES[name]), to))) == PICA3


@pytest.mark.parametrize("name", ["binary", "import", "winibw", "ppxml", "picajson-array"])
@pytest.mark.parametrize("to", ["plain", "normalized", "picajson"])
def test_other_fields_pass_through_among_pica_plus(name, to):
    assert written(parse(FILES[name]), to) == FILES[to]


def test_other_fields_pass_through_between_marc_forms():
    assert written(parse(FILES["marcxml"]), "marc") == FILES["marc"]


@given(st.lists(records(), min_size=1, max_size=2))
def test_classification_survives_each_form(originals):
    for to in FORMS:
        output, losses = converted(originals, to)
        assert (shown(parse(output)), losses) == (shown(originals), []), to


ANY_FIELD = st.tuples(
    st.sampled_from(["021A", "045F", "045Z", "101@", "209A"]),
    st.sampled_from([None, "00", "03", "100"]),
    st.lists(st.tuples(st.sampled_from("afE0"), st.text("a$ƒ <&\"'\\#\t\xa0\x85\u2028ü😀")), min_size=1, max_size=3),
)


@given(st.lists(ANY_FIELD, min_size=1, max_size=4))
def test_any_values_survive_each_pica_plus_form(fields):
    expected = [[tag, occurrence, *sum(subfields, ())] for tag, occurrence, subfields in fields]
    record = one(json.dumps(expected))
    for to in PICA_PLUS:
        assert json.loads(dumps(one(dumps(record, to)), "picajson")) == expected, to


@given(st.lists(st.tuples(st.sampled_from("abefgE"), st.text("1a$ƒ []-T")), max_size=3), st.sampled_from("0135"))
def test_pica3_reports_a_field_that_would_come_back_changed(subfields, kind):
    tag, occurrence = {"0": ("045F", ""), "5": ("045Z", "")}.get(kind, ("045F", f"0{kind}"))
    record = one(json.dumps([["003@", None, "0", "1"], [tag, occurrence, *sum(subfields, ())]]), dialect="dnb")
    output, losses = converted(record, "pica3")
    assert (one(output, dialect="dnb").fields[0].subfields == tuple(subfields)) == (not losses)


@pytest.mark.parametrize("to", ["pica3", "plain", "normalized", "picaxml", "marc", "marcxml"])
def test_a_control_character_cannot_break_the_output(to):
    record = Record((Group((Field("045F", "01", (("a", "5\x1e1"),)),)),), id="1")
    output, [loss] = converted(record, to)
    assert one(output).fields[0].values("a") == ["5 1"]
    assert "control character" in loss


def test_json_lines():
    record = one("5410 [DDC22ger]333.751709$Em\n5411 333.75\n5413 -T1--09\n5414 17\n5450 [rvk]A\u2028B $ C$Ef")
    assert [json.loads(line) for line in dumps(record, "jsonl").splitlines()] == [
        {"record": "#1", "group": 2, "edition": "DDC22ger", "number": "333.751709", "base": ["333.75"], "schedule": [],
         "tables": [["T1", "09"]], "add_tables": ["17"], "provenance": {"E": "m"}},
        {"record": "#1", "group": None, "edition": None, "number": None, "base": [], "schedule": [], "tables": [],
         "field": "5450", "origin": None, "scheme": "rvk", "notations": ["A\u2028B", "C"], "provenance": {"E": "f"}},
    ]  # fmt: skip


@pytest.mark.parametrize("to", ["jsonl", "marcxml"])
def test_a_second_full_number_is_reported(to):
    assert converted(one("5400 510\n5400 520"), to)[1] == ["5400 520: the target has no place for it"]


@pytest.mark.parametrize("to", ["picaxml", "marcxml"])
def test_no_records_are_still_xml(to):
    assert parse(dumps([], to)) == []


def test_an_unknown_form_is_refused():
    with pytest.raises(Error, match="mab"):
        dumps([], "mab")


@pytest.mark.parametrize("name", REAL_PICA[1:])
def test_real_pica_plus_comes_back_exactly(shared, name):
    data = start = written(read(shared / "real" / name), "normalized")
    for to in ("plain", "picaxml", "picajson", "normalized"):
        data = written(parse(data), to)
    assert data == start


@pytest.mark.parametrize("name", ["dnb-10000.dat.gz", "dnb-900.dat"])
def test_real_normalized_pica_is_written_as_it_came(shared, name):
    data = (shared / "real" / name).read_bytes()
    data = gzip.decompress(data) if name.endswith("gz") else data
    assert written(parse(data), "normalized") == data


@pytest.mark.parametrize("name", REAL_MARC)
def test_real_marc_comes_back_exactly(shared, name):
    path = shared / "real" / name
    start = path.read_bytes() if name.endswith("mrc") else written(read(path), "marc")
    assert written(parse(written(parse(start), "marcxml")), "marc") == start


@pytest.mark.parametrize("name", REAL_PICA[:3] + REAL_MARC)
def test_real_classification_survives_the_other_families(shared, name):
    def content(record):
        tables = [(group.position, group.edition, group.number, group.bases, group.schedule, group.tables)
                  for group in record.groups]  # fmt: skip
        others = [(other.scheme, other.notations) for other in record.others]
        return record.id, record.type, record.entered, record.year, tables, others

    originals = [record for block in split(shared / "real" / name) for record in decode(block, classified_only=True)]
    for to in ("pica3", "plain", "marc"):
        assert [content(record) for record in parse(dumps(originals, to))] == [content(each) for each in originals]
