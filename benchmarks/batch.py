"""How `gearcad batch` grows with its list: 1,000 mixed rows against 100, to DXF and STL.

Run `python benchmarks/batch.py [ROWS]`. It exits with 1 if ten times the rows take more than
12 times as long, or more than 1.25 times the memory. Needs a POSIX system.
"""

import os
import random
import subprocess
import sys
import tempfile
import time
from pathlib import Path

HEADER = "name,kind,teeth,module,helix angle,internal,face width,pinion teeth,wheel teeth"


def table(rows: int) -> str:
    """Spur, helical and internal gears, racks and pairs in turn, no two alike."""
    rng, lines = random.Random(1), [HEADER]
    for row in range(rows):
        teeth, size, face = rng.randint(18, 60), round(rng.uniform(1, 4), 3), rng.randint(5, 15)
        lines.append(
            (
                f"p{row},gear,{teeth},{size},,,{face},,",
                f"p{row},gear,{teeth},{size},15,,{face},,",
                f"p{row},gear,{teeth + 30},{size},,yes,{face},,",
                f"p{row},rack,{teeth},{size},,,{face},,",
                f"p{row},pair,,{size},,,{face},20,{teeth}",
            )[row % 5]
        )
    return "\n".join(lines)


def measure(rows: int) -> tuple[float, float, float]:
    """Seconds by the clock, seconds of all processes, and megabytes of the largest."""
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "list.csv").write_text(table(rows))
        command = [sys.executable, "-m", "gearcad", "batch", "list.csv", "-d", "out"]
        start = time.perf_counter()
        process = subprocess.Popen(
            [*command, "--format", "dxf,stl"],
            cwd=folder,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
        )
        _, status, usage = os.wait4(process.pid, 0)
        elapsed = time.perf_counter() - start
        if status or len(os.listdir(Path(folder, "out"))) != 2 * rows:
            sys.exit("some rows were not written")
    megabytes = usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)
    return elapsed, usage.ru_utime + usage.ru_stime, megabytes


def main() -> int:
    rows = int(sys.argv[1]) if sys.argv[1:] else 100
    few, many = measure(rows), measure(10 * rows)
    ratios = [large / small for small, large in zip(few, many, strict=True)]
    print(f"{'rows':>6} {'clock, s':>10} {'CPU, s':>10} {'peak, MB':>10}")
    for label, figures in ((rows, few), (10 * rows, many), ("ratio", ratios)):
        print(f"{label:>6}", *(f"{figure:10.2f}" for figure in figures))
    return int(ratios[0] > 12 or ratios[2] > 1.25)


if __name__ == "__main__":
    sys.exit(main())
