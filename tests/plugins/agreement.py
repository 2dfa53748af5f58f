"""agreement.py LEAST PATH...: the Redex model agrees with `gradual` on all that it supports, and supports LEAST."""

import json
import subprocess
import sys
from collections import Counter

COMPARED = ("verdict", "kind", "value", "type", "blame")


def main() -> None:
    least, paths = int(sys.argv[1]), sys.argv[2:]
    plugin = ["--plugin", "racket examples/redex/plugin.rkt", "--plugin-timeout", "300"]
    command = ["workbench", "compare", *paths, "--systems", "gradual", "--format", "json", *plugin]
    rows = json.loads(subprocess.run(command, check=True, stdout=subprocess.PIPE).stdout)["programs"]
    supported = [row for row in rows if row["results"]["redex"]["verdict"] != "unsupported"]
    differing = []
    for row in supported:
        gradual, redex = ({key: row["results"][name].get(key) for key in COMPARED} for name in ("gradual", "redex"))
        # The two run out of different budgets.
        if gradual["verdict"] == "timeout":
            gradual["kind"] = redex["kind"]
        if gradual != redex:
            differing.append(f"{row['path']}\n  gradual: {gradual}\n  redex:   {redex}")
    verdicts = Counter(row["results"]["redex"]["verdict"] for row in supported)
    print(f"the Redex model supports {len(supported)} of {len(rows)} programs: {dict(verdicts)}")
    if differing:
        sys.exit("\n".join([f"it differs from `gradual` on {len(differing)}:", *differing[:20]]))
    if len(supported) < least or not all(verdicts[verdict] for verdict in ("accepted", "rejected", "failed")):
        sys.exit(f"that is too few to show agreement: {least} are wanted, some accepted, rejected and failed")


if __name__ == "__main__":
    main()
