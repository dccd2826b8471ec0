"""Messages between the grader and a process, each a line of JSON."""

import contextlib
import json
import threading
from typing import IO, Any

_MAX_MESSAGE = 8_000_000  # bytes


class Channel:
    def __init__(self, reader: IO[bytes], writer: IO[bytes]) -> None:
        self._reader, self._writer, self._turn = reader, writer, threading.Lock()

    def exchange(self, message: Any) -> Any:
        """Send a message, and wait for the other side's next."""
        with self._turn:
            self._writer.write(json.dumps(message).encode() + b"\n")
            self._writer.flush()
            return self.receive()

    def receive(self) -> Any:
        if not (line := self._reader.readline(_MAX_MESSAGE)).endswith(b"\n"):
            raise EOFError
        return json.loads(line)

    def call(self, name: str, *arguments: Any) -> Any:
        """From a process that is at work on a request: ask the grader for something."""
        return self.exchange({"call": name, "arguments": arguments})

    def close(self) -> None:
        for stream in (self._reader, self._writer):
            with contextlib.suppress(OSError):
                stream.close()
