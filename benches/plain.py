"""Times the linter and the wrapper on Fortran without intervals."""
import subprocess
import time
from pathlib import Path

import translation


def generate(folder: Path, lines: int) -> list[Path]:
    """One module to a file."""
    whole = folder / "whole"
    translation.generate(whole, lines)
    text = translation.real_twin(whole.read_text())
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
    print("\n| Lines | The wrapper (ms) | `env` (ms) | `gfortran -c` (ms) | Added | With `-O2` (ms) | Added |")
    print("|---|---|---|---|---|---|---|")
    for path in [least, short, module]:
        # The wrapper ends by becoming the compiler, so its own time shows best before one that does nothing.
        stand_ins = [["env", "true"], ["env", "FORTIVAL_FC=true", f"{fortival}-gfortran"], ["env", "env", "true"]]
        base, *others = fastest([[*command, "-c", path.name] for command in stand_ins], 200, folder)
        ours, env = (other - base for other in others)
        compilers = fastest([["gfortran", flag, "-c", path.name] for flag in ["-O0", "-O2"]], 10, folder)
        shares = " | ".join(f"{whole:.0f} | {ours / whole:.1%}" for whole in compilers)
        print(f"| {len(path.read_text().splitlines())} | {ours:.1f} | {env:.1f} | {shares} |")
