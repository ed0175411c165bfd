"""A hob's solid against the helical benchmark gear's, from a fresh spec each time."""

import time
import warnings

import gearcad as gc

GEAR = {"teeth": 30, "module": 2, "helix_angle": 20, "face_width": 20}
MAKERS = {
    "helical gear": lambda: gc.Gear(**GEAR),
    "hob": lambda: gc.HobCutter(gear=GEAR),
    "hob, 3 starts, helical gashes": lambda: gc.HobCutter(gear=GEAR, starts=3, gash_form="helical"),
}


def main():
    warnings.simplefilter("ignore", gc.DesignWarning)
    best = dict.fromkeys(MAKERS, float("inf"))
    for _ in range(5):
        for name, make in MAKERS.items():
            start = time.process_time()
            make().solid()
            best[name] = min(best[name], time.process_time() - start)
    for name, seconds in best.items():
        print(f"{name:32} {1000 * seconds:7.1f} ms {seconds / best['helical gear']:6.1f} times")


if __name__ == "__main__":
    main()
