"""What the benchmarks share: the release binary, and the time and memory of a whole process."""

import os
import subprocess
import tempfile
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
WORKBENCH = ROOT / "target" / "release" / "workbench"

Command = Sequence[str | Path]


@dataclass(frozen=True)
class Run:
    seconds: float
    megabytes: float
    status: int
    output: str


def build() -> None:
    subprocess.run(["cargo", "build", "--release", "--quiet"], cwd=ROOT, check=True)


def run(command: Command, given: str = "", keep: int = 1 << 22) -> Run:
    """Runs the command once on the input `given`, and keeps the first `keep` bytes of its output."""
    with tempfile.TemporaryFile() as source, tempfile.TemporaryFile() as sink:
        source.write(given.encode())
        source.seek(0)
        start = time.perf_counter()
        process = subprocess.Popen(command, stdin=source, stdout=sink, stderr=subprocess.DEVNULL)
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        process.returncode = os.waitstatus_to_exitcode(status)
        sink.seek(0)
        return Run(seconds, usage.ru_maxrss * 1024 / 1e6, process.returncode, sink.read(keep).decode(errors="replace"))


def best(command: Command, given: str = "", times: int = 5) -> Run:
    """The fastest of several runs, each of which must succeed."""
    runs = [run(command, given) for _ in range(times)]
    if any(each.status != 0 for each in runs):
        raise SystemExit(f"failed: {' '.join(map(str, command))}")
    return min(runs, key=lambda each: each.seconds)


def row(*cells: object) -> None:
    """Prints one row of a Markdown table."""
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def heading(*cells: str) -> None:
    row(*cells)
    row(*["---"] * len(cells))
