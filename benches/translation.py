"""Times the translation of generated interval code, and gfortran on the output."""
import os
import random
import re
import subprocess
from dataclasses import dataclass
from pathlib import Path

import loops

PROCEDURES_IN_A_MODULE = 20
STATEMENTS = [
    "{0} = ({1}*{2} + {3})*({1} - {3}) + {2}*{3}",
    "{0} = sqrt(abs({1})) + 0.1*{2}**2",
    "if ({1} < {2}) {0} = {1} .ch. {3}",
    "{0} = exp(-{1}) / ((<1.5,2.5>) + {2}**2)",
    "v(k) = {1}*v(k) - r*{2}",
    "r = max(r, wid({1}), mag({2} - {3}))",
    "k = mod(k + 7, n) + 1",
    "{0} = {0} .is. (mid({0}) - sin({1})/{2})",
    "! Then {0} follows from {1} and {2}.",
    "{0} = {1} - {2}*(r + 1)",
]


@dataclass
class Cost:
    # Of the CPU, which other work on the machine disturbs less than it does the clock.
    seconds: float
    megabytes: float


def procedure(name: str, draw: random.Random) -> list[str]:
    body = [draw.choice(STATEMENTS).format(*draw.sample("abcdef", 4)) for _ in range(36)]
    return [
        f"subroutine {name}(n, v, w, a, b, c, d, e, f, r)",
        "  integer, intent(in) :: n",
        "  interval, intent(inout) :: v(n), w(n), a, b, c, d, e, f",
        "  real(8), intent(inout) :: r",
        "  integer :: i, k",
        "  k = 1",
        *(f"  {statement}" for statement in body),
        "  do i = 1, n",
        "    w(i) = w(i)*a + v(i)",
        "  end do",
        "  v = v*w + b",
        "  c = dot_product(v, w)",
        "end subroutine",
    ]


def generate(path: Path, count: int) -> None:
    draw = random.Random(1)
    lines: list[str] = []
    while len(lines) < count:
        module = f"m{len(lines)}"
        lines += [f"module {module}", "implicit none", "contains"]
        for i in range(PROCEDURES_IN_A_MODULE):
            lines += procedure(f"{module}_{i}", draw)
        lines.append("end module")
    path.write_text("\n".join(lines) + "\n")


def real_twin(text: str) -> str:
    """The same statements on REAL(8), with the nearest REAL operation for each that only intervals have."""
    text = re.sub(r"(?i)\binterval\b", "real(8)", text).replace("(<1.5,2.5>)", "2.5d0")
    return re.sub(r"\.ch\.|\.is\.", "+", re.sub(r"\b(wid|mid|mag)\(", "abs(", text))


def cost(command: list[str], folder: Path, rounds: int) -> Cost:
    """The fastest of that many runs."""
    costs = []
    for _ in range(rounds):
        _, status, usage = os.wait4(subprocess.Popen(command, cwd=folder).pid, 0)
        if status != 0:
            raise SystemExit(f"failed: {' '.join(command)}")
        costs.append(Cost(usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024))
    return min(costs, key=lambda cost: cost.seconds)


def report(fortival: str, folder: Path) -> None:
    def translate(lines: int) -> Cost:
        generate(folder / f"source{lines}.f90", lines)
        return cost([fortival, "translate", f"source{lines}.f90", "-o", f"output{lines}.f90"], folder, 3)

    gfortran = ["gfortran", *subprocess.check_output([fortival, "flags", "--compile"], text=True).split()]
    small, ours, large = translate(10_000), translate(100_000), translate(1_000_000)
    syntax = cost([*gfortran, "-fsyntax-only", "output100000.f90"], folder, 1)
    compiled = cost([*gfortran, "-O2", "-c", "output10000.f90"], folder, 1)
    print("\n| Work | Seconds | MB | Ratio |\n|---|---|---|---|")
    for work, spent, ratio in [
        ("translating 100,000 lines", ours, ""),
        ("`gfortran -fsyntax-only` on the output", syntax, f"{syntax.seconds / ours.seconds:.1f}x as long"),
        ("translating 1,000,000 lines", large, f"{large.seconds / ours.seconds:.1f}x as long"),
        ("translating 10,000 lines", small, ""),
        ("`gfortran -O2 -c` on the output", compiled, f"{compiled.seconds / small.seconds:.0f}x as long"),
    ]:
        print(f"| {work} | {spent.seconds:.2f} | {spent.megabytes:.0f} | {ratio} |")


def compilation(fortival: str, folder: Path, lines: int = 3000, turns: int = 9) -> None:
    """gfortran's time on translations, and on the REAL twins of their sources."""
    generate(folder / "generated.f90", lines)
    gfortran = ["gfortran", *subprocess.check_output([fortival, "flags", "--compile"], text=True).split()]
    print("\n| Source | Level | REAL twin (s) | Translation (s) | Ratio |\n|---|---|---|---|---|")
    for work, paths in [("generated", [folder / "generated.f90"]), ("the ordinary loops", loops.WORK)]:
        for path in paths:
            (folder / f"real_{path.name}").write_text(real_twin(path.read_text()))
            subprocess.check_call([fortival, "translate", path, "-o", f"ours_{path.name}"], cwd=folder)
        for level in ["-O0", "-O2"]:
            sides = [[f"{side}_{path.name}" for path in paths] for side in ["real", "ours"]]
            commands = [[*gfortran, level, "-c", *files] for files in sides]
            times = [[cost(command, folder, 1).seconds for command in commands] for _ in range(turns)]
            real, ours = map(min, zip(*times))
            print(f"| {work} | `{level}` | {real:.2f} | {ours:.2f} | {ours / real:.1f}x as long |")
