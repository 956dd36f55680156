#!/usr/bin/env python3
"""open_pages.py PAGE...: opens each page from disk in headless Chromium.

Fails on a console error, a request that leaves the disk, a missing image or link, or a column that does not sort.
It speaks the DevTools protocol over a pipe, and so needs only the standard library.
"""

import fcntl
import json
import os
import signal
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any
from urllib.parse import unquote, urlparse

Message = dict[str, Any]

FLAGS = [
    "--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
    "--disable-component-update", "--disable-sync", "--host-resolver-rules=MAP * ~NOTFOUND", "--remote-debugging-pipe",
]

# Clicks the first numeric heading of each table twice, and checks the order after each click.
INSPECTION = """(() => {
  const faults = [...document.images].filter((image) => !image.naturalWidth).map((image) => "no image " + image.src);
  let sorted = 0;
  for (const table of document.querySelectorAll("table")) {
    const head = table.querySelector("th.number");
    for (const sign of head ? [1, -1] : []) {
      head.querySelector("button").click();
      const keys = [...table.tBodies[0].rows].map((row) => Number(row.cells[head.cellIndex].dataset.order ?? Infinity));
      if (keys.some((key, i) => i > 0 && sign * (key - keys[i - 1]) < 0)) faults.push("unsorted " + head.textContent);
      if (new Set(keys).size > 1) ++sorted;
    }
  }
  return { faults, sorted, links: [...document.links].map((link) => link.href) };
})()"""


class Browser:
    def __init__(self, profile: str) -> None:
        commands_out, commands_in = os.pipe()
        replies_out, replies_in = os.pipe()

        def move_pipes() -> None:
            """Chromium reads descriptor 3 and writes descriptor 4."""
            copies = [fcntl.fcntl(end, fcntl.F_DUPFD_CLOEXEC, 10) for end in (commands_out, replies_in)]
            for target, copy in enumerate(copies, start=3):
                os.dup2(copy, target)

        as_root = ["--no-sandbox"] if os.geteuid() == 0 else []
        self.process = subprocess.Popen(
            [os.environ.get("CHROMIUM", "chromium"), *FLAGS, *as_root, f"--user-data-dir={profile}", "about:blank"],
            preexec_fn=move_pipes, close_fds=False, stderr=subprocess.DEVNULL)
        os.close(commands_out)
        os.close(replies_in)
        self.commands, self.replies = commands_in, replies_out
        self.unread = b""
        self.events: list[Message] = []
        self.calls = 0
        self.attached: Message = {}
        target = self.call("Target.createTarget", url="about:blank")["targetId"]
        self.attached = self.call("Target.attachToTarget", targetId=target, flatten=True)
        for domain in ("Page", "Runtime", "Log", "Network"):
            self.call(f"{domain}.enable")

    def receive(self) -> Message:
        while b"\0" not in self.unread:
            more = os.read(self.replies, 1 << 16)
            if not more:
                raise RuntimeError("Chromium ended early")
            self.unread += more
        text, _, self.unread = self.unread.partition(b"\0")
        message: Message = json.loads(text)
        if "method" in message:
            self.events.append(message)
        return message

    def call(self, method: str, **params: Any) -> Message:
        self.calls += 1
        os.write(self.commands, json.dumps({"id": self.calls, "method": method, "params": params, **self.attached}).encode() + b"\0")
        while (reply := self.receive()).get("id") != self.calls:
            pass
        return reply["result"]

    def inspect(self, page: Path) -> tuple[list[str], int]:
        """The page's faults, and how many sortings were seen to work."""
        self.events.clear()
        self.call("Page.navigate", url=page.resolve().as_uri())
        while not any(event["method"] == "Page.loadEventFired" for event in self.events):
            self.receive()
        found = self.call("Runtime.evaluate", expression=INSPECTION, returnByValue=True)["result"]["value"]
        faults: list[str] = found["faults"]
        faults += [f"dead link {link}" for link in found["links"] if not Path(unquote(urlparse(link).path)).is_file()]
        for event in self.events:
            if event["method"] in ("Runtime.exceptionThrown", "Runtime.consoleAPICalled", "Log.entryAdded"):
                faults.append(f"console: {event['params']}")
            if event["method"] == "Network.requestWillBeSent":
                url = event["params"]["request"]["url"]
                faults += [] if url.startswith(("file:", "data:")) else [f"request to {url}"]
        return faults, found["sorted"]

    def close(self) -> None:
        os.close(self.commands)  # Chromium ends with its pipe
        self.process.wait()


def main(pages: list[Path]) -> int:
    signal.alarm(600)
    failed, sortings = False, 0
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as profile:
        browser = Browser(profile)
        for page in pages:
            faults, count = browser.inspect(page)
            sortings += count
            for fault in faults:
                print(f"{page}: {fault}", file=sys.stderr)
                failed = True
        browser.close()
    print(f"Chromium opened {len(pages)} pages and sorted {sortings} columns.")
    return 1 if failed or sortings == 0 else 0


if __name__ == "__main__":
    sys.exit(main([Path(name) for name in sys.argv[1:]]))
