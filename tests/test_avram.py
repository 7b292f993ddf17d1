"""The Avram schema obeys the Avram specification (0.9.6) and is published as it is generated."""

import json
import re
from pathlib import Path

from hypothesis import given
from hypothesis import strategies as st

from ddcrules import Number, TableNumber
from ddcrules.fields import TABLE_CODES
from ddcrules.formats.pica.avram import avram_schema

FIELDS = avram_schema()["fields"]


def test_the_published_file_is_current():
    published = json.loads((Path(__file__).parents[1] / "docs" / "avram.json").read_text(encoding="utf-8"))
    assert published == avram_schema(), "renew it: ddcrules rules --format avram > docs/avram.json"


def test_it_obeys_the_specification():
    assert avram_schema()["family"] == "pica"
    for key, field in FIELDS.items():
        assert re.fullmatch(r"[012][0-9]{2}[A-Z@](/(?!00)[0-9]{2})?", key)
        assert key.partition("/")[::2] == (field["tag"], field.get("occurrence", ""))
        assert set(field) <= {"tag", "occurrence", "pica3", "label", "repeatable", "subfields"}
        assert "" not in field.values()
        for code, subfield in field["subfields"].items():
            assert subfield["code"] == code and re.fullmatch("[A-Za-z0-9]", code)
            assert set(subfield) <= {"code", "label", "pica3", "repeatable", "required", "pattern"}
            assert "" not in subfield.values()


def test_it_says_what_the_field_descriptions_say():
    tags = [f"54{group}{digit}" for group in range(5) for digit in range(5)]
    assert [field["pica3"] for field in FIELDS.values()] == [*tags, "5450"]
    assert "repeatable" not in FIELDS["045F"]
    assert [code for code, each in FIELDS["045G/03"]["subfields"].items() if each.get("repeatable")] == ["f", "g"]
    other = FIELDS["045Z"]["subfields"]
    assert other["a"]["required"] and other["b"]["required"] and "pattern" not in other["a"]


@given(st.text("0019.-x", max_size=7))
def test_its_patterns_accept_exactly_the_well_formed_notations(text):
    assert bool(re.search(FIELDS["045F/01"]["subfields"]["a"]["pattern"], text)) == Number(text).well_formed
    for table, code in TABLE_CODES.items():
        pattern = FIELDS["045F/03"]["subfields"][code]["pattern"]
        assert bool(re.search(pattern, text)) == TableNumber(table, text).well_formed
