"""How soon input past each limit is refused, in a process held to 2 GB. POSIX only.

Each time is given in seconds, and over that of printing a plain gear's report.
"""

import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path

GEAR = "gear --teeth 20 --module 2 --face-width 10"
PAST = {
    "teeth": f"{GEAR} --teeth 10001 -o g.step",
    "a huge count": f"{GEAR} --teeth 1e18 -o g.step",
    "module": f"{GEAR} --module 201 -o g.step",
    "pressure angle": f"{GEAR} --pressure-angle 51 -o g.step",
    "helix angle": f"{GEAR} --helix-angle 81 -o g.step",
    "turns": f"{GEAR} --helix-angle 45 --face-width 1e6 -o g.step",
    "stock": f"{GEAR} --finish-stock 1.1 -o g.step",
    "tolerance": f"{GEAR} --tolerance 1e-7 -o g.step",
    "single precision": f"{GEAR} --tolerance 2e-6 -o g.stl",
    "triangles": f"{GEAR} --teeth 2000 --helix-angle 45 --face-width 8000 -o g.stl",
    "triangles, after STEP": f"{GEAR} --teeth 2000 --helix-angle 45 --face-width 8000 -o g.step "
    "-o g.stl",
    "faces of a cutter": "hob --gear-teeth 20 --gear-module 0.2 --length 600 -o g.step",
    "turns of a worm": "worm --module 1 --reference-diameter 14 --face-width 1e5 -o g.step",
    "planets": "planetary --module 1 --sun-teeth 20 --planet-teeth 20 --planets 1000000",
    "spec file": "build large.toml -o g.dxf",
    "rows": "batch long.csv -d out",
    "ratio search": "ratio pi --stages 4 --max-teeth 10000",
}


def refusal(line, folder):
    """The seconds that a command takes, its exit code and its last words."""
    start = time.perf_counter()
    result = subprocess.run(
        [sys.executable, "-m", "gearcad", *line.split()],
        cwd=folder,
        capture_output=True,
        text=True,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (2**31, 2**31)),
    )
    return time.perf_counter() - start, result.returncode, result.stderr.strip()[-200:]


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        Path(scratch, "large.toml").write_text("#" * 50_000_000)
        Path(scratch, "long.csv").write_text("name,teeth,module\n" + "g,20,2\n" * 100_001)
        plain = min(refusal(GEAR, scratch)[0] for _ in range(3))
        for limit, line in PAST.items():
            seconds, code, words = min(refusal(line, scratch) for _ in range(3))
            verdict = words if code == 2 else f"NOT REFUSED (exit {code}) {words}"
            print(f"{limit:22} {seconds:5.2f} s {seconds / plain:5.1f}x  {verdict}", flush=True)
