"""The course's Jupyter server extension. It keeps notebooks whole, and sliders quick.

This stands outside predprey_course, so that a server need not import NumPy.

In the course's folders, a notebook is its .ipynb and nothing else.
Given a pair, jupytext takes the cells from the text twin, and drops those that another editor added
to the notebook. Its settings or a notebook's own metadata can ask for that, so the course's
notebooks go past it, and their twins are not listed. Other folders keep jupytext as it is.
"""

import inspect
from collections.abc import Awaitable, Callable
from pathlib import Path
from typing import Any

_FOLDERS = ("notebooks", "exercises", "solutions")
_LANDMARKS = ("00_one_species.ipynb", "01_classic.ipynb", "01_classic.py")
_HEADER = [b"# ---", b"# jupyter:"]


def _in_course(path: Path) -> bool:
    folders = (folder for folder in path.parents if folder.name in _FOLDERS)
    return any((folder / name).exists() for folder in folders for name in _LANDMARKS)


def _is_twin(path: Path) -> bool:
    """Whether this is the text of the notebook beside it, and not a student's own script."""
    if path.suffix != ".py" or not path.with_suffix(".ipynb").exists():
        return False
    try:
        with path.open("rb") as file:
            return [file.readline().rstrip() for _ in _HEADER] == _HEADER
    except OSError:
        return False


def _is_for_authors(path: Path) -> bool:
    return (path.name == "jupytext.toml" or _is_twin(path)) and _in_course(path)


def _load_jupyter_server_extension(server: Any) -> None:
    _pass_by_jupytext(server.contents_manager)
    _send_at_once(server.web_app.settings)


def _send_at_once(settings: dict[str, Any]) -> None:
    """Turn off Nagle's algorithm on each kernel's connection to the browser.

    It holds a small message back until the one before is acknowledged, which the browser's system
    puts off for 40 ms. A dragged slider would get 20 pictures a second, however quick Python is.
    """
    usual: Any = settings["kernel_websocket_connection_class"]

    class PromptConnection(usual):
        def connect(self) -> Any:
            if self.websocket_handler.ws_connection:  # or the page has gone already
                self.websocket_handler.set_nodelay(True)
            return super().connect()

    settings["kernel_websocket_connection_class"] = PromptConnection


def _pass_by_jupytext(manager: Any) -> None:
    """Extensions load in alphabetical order, so jupytext's contents manager is in place by now."""
    usual = type(manager)
    plain = next(kind for kind in usual.__mro__ if not hasattr(kind, "formats"))  # below jupytext

    def on_disk(path: str) -> Path:
        return Path(manager.root_dir, path.strip("/"))

    def kind_for(path: str) -> Any:
        file = on_disk(path)
        ours = (file.suffix == ".ipynb" or _is_twin(file)) and _in_course(file)
        return plain if ours else usual

    def without_twins(model: dict[str, Any]) -> dict[str, Any]:
        if model["type"] == "directory" and model["content"]:
            entries = model["content"]
            model["content"] = [one for one in entries if not _is_for_authors(on_disk(one["path"]))]
        return model

    def get(path: str, *arguments: Any, **options: Any) -> Any:
        return _then(kind_for(path).get(manager, path, *arguments, **options), without_twins)

    def save(model: dict[str, Any], path: str = "") -> Any:
        return kind_for(path).save(manager, model, path)

    def rename_file(old_path: str, new_path: str) -> Any:
        return kind_for(old_path).rename_file(manager, old_path, new_path)

    manager.get, manager.save, manager.rename_file = get, save, rename_file


def _then(result: Any, function: Callable[[Any], Any]) -> Any:
    """Apply a function to a result. A contents manager may be synchronous or not."""

    async def later(awaitable: Awaitable[Any]) -> Any:
        return function(await awaitable)

    return later(result) if inspect.isawaitable(result) else function(result)


def _jupyter_server_extension_points() -> list[dict[str, str]]:
    return [{"module": __name__}]
