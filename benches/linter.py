#!/usr/bin/env python3
"""Times `fortival check` and `fortitude check` on the free-form files of a folder. Prints Markdown.

usage: benches/linter.py [FOLDER]

It needs `pip install fortitude-lint`. Without a folder it generates 100,000 lines without intervals.
"""
import os
import re
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import translation

ROOT = Path(__file__).resolve().parent.parent
ROUNDS = 7


def generate(folder: Path) -> None:
    whole = folder / "whole"
    translation.generate(whole, 100_000)
    text = whole.read_text().replace("interval", "real(8)").replace("(<1.5,2.5>)", "2.5d0")
    text = re.sub(r"\.ch\.|\.is\.", "+", re.sub(r"\b(wid|mid|mag)\(", "abs(", text))
    for number, module in enumerate(text.split("end module\n")[:-1]):
        (folder / f"m{number}.f90").write_text(module + "end module\n")


def seconds(command: list[str]) -> float:
    start = time.perf_counter()
    status = subprocess.run(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL).returncode
    if status not in (0, 1):
        raise SystemExit(f"{command[0]} failed with status {status}")
    return time.perf_counter() - start


def report(folder: Path) -> None:
    paths = sorted(path for path in folder.rglob("*") if path.suffix.lower() == ".f90")
    lines = sum(path.read_bytes().count(b"\n") for path in paths)
    fortival = Path(os.environ.get("CARGO_TARGET_DIR", ROOT / "target")) / "release/fortival"
    arguments = ["check", "--output-format=concise", *map(str, paths)]
    rounds = [(seconds([str(fortival), *arguments]), seconds(["fortitude", *arguments])) for _ in range(ROUNDS)]
    ours, theirs = map(min, zip(*rounds))
    print("| Files | Lines | fortival (ms) | fortitude (ms) | Ratio |\n|---|---|---|---|---|")
    print(f"| {len(paths)} | {lines:,} | {ours * 1e3:.0f} | {theirs * 1e3:.0f} | {theirs / ours:.1f}x faster |")


def main() -> None:
    subprocess.check_call(["cargo", "build", "--quiet", "--release"], cwd=ROOT)
    with tempfile.TemporaryDirectory() as generated:
        if not sys.argv[1:]:
            generate(Path(generated))
        report(Path(sys.argv[1] if sys.argv[1:] else generated))


if __name__ == "__main__":
    main()
