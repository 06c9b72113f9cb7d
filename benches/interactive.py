"""Times what a person waits for: the language server's answers, and plots."""
import json
import statistics
import subprocess
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import translation

LINES, TURNS = 5000, 30
PLOTS = [
    ("sin(1/x)", ["x=-1:1"]),
    ("gamma(x)*sin(x)**2 - x**x", ["x=0:5"]),
    ("x**2 + y**2 < 1 .and. y > x", ["x=-2:2", "y=-2:2"]),
    ("sin(x**2 + y**2) < cos(x*y)", ["x=-10:10", "y=-10:10"]),
    ("abs(asin(cmplx(x, y))) < 1", ["x=-2:2", "y=-2:2"]),
    ("sin(x + y) == sin(x)*cos(y) + cos(x)*sin(y)", ["x=-2:2", "y=-2:2"]),
]


class Editor:
    def __init__(self, fortival: str, folder: Path) -> None:
        self.server = subprocess.Popen([fortival, "server"], stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        self.ask("initialize", {"rootUri": folder.as_uri(), "capabilities": {}})

    def send(self, message: dict[str, Any]) -> None:
        body = json.dumps({"jsonrpc": "2.0", **message}).encode()
        self.server.stdin.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
        self.server.stdin.flush()

    def receive(self, key: str) -> Any:
        """That part of the next message which has it."""
        while True:
            length = int(self.server.stdout.readline().split()[1])
            self.server.stdout.readline()
            message = json.loads(self.server.stdout.read(length))
            if "error" in message:
                raise SystemExit(message["error"]["message"])
            if key in message:
                return message[key]

    def ask(self, method: str, params: Any) -> Any:
        self.send({"id": 1, "method": method, "params": params})
        return self.receive("result")

    def edit(self, method: str, params: Any) -> list[Any]:
        """The diagnostics that follow."""
        self.send({"method": f"textDocument/{method}", "params": params})
        return self.receive("params")["diagnostics"]

    def leave(self) -> None:
        self.ask("shutdown", None)
        self.send({"method": "exit"})
        self.server.wait()


def row(work: str, turns: int, action: Callable[[int], Any]) -> None:
    times = []
    for turn in range(turns):
        start = time.perf_counter()
        if not action(turn):
            raise SystemExit(f"no answer to {work}")
        times.append(1000 * (time.perf_counter() - start))
    print(f"| {work} | {statistics.median(times):.1f} | {max(times):.1f} |")


def server(fortival: str, folder: Path) -> None:
    folder.mkdir()
    path = folder / "edited.f90"
    translation.generate(path, LINES)
    text, document = path.read_text(), {"uri": path.as_uri()}
    line = text.splitlines().index("  v = v*w + b", LINES // 2)
    start, name = {"line": line, "character": 2}, {"textDocument": document, "position": {"line": line, "character": 8}}

    def keystroke(turn: int) -> bool:
        """Types `x = `, which leaves a fault, and takes it back."""
        end = {"line": line, "character": 2 + 4 * (turn % 2)}
        change = {"range": {"start": start, "end": end}, "text": "" if turn % 2 else "x = "}
        found = editor.edit("didChange", {"textDocument": {**document, "version": turn + 1}, "contentChanges": [change]})
        return any(problem["severity"] == 1 for problem in found) == (turn % 2 == 0)

    editor, opened = Editor(fortival, folder), {**document, "languageId": "fortran", "version": 0, "text": text}
    print(f"\n| In {len(text.splitlines()):,} lines | Median (ms) | Slowest |\n|---|---|---|")
    row("opening", 1, lambda _: editor.edit("didOpen", {"textDocument": opened}) is not None)
    row("from a keystroke to its messages", TURNS, keystroke)
    row("hover", TURNS, lambda _: editor.ask("textDocument/hover", name))
    row("go to definition", TURNS, lambda _: editor.ask("textDocument/definition", name))
    editor.leave()


def plots(fortival: str, folder: Path) -> None:
    print("\n| Plot to PNG | Over | Seconds |\n|---|---|---|")
    for expression, ranges in PLOTS:
        command = [fortival, "plot", expression, *(f"--over={one}" for one in ranges), "-o", "plot.png"]
        print(f"| `{expression}` | {', '.join(ranges)} | {translation.cost(command, folder, 3).seconds:.2f} |")
