"""A class server, on which each listed student has their own copy of the course.

Start it as root, in a private folder that holds students.txt. See docs/server.md.
"""

import os
import shlex
import sys
from pathlib import Path
from typing import Any

c = get_config()  # noqa: F821

# Who may log in: the accounts of this machine that the list names, each with its own password.
roster = Path("students.txt").resolve()
try:
    lines = roster.read_text(encoding="utf-8-sig").lower().splitlines()
except (OSError, UnicodeError) as error:
    sys.exit(f"Cannot read {roster} ({error}). Save it as UTF-8, with one account name a line.")
students = {line.partition("#")[0].strip() for line in lines} - {""}
if not students:
    sys.exit(f"{roster} names nobody. Put one account name on each line.")
if odd := [name for name in students if set(name) & set(" \t,;/")]:
    sys.exit(f"{min(odd)!r} in {roster} is no account name. Put one name alone on each line.")
c.JupyterHub.authenticator_class = "pam"
c.Authenticator.allowed_users = students
c.Authenticator.allow_existing_users = False  # or a name taken off the list could still log in


def still_listed(spawner: Any) -> None:
    """Refuse a server to someone who has left the list, but kept a cookie or a token."""
    if spawner.user.name not in students:
        raise PermissionError(f"{spawner.user.name} is not on the class list.")


c.Spawner.pre_spawn_hook = still_listed

# Passwords cross the network only under TLS. Without it, the hub answers this machine alone.
certificate, key = Path("tls.crt").absolute(), Path("tls.key").absolute()
if certificate.exists() != key.exists():
    sys.exit(f"TLS needs both {certificate} and {key}. Add the missing one, or remove the other.")
if certificate.exists():
    c.JupyterHub.ssl_cert, c.JupyterHub.ssl_key = str(certificate), str(key)
c.JupyterHub.bind_url = "https://:443" if certificate.exists() else "http://127.0.0.1:8000"
proxy = Path(__file__).resolve().parents[1] / "node_modules/.bin/configurable-http-proxy"
if not proxy.exists():
    sys.exit(f"There is no {proxy}. Run `npm ci` in the course's folder.")
c.ConfigurableHTTPProxy.command = [str(proxy)]

# This runs as the student. The copy never overwrites their work; add --no-solutions to leave those
# out. If it fails, as on a full disk, the server still starts, so that they can make room.
python = f"{shlex.quote(sys.executable)} -P"
copy = f'{python} -m predprey_course start "$HOME/predprey" --copy-only'
serve = f'exec {python} -m jupyterhub.singleuser "$@"'
c.Spawner.cmd = ["/bin/sh", "-c", f"umask 077; {copy}; {serve}", "sh"]
c.Spawner.default_url = "/lab/tree/predprey/notebooks/00_one_species.ipynb"
c.Spawner.http_timeout = 300  # seconds: a whole class logs in at once

c.Spawner.args = [
    # A kernel stops after an idle hour, and a server with no kernel after an hour without use.
    "--MappingKernelManager.cull_idle_timeout=3600",
    "--MappingKernelManager.cull_connected=True",
    "--ServerApp.shutdown_no_activity_timeout=3600",
    # A kernel's ports are open to every account on the machine, so encrypt what they carry.
    "--MappingKernelManager.transport_encryption=auto",
]
c.Spawner.environment = {
    "PATH": os.pathsep.join([str(Path(sys.executable).parent), os.environ.get("PATH", os.defpath)]),
    # The matrices are tiny. A thread for every core in every kernel would only crowd the machine.
    "OMP_NUM_THREADS": "1",
    "OPENBLAS_NUM_THREADS": "1",
    "MKL_NUM_THREADS": "1",
}
