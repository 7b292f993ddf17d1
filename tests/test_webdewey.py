"""The WebDewey reader, on records of our own with invented captions, and on real samples where they are at hand."""

import gzip
from xml.sax.saxutils import escape

import pytest
from hypothesis import given
from hypothesis import strategies as st

from ddcrules import Error, Number, TableNumber
from ddcrules.formats.webdewey import read_scheme
from ddcrules.notation import TABLES, parse_notation
from ddcrules.scheme import AddNote, Entry

PLAIN, UNMARKED, MARKED = "aaaaaaaa", "aaaaaaba", "aaaaaabb"


def record(fixed, *lines, source="$addc$c23de"):
    """`fixed` is 008/06-13; a line is the tag, the first indicator and the subfields."""
    xml = f'<record><leader>00000nw  a2200000n  4500</leader><controlfield tag="008">000101{fixed}</controlfield>'
    for line in (f"084 0{source}", *lines):
        head, *subfields = line.split("$")
        xml += f'<datafield tag="{head[:3]}" ind1="{head[4:] or " "}" ind2=" ">'
        xml += "".join(f'<subfield code="{each[0]}">{escape(each[1:])}</subfield>' for each in subfields)
        xml += "</datafield>"
    return xml + "</record>"


def collection(*records):
    return f'<collection xmlns="http://www.loc.gov/MARC21/slim">{"".join(records)}</collection>'.encode()


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    path = tmp_path_factory.mktemp("scheme") / "export.xml"

    def read(*records, content=None, **options):
        path.write_bytes(collection(*records) if content is None else content)
        return read_scheme(path, **options)

    return read


def parts(read, heading, *steps):
    [entry] = read(record(MARKED, f"153 {heading}", *(f"765 {step}" for step in steps))).entries.values()
    return " ".join(map(str, entry.parts))


@pytest.mark.parametrize(
    ("heading", "steps", "expected"),
    [
        (
            "$a636.70943",
            ["0$b636.709$z2$s43$u636.70943", "0$b636.7$z1$a093$c099$z1$s09$u636.709"],
            "636.7 T1--09 T2--43",
        ),
        # $z belongs to the instruction's place, not to the root after it
        ("$a620.0113", ["0$b620.011$z1$a011$r003$s3$u620.0113", "0$b620$z1$s011$u620.011"], "620 T1--011 003.3"),
        ("$a299.31", ["0$b299$a299.1$c299.4$z5$r9$s31$u299.31"], "299 T5--931"),
        ("$a330.0151", ["0$b330.015$r5$s10$u330.0151", "0$b330$z1$s015$u330.015"], "330 T1--015 510"),
        ("$a016.33", ["0$b016$s33$u016.33"], "016 330"),
        ("$a004.256", ["0$b004.25$r004.1$s6$u004.256"] * 2, "004.25 004.16"),
        ("$a510.3", ["0$b510$z1$s03$u510.3"], "510 T1--03"),
        ("$a914.3", ["0$b91$z2$s43$u914.3"], "910 T2--43"),
        ("$a920.043", ["0$b920.0$z2$s43$u920.043"], "920.0 T2--43"),
        ("$a327.43044", ["0$b327.43$f0$z2$s44$u327.43044", "0$b327$z2$s43$u327.43"], "327 T2--43 T2--44"),
        ("$a032.02", ["0$b032$a031$c039$w031$c039$y1$t02$u032.02"], "032"),
        ("$z1$a0943", ["0$z1$b09$z1$a093$c099$z2$s43$z1$u0943"], "T1--09 T2--43"),
        ("$z3c$a362", ["0$z3C$b36$z3C$s2$z3C$u362"], "T3C--36 T3C--2"),
        ("$a510.3", ["0$b510$z1$s03"], "510 T1--03"),
        # the Library of Congress: first step first, the final number in every $u
        ("$a330.01154", ["0$b330$z1$s011$u330.01154", "0$b330.011$r003$s54$u330.01154"], "330 T1--011 003.54"),
        # one step that serves two numbers
        ("$a330.0151", ["0$b330.015$r5$s10$u330.0151", "0$b330$z1$s015$u330.0153$u330.0151"], "330 T1--015 510"),
        # a stray field, one about another number, and an empty $s do no harm
        ("$a510.3", ["0$b004$r004.1$s6$u004.6", "0$b510$z1$s03$u510.3", "1$b51$z2$s03$u510.3"], "510 T1--03"),
        ("$a510.3", ["0$b510.3$s$u510.3", "0$b510$z1$s03$u510.3"], "510 T1--03"),
    ],
)
def test_parts_do_not_depend_on_the_order_of_765(read, heading, steps, expected):
    assert parts(read, heading, *steps) == parts(read, heading, *reversed(steps)) == expected


@pytest.mark.parametrize(
    "steps",
    [
        [],
        ["1$b636.7$z1$s0943$u636.70943"],
        ["0$b636.4$z1$s0943$u636.70943"],
        ["0$b636.709$z2$s$u636.70943"],
        ["0$b636.709$z2$s43$u636.70943", "0$b636.7$z1$s08$u636.709"],
        ["0$b636.709$z2$s43$u636.70943", "0$b636.7$z1$s08$u636.70943"],
        ["0$b636.709$z2$s43$u636.70943", "0$b636.709$z5$s43$u636.70943"],
        ["0$b636.709$z7$s43$u636.70943"],
        ["0$z2$s43$u636.70943"],
    ],
)
def test_a_chain_that_is_missing_wrong_or_ambiguous_gives_no_parts(read, steps):
    assert parts(read, "$a636.70943", *steps) == ""


@given(st.lists(st.text("0123456789.$$$abcefrstuz", max_size=30), max_size=4))
def test_any_subfields_give_well_formed_parts_or_none(read, fields):
    lines = [f"{tag} 0$a1{text}".replace("$$", "$9").replace("$$", "$9") + "0" for text in fields for tag in (765, 761)]
    entry = read(record(MARKED, "153 $a100.1", *lines)).entries[Number("100.1")]
    assert all(part.well_formed for part in entry.parts)


def test_entries_are_the_valid_single_notations(read):
    scheme = read(
        record(PLAIN, "153 $a636.7$e636$jAlpha$c636.8$z1$x09"),
        record("aaaaaaah", "153 $a636.7$jFormer"),
        record(UNMARKED, "153 $a636.705"),
        record(MARKED, "153 $a636.703"),
        record("baaaaaaa", "153 $z2$a43$z2$e4$jBeta"),
        record("abaaaaaa", "153 $a636.7$c636.8$e636$jA span that starts at a single number"),
        record("aadaaaaa", "153 $a636.71$jInvalid"),
        record("aaeaaaaa", "153 $a636.72$jObsolete"),
        record("maaaaaaa", "153 $a636.73$jManual"),
        record("baaaaaaa", "153 $a811$c818$y2$a4", "761 $b06$d615$c616"),
        record("baaaaaaa", "153 $a636.74$y1$a04"),
        record(PLAIN, "153 $a63$e6"),
        record(PLAIN, "153 $a636.76$jDeleted").replace("00000nw", "00000dw"),
        record(PLAIN, "153 $a636.75", source="$audc"),
    )
    assert scheme.entries == {
        Number("636.7"): Entry(caption="Alpha"),
        Number("636.705"): Entry("unmarked"),
        Number("636.703"): Entry("marked"),
        TableNumber("T2", "43"): Entry(caption="Beta"),
    }
    assert (scheme.notes, scheme.edition, scheme.complete) == ((), "23", False)
    assert scheme.covers("DDC23ger") and not scheme.covers("DDC22ger")


def test_the_parent_of_a_span_is_a_single_class(read):
    headings = ["$a913$c919$e91", "$a914$c916$e913$f919", "$z1$a093$c099$z1$e09", "$a101$c102$e101$f102", "$a201$c209"]
    parents = read(*(record("abaaaaaa", f"153 {heading}") for heading in headings)).parents
    assert parents == {"913-919": Number("910"), "914-916": Number("910"), "T1--093-099": TableNumber("T1", "09")}


def test_add_notes(read):
    scheme = read(
        record(
            PLAIN,
            "153 $a571.93$g*",
            "761 $iwords$b571.93$iwords$r571$iwords$d571.1$c571.2,$iand$d571.6$iwords$e571.931$c571.932",
            "761 $iOnly words$9ess=nsf",
            "761 $9ess=eat",
            "761 $z1$b09$iwords$z2$d3$c9$z1$e0943",
            "761 $b91$z2$r4$iwords$d41$c49",
            "767 $g*$iwords$z4$d01$c08",
            "767 $g*$iwords$z1$x019$a004.019",
        )
    )
    assert scheme.notes == (
        AddNote(Number("571.93"), "", "571", "571.1", "571.2"),
        AddNote(Number("571.93"), "", "571", "571.6", "571.6"),
        AddNote(TableNumber("T1", "09"), "T2", "", "3", "9"),
        AddNote(Number("91"), "T2", "4", "41", "49"),
        AddNote(Number("571.93"), "T4", "", "01", "08"),
    )


def test_only_a_large_export_with_every_division_and_table_is_complete(read, monkeypatch):
    divisions = [record(PLAIN, f"153 $a{division:02}1") for division in range(100) if division != 4]
    tables = [record("baaaaaaa", f"153 $z{table[1:]}$a01") for table in TABLES]
    assert not read(*divisions, *tables).complete
    assert read(*tables, complete=True).complete
    monkeypatch.setattr("ddcrules.formats.webdewey.COMPLETE_SIZE", 100)
    assert read(*divisions, *tables).complete
    assert not read(*divisions[1:], *tables).complete
    assert not read(*divisions, *tables[1:]).complete
    assert not read(*divisions, *tables, complete=False).complete


GOOD = collection(record(PLAIN, "153 $a636.7"))


def test_gzip(read):
    assert list(read(content=gzip.compress(GOOD)).entries) == [Number("636.7")]


@pytest.mark.parametrize(
    "content",
    [
        b"",
        b"\0\1\2" * 100,
        b"5400 [DDC22ger]636.7",
        GOOD[:-20],
        GOOD[:-5],
        gzip.compress(GOOD)[:-6],
        collection(),
        collection(record(PLAIN, "245 $aA title")),
        collection(record(PLAIN, "153 $a636.7"), record(PLAIN, "153 $a636.8", source="$addc$c22")),
        b'<!DOCTYPE collection [<!ENTITY e "636.7">]>' + GOOD.replace(b"636.7", b"&e;"),
        b"<a>" * 5000 + GOOD + b"</a>" * 5000,
    ],
    ids=lambda content: repr(content[-12:]),
)
def test_what_is_no_sound_export_is_refused_by_name(read, content):
    with pytest.raises(Error, match=r"export\.xml"):
        read(content=content)


@pytest.mark.parametrize(
    ("name", "edition", "entries"),
    [
        ("ddc21en-003.3", "21", {"003.3": ("no", "")}),
        ("ddc21en-003.54", "21", {"003.54": ("no", "")}),
        ("ddc21en-6--98", "21", {"T6--98": ("no", "")}),
        ("ddc23de-001", "23", {"001": ("no", "")}),
        ("ddc23no-002.0216", "23", {}),  # marked "do not use"
        ("ddc23no-1--093-099", "23", {}),
        ("ddc23no-539.60113", "23", {"539.60113": ("marked", "539.6 T1--011 003.3")}),
    ],
)
def test_real_entries(shared, name, edition, entries):
    scheme = read_scheme(shared / "scheme-samples" / f"{name}.xml")
    found = {str(key): (entry.built, " ".join(map(str, entry.parts))) for key, entry in scheme.entries.items()}
    assert (found, scheme.edition, scheme.complete) == (entries, edition, False)


def test_real_notes_and_spans(shared):
    places = read_scheme(shared / "scheme-samples" / "ddc23no-1--093-099.xml")
    assert places.parents == {"T1--093-099": parse_notation("T1--09")}
    assert places.notes == (AddNote(parse_notation("T1--09"), "T2", "", "3", "9"),)
    systems = read_scheme(shared / "scheme-samples" / "ddc21en-003.3.xml")
    assert systems.notes == (AddNote(Number("003.3"), "", "00", "004", "006"),)
