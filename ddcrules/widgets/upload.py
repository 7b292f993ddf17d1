"""Check a file that is chosen in the browser."""

from io import BytesIO
from typing import Any

from ipywidgets import Checkbox, FileUpload, Layout

from ..batch import audit
from .explorer import Explorer
from .views import hint_html


class _Uploaded(BytesIO):
    name = ""


def upload_explorer() -> Explorer:
    """Upload files, and see the report of `audit`. Controls: files, info."""

    def view(files: tuple[Any, ...], info: bool) -> str:
        if not files:
            return hint_html("Choose a file: PICA3, PICA+ or MARC 21, also as XML or compressed with gzip.")
        streams = [_Uploaded(file["content"]) for file in files]
        for stream, file in zip(streams, files, strict=True):
            stream.name = file["name"]
        return audit(*streams, level="info" if info else "warning").html(page=False)

    return Explorer(
        view,
        files=FileUpload(description="Choose files", multiple=True, layout=Layout(width="14em")),
        info=Checkbox(False, description="Also show what is only for information", indent=False),
    )
