"""predprey mark: serve the page on which answers are marked, and doubts are settled."""

import asyncio
import contextlib
import threading
import webbrowser
from pathlib import Path

from .gradebook import Gradebook
from .marking_page.server import Server
from .migration import open_class


def mark(name: str, folder: Path, port: int | None, no_browser: bool) -> None:
    book = Gradebook(open_class(folder), name)
    book.check_graded()
    book.results()
    server = Server(book, port)
    print(f"Mark {book.name} at {server.url}\nAll is saved as you go. Ctrl+C stops.", flush=True)
    if not no_browser:  # one that runs in the terminal would not return
        threading.Thread(target=webbrowser.open, args=[server.url], daemon=True).start()
    with contextlib.suppress(KeyboardInterrupt):
        asyncio.run(server.run())
    print(f"\nNext: predprey export {book.name} --class {folder}")
