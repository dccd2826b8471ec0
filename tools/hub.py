"""Run the class server on loopback in a scratch folder, for its test and its benchmark.

The shipped configuration is loaded whole. Then the ports change, each student gets an API token,
and the servers run in scratch homes under this account, so that no system account is needed.
"""

import secrets
import subprocess
import sys
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import psutil
import requests

from .lab import free_ports

ROOT = Path(__file__).resolve().parents[1]
CONFIG = ROOT / "hub" / "jupyterhub_config.py"
PROXY = ROOT / "node_modules" / ".bin" / "configurable-http-proxy"
PATIENCE = 300  # seconds
_OVERRIDES = """
load_subconfig({config!r})
c.JupyterHub.bind_url = "http://127.0.0.1:{ports[0]}"
c.JupyterHub.hub_bind_url = "http://127.0.0.1:{ports[1]}"
c.ConfigurableHTTPProxy.api_url = "http://127.0.0.1:{ports[2]}"
c.JupyterHub.api_tokens = {owners!r}
c.JupyterHub.spawner_class = "simple"
c.SimpleLocalProcessSpawner.home_dir_template = {homes!r}
c.Spawner.args = [*c.Spawner.args, "--allow-root"]
"""


@dataclass
class Hub:
    """A running hub. A student's home is `folder / name`."""

    folder: Path
    url: str
    tokens: dict[str, str]
    process: psutil.Process

    def ask(self, name: str, method: str, path: str, body: Any = None) -> requests.Response:
        """Send a request through the proxy, with this student's token."""
        with direct() as session:
            session.headers["Authorization"] = f"token {self.tokens[name]}"
            return session.request(method, self.url + path, json=body, timeout=PATIENCE)

    def start(self, name: str) -> None:
        """Start a student's server, and wait until it answers."""
        self.ask(name, "POST", f"/hub/api/users/{name}/server").raise_for_status()

        def settled() -> bool:
            return not self.ask(name, "GET", "/hub/api/user").json()["pending"]

        self.wait(settled, f"The server of {name}")
        self.ask(name, "GET", f"/user/{name}/api/status").raise_for_status()

    def processes(self, name: str) -> list[psutil.Process]:
        """A student's server and kernels."""
        family = self.process.children(recursive=True)
        return [child for child in family if child.environ().get("JUPYTERHUB_USER") == name]

    def wait(self, ready: Callable[[], bool], what: str) -> None:
        deadline = time.monotonic() + PATIENCE
        while self.process.status() != psutil.STATUS_ZOMBIE and time.monotonic() < deadline:
            if ready():
                return
            time.sleep(0.2)
        raise RuntimeError(f"{what} did not start:\n{(self.folder / 'log').read_text()[-4000:]}")


def direct() -> requests.Session:
    """A session that ignores the user's web proxy."""
    session = requests.Session()
    session.trust_env = False
    return session


@contextmanager
def jupyterhub(folder: Path, names: Sequence[str]) -> Iterator[Hub]:
    """Start a hub for these students. The same folder again is the same hub, restarted."""
    ports, tokens = free_ports(3), {name: secrets.token_hex(16) for name in names}
    owners, homes = {token: name for name, token in tokens.items()}, str(folder / "{username}")
    overrides = _OVERRIDES.format(config=str(CONFIG), ports=ports, owners=owners, homes=homes)
    (folder / "jupyterhub_config.py").write_text(overrides, encoding="utf-8")
    (folder / "students.txt").write_text("\n".join(names), encoding="utf-8")
    with (folder / "log").open("w") as log:
        command = [sys.executable, "-m", "jupyterhub"]
        server = subprocess.Popen(command, cwd=folder, stdout=log, stderr=log)
    hub = Hub(folder, f"http://127.0.0.1:{ports[0]}", tokens, psutil.Process(server.pid))
    try:
        hub.wait(lambda: "is now running" in (folder / "log").read_text(), "JupyterHub")
        yield hub
    finally:
        family = [hub.process, *hub.process.children(recursive=True)]
        server.terminate()
        with suppress(subprocess.TimeoutExpired):
            server.wait(60)
        for process in family:
            with suppress(psutil.NoSuchProcess):
                process.kill()
        server.wait()
