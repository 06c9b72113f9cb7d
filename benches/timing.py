"""Runs programs that time themselves.

Each takes names of rows. For each row it prints the name, the seconds of its fastest round, and a
checksum of the bits of its results.
"""
import os
import subprocess
from dataclasses import dataclass, field
from pathlib import Path

HERE = Path(__file__).resolve().parent
TARGET = Path(os.environ.get("CARGO_TARGET_DIR", HERE.parent / "target")).resolve()
BACKENDS = {"avx512": "avx512vl", "avx2": "avx2", "portable": ""}


@dataclass
class Program:
    path: Path
    rows: list[str]
    variables: dict[str, str] = field(default_factory=dict)
    seconds: dict[str, float] = field(default_factory=dict)
    checksums: dict[str, str] = field(default_factory=dict)

    def take_turn(self, *arguments: Path) -> None:
        variables = {name: value for name, value in os.environ.items() if not name.startswith("OPENBLAS_")}
        variables |= {"OPENBLAS_NUM_THREADS": "1", **self.variables}
        output = subprocess.check_output([self.path, *arguments, *self.rows], env=variables, text=True)
        for row, seconds, checksum in map(str.split, output.splitlines()):
            self.seconds[row] = min(float(seconds), self.seconds.get(row, float("inf")))
            self.checksums[row] = checksum


def cpu(key: str) -> str:
    lines = Path("/proc/cpuinfo").read_text().splitlines()
    return next((line.partition(":")[2].strip() for line in lines if line.startswith(key)), "")


def usable(choices: dict[str, str]) -> list[str]:
    return [name for name, flag in choices.items() if flag in ["", *cpu("flags").split()]]


def figure(value: float) -> str:
    return f"{value:.{2 if value < 10 else 1 if value < 100 else 0}f}"
