"""Times the linter and the wrapper on Fortran without intervals."""
import re
import subprocess
import time
from pathlib import Path

import translation


def generate(folder: Path, lines: int) -> list[Path]:
    """One module to a file."""
    whole = folder / "whole"
    translation.generate(whole, lines)
    text = whole.read_text().replace("interval", "real(8)").replace("(<1.5,2.5>)", "2.5d0")
    text = re.sub(r"\.ch\.|\.is\.", "+", re.sub(r"\b(wid|mid|mag)\(", "abs(", text))
    modules = text.split("end module\n")[:-1]
    paths = [folder / f"m{number}.f90" for number in range(len(modules))]
    for path, module in zip(paths, modules):
        path.write_text(module + "end module\n")
    return paths


def fastest(commands: list[list[str]], rounds: int, folder: Path, statuses: tuple[int, ...] = (0,)) -> list[float]:
    """Milliseconds for each command. They take turns, so that a busy spell falls on all."""

    def once(command: list[str]) -> float:
        start = time.perf_counter()
        status = subprocess.run(command, cwd=folder, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL).returncode
        if status not in statuses:
            raise SystemExit(f"{command[0]} failed with status {status}")
        return (time.perf_counter() - start) * 1e3

    return [min(times) for times in zip(*([once(command) for command in commands] for _ in range(rounds)))]


def linter(fortival: str, folder: Path, sources: str | None) -> None:
    found = Path(sources).resolve().rglob("*.[fF]90") if sources else generate(folder, 100_000)
    paths = sorted(found)
    lines = sum(path.read_bytes().count(b"\n") for path in paths)
    arguments = ["check", "--output-format=concise", *map(str, paths)]
    ours, theirs = fastest([[fortival, *arguments], ["fortitude", *arguments]], 9, folder, (0, 1))
    print("\n| Files | Lines | fortival (ms) | fortitude (ms) | Ratio |\n|---|---|---|---|---|")
    print(f"| {len(paths)} | {lines:,} | {ours:.0f} | {theirs:.0f} | {theirs / ours:.1f}x faster |")


def wrapper(fortival: str, folder: Path) -> None:
    module = generate(folder, 1)[0]
    lines = module.read_text().splitlines(keepends=True)
    short, least = folder / "short.f90", folder / "least.f90"
    short.write_text("".join(lines[: lines.index("end subroutine\n") + 1]) + "end module\n")
    least.write_text("print *, 1\nend\n")
    print("\n| Lines | Flag | gfortran (ms) | The wrapper adds | `env` adds |\n|---|---|---|---|---|")
    for path, rounds in [(least, 200), (short, 100), (module, 20)]:
        for flag in ["-O0", "-O2"]:
            compilers = [["gfortran"], [f"{fortival}-gfortran"], ["env", "gfortran"]]
            alone, *others = fastest([[*compiler, flag, "-c", path.name] for compiler in compilers], rounds, folder)
            added = " | ".join(f"{other - alone:.1f} ms, {other / alone - 1:.1%}" for other in others)
            count = path.read_text().count("\n")
            print(f"| {count} | `{flag}` | {alone:.1f} | {added} |")
