"""Times `compare` on many small generated files, beside the Redex model in examples/."""

import json
import shlex
import shutil
import subprocess
import tempfile
from pathlib import Path

from measure import ROOT, WORKBENCH, Run, best, build, heading, row, run

MODEL = ROOT / "examples" / "redex" / "plugin.rkt"
REDEX = ["--plugin", f"racket {shlex.quote(str(MODEL))}"]
SIZE = "140"


def generate(folder: Path, count: int) -> Path:
    """Programs that the Redex model supports. A larger corpus starts with the same ones."""
    flags = ["--count", str(count), "--seed", "1", "--size", SIZE, *REDEX, "--systems", "redex"]
    made = run([WORKBENCH, "generate", "--out", folder, *flags])
    if made.status != 0:
        raise SystemExit("`workbench generate` failed")
    return folder


def copies(original: Path, folder: Path, count: int) -> Path:
    for number in range(count):
        shutil.copytree(original, folder / str(number))
    return folder


def compare(folder: Path, *flags: str, times: int = 7) -> Run:
    return best([WORKBENCH, "compare", folder, "--format", "json", *flags], times=times)


def redex_rate(scratch: Path, count: int = 3_000) -> float:
    """Programs a second, in one process. The time for a corpus of one program is taken as its start-up."""
    flags = [*REDEX, "--systems", "redex", "--jobs", "1"]
    whole = compare(generate(scratch / "some", count), *flags, times=3)
    start_up = compare(generate(scratch / "one", 1), *flags, times=3)
    verdicts = {program["results"]["redex"]["verdict"] for program in json.loads(whole.output)["programs"]}
    if verdicts & {"unsupported", "error"}:
        raise SystemExit("the Redex model did not judge every program")
    return (count - 1) / (whole.seconds - start_up.seconds)


def main() -> None:
    build()
    subprocess.run(["raco", "make", MODEL], check=True)
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        usual = generate(scratch / "usual", 20_000)
        tenfold = copies(usual, scratch / "tenfold", 10)
        characters = sum(len(file.read_text()) for file in usual.rglob("*.wb")) / 20_000
        one, two = (compare(usual, "--systems", "gradual", "--jobs", jobs).seconds for jobs in "12")
        large = compare(tenfold, "--systems", "gradual", "--jobs", "2").seconds
        redex = redex_rate(scratch)
        memory = compare(copies(usual, scratch / "fivefold", 5), times=1).megabytes
    heading("measure", "figure")
    row("characters in a file, on average", f"{characters:.0f}")
    row("Redex, programs a second", f"{redex:,.0f}")
    for jobs, seconds in [("one job", one), ("two jobs", two)]:
        row(f"`gradual`, {jobs}, programs a second", f"{20_000 / seconds:,.0f} ({20_000 / seconds / redex:.0f} × Redex)")
    row("two jobs against one", f"{one / two:.2f} ×")
    row("time for 200,000 files against 20,000", f"{large / two:.1f} ×")
    row("peak memory, 100,000 files by 8 systems", f"{memory:.0f} MB")
    row("the shipped corpus, default systems", f"{best([WORKBENCH, 'compare', ROOT / 'corpus']).seconds:.2f} s")


if __name__ == "__main__":
    main()
