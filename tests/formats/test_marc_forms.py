"""MARC 21 beyond DNB's own files: other serialisations, other encodings, other libraries' habits."""

import json
import random
import subprocess
import sys

import pymarc
import pytest
from formats.samples import FILES, MARC, PICA3, converted, iso, marc_record, one, rules, shown
from formats.test_damage import mutated, withstands

from ddcrules import Error, check, find
from ddcrules.formats import dumps, parse, to_pymarc

DICTS = [marc_record(each).as_dict() for each in MARC]
FORMS = {
    "mrk": "\n".join(str(marc_record(each)) for each in MARC),
    "mrk without empty lines": "".join(str(marc_record(each)) for each in MARC).replace("\n", "\r\n"),
    "json in an object": json.dumps({"query": "x", "records": DICTS, "total": 3}, indent=1),
    "json in two objects": json.dumps({"collection": {"record": DICTS}}),
    "json lines": "".join(json.dumps(each) + "\n" for each in DICTS),
    "json array": json.dumps(DICTS),
    "json indented": json.dumps(DICTS, indent=2, sort_keys=True),
    "json objects": "\n".join(json.dumps(each, indent=1) for each in DICTS),
    "json objects on one line": "".join(map(json.dumps, DICTS)),
}


def xml(*fields, leader="<leader>00000nam a2200000 c 4500</leader>"):
    return f"<record>{leader}{''.join(fields)}</record>"


def components(lines):
    [group] = one(iso(lines)).groups
    return str(group).split("\n")[1:]


@pytest.mark.parametrize("name", FORMS)
def test_marcmaker_and_json_are_read_whole(name):
    records = parse(FORMS[name])
    assert shown(records) == PICA3
    assert dumps(records, "marc").encode() == FILES["marc"]


@pytest.mark.parametrize("name", FORMS)
def test_a_damaged_record_in_them_costs_no_other(name):
    old, new = ("=082  74$a510", "082 510") if name.startswith("mrk") else ('"None"', '"None')
    assert [rules(record) for record in parse(FORMS[name].replace(old, new))] == [[], ["record-unreadable"], []]


@pytest.mark.parametrize("name", ["mrk", "json lines", "json array", "json objects"])
def test_mutated_files(name):
    chance = random.Random(name)
    for _ in range(60):
        withstands(mutated(FORMS[name].encode(), chance))


def test_marcmakers_mnemonics():
    record = one(
        "=LDR  00000nam\\\\2200000\\a\\4500\n=245  \\0$a{dollar}5 f{uml}ur Caf{eacute} {lcub}x{rcub} {unknown}"
    )
    field = to_pymarc(record)["245"]
    assert (field.indicator1, field["a"]) == (" ", "$5 für Café {x} {unknown}")


@pytest.mark.parametrize(
    "text",
    [
        "Leader 00000nam a2200000 c 4500\n001 7\n005 20240101120000.0\n082 04 $a 510",
        "00000nam a2200000 c 4500\n001 7\n005 20240101120000.0\n082 04 $a 510",
        "001 7\n005 20240101120000.0\n082 04 ‡a 510",
        "001\t7\n1100 $aName\n08204|a510",
        "LDR 00000nam\n082 04 _a510\n       _222",
        "Record 1 of 3\n\n001 7\n082 04 510 ǂ2 23\n5010 $aWith another",
        "000000007 001   L 7\n000000007 08204 L $$a510",
    ],
)
def test_other_views_of_marc_are_named(text):
    with pytest.raises(Error, match=r"MARC as text|Aleph sequential"):
        parse(text)


def test_the_three_digit_tags_of_an_authority_record_are_no_marc():
    assert rules(one("005 Ts1\n083 636.7$d3\n150 Hund")) == []


UNIMARC = "001 7\n100 ## $a20140730d2014\n200 1# $aCani\n676 ## $a636.7$v22"


@pytest.mark.parametrize(
    ("data", "named"),
    [
        (iso(UNIMARC), "UNIMARC"),
        (pymarc.record_to_xml(marc_record(UNIMARC)), "UNIMARC"),
        (marc_record(UNIMARC).as_json(), "UNIMARC"),
        (xml(leader="<leader>00000nM2.01200024------h</leader>"), "MAB2"),
        ('<datei xmlns="http://www.ddb.de/professionell/mabxml/mabxml-1.xsd"><datensatz/></datei>', "MAB2"),
        ("<present><record><metadata><oai_marc><fixfield/></oai_marc></metadata></record></present>", "oai_marc"),
    ],
    ids=lambda value: value[:8] if isinstance(value, str) else "",
)
def test_marcs_relatives_are_named(data, named):
    with pytest.raises(Error, match=named):
        parse(data)


def test_unimarc_among_marc_21_is_one_unreadable_record(cli, tmp_path):
    data = iso(UNIMARC)
    (path := tmp_path / "mixed.mrc").write_bytes(FILES["marc"] + data[:20] + b"450 " + data[24:])
    assert "record 4 (byte" in (output := cli("check", str(path)).output)
    assert "this is UNIMARC" in output


def marc_8(title):
    data = iso("245 00 $a" + "x" * len(title)).replace(b"x" * len(title), title)
    return data[:9] + b" " + data[10:]


@pytest.mark.parametrize("encoding", [None, "marc-8", "MARC8"])
@pytest.mark.parametrize(
    ("data", "text"),
    [
        (b"\x88Die\x89 B\xe8aren", "\x98Die\x9c Bären"),
        (b"\x1b(NmIR\x1b(B 1", "Мир 1"),
        (b"\x1b(Qd\x1b(NV\x1b(B", "Ёж"),
        (b"\x1b)Q\xe4 \x1b)!E\xe2e", "Ё é"),
        (b"H\x1bb2\x1bsO", "H₂O"),
        (b"\x1b$1!0!\x1b(B.", "一."),
    ],
)
def test_marc_8(data, text, encoding):
    record = one(marc_8(data), encoding=encoding)
    assert (to_pymarc(record)["245"]["a"], rules(record)) == (text, [])


@pytest.mark.parametrize(
    ("data", "text"), [(b"Stra\xdfe", "Straße"), (b"Caf\xe9", "Café"), (b"\x1b(Zab", "\ufffd\ufffd")]
)
def test_what_is_no_marc_8_is_reported(data, text):
    record = one(marc_8(data))
    assert (to_pymarc(record)["245"]["a"], rules(record)) == (text, ["record-repaired"])


def test_marc_8_is_for_marc_only():
    with pytest.raises(Error, match="only MARC"):
        parse(b"5401 510", encoding="marc-8")


@pytest.mark.parametrize("tag", ["082", "245"])
def test_bytes_after_the_indicators_are_no_subfield(tag):
    data = iso("082 04 $81\\x$a510\n085 ## $81\\x$b510\n245 00 $zz$aTitle").replace(b"00\x1fzz", b"00\x1f\x1f\x1f")
    data = data.replace(*((b"04\x1f8", b"04\xc2\xa0\x1f8") if tag == "082" else (b"00\x1f\x1f\x1f", b"00\xe2\x80\x8e")))
    record = one(data)
    assert (str(record), to_pymarc(record)["245"].get_subfields("a")) == ("5400 510\n5401 510", ["Title"])
    assert f"after the indicators of {tag}" in str(record.problems)


@pytest.mark.parametrize("leader", [b"00999nam a2200049\xef\xbf\xbd 4500", b"?" * 24, b"nam"])
def test_a_damaged_leader_is_a_damaged_record(leader):
    first, *others = parse(leader + FILES["marc"][24:])
    assert first.problems
    assert [record.id for record in others] == ["222", "33X"]


@pytest.mark.parametrize("tag", ["leader", "000"])
def test_a_leader_that_is_a_control_field(tag):
    record = one(xml('<controlfield tag="001">7</controlfield>', leader=f'<controlfield tag="{tag}">0</controlfield>'))
    assert (record.id, rules(record)) == ("7", ["record-repaired"])


def test_the_element_at_fault_is_the_one_named():
    record = one(xml("<note>x</note>", '<datafield tag="245" ind1="0" ind2="0"/>'))
    assert "“<note>” is not a field" in record.problems[0].message.en


@pytest.mark.parametrize(
    ("lines", "stored"),
    [
        ("$b598$s09\n085 ## $81.2$b598.09$s44", ["5401 598", "5403 -T1--09", "5403 -T2--44"]),
        ("$b91$z2$s44", ["5401 910", "5403 -T2--44"]),
        ("$b9$s44", ["5401 900", "5403 -T2--44"]),
        ("$b598.09$s436", ["5401 598.09", "5403 -T2--436"]),
        ("$b016$s598", ["5401 016", "5402 598"]),
        ("$b616.12$s06", ["5401 616.12", "5404 06"]),
        ("$b598$z1$s0944\n085 ## $81.2$z1$b09$z2$s44", ["5401 598", "5403 -T1--09", "5403 -T2--44"]),
    ],
)
def test_steps_of_the_library_of_congress_invent_no_class(lines, stored):
    assert components(f"082 04 $81$a598.0944\n085 ## $81.1{lines}") == stored


def test_blanks_after_the_agency_and_the_edition():
    [group] = one("=082  04$81\\x $a510$qDE-101 $222/ger \n").groups
    assert group.edition == "DDC22ger"


def test_an_edition_may_have_a_date():
    record = one(iso("082 00 $81$a598.03$223/eng/20230131\n085 ## $81.1$b598$z1$s03"))
    assert record.groups[0].edition == "DDC23eng"
    assert any("20230131" in loss for loss in converted(record, "plain")[1])


@pytest.mark.parametrize(
    "steps",
    [
        "085 ## $b598$z1$s03\n085 ## $b636.7$z1$s092",
        "085 ## $b636.7$z1$s092\n085 ## $b598$z1$s03",
        "085 ## $b598\n085 ## $z1$s03\n085 ## $b636.7\n085 ## $z1$s092",
    ],
)
def test_085_needs_no_link(steps):
    record = one(iso(f"082 04 $a598.03$223\n083 0# $a636.70092$223\n{steps}"))
    assert [(str(group.bases[0]), str(group.tables[0])) for group in record.groups] == [
        ("598", "T1--03"),
        ("636.7", "T1--092"),
    ]
    assert rules(record) == []


@pytest.mark.parametrize(
    "lines", ["082 04 $a598.03$qDE-101$222/ger\n084 ## $a590", "082 04 $84\\u$a598.03$222\n500 ## $84\\u$aFrom a copy"]
)
def test_a_number_that_never_had_components_here_is_plain(lines):
    record = one(iso(lines))
    assert ([str(plain.number) for plain in record.plain], check(record)) == (["598.03"], [])


@pytest.mark.parametrize(
    ("typed", "number"),
    [("940.3/2252", "940.32252"), ("388/.0919", "388.0919"), ("025.4'31", "025.431"), ("025.4’31", "025.431"),
     ("j574", "574"), ("C848/.5407", "848.5407"), ("920.073 s", "920.073"), ("[599.9]", "599.9"), ("920", "920"),
     ("[E]", None), ("[Fic]", None), ("B", None)],
)  # fmt: skip
def test_a_plain_number_may_have_marks(typed, number):
    record = one(iso(f"082 04 $a{typed}$222"))
    assert [(plain.typed, plain.number and plain.number.text) for plain in record.plain] == [(typed, number)]
    assert check(record) == []
    assert list(find(number or "*", [record])) == [record] * bool(number)


@pytest.mark.parametrize(
    "data",
    [*(iso(f"082 04 $a{typed}") for typed in ["5x0", "51", "510.", "510,3", "914.3 22", "930-990", "T2--43", ""]),
     iso("082 04 $222"), iso("083 0# $z9$a43"), "007G $iGBV$01\n045F $a5x0",
     xml('<controlfield tag="082">x</controlfield>')],
    ids=str,
)  # fmt: skip
def test_the_form_of_a_plain_number_is_checked(data):
    assert [finding.rule for finding in check(parse(data))] == ["plain-number-malformed"]


def test_subject_groups_are_not_plain_numbers():
    assert one(iso("082 74 $a510$qDE-101$223sdnb\n083 7# $a510.1$qDE-101$223kdnb")).plain == ()


def test_the_table_and_the_span_in_083_are_kept():
    record = one(iso("083 0# $z2$a494$222\n083 0# $a940$c990$222"))
    rows = [json.loads(line)["notations"] for line in dumps(record, "jsonl").splitlines()]
    assert (rows, check(record)) == ([["T2--494"], ["940-990"]], [])
    assert [bool(list(find(query, [record]))) for query in ("T2--49*", "494", "GROUP(T2--4* AND 9*)")] == [1, 0, 0]


@pytest.mark.parametrize("more", ["", "\n085 ## $b510$z1$s3"])
def test_an_abridged_edition_is_reported_as_lost(more):
    assert "abridged" in converted(one(iso(f"082 14 $a510.3$214{more}")), "jsonl")[1][0]


@pytest.mark.parametrize(("year", "fixed"), [("XXXX", "nuuuuuuuu"), ("19XX", "s19uu    "), ("2019", "s2019    ")])
def test_an_unknown_year_in_008(year, fixed):
    assert to_pymarc(one(f"0200 0000:08-02-19\n1100 {year}\n5401 510"))["008"].data[:15] == "190208" + fixed


@pytest.mark.parametrize("to", ["marc", "marcxml"])
def test_what_is_written_is_valid(to):
    data = xml(
        '<datafield tag="245" ind1="0" ind2="0"><subfield code="a">Title</subfield></datafield>',
        '<datafield tag="009" ind1=" " ind2=" "><subfield code="a">local</subfield></datafield>',
        '<datafield tag="500" ind1=" " ind2=" "/><controlfield tag="001">7</controlfield><controlfield tag="003"/>',
        leader="",
    )
    output, losses = converted(one(data), to)
    assert [loss[:3] for loss in losses] == ["009", "500"]
    assert "None" not in output
    assert [field.tag for field in to_pymarc(one(output)).fields] == (
        ["001", "003", "245"] if to == "marcxml" else ["245", "001", "003"]
    )
    assert to == "marc" or output.index("<leader>") < output.index("<controlfield")


def test_xml_needs_only_the_standard_library():
    script = "import sys; from ddcrules import parse; print(len(parse(sys.stdin.read())), 'lxml' in sys.modules)"
    done = subprocess.run([sys.executable, "-c", script], input=FILES["ppxml"], capture_output=True, check=True)
    assert done.stdout.split() == [b"3", b"False"]


def test_a_dollar_sign_that_opens_no_subfield_is_text():
    record = to_pymarc(one("=001  1\n=020  \\\\$cUS$ 20, 30 CAN$$qpaper\n"))
    assert record["020"].subfields == [("c", "US$ 20, 30 CAN$"), ("q", "paper")]


def test_marcmaker_with_doubled_line_ends():
    assert shown(parse(FORMS["mrk"].replace("\n", "\n\n"))) == PICA3


def test_unimarc_with_the_leader_of_marc_21_is_noticed_among_others():
    records = parse(FILES["marc"] + iso("200 1# $aTitolo\n676 ## $a510"))
    assert "UNIMARC" in records[-1].problems[0].message.en


def test_a_tag_with_a_blank_is_no_tag():
    record = one(xml('<datafield tag=" 82" ind1="0" ind2="4"><subfield code="a">510</subfield></datafield>'))
    assert rules(record) == ["record-unreadable"]
