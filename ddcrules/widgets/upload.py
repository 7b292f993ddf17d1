"""Files to check: one that is chosen in the browser, and the sample."""

from io import BytesIO
from pathlib import Path
from typing import Any

from ipywidgets import FileUpload, Layout

from .. import resources
from ..batch import audit
from ..text import _
from .controls import switch
from .explorer import Explorer
from .language import hint, language, say


class _Uploaded(BytesIO):
    name = ""


def sample_file() -> Path:
    """A PICA3 file of a few invented records, some of them faulty."""
    return resources.folder("corpus") / "samples" / "titles.pica3"


def upload_explorer() -> Explorer:
    """Upload files, and see the report of `audit`. Controls: files, info."""

    def view(files: tuple[Any, ...], info: bool) -> str:
        if not files:
            return hint(_("Choose a file: PICA3, PICA+ or MARC 21, also as XML or compressed with gzip."))
        streams = [_Uploaded(file["content"]) for file in files]
        for stream, file in zip(streams, files, strict=True):
            stream.name = file["name"]
        return audit(*streams, level="info" if info else "warning").html(language(), page=False)

    return Explorer(
        view,
        files=FileUpload(description=say(_("Choose files")), multiple=True, layout=Layout(width="14em")),
        info=switch(_("Also show questions and remarks")),
    )
