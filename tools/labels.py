"""Fill in the names of the ISO codes in labels.toml. Babel has them, but is not there in the browser."""

import re

from babel import Locale

from ddcrules.dewey.labels import FILE


def _named(line: re.Match[str]) -> str:
    code = line[1]
    en, de = ((each.languages if code.islower() else each.territories)[code] for each in (Locale("en"), Locale("de")))
    return f'{{ iso = "{code}", en = "{en}", de = "{de}" }}'


def with_names(text: str) -> str:
    return re.sub(r'\{ iso = "(\w+)".*\}', _named, text)


if __name__ == "__main__":
    FILE.write_text(with_names(FILE.read_text("utf-8")), "utf-8")
