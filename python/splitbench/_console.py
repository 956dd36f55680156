"""Where the harness prints when a script or a notebook calls it."""

import contextlib
import os
import sys


def write(is_error: bool, text: bytes) -> None:
    if is_error:
        sys.stdout.flush()
    stream = sys.stderr if is_error else sys.stdout
    encoding = getattr(stream, "encoding", None) or "utf-8"
    stream.write(text.decode(errors="replace").encode(encoding, errors="replace").decode(encoding))


def flush() -> None:
    for stream in (sys.stdout, sys.stderr):
        with contextlib.suppress(Exception):
            stream.flush()


def has_terminal() -> bool:
    return sys.stderr.isatty() and os.environ.get("TERM") != "dumb"
