"""The corpus's TOML files, each of which states the version of its format."""

import tomllib
from pathlib import Path
from typing import Any

from ..text import Error, Text, file_error

VERSION = 1


def load(path: Path) -> dict[str, Any]:
    try:
        data = tomllib.loads(path.read_text(encoding="utf-8-sig"))
    except OSError as error:
        raise file_error(path, error) from None
    except (tomllib.TOMLDecodeError, UnicodeDecodeError) as error:
        raise Error(Text(f"{path}: not TOML in UTF-8: {error}", f"{path}: kein TOML in UTF-8: {error}")) from None
    if (version := data.pop("version", None)) != VERSION:
        raise Error(
            Text(
                f"{path}: version {version} of the corpus format is not known; this release reads version = {VERSION}",
                f"{path}: Version {version} des Korpusformats ist unbekannt; diese Ausgabe liest version = {VERSION}",
            )
        )
    return data
