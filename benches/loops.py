#!/usr/bin/env python3
"""Times ordinary loops of INTERVAL Fortran beside their Boost.Interval twins. Prints Markdown.

usage: benches/loops.py [LOOP...]

Run by itself, it uses the fortival-gfortran on PATH, and only $FORTIVAL_BACKEND if that is set.
"""
import os
import subprocess
import sys
import tempfile
from pathlib import Path
from statistics import geometric_mean

sys.dont_write_bytecode = True
from timing import BACKENDS, HERE, TARGET, Program, figure, usable  # noqa: E402

FOLDER = HERE / "loops"
WORK = [FOLDER / name for name in ["algebra.f90", "lu.f", "functions.f90", "physics.f90"]]
TURNS = 3
LOOPS = {
    "kowalik": "a sum of rational terms in a function",
    "van_der_pol": "Taylor recurrences",
    "gauss_seidel": "Gauss-Seidel sweeps, assumed shape",
    "forces": "n-body forces, in a derived type",
    "tridiagonal": "a tridiagonal solve",
    "lu": "LU factorisation, FORTRAN 77",
    "cholesky": "Cholesky factorisation",
    "diffuse": "a 2-D stencil, on module variables",
    "sparse_product": "a CSR product",
    "legendre": "a three-term recurrence, DO WHILE",
    "arc_length": "small functions called from a loop",
    "runge_kutta": "Runge-Kutta steps, short array statements",
    "advect": "an upwind step, with IF and REAL data",
}


def build_ours(compiler: str, folder: Path) -> Path:
    subprocess.check_call([compiler, "-O2", *WORK, FOLDER / "main.f90", "-o", "loops"], cwd=folder)
    return folder / "loops"


def build_twins() -> Path:
    """They take longer to compile than all else takes to run, so the program is kept."""
    program = TARGET / "boost-loops"
    changed = max((FOLDER / name).stat().st_mtime for name in ["main.cpp", "twins.hpp"])
    if not program.exists() or program.stat().st_mtime < changed:
        TARGET.mkdir(parents=True, exist_ok=True)
        flags = ["-std=c++17", "-O3", "-march=native", "-frounding-math", "-ffp-contract=off", "-DNDEBUG"]
        subprocess.check_call(["g++", *flags, FOLDER / "main.cpp", "-o", program])
    return program


def report(compiler: str, folder: Path, backends: list[str], names: list[str]) -> None:
    path, boost = build_ours(compiler, folder), Program(build_twins(), names)
    ours = {backend: Program(path, names, {"FORTIVAL_BACKEND": backend}) for backend in backends}
    for program in [boost, *ours.values()] * TURNS:
        program.take_turn()
    for backend, program in ours.items():
        if wrong := [name for name in names if program.checksums[name] != boost.checksums[name]]:
            raise SystemExit(f"on {backend}, these results are not those of Boost: {', '.join(wrong)}")

    def speed(program: Program, name: str) -> float:
        return boost.seconds[name] / program.seconds[name]

    print(f"| Loop | Work | Boost (µs) | {' | '.join(f'{backend}: times as fast' for backend in ours)} |")
    print("|---" * (3 + len(ours)) + "|")
    for name in names:
        speeds = " | ".join(f"{speed(program, name):.2f}" for program in ours.values())
        print(f"| `{name}` | {LOOPS[name]} | {figure(boost.seconds[name] * 1e6)} | {speeds} |")
    means = [geometric_mean(speed(program, name) for name in names) for program in ours.values()]
    print(f"| geometric mean | | | {' | '.join(f'{mean:.2f}' for mean in means)} |\n")


def main() -> None:
    names = sys.argv[1:] or list(LOOPS)
    if not set(names) <= set(LOOPS):
        raise SystemExit(f"{__doc__}\nThe loops: {' '.join(LOOPS)}")
    forced = os.environ.get("FORTIVAL_BACKEND")
    with tempfile.TemporaryDirectory() as folder:
        report("fortival-gfortran", Path(folder), [forced] if forced else usable(BACKENDS), names)


if __name__ == "__main__":
    main()
