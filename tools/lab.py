"""Drive a real JupyterLab in Chromium, for the browser tests and the benchmarks."""

import json
import os
import re
import secrets
import shutil
import socket
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

import nbformat
from playwright.sync_api import Browser, Page, WebSocket, sync_playwright

_SETTINGS = {
    "notebook-extension/tracker": {"windowingMode": "none"},  # keep every cell in the page
    "apputils-extension/notification": {"fetchNews": "false"},
}
_QUIET = ["--disable-gpu", "--disable-background-networking", "--disable-component-update"]
_SESSION = "window.jupyterapp?.shell.currentWidget?.sessionContext"
_TRACEBACK = re.compile(r'"ename": .*|Traceback \(most recent call last\).*')  # raised, or logged


def find_chromium() -> str | None:
    """The browser that the CHROMIUM variable names, or else one on the PATH."""
    names = [os.environ.get("CHROMIUM", ""), "chromium", "chromium-browser", "google-chrome"]
    return next(filter(None, map(shutil.which, names)), None)


@contextmanager
def chromium() -> Iterator[Browser]:
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=find_chromium(), args=_QUIET)


@dataclass
class Lab:
    """A running JupyterLab that serves `folder`, and a browser."""

    folder: Path
    url: str
    token: str
    browser: Browser
    requests: list[str] = field(default_factory=list)
    errors: list[str] = field(default_factory=list)

    def write(self, name: str, *sources: str) -> str:
        """Save a notebook of code cells, and return its file name."""
        kernel = {"name": "python3", "display_name": "Python 3", "language": "python"}
        cells = [nbformat.v4.new_code_cell(source) for source in sources]
        notebook = nbformat.v4.new_notebook(cells=cells, metadata={"kernelspec": kernel})
        nbformat.write(notebook, self.folder / f"{name}.ipynb")
        return f"{name}.ipynb"

    @contextmanager
    def open(
        self, name: str, run: bool = True, height: int = 1000, lab: bool = True, **options: Any
    ) -> Iterator[Page]:
        """Open a notebook in a fresh workspace, or in Notebook 7, and run all its cells.

        The options are those of Playwright's `new_page`.
        """
        page = self.browser.new_page(viewport={"width": 1400, "height": height}, **options)
        page.set_default_timeout(120_000)
        page.on("request", lambda request: self.requests.append(request.url))
        page.on("websocket", self._listen)
        page.on("pageerror", lambda error: self.errors.append(str(error)))
        place = f"lab/workspaces/{secrets.token_hex(4)}/tree" if lab else "notebooks"
        page.goto(f"{self.url}/{place}/{name}?token={self.token}")
        page.wait_for_function(f"{_SESSION}?.session?.kernel?.status === 'idle'")
        page.wait_for_selector("#jupyterlab-splash", state="detached")
        if not lab:  # Notebook 7 throws this as it loads, even on an empty notebook
            self.errors[:] = [error for error in self.errors if "reading 'schema'" not in error]
        if run:
            page.evaluate("window.jupyterapp.commands.execute('notebook:run-all-cells')")
        yield page
        page.evaluate(f"{_SESSION}.shutdown()")
        page.close()

    def _listen(self, connection: WebSocket) -> None:
        """Note a kernel's tracebacks. One from a widget's callback shows nowhere on the page."""

        def note(frame: bytes | str) -> None:
            text = frame if isinstance(frame, str) else frame.decode(errors="replace")
            if found := _TRACEBACK.search(text):
                self.errors.append(found[0])

        self.requests.append(connection.url)
        connection.on("framereceived", note)


@contextmanager
def jupyterlab() -> Iterator[Lab]:
    """Start JupyterLab on loopback, with a scratch folder and none of the user's settings."""
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        home, token = Path(scratch), secrets.token_hex(16)
        for name, values in _SETTINGS.items():
            path = home / "settings" / "@jupyterlab" / f"{name}.jupyterlab-settings"
            path.parent.mkdir(parents=True)
            path.write_text(json.dumps(values))
        (home / "work").mkdir()
        environment = os.environ | {
            "JUPYTER_TOKEN": token,
            "JUPYTER_PORT": str(free_ports(1)[0]),
            "JUPYTER_CONFIG_DIR": str(home / "config"),
            "JUPYTER_DATA_DIR": str(home / "data"),
            "JUPYTER_RUNTIME_DIR": str(home / "runtime"),
            "JUPYTERLAB_SETTINGS_DIR": str(home / "settings"),
            "JUPYTERLAB_WORKSPACES_DIR": str(home / "workspaces"),
        }
        command = [sys.executable, "-m", "jupyterlab", "--no-browser", "--allow-root"]
        command += ["--ip=127.0.0.1", "--LabApp.expose_app_in_browser=True"]
        command += ["--LabApp.extension_manager=readonly"]
        command += ["--JupyterNotebookApp.expose_app_in_browser=True"]
        with (home / "log").open("w") as log:
            server = subprocess.Popen(
                command, cwd=home / "work", env=environment, stdout=log, stderr=log
            )
        try:
            url = _address(home, server)
            with chromium() as browser:
                yield Lab(home / "work", url, token, browser)
        finally:
            stop(server)


def free_ports(count: int) -> list[int]:
    """Ports on loopback. Two servers that start at once would otherwise both choose 8888."""
    with ExitStack() as stack:
        held = [stack.enter_context(socket.create_server(("127.0.0.1", 0))) for _ in range(count)]
        return [one.getsockname()[1] for one in held]


def stop(server: subprocess.Popen[bytes]) -> None:
    """End a server. One that is waiting on a kernel can ignore the request to."""
    server.terminate()
    try:
        server.wait(10)
    except subprocess.TimeoutExpired:
        server.kill()
        server.wait()


def _address(home: Path, server: subprocess.Popen[bytes]) -> str:
    deadline = time.monotonic() + 300
    while server.poll() is None and time.monotonic() < deadline:
        time.sleep(0.3)
        if "is running at" in (home / "log").read_text():
            # It says so before it writes this file, and before it listens.
            with suppress(StopIteration, ValueError, OSError):
                info = next((home / "runtime").glob("jpserver-*.json"))
                url = json.loads(info.read_text())["url"].rstrip("/")
                socket.create_connection((urlsplit(url).hostname, urlsplit(url).port), 5).close()
                return url
    raise RuntimeError(f"JupyterLab did not start:\n{(home / 'log').read_text()}")
