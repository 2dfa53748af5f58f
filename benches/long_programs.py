"""Times the long programs of the corpus beside CPython and Lua 5.4, as whole processes."""

import sys

from measure import ROOT, WORKBENCH, Run, best, build, heading, row

INPUTS = {"tak": "27 18 9", "fibonacci": "34", "quicksort": "400000", "matrices": "220", "n-body": "80000"}
COLUMNS = [("typed", "gradual"), ("typed", "lazy-d"), ("untyped", "dyn"), ("untyped", "lazy-d")]
PEERS = ROOT / "benches" / "peers"


def ratio(measured: Run, python: Run) -> str:
    if measured.output.split()[-1] != python.output.strip():
        raise SystemExit(f"got {measured.output!r}, where CPython gives {python.output!r}")
    return f"{measured.seconds / python.seconds:.2f}"


def main() -> None:
    build()
    heading("program", "input", "CPython, s", "Lua", *(f"{style}, `{system}`" for style, system in COLUMNS))
    for name, given in INPUTS.items():
        python = best([sys.executable, PEERS / "programs.py", name, *given.split()])
        lua = best(["lua5.4", PEERS / "programs.lua", name, *given.split()])
        ours = [
            best([WORKBENCH, "run", ROOT / "corpus" / "programs" / f"{name}-{style}.wb", "--system", system], given)
            for style, system in COLUMNS
        ]
        row(name, given, f"{python.seconds:.2f}", *(ratio(measured, python) for measured in [lua, *ours]))


if __name__ == "__main__":
    main()
