"""Collect what a cell prints and draws, within limits."""

import base64
import io
from typing import Any

from IPython.core.displayhook import DisplayHook
from IPython.core.displaypub import DisplayPublisher

MAX_TEXT, MAX_PICTURES = 20_000, 2_000_000  # characters for each cell


class _Outputs(io.TextIOBase):
    """What one cell shows, as [kind, text] pairs. Beyond the limits it is dropped."""

    def __init__(self) -> None:
        self.begin()

    def begin(self) -> None:
        self.items: list[list[str]] = []
        self.room, self.cut = {"text": MAX_TEXT, "png": MAX_PICTURES}, False

    def write(self, text: str) -> int:
        if kept := text[: self.room["text"]]:
            self.room["text"] -= len(kept)
            if self.items and self.items[-1][0] == "text":
                self.items[-1][1] += kept
            else:
                self.items.append(["text", kept])
        self.cut |= len(kept) < len(text)
        return len(text)

    def display(self, data: dict[str, Any]) -> None:
        if not (png := data.get("image/png")):
            self.write(f"{data.get('text/plain', '')}\n")
        elif len(png) > self.room["png"]:
            self.cut = True
        else:
            self.room["png"] -= len(png)
            self.items.append(
                ["png", png if isinstance(png, str) else base64.b64encode(png).decode()]
            )


OUTPUTS = _Outputs()


class Publisher(DisplayPublisher):
    def publish(self, data: dict[str, Any], *_: Any, **__: Any) -> None:
        OUTPUTS.display(data)


class Hook(DisplayHook):
    source = ""  # of the running cell. IPython would look for it in its history, which is off.

    def quiet(self) -> bool:
        return self.source.rstrip().endswith(";")

    def write_output_prompt(self) -> None:
        pass

    def write_format_data(self, format_dict: dict[str, Any], md_dict: Any = None) -> None:
        OUTPUTS.display(format_dict)
