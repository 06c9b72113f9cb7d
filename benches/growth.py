"""Times the translation of sources that stress names and formats, each beside itself at a tenth of the size."""
from collections.abc import Callable, Iterator
from pathlib import Path

from translation import cost

Lines = Iterator[str]


def modules(n: int, uses: Callable[[int], range]) -> Lines:
    for i in range(n):
        yield from [f"module m{i}", *(f"use m{used}" for used in uses(i))]
        yield from [f"interval :: {', '.join(f'{letter}{i}' for letter in 'abcdefgh')}", "end module"]


def sums(n: int) -> Lines:
    yield from (f"a{i} = b{i} + c{n - 1 - i}" for i in range(n))
    yield "end"


def chain(n: int) -> Lines:
    yield from [*modules(n, lambda i: range(max(i - 1, 0), i)), f"use m{n - 1}", *sums(n)]


def braid(n: int) -> Lines:
    yield from [*modules(n, lambda i: range(max(i - 3, 0), i)), f"use m{n - 1}", *sums(n)]


def many_uses(n: int) -> Lines:
    yield from [*modules(n, lambda _: range(0)), *(f"use m{i}, other{i} => h{i}" for i in range(n)), *sums(n)]


def many_specifics(n: int) -> Lines:
    yield "module m"
    for i in range(n):
        yield from [f"type t{i}", "interval :: x", "end type"]
    yield from ["interface f", *(f"module procedure f{i}" for i in range(n)), "end interface", "contains"]
    for i in range(n):
        yield from [f"interval function f{i}(a)", f"type(t{i}) :: a", f"f{i} = a%x", "end function"]
    yield from ["end module", "use m", "interval :: x", *(f"x = x + f(t{i}(x))" for i in range(n)), "end"]


def long_format(n: int) -> Lines:
    yield from ["interval :: x", "1 format (VF9.3 &", *[", 1x, 'and', VF9.3 &"] * n, ")", *["print 1, x"] * n, "end"]


CASES: dict[str, Callable[[int], Lines]] = {
    "modules, each passing on the names of the one before": chain,
    "modules, each passing on those of three before": braid,
    "USE statements in one scope, each with a rename": many_uses,
    "specific procedures in a generic, each called": many_specifics,
    "lines in a FORMAT, and statements that use it": long_format,
}


def report(fortival: str, folder: Path, n: int = 10_000, turns: int = 7) -> None:
    """The ratio leaves out the time of the smallest source, which would flatter it."""
    print(f"\n| {n:,} of these | Seconds | Times as long as {n // 10:,} |\n|---|---|---|")
    sizes = [1, n // 10, n]
    commands = [[fortival, "translate", f"growth{size}.f90", "-o", "growth.out"] for size in sizes]
    for work, lines in CASES.items():
        for size in sizes:
            (folder / f"growth{size}.f90").write_text("\n".join(lines(size)) + "\n")
        times = [[cost(command, folder, 1).seconds for command in commands] for _ in range(turns)]
        start, small, large = map(min, zip(*times))
        print(f"| {work} | {large:.2f} | {(large - start) / (small - start):.1f} |")
