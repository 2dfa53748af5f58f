"""Follows docs/plugins.md as a reader would: writes each file, runs each command, and compares what it prints.

Each route starts in an empty folder outside the checkout. The examples are run in the checkout.
Output that ends with `…` is compared up to there.
"""

import re
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BLOCK = re.compile(r"^(?:[^\n]*`([^`\n]+)`:\n\n)?```([^\n]*)\n(.*?)^```$", re.MULTILINE | re.DOTALL)


def run(command: str, folder: Path, printed: str = "") -> None:
    print(f"$ {command}", flush=True)
    output = subprocess.check_output(command, shell=True, cwd=folder, encoding="utf-8")
    shown, cut, _ = printed.partition("…\n")
    if printed and not (output.startswith(shown) if cut else output == shown):
        sys.exit(f"the guide shows:\n{printed}\nbut the command prints:\n{output}")


def follow(section: str, folder: Path) -> None:
    blocks = BLOCK.findall(section)
    assert blocks and 2 * len(blocks) == section.count("\n```")
    for path, language, text in blocks:
        if language == "console":
            for step in re.split(r"^\$ ", text, flags=re.MULTILINE)[1:]:
                command, printed = step.split("\n", 1)
                run(command, folder, printed)
            continue
        (folder / path).parent.mkdir(exist_ok=True)
        (folder / path).write_text(text, encoding="utf-8")
        if language == "python":
            run(f"ruff check --line-length 120 {path} && mypy --strict {path}", folder)


def main() -> None:
    guide = (ROOT / "docs/plugins.md").read_text(encoding="utf-8")
    sections = dict(section.split("\n", 1) for section in guide.split("\n## ")[1:])
    for heading in sys.argv[1:] or sections:
        with tempfile.TemporaryDirectory() as empty:
            follow(sections[heading], ROOT if heading == "Examples" else Path(empty))


if __name__ == "__main__":
    main()
