"""What holds for the package as a whole: its data's translations, its layers and its public names."""

from pathlib import Path

import pytest

import ddcrules
from ddcrules.corpus import cases, clauses, sections
from ddcrules.dewey.rows import patterns
from ddcrules.formats import to_pymarc

ROOT = Path(ddcrules.__file__).parent


def is_untranslated(en, de):
    return bool(en.strip()) != bool(de.strip()) or (en == de and sum(word.isalpha() for word in en.split()) > 1)


def test_no_text_of_the_data_files_lacks_its_german():
    texts = [each.description for each in patterns().values()] + [each.text for each in clauses().values()]
    texts += [each.title for each in (*sections().values(), *cases().values())]
    assert [text for text in texts if is_untranslated(*text)] == []


def test_each_section_of_the_guideline_has_a_module_named_like_its_notebook():
    for section in (each for each in sections().values() if each.id.startswith("einzelablage-")):
        module = f"guideline/no{Path(section.notebook).stem}.py"
        rules = [
            rule for rule in ddcrules.RULES.values() if rule.clauses[0].startswith(f"{section.id}.") and not rule.ours
        ]
        assert (ROOT / module).exists()
        assert {Path(rule.function.__code__.co_filename).name for rule in rules} <= {Path(module).name}


@pytest.mark.parametrize("name", ddcrules.__all__)
def test_a_public_name_exists_and_is_in_the_manual(name):
    assert getattr(ddcrules, name) is not None
    assert f"`{name}" in (ROOT.parent / "docs" / "reference.md").read_text("utf-8")


def test_a_group_will_do_wherever_records_are_taken():
    group = ddcrules.Group.of("920.043", "920.0", "T2--43")
    assert [finding.record for finding in ddcrules.check([group, group])] == ["#1", "#2"]
    assert ddcrules.dumps(ddcrules.fix(group), "plain").splitlines()[1] == "045F/01 $a920"
    assert [record.groups for record in ddcrules.find("T2--4*", group)] == [(group,)]
    assert ddcrules.learn(group).skipped == 1


@pytest.mark.parametrize("subject", ["titles.mrc", to_pymarc(ddcrules.Record(id="1")), [None]])
def test_anything_else_is_told_how_to_become_a_record(subject):
    with pytest.raises(TypeError, match=r"read\(path\).*from_pymarc"):
        ddcrules.check(subject)
