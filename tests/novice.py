"""The wrong answers that a novice gives to an exercise of the course."""

import re

TAGS = ("5400", "5401", "5402", "5403")


def fields(text):
    """Tag and content of each line of the Einzelablage, without the edition."""
    found = re.findall(r"^([0-9]+) (?:\[.*?\])?([^[\n]+)$", text, re.MULTILINE)
    return [(tag, content) for tag, content in found if tag not in ("0200", "1131")]


def typed(answer):
    return "".join(f"{tag} {'[DDC23ger]' * (tag in ('5400', '5410'))}{content}\n" for tag, content in answer)


def digits(content):
    return re.sub(r"-?T[0-9][ABC]?--|\.", "", content)


def number(digits):
    return f"{digits[:3].ljust(3, '0')}.{digits[3:]}".rstrip(".")


def mistyped(content):
    last = "7" if content[-1] == "9" else "9"
    yield from (content[:-1], content[:-1] + last, content + "0", content + "1", content[:-2] + content[:-3:-1])
    yield from (content[:-2] + content[-2] + content[-2:], content[:-1] + "7" + content[-1], content[:-2] + content[-1])
    if table := re.fullmatch(r"-T(.+?)--(.+)", content):
        yield from (table[2], f"--{table[2]}", f"-T{table[1]}--{table[2][1:]}", f"-T{table[1]}--0{table[2]}")
        yield from (f"-T{other}--{table[2]}" for other in ("1", "2", "3", "7"))
    else:
        yield from (content.replace(".", ","), content.replace(".", ""), content[1:], content[4:], content[:3])
        yield from (number(digits(content)[:3] + "0" + digits(content)[3:]), content.replace("0", "", 1))


def wrong_answers(exercise):
    """Each as a list of fields. A few may happen to be right."""
    right = fields(exercise.solution)
    full = right[0][1]
    entries = [f"-{each.notation}" if each.notation.table else str(each.notation) for each in exercise.entries]
    yield fields(exercise.start)
    for entry in entries:
        yield [*right, ("5403" if entry[0] == "-" else "5402", entry)]
        yield [*right, ("5401", entry)]
        yield [("5400", entry.lstrip("-")), ("5401", entry)]
        yield [right[0], ("5401", entry)]
    for at, (tag, content) in enumerate(right):
        others = right[:at] + right[at + 1 :]
        yield others
        for new in (*entries, full, *mistyped(content)):
            yield [*others, (tag, new)] if new else others
            if at and digits(content) in digits(full):  # and she builds the full number to match
                rebuilt = number(digits(full).replace(digits(content), digits(new), 1))
                yield [("5400", rebuilt), *others[1:], (tag, new)] if new in entries else others
        for other in (*TAGS, "5404", "5411", "5423", tag[:3], tag[:2] + tag[3], "45" + tag[2:], tag + "1"):
            yield [*others, (other, content)]
            yield [*right, (other, content)]
        for place, (other, its) in enumerate(others):
            yield [*others[:place], *others[place + 1 :], (tag, its), (other, content)]
    for slip in exercise.slips:
        made = fields(slip.made_in(exercise.solution))
        yield made
        yield from (made[:at] + made[at + 1 :] for at in range(len(made)))
        yield from ([("5400", entry), *made[1:]] for entry in entries if entry[0] != "-")
