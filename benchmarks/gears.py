"""gearcad beside cq_gears and py-gearworks on five gears. Prints the manual's table.

A ratio is the faster peer's time over ours, in this one run. `--repeats` is how often each
whole process is run; warm times are always the best of five.
"""

import argparse
import compileall
import json
import os
import subprocess
import sys
import tempfile
import time
import tracemalloc
from pathlib import Path
from statistics import geometric_mean

from contenders import GEARS, RIM_DIAMETER, best_of_five
from peers import PEERS, peer_python

CONTENDERS = str(Path(__file__).with_name("contenders.py"))
# py-gearworks leaves a herringbone's teeth straight, so it has not made this gear.
NOT_MADE = {("py-gearworks", "d")}


def process(command, repeats):
    """The least seconds that a command takes, and its peak memory in MB."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        child = subprocess.Popen(command, stdout=subprocess.DEVNULL)
        _, status, usage = os.wait4(child.pid, 0)
        times.append(time.perf_counter() - start)
        if status:
            sys.exit(f"{command} failed")
    return min(times), usage.ru_maxrss / 1024


def our_command(name, path):
    module, teeth, width, helix, kind = GEARS[name]
    flags = {
        "herringbone": "--herringbone",
        "internal": f"--internal --rim-diameter {RIM_DIAMETER}",
    }
    line = f"--module {module} --teeth {teeth} --face-width {width} --helix-angle {helix}"
    return [
        sys.executable,
        "-m",
        "gearcad",
        "gear",
        *line.split(),
        *flags.get(kind, "").split(),
        "-o",
        path,
    ]


def row(title, ours, theirs):
    ratios, cells = [], []
    for name in GEARS:
        peer = min(theirs[p][name] for p in PEERS if (p, name) not in NOT_MADE)
        ratios.append(peer / ours[name])
        cells.append(f"{ratios[-1]:.1f} ({1000 * ours[name]:.0f} ms)")
    print(f"| {title} | {' | '.join(cells)} | **{geometric_mean(ratios):.1f}** |", flush=True)


def warm(python, program, folder):
    output = subprocess.check_output([python, CONTENDERS, program, "warm", folder], text=True)
    return json.loads(output.splitlines()[-1])


def growth(path):
    """Time and allocated memory for 2,000 teeth over those for 200."""
    import gearcad as gc

    figures = []
    for teeth in (200, 2000):

        def job(teeth=teeth):
            gc.Gear(teeth=teeth, module=1, face_width=10).export(path)

        seconds = best_of_five(job)
        tracemalloc.start()
        job()
        figures.append((seconds, tracemalloc.get_traced_memory()[1]))
        tracemalloc.stop()
    return [large / small for small, large in zip(*figures, strict=True)]


def main(folder, repeats):
    # pip compiles what it installs, the peers included, but not a checkout.
    compileall.compile_dir(Path(__file__).parents[1] / "gearcad", quiet=1)
    print(f"| measure | {' | '.join(GEARS)} | geometric mean |\n|{'---|' * (len(GEARS) + 2)}")
    ours = warm(sys.executable, "gearcad", folder)
    theirs = {peer: warm(peer_python(peer), peer, folder) for peer in PEERS}
    for measure, title in (("solid", "solid"), ("step", "STEP file"), ("stl", "STL file")):
        row(f"spec to {title}, warm", ours[measure], {p: theirs[p][measure] for p in PEERS})
    whole = {}
    for extension in ("stl", "step", "dxf"):
        path = f"{folder}/whole.{extension}"
        whole[extension] = {name: process(our_command(name, path), repeats) for name in GEARS}
        if extension != "dxf":
            theirs = {
                p: {n: process([peer_python(p), CONTENDERS, p, n, path], repeats)[0] for n in GEARS}
                for p in PEERS
            }
            seconds = {name: figures[0] for name, figures in whole[extension].items()}
            row(f"whole process, to {extension.upper()}", seconds, theirs)
    bare = process([sys.executable, "-c", "import ezdxf"], repeats)[0]
    over = [seconds / bare for seconds, _ in whole["dxf"].values()]
    print(
        f"\nwhole process to DXF, over importing ezdxf: {geometric_mean(over):.2f} (worst "
        f"{max(over):.2f})"
    )
    for extension in ("dxf", "stl"):
        peak = max(memory for _, memory in whole[extension].values())
        times, memory = growth(f"{folder}/growth.{extension}")
        print(
            f"{extension.upper()}: peak {peak:.0f} MB; 2,000 teeth over 200: time {times:.1f}, "
            f"memory {memory:.1f}"
        )


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--repeats", type=int, default=5)
    with tempfile.TemporaryDirectory() as scratch:
        main(scratch, parser.parse_args().repeats)
