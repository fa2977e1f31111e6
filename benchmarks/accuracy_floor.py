"""Fails when LAS on EWT dev is below the figure that docs/accuracy.md records."""

import json
import re
import subprocess
import sys
from pathlib import Path

FIGURES = Path(__file__).parent.parent / "docs" / "accuracy.md"


def main(treebank: Path) -> int:
    if not treebank.is_file():
        print(f"SKIPPED: {treebank} is absent")
        return 0
    recorded = float(re.findall(r"^\| LAS \| ([\d.]+) \|", FIGURES.read_text(encoding="utf-8"), re.M)[0])
    # -P keeps the checkout off the path, so that the installed build is measured.
    command = [sys.executable, "-P", "-m", "rhparse", "eval", "--json", str(treebank)]
    measured = json.loads(subprocess.run(command, check=True, stdout=subprocess.PIPE).stdout)["las"]
    print(f"LAS {measured}; recorded {recorded}")
    return int(measured < recorded)


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1])))
