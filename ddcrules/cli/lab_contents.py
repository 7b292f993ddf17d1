"""How `ddcrules lab` hands notebooks to JupyterLab."""

from typing import Any

from jupyter_server.services.contents.largefilemanager import AsyncLargeFileManager


class Contents(AsyncLargeFileManager):
    """A saved widget died with its kernel, and would show as an error. Without its id, its last state shows instead."""

    async def get(self, *arguments: Any, **options: Any) -> Any:
        model = await super().get(*arguments, **options)  # type: ignore[no-untyped-call]
        if model["type"] == "notebook" and model["content"]:
            for cell in model["content"]["cells"]:
                for output in cell.get("outputs", ()):
                    if "text/html" in output.get("data", ()):
                        output["data"].pop("application/vnd.jupyter.widget-view+json", None)
        return model
