"""What the notebooks promise under "Try it" happens. Each row is a step of the prose, with what it says."""

import re

import pytest

from ddcrules.render.plain import as_text
from ddcrules.widgets import build_explorer, check_explorer

WRONG, ASKS, CLEAN = {"wrong"}, {"asks"}, {"clean"}


def outcome(text):
    labels = set(re.findall(r"^(error|warning|question):", text, re.MULTILINE))
    return WRONG if labels & {"error", "warning"} else ASKS if labels else CLEAN


@pytest.mark.parametrize(
    ("case", "edits", "expected", "shown"),
    [
        ("54X3.dogs", {"T2--43": "T2--44"}, WRONG, "5403 -T2--43"),
        ("54X3.dogs", {"43": "44"}, CLEAN, "France"),
        ("54X3.dogs", {"5401 636.7\n": ""}, WRONG, "base-missing"),
        ("errata.lost-digits", {"--7": "--47", "--3": "--43", "--9044": "--09044"}, CLEAN, "exact"),
        ("einzelablage-1.marked-bare", {"5401 636.700943": "5401 636.7"}, WRONG, "5403 -T2--43"),
        ("einzelablage-1.marked-bare", {"5401 636.700943": "5401 636.7\n5403 -T2--43"}, CLEAN, "No findings"),
        ("einzelablage-4.any-order", {"T1--09044": "T1--09043"}, WRONG, "5403 -T1--09044"),
        ("einzelablage-4.any-order", {"5403 -T2--44\n": ""}, WRONG, "5403 -T2--44"),
        ("einzelablage-6.plain-only", {"01-06-16": "28-02-15"}, CLEAN, "No findings"),
        ("einzelablage-6.plain-only", {"01-06-16": "01-03-15"}, WRONG, "double-missing"),
        ("einzelablage-6.plain-only", {"5401 296\n": "5401 296.0711\n5401 296\n"}, CLEAN, "No findings"),
        ("einzelablage-6.plain-only", {"0200 0000:01-06-16\n": ""}, ASKS, "double-undated"),
        ("54X0.relations", {"327.47": "3274.7"}, WRONG, "number-malformed"),
        ("54X0.relations", {"DDC22ger": "23"}, WRONG, "edition-malformed"),
        ("54X1.law", {"346.44045": "346.45045"}, WRONG, "5403 -T2--45"),
        ("54X1.law", {"44": "45"}, CLEAN, "Italy"),
        ("54X1.law", {"346.44045": "346.04544"}, WRONG | ASKS, ""),
        ("54X2.plant-cells", {"5412 571.2\n": ""}, WRONG, "571.2"),
        ("54X2.plant-cells", {"583.64": "583.74"}, WRONG, "583.64"),
        ("54X3.two-places", {"-T2--44": "-T5--44"}, WRONG, "T2--44"),
        ("5450.provenance", {"2020": "2019"}, WRONG, "date-malformed"),
        ("5450.provenance", {"Aa": "Abvz"}, WRONG, "subfield-in-serial"),
    ],
)
def test_editing_the_fields(case, edits, expected, shown):
    explorer = check_explorer(case)
    for old, new in edits.items():
        assert old in explorer.fields.value
        explorer.fields.value = explorer.fields.value.replace(old, new)
    seen = as_text(explorer.result.value)
    assert outcome(seen) <= expected and shown in seen


@pytest.mark.parametrize(
    ("case", "steps", "ticks", "fields"),
    [
        ("2.models", "331.11423 T1--015118", {}, "331.11423015118 331.11423 511.8 -T1--015"),
        ("2.models", "331.11423 T1--015 519.5", {}, "331.11423015195 331.11423 519.5 -T1--015"),
        ("2.models", "510 T1--02461", {}, "510.2461 510 610 -T1--024"),
        ("3.place", None, {"script": True}, "720.944 720 -T1--09 -T2--44"),
        ("3.place", "720 T1--09", {}, "720.9 720 -T1--09"),
        ("3.place", "720 T2--44", {}, "720.944 720 -T2--44"),
        ("3.place", "327 T2--44", {"script": True}, "327.44 327 -T2--44"),
        ("3.place", "510 T2--44 T1--09034", {}, "510.94409034 510 -T2--44 -T1--09034"),
        ("5.larynx", "362.19 616.994 611.24 T1--092", {}, "362.196994240092 362.19 616.994 611.24 -T1--092"),
        ("6.seminaries", "720 T1--0711 listed T2--43", {}, "720.71143 720 720.711 -T1--0711 -T2--43"),
        ("6.seminaries", "720 T1--0711 T2--43", {}, "720.71143 720 -T1--0711 -T2--43"),
        ("6.seminaries", "016 253 T1--092 listed", {}, "016.253092 016 253 253.092 -T1--092"),
        ("7.pictures", "914 T2--435954 +00222=own", {}, "914.3595400222 914 -T2--435954"),
        ("7.therapy", "616.241 +06 615.854", {}, "616.2410654 616.241 615.854"),
        ("8.biographies", "920.03-920.09 T2--432224", {}, "920.0432224 920 -T2--432224"),
        ("8.biographies", "920 T2--432224", {}, "920.0432224 920 -T2--432224"),
        ("9.mines", None, {"standing_room": False}, "631.640943858 631.64 -T2--43858"),
        ("9.mines", "631.64 T2--43858 T1--05", {}, "631.64 631.64 -T2--43858 -T1--05"),
        ("10.present", None, {"earlier_period": True}, "636.7009430905 636.7 -T2--43 -T1--0905"),
        ("10.reprint", None, {"standing_room": True}, "540 540 -T1--09034"),
        ("11.catalogue", None, {"exhibition": "T2--43155"}, "340.54007443155 340.54 -T1--074 -T2--43155"),
        ("11.catalogue", None, {"standing_room": True}, "340.54 340.54 -T1--074 -T2--49472"),
        ("11.catalogue", None, {"exhibition": ""}, "340.54 340.54"),
        ("12.guide", "914 T2--44 944.081", {}, "914.404 914 -T2--44"),
        ("12.guide", "914 T2--44 944.081", {"reprint": True}, "914.40481 914 944.081 -T2--44"),
        ("12.guide", "914 T2--44 +06 944.081", {"reprint": True}, "914.40681 914 944.081 -T2--44"),
        ("13.village-pictures", None, {"standing_room": False}, "943.150850222 943.085 -T2--4315 -T1--0222"),
        ("13.village-pictures", "944.04 T2--4436 T1--0222", {}, "944.3604 944.04 -T2--4436 -T1--0222"),
        ("13.village-pictures", "943 T2--4315 943.085 T1--0222", {}, "943.15085 943 943.085 -T2--4315 -T1--0222"),
    ],
)
def test_changing_the_steps(case, steps, ticks, fields):
    explorer = build_explorer(f"einzelablage-{case}", switches=tuple(ticks))
    explorer.steps.value = steps or explorer.steps.value
    for name, value in ticks.items():
        getattr(explorer, name).value = value
    stored = re.findall(r"^540\d (?:\[\w+\])?(\S+)$", as_text(explorer.result.value), re.MULTILINE)
    assert stored == fields.split()


@pytest.mark.parametrize(
    ("case", "old", "new"),
    [
        ("2.animal-theme", "599.772", "636.7"),
        ("5.larynx", "616.994 611.22", "611.22 616.994"),
        ("7.pictures", "=T1--0222", ""),
        ("8.biographies", "920.0 T2--432224", "913-919 T2--44"),
    ],
)
def test_the_builder_stops_and_asks(case, old, new):
    explorer = build_explorer(f"einzelablage-{case}")
    explorer.steps.value = explorer.steps.value.replace(old, new)
    seen = as_text(explorer.result.value)
    assert "?" in seen and "5400" not in seen
