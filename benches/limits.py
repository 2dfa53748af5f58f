"""Runs programs at and past each limit, under every system and command, with a cap on memory and time.

It prints the slowest and the largest run for each program, and fails if any run crashes or passes a cap.
Names on the command line choose among the programs.
"""

import json
import sys
import tempfile
from pathlib import Path

from measure import WORKBENCH, Command, Run, build, heading, row, run

CAP = ["prlimit", f"--as={6 << 30}", "timeout", "120"]
DEEP = 9_990


def nested(before: str, inside: str, after: str, depth: int) -> str:
    return before * depth + inside + after * depth


PROGRAMS = {
    "nested-calls": nested("(succ ", "0", ")", DEEP),
    "nested-functions": nested("(lambda ([x : Int]) ", "x", ")", DEEP),
    "nested-lets": nested("(let ([x 1]) ", "x", ")", DEEP),
    "nested-tuples": nested("(tuple ", "(ann 1 Dyn)", ")", DEEP),
    "nested-type": f"(lambda ([x : {nested('(Ref ', 'Int', ')', DEEP)}]) (ann x Dyn))",
    "nested-cast": f"(ann (ann {nested('(tuple ', '1', ')', DEEP)} Dyn) {nested('(Tuple ', 'Dyn', ')', DEEP)})",
    "too-deep": nested("(", "0", ")", 1_000_000),
    "row-50000": "(succ 1)\n" * 50_000,
    "row-500000": "(succ 1)\n" * 500_000,
    "definitions-50000": "(define x 0)\n" + "(define x (succ x))\n" * 50_000 + "x",
    "definitions-500000": "(define x 0)\n" + "(define x (succ x))\n" * 500_000 + "x",
    "functions-100000": "".join(f"(define (f{n} [x : Int]) : Int (f{n + 1} x))\n" for n in range(100_000))
    + "(define (f100000 [x : Int]) : Int x) (f0 1)",
    "wide-tuple": "(tuple-proj (tuple " + "1 " * 500_000 + ") 499999)",
    "doubling": "(let* ([x 0] " + "[x (tuple x x)] " * 60 + ") x)",
    "doubling-in-dyn": "(let* ([x (ann 0 Dyn)] " + "[x (ann (tuple x x) Dyn)] " * 60 + ") x)",
    "doubling-function": "(let* ([f (lambda (x) (tuple x x))] " + "[f (lambda (x) (f (f x)))] " * 60 + ") f)",
    "doubling-string": '(repeat (i 0 60) (s "x") (string-append s s))',
    "huge-vector": "(vector 1000000000000 0)",
    "runaway": "(define (f [n : Int]) : Int (succ (f n))) (f 0)",
    "omega": "((lambda (x) (x x x)) (lambda (x) (x x x)))",
    "endless-output": '(define (f) : Unit (print-string "more and more") (f)) (f)',
    "list-dropped": "(repeat (i 0 999990) (l nil) (cons i l)) 0",
    "list-printed": "(repeat (i 0 999990) (l nil) (cons i l))",
    "closure-chain": "(repeat (i 0 999990) (f (lambda () 0)) (lambda () (f)))",
    "wrapper-chain": "((repeat (i 0 400000) (f : (Int -> Int) succ) (ann f (Dyn -> Dyn))) 1)",
}


def commands(file: Path, systems: list[str]) -> dict[str, Command]:
    each: dict[str, Command] = {
        f"{command} {system}": [command, file, flag, system]
        for system in systems
        for command, flag in [("compare", "--systems"), ("explain", "--system")]
    }
    others: dict[str, Command] = {
        "report": ["report", file, "--systems", "gradual,dyn", "--out", file.with_suffix("")],
        "optimize": ["optimize", file],
        "equiv": ["equiv", file, file],
        "migrate": ["migrate", file, "--systems", "gradual"],
    }
    return {**each, **others}


def main() -> None:
    build()
    systems = [system["name"] for system in json.loads(run([WORKBENCH, "systems", "--format", "json"]).output)]
    heading("program", "slowest, s", "largest, MB", "crashed or passed a cap")
    failures = 0
    for name in sys.argv[1:] or PROGRAMS:
        with tempfile.TemporaryDirectory() as folder:
            file = Path(folder) / f"{name}.wb"
            file.write_text(PROGRAMS[name])
            runs: dict[str, Run] = {
                label: run([*CAP, WORKBENCH, *command], keep=0) for label, command in commands(file, systems).items()
            }
        slowest = max(runs, key=lambda label: runs[label].seconds)
        largest = max(runs, key=lambda label: runs[label].megabytes)
        crashed = [label for label, each in runs.items() if each.status not in (0, 1, 2)]
        failures += len(crashed)
        row(name, f"{runs[slowest].seconds:.1f} ({slowest})", f"{runs[largest].megabytes:.0f} ({largest})", ", ".join(crashed))
    sys.exit(1 if failures else 0)


if __name__ == "__main__":
    main()
