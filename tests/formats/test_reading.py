"""Every format is told from its content, also as editors, Windows and people leave it."""

import gzip
import pickle
import subprocess
import sys
from datetime import date

import pytest
from formats.samples import FILES, PICA3, PLAIN, REAL_MARC, REAL_PICA, iso, one, rules, shown

from ddcrules import Error
from ddcrules.formats import dumps, parse, read
from ddcrules.formats.blocks import split
from ddcrules.formats.decoding import decode

BY_LINES = ["pica3", "plain", "winibw", "winibw-pica3"]
TEXTS = [name for name in FILES if name != "marc"]


def block_of(data, tmp_path, **options):
    (path := tmp_path / "records").write_bytes(data)
    return next(split(path, **options))


@pytest.mark.parametrize("name", FILES)
def test_each_format_is_detected_and_read(name, tmp_path):
    block = block_of(FILES[name], tmp_path)
    assert (block.input.format, block.input.dialect) == (name, "dnb")
    assert shown(decode(block)) == PICA3


@pytest.mark.parametrize("name", FILES)
def test_each_format_can_be_named(name):
    assert shown(parse(FILES[name], format=name.removesuffix("-array").removesuffix("-pica3"))) == PICA3


@pytest.mark.parametrize("name", FILES)
def test_gzip_in_several_members(name):
    data = FILES[name]
    assert shown(parse(gzip.compress(data[:99]) + gzip.compress(data[99:]))) == PICA3


@pytest.mark.parametrize("name", FILES)
def test_blocks_are_independent(name, tmp_path):
    (path := tmp_path / "records").write_bytes(FILES[name])
    blocks = [pickle.loads(pickle.dumps(block)) for block in split(path, size=1)]
    found = [(r.position, r.id) for block in reversed(blocks) for r in decode(block, classified_only=True)]
    assert found == [(3, "33X"), (1, "111")]


@pytest.mark.parametrize("name", FILES)
@pytest.mark.parametrize("chunk", [1, 7, 100])
def test_a_stream_may_come_in_any_portions(name, chunk, monkeypatch):
    """Joined files are read as one. Only what lies past the sample for detection comes in small portions."""
    monkeypatch.setattr("ddcrules.formats.files.CHUNK", chunk)
    monkeypatch.setattr("ddcrules.formats.files.SAMPLE", 1000)
    data = (b"\n" if name in BY_LINES else b"").join([FILES[name]] * 4)
    assert shown(parse(data)) == "\n".join([PICA3] * 4)


@pytest.mark.parametrize("name", TEXTS)
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
def test_encodings_are_detected(name, encoding):
    assert shown(parse(FILES[name].decode().encode(encoding))) == PICA3


@pytest.mark.parametrize("encoding", ["cp850", "mac-roman"])
def test_winibw_gives_its_code_page_away(encoding):
    assert shown(parse(FILES["winibw"].decode().encode(encoding))) == PICA3


def test_an_encoding_can_be_given_or_declared():
    assert shown(parse(PICA3.encode("cp850"), encoding="cp850")) == PICA3
    declared = '<?xml version="1.0" encoding="IBM850"?>' + FILES["picaxml"].decode()
    assert shown(parse(declared.encode("cp850"))) == PICA3


@pytest.mark.parametrize("name", TEXTS)
@pytest.mark.parametrize(
    "change",
    [
        lambda text: text.replace("\n", "\r\n"),
        lambda text: "\n \n" + text + "\n\n",
        lambda text: text.replace("\n", "  \n"),
    ],
    ids=["crlf", "blank-lines", "trailing-blanks"],
)
def test_line_ends_and_blank_lines(name, change):
    records = parse(change(FILES[name].decode()))
    assert shown(records).replace("  \n", "\n") == PICA3


@pytest.mark.parametrize("name", BY_LINES)
@pytest.mark.parametrize(
    "change",
    [
        lambda text: text.replace("\n", "\r"),
        lambda text: text.rstrip(),
        lambda text: "Titel für die Prüfung, 2024\n\n" + text,
        lambda text: "My records\n" + text,
        lambda text: text.replace("\n\n", "\n\n# a comment\n\n\xa0\n"),
        lambda text: "".join("    " + line for line in text.splitlines(keepends=True)),
        lambda text: text.replace("5401 ", "5401\xa0").replace("045F/01 ", "045F/01\xa0"),
        lambda text: text.replace("5401 ", "5401\t").replace("045F/01 ", "045F/01\t"),
        lambda text: text + "\x1a",
    ],
    ids=["cr", "no-last-end", "title", "close-title", "comments", "indent", "no-break-space", "tab", "dos-end"],
)
def test_text_as_people_keep_it(name, change):
    assert shown(parse(change(FILES[name].decode()).encode())) == PICA3


@pytest.mark.parametrize("typed", ["-t1--06", "T1--06", "–T1—06", "-T1-- 06", "-T1\xa0--06", "-T1--06\0"])
def test_table_numbers_as_they_are_typed(typed):
    record = one(f"5400 [DDC22ger]550.6\n5401 550\n5403 {typed}\n4000 A title that is passed over\n")
    assert str(record.groups[0].tables[0]) == "T1--06"
    assert dumps(record, "pica3").endswith(f"5403 {typed.rstrip(chr(0))}\n")


@pytest.mark.parametrize(
    ("line", "plain"),
    [
        ("5403 -T1--09-T2--43-T3C--357", "045F/03 $f09$g43$j357"),
        ("5400 [DDC23ger]510$Em$Haep$K0,5$D2020-01-02", "045F $eDDC23ger$a510$Em$Haep$K0,5$D2020-01-02"),
        ("5450 [rvk]AB 100 $ CD 200$Ef", "045Z $brvk$aAB 100$aCD 200$Ef"),
        ("5444 17", "045J/04 $a17"),
    ],
)
def test_pica3_and_pica_plus(line, plain):
    assert dumps(one(line), "plain") == plain + "\n"
    assert dumps(one(plain), "pica3") == line + "\n"


@pytest.mark.parametrize(
    "text",
    [
        "leader\x1e003@ \x1f01\x1e045F \x1fa510\x1e\n",
        "\x1e003@ \x1f01\x1e045F \x1fa510\n",
        "# comment\n'\x1d\n\x1e003@ \x1f01\n\n# comment\n\x1e045F \x1fa510\n",
        "! 003@ $01\n? 045F $a510\n",
        '{"record": [["003@", "", "0", "1"], ["045F", "00", "a", "510"]]}\n',
        '[["003@", null, "0", "1"],\n ["045F", null, "a", "510"]]',
        "Eingabe: 1234:99-99-99\n\n0100 1\n5400 510\n",
    ],
)
def test_habits_of_other_producers(text):
    assert shown(parse(text)) == "0100 1\n5400 510\n"


def test_a_patch_is_read_as_what_it_leaves_and_says_so():
    assert shown(parse("  003@ $01\n- 045F $a51\n+ 045F $a510\n")) == "0100 1\n5400 510\nrecord-repaired\n"


def test_the_winibw_header_gives_number_and_date():
    record = one(
        "SET: S1 [1] TTL: 1  PPN: 12X  SEITE1 .\n\nEingabe: BSZ:31-12-99 Änderung: x\n\nWarnung: x\n5400 510\n"
    )
    assert (record.id, record.entered, record.problems) == ("12X", date(1999, 12, 31), ())


@pytest.mark.parametrize(
    ("data", "expected"),
    [
        ("013D $9041354672$aAusstellungskatalog\n045F/03 $f074", True),
        ("1131 Ausstellungskatalog\n5403 -T1--074", True),
        (iso("085 ## $z1$s074\n655 #7 $aAusstellungskatalog"), True),
        ("021A $aAusstellungskatalog\n041A $aAusstellung\n045F/03 $f074", False),
    ],
)
def test_only_a_form_heading_makes_an_exhibition_catalogue(data, expected):
    assert one(data).exhibition is expected


def test_marc_inside_oai_pmh_with_a_prefix():
    record = one(
        """<OAI-PMH xmlns="http://www.openarchives.org/OAI/2.0/" xmlns:mx="http://www.loc.gov/MARC21/slim">
        <ListRecords><record><header status="deleted"/></record><!-- <mx:record> -->
        <record><header/><metadata><mx:record><mx:controlfield tag='001'>7</mx:controlfield>
        <!-- </mx:record> --><mx:datafield ind1=" " ind2=" " tag="084"><mx:subfield code="2">x&amp;y</mx:subfield>
        <mx:subfield code="a"><![CDATA[</mx:record>]]></mx:subfield></mx:datafield></mx:record></metadata></record>
        </ListRecords></OAI-PMH>"""
    )
    assert shown([record]) == "0100 7\n5450 [x&y]</mx:record>\n"


@pytest.mark.parametrize("text", ["<collection/>", "<searchRetrieveResponse></searchRetrieveResponse>", "[]"])
def test_a_result_without_hits_has_no_records(text):
    assert parse(text) == []


def test_iso_2709_with_a_line_end_after_each_record():
    assert shown(parse(FILES["marc"].replace(b"\x1d", b"\x1d\r\n"))) == PICA3


def test_marc_8():
    data = iso("084 ## $aA$2st?ub").replace(b"?", b"\xe8")
    assert one(data[:9] + b" " + data[10:]).others[0].scheme == "stüb"


def test_a_false_utf_8_flag_is_reported():
    record = one(iso("084 ## $aA$2st?b").replace(b"?", b"\xfc"))
    assert (record.others[0].scheme, rules(record)) == ("stüb", ["record-repaired"])


@pytest.mark.parametrize(
    ("data", "named"),
    [
        (b" \n", "empty"),
        (gzip.compress(b""), "empty"),
        (b"%PDF-1.7\n", "PDF"),
        (b"PK\x03\x04\x14\0", "spreadsheet"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1", "Excel"),
        (b"BZh91AY", "not with gzip"),
        (b"### 00123nM2.01200024      h\n001 123\n", "MAB2"),
        (b"00123nM2.01200024      h001 123\x1e\x1d", "MAB2"),
        (b"082 04 |a510\n085 ## |b510\n", "MARC as text"),
        (b'{"record": "1", "number": "510"}\n', "not PICA JSON"),
        (b"<!DOCTYPE html><html></html>", "HTML"),
        (b"<dc><title>x</title></dc>", "no MARCXML"),
        (b"id;number\n1;510\n2;620\n", "CSV"),
        (b"001.01\n005\n005.123456\n540\n", "without any field"),
        (bytes(range(256)) * 9, "binary"),
        (b"['<record><leader>\\n</leader></record>']", "as Python prints a string"),
    ],
)
def test_what_is_not_read_is_named(data, named):
    with pytest.raises(Error, match=named):
        parse(data)


@pytest.mark.parametrize(
    "option", [{"format": "mab"}, {"dialect": "hebis"}, {"encoding": "utf-9"}, {"encoding": "hex"}]
)
def test_an_unknown_option_is_named(option):
    with pytest.raises(Error, match=next(iter(option.values()))):
        parse(PLAIN.encode(), **option)


def test_reading_pica3_imports_nothing_heavy():
    script = "import sys, ddcrules.cli.inputs, ddcrules.formats as f; f.parse('5401 510'); print(*sys.modules)"
    modules = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout.split()
    assert "ddcrules.formats.pica.plain" in modules
    assert not {"lxml", "pymarc", "jinja2", "isal"} & set(modules)


@pytest.mark.parametrize(
    ("name", "count", "groups"),
    list(
        zip(
            REAL_PICA + REAL_MARC,
            [10_000, 900, 25, 373, 717, 499, 253, 11, 50],
            [723, 79, 24, None, 35, 252, 18, 5, 5],
            strict=True,
        )
    ),
)
def test_real_files(shared, name, count, groups):
    records = list(read(shared / "real" / name))
    assert len(records) == count
    assert [record.problems for record in records if record.problems] == []
    assert {record.dialect for record in records} == {"dnb" if groups else "k10plus"}
    if groups:
        assert sum(bool(group.number) for record in records for group in record.groups) == groups


def test_samples_of_each_pica_format(shared):
    paths = list((shared / "format-samples").iterdir())
    assert len(paths) >= 10
    for path in paths:
        records = list(read(path))
        assert any(record.id for record in records), path
        assert all("record-unreadable" not in rules(record) for record in records), path
