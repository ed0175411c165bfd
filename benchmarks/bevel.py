"""A straight bevel gear as a solid, in gearcad, cq_gears and py-gearworks.

Each program runs in its own environment (see peers.py), and gives its best processor time.
"""

import math
import subprocess
import sys
import time

from peers import PEERS, peer_python

TEETH, MATE_TEETH, MODULE, FACE_WIDTH = 20, 40, 3, 22
PITCH_ANGLE = math.atan2(TEETH, MATE_TEETH)


def gearcad():
    import gearcad as gc

    return gc.Bevel(
        teeth=TEETH, mate_teeth=MATE_TEETH, module=MODULE, face_width=FACE_WIDTH
    ).solid()


def cq_gears():
    import cq_gears as peer

    return peer.BevelGear(MODULE, TEETH, math.degrees(PITCH_ANGLE), FACE_WIDTH).build()


def py_gearworks():
    import py_gearworks as peer

    sizes = {"number_of_teeth": TEETH, "module": MODULE, "height": FACE_WIDTH}
    return peer.BevelGear(**sizes, cone_angle=2 * PITCH_ANGLE).build_part()


PROGRAMS = {"gearcad": gearcad, "cq_gears": cq_gears, "py-gearworks": py_gearworks}


def best_time(make):
    times = []
    for _ in range(3):
        start = time.process_time()
        make()
        times.append(time.process_time() - start)
    return min(times)


def measured(name):
    python = peer_python(name) if name in PEERS else sys.executable
    output = subprocess.run([python, __file__, name], check=True, stdout=subprocess.PIPE, text=True)
    return float(output.stdout.split()[-1])


if __name__ == "__main__":
    if sys.argv[1:]:
        print(f"\n{best_time(PROGRAMS[sys.argv[1]])}")
    else:
        seconds = {name: measured(name) for name in PROGRAMS}
        print("| program | solid, ms | times gearcad's |\n|---|---|---|")
        for name, taken in seconds.items():
            print(f"| {name} | {1000 * taken:.0f} | {taken / seconds['gearcad']:.0f} |")
