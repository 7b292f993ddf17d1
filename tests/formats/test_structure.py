"""Structure decides what a file is and where its records are. A fault in a field that is not judged costs no record."""

import io
import json
import re
from html import escape

import pytest
from formats.samples import ALL_FILES, MARC, PICA3, iso, marc_record, one, rules, shown
from hypothesis import given
from hypothesis import strategies as st

from ddcrules import check, find, parse
from ddcrules.formats import dumps, to_pymarc
from ddcrules.formats.blocks import split
from ddcrules.formats.decoding import decode

TITLE = "Bär und Größe"
XML = ALL_FILES["marcxml"].decode()
RECORDS = re.findall("<record.*?</record>", XML)
DICTS = json.loads(ALL_FILES["marcjson-array"])
ARRAYS = json.loads(ALL_FILES["picajson-array"])
MRK = ALL_FILES["mrk"].decode()


def titled(name, title):
    """The sample with this in the first record's title, written as the format wants it. One number has a fault."""
    if name == "marc":
        first = marc_record(MARC[0].replace("$b550", "$b550.0"))
        first["245"]["a"] = title
        return first.as_marc() + iso(MARC[1]) + iso(MARC[2])
    text = ALL_FILES[name].decode().replace("stüb", "stub").replace("1100 2019\n", f"1100 2019\n4000 {TITLE}\n")
    text = re.sub(r'(?<![0-9])550(?=[<"\n\x1e])', "550.0", text)
    if "xml" in name:
        title, text = escape(title, quote=False), '<?xml version="1.0" encoding="UTF-8"?>' + text
    elif "json" in name:
        title = json.dumps(title, ensure_ascii=False)[1:-1]
    elif name == "mrk":
        title = title.replace("$", "{dollar}")
    elif name == "plain":
        title = title.replace("$", "$$")
    assert TITLE in text
    return text.replace(TITLE, title).encode()


def verdict(data):
    [block] = split(io.BytesIO(data))
    records = list(decode(block, classified_only=True))
    found = [(finding.record, finding.rule, finding.message) for finding in check(records)]
    return block.input.format, block.input.encoding or "utf-8", block.input.dialect, len(block.pieces), found


LURES = [
    "5400 [DDC22ger]510", "045F $eDDC22ger$a510", "045H $a510$c510", "082 04 $a510", "=LDR  00000nam", "=001  9",
    "003@ $09", "0100 9", "Leader", "SET: S1 [1] TTL: 1 PPN: 9", "Eingabe: 1:01-01-01", "picaXML", "MARC21/slim",
    '<tag id="021A">', ' tag="003@"', "<record>", "</record>", "<!--", "]]>", "mabxml", "<oai_marc>", "<html>", "-G--",
    '[["003@"', '{"leader": "', '"fields": [{"001"', "]}", '"', "\\", "{", "$", "#", "&", "🐕", "Ã¤", "\ufffd", "\t",
    "\xa0", "\ufeff", " ", "0123456789" * 3,
]  # fmt: skip
ANY_TITLE = st.lists(st.sampled_from(LURES) | st.characters(exclude_categories=["Cs", "Cc", "Zl", "Zp", "Cn"]))


@pytest.mark.parametrize("name", ALL_FILES)
def test_whatever_stands_in_a_title(name):
    expected = verdict(titled(name, "Dogs"))
    assert (expected[0], expected[3], bool(expected[4])) == (name, 3, True)

    @given(ANY_TITLE.map("".join))
    def same(title):
        assert verdict(titled(name, title)) == expected

    same()


@pytest.mark.parametrize("name", ALL_FILES)
@pytest.mark.parametrize("fault", [b"\xff", b"\0", b"\x1b", b"\n", b"\r", b"\x1d", b"\x1e", b"\x1f", b"$ ", b"<<", b"&",
                                   b'"', b"\\", b"&#x1b;", b"\\ud800"])  # fmt: skip
def test_a_fault_in_a_title_costs_nothing(name, fault):
    if fault == b"\n" and name.endswith("json"):
        pytest.skip("the line is the record")
    *expected, findings = verdict(titled(name, "Dogs"))
    *found, more = verdict(titled(name, "A" + "?" * len(fault) + "b").replace(b"?" * len(fault) + b"b", fault + b"b"))
    assert (found[0].split("-")[0], found[2:]) == (expected[0].split("-")[0], expected[2:])
    assert [each for each in more if each[1] != "record-repaired"] == findings


@pytest.mark.parametrize(
    ("name", "typed", "title"),
    [("marcxml", "A&#x1b;b", "Ab"), ("picaxml", "A & b &eacute;", "A & b é"), ("ppxml", "<<The>> end", "The end"),
     ("marcjson-array", "A\tb", "A\tb"), ("picajson", 'The "x" C:\\d', 'The "x" C:\\d')],
)  # fmt: skip
def test_a_mended_title_is_kept_and_reported(name, typed, title):
    first, *_ = parse(ALL_FILES[name].replace(TITLE.encode(), typed.encode()))
    assert (first.title, rules(first)) == (title, ["record-repaired"])


@pytest.mark.parametrize(
    ("name", "old", "new"),
    [("plain", "021A $a", "021A "), ("plain", "021A $a", "21A $a"), ("normalized", "021A ", "021A"),
     ("picajson", '"None"', "null"), ("marcjson", '"None"', "7"), ("mrk", "=245  00$a", "=245  "),
     ("marcxml", 'tag="245"', 'tag="24"'), ("picaxml", 'tag="021A"', 'tag="21A"'),
     ("marcxml", 'code="a">None', 'code="&">None'), ("picaxml", "None</subfield>", "None"),
     ("mrk", "None", "Wrapped\nline$c1990"), ("plain", "None", "Wrapped\nline$h1990")],
)  # fmt: skip
def test_a_field_that_is_not_judged_is_passed_over_and_named(name, old, new):
    records = parse(ALL_FILES[name].decode().replace(old, new))
    assert shown(records).replace("record-repaired\n", "") == PICA3
    assert "passed over" in records[1].problems[0].message.en


@pytest.mark.parametrize(
    ("name", "mark"), [("normalized", b"\n"), ("normalized", b"\x1f"), ("binary", b"\x1d"), ("marc", b"\x1d")]
)
def test_a_stray_mark_is_reported(name, mark):
    first, *_ = parse(ALL_FILES[name].replace(b"und ", b"un" + mark + b" "))
    assert f"the control character {mark.hex().upper()} stands" in first.problems[0].message.en


def test_a_field_that_is_too_long_for_its_directory_entry():
    record = one(iso(f"001 1\n082 04 $a510\n245 00 $a{'x' * 10_000}\n500 ## $aNote"))
    assert (record.id, len(record.title), rules(record)) == ("1", 10_000, ["record-repaired"])


def test_a_letter_that_straddles_the_sample(monkeypatch):
    data = "003@ $01\n021A $aä€🐕\n".encode()
    for size in range(16, len(data)):
        monkeypatch.setattr("ddcrules.formats.files.SAMPLE", size)
        assert one(data).title == "ä€🐕"


def test_a_stray_byte_does_not_garble_later_records(monkeypatch):
    monkeypatch.setattr("ddcrules.formats.files.SAMPLE", 30)
    records = parse(b"003@ $01\n021A $aB\xe4r\n\n003@ $02\n021A $aB\xc3\xa4r\n")
    assert [record.title for record in records] == ["Bär", "Bär"]


def test_a_false_declaration_is_reported():
    first, *_ = parse(('<?xml version="1.0" encoding="UTF-8"?>' + XML).encode("cp1252"))
    assert (first.title, rules(first)) == (TITLE, ["record-repaired"])


def each_in(template, joint=""):
    return joint.join(template.replace("*", record) for record in RECORDS)


SRU = "<record><recordSchema>x</recordSchema><recordData>*</recordData>{}</record>"
LOWER = f"<records>{each_in(SRU.format('').lower())}</records>"
WRAPPED = {
    "lower case": f"<searchretrieveresponse>{LOWER}</searchretrieveresponse>",
    "in HTML": f'<!--?xml version="1.0"?--><html><body>{LOWER}</body></html>',
    "own wrapper": f"<records>{each_in('<record><id>1</id><metadata><title>x</title></metadata>*</record>')}</records>",
    "wrapper in a collection": f"<collection>{each_in('<record>*</record>')}</collection>",
    "list": f"[{each_in('*', ', ')}]\n",
    "list of lists": f"[{each_in('[*]', ', ')}]",
    "extra data": each_in(SRU.format('<extraRecordData><record xmlns="urn:x"><tag>a</tag></record></extraRecordData>')),
    "empty extra data": each_in(SRU.format('<extraRecordData><r:record xmlns:r="urn:x" n="1"/></extraRecordData>')),
    "fields as extra data": each_in(SRU.format(f"<extraRecordData>{RECORDS[1]}</extraRecordData>")),
    "after a heading": f"Results: 3\n{XML}",
    "foreign neighbours": "<collection>" + each_in('*<record xmlns="urn:x"><n>1</n></record>') + "</collection>",
    "indented": re.sub(r">([^<\n]+)<", r">\n    \1\n   <", XML),
    "meta first": json.dumps({"meta": {"total": 3, "fields": [{"name": "id"}]}, "records": DICTS}),
    "meta last": json.dumps({"records": DICTS, "links": [{"next": "]}"}]}, indent=1),
    "hits": json.dumps({"hits": {"hits": [{"_id": "1", "_source": each, "sort": [1]} for each in DICTS]}}),
    "pages": "\n".join(json.dumps({"page": 1, "records": [each]}) for each in DICTS),
    "by number": json.dumps(dict(enumerate(DICTS))),
    "in a fence": f"```json\n{json.dumps(DICTS)}\n```\n",
    "own keys": json.dumps([{"_id": {"$oid": "1"}} | each for each in DICTS]),
    "pica with meta": json.dumps({"meta": {"total": 3}, "records": ARRAYS}),
    "pica in pages": "\n".join(json.dumps({"record": [each]}) for each in ARRAYS),
    "trailing blanks": MRK.replace("\n", "  \n"),
    "number before leader": re.sub("(=LDR.*\n)(=001.*\n)", r"\2\1", MRK).replace("\n\n", "\n"),
    "the same, spaced": re.sub("(=LDR.*\n)(=001.*\n)", r"\2\1", MRK).replace("\n", "\n\n"),
    "no leaders": re.sub("=LDR.*\n", "", MRK).replace("\n\n", "\n"),
    "one leader missing": re.sub("=LDR.*\n(?==001  222)", "", MRK).replace("\n\n", "\n"),
    "number last": re.sub(r"(=001.*\n)((?:=.*\n)*)", r"\2\1", MRK).replace("\n\n", "\n"),
}


@pytest.mark.parametrize("name", WRAPPED)
def test_records_are_found_by_their_shape(name):
    assert shown(parse(WRAPPED[name])) == PICA3


@pytest.mark.parametrize("indent", [None, 1])
@pytest.mark.parametrize("record", [DICTS[2], ARRAYS[2]], ids=["marc", "pica"])
def test_one_record_in_a_wrapper(record, indent):
    assert one(json.dumps({"records": [record]}, indent=indent)).id == "33X"


def test_another_dialect_of_json_is_not_taken_for_unclassified():
    field = {"tag": "082", "subfields": [{"code": "a", "value": "510"}]}
    assert rules(one(json.dumps({"leader": DICTS[0]["leader"], "fields": [field]}))) == ["record-unreadable"]


def test_a_last_comma_is_mended():
    record = one(json.dumps(DICTS[2]).replace("]", ",]"))
    assert (record.id, rules(record)) == ("33X", ["record-repaired"])


@pytest.mark.parametrize("other", [{"error": "gone"}, None, {"feilds": DICTS[1]["fields"]}])
def test_what_stands_in_the_place_of_a_record_is_reported(other):
    assert [rules(each) for each in parse(json.dumps([DICTS[0], other, DICTS[2]]))] == [[], ["record-unreadable"], []]


def test_a_wrapper_that_breaks_off_between_records():
    text = WRAPPED["meta first"]
    assert [rules(each) for each in parse(text[: text.rindex('{"leader"')])] == [[], [], ["record-unreadable"]]


def test_indents_are_not_written_again():
    assert dumps(parse(WRAPPED["indented"]), "pica3") == PICA3
    assert str(to_pymarc(parse(WRAPPED["indented"])[0]).leader) == str(marc_record(MARC[0]).leader)


@pytest.mark.parametrize(
    ("typed", "text"),
    [("Stra{es}e", "Straße"), ("Vi{circ}{dotb}et", "Việt"), ("{under}h", "h\u0332"), ("{acute}{Ostrok}", "Ǿ"),
     ("{llig}t{rlig}s", "t\ufe20s\ufe21"), ("{E8}a{C7}", "äß"), ("1&#x2013;2{U+20AC}", "1–2€"), ("&#x1F;", "&#x1F;")],
)  # fmt: skip
def test_mnemonics(typed, text):
    assert to_pymarc(one(f"=245  00$a{typed}"))["245"]["a"] == text


@pytest.mark.parametrize(("typed", "text"), [(b"1&#x2013;2", "1–2"), (b"\xe2&#x03B1;", "ά"), (b"&#x1E;", "&#x1E;")])
def test_references_in_marc_8(typed, text):
    data = iso("245 00 $a" + "x" * len(typed)).replace(b"x" * len(typed), typed)
    assert to_pymarc(one(data[:9] + b" " + data[10:]))["245"]["a"] == text


@pytest.mark.parametrize("stored", ["stüb", "stu\u0308b"])
@pytest.mark.parametrize(("query", "hits"), [("stüb", 1), ("STU\u0308B", 1), ("stü*", 1), ("stu*", 0)])
def test_find_takes_a_letter_in_either_form(stored, query, hits):
    assert len(list(find(f"kla:{query}", parse(f"5450 [{stored}]A")))) == hits


@pytest.mark.parametrize("name", [name for name in ALL_FILES if name != "import"])
def test_empty_lines_of_any_number_are_no_record(name):
    gap = b"\r\n" * 4_500_000
    records = parse(gap + ALL_FILES[name] + gap + ALL_FILES[name] + gap)
    assert shown(records) == f"{PICA3}\n{PICA3}"
    assert name in ("marc", "binary") or records[3].line - records[0].line == 4_500_000 + ALL_FILES[name].count(b"\n")
