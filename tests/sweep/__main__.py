"""The whole sweep.

python -m tests.sweep                  10,000 specs
python -m tests.sweep 300 --kind gear  fewer, of one kind; --first picks the first seed
"""

import argparse
import json
import os
import threading
from collections import Counter
from concurrent.futures import ThreadPoolExecutor

from gearcad.registry import kind_names
from tests.sweep.running import Worker


def main(asked):
    own = threading.local()

    def run(seed):
        own.worker = vars(own).get("worker") or Worker()
        return own.worker.examine(
            seed, asked.longest, kind=asked.kind,
            with_kernel=seed % asked.kernel_every == 0, with_job=seed % asked.job_every == 0,
        )  # fmt: skip

    results = []
    with ThreadPoolExecutor(asked.jobs) as threads:
        for result in threads.map(run, range(asked.first, asked.first + asked.count)):
            results.append(result)
            if asked.log:
                print(json.dumps(result), file=asked.log, flush=True)
    outcomes = Counter(result["outcome"] for result in results)
    slowest = sorted(
        ((seconds, step, r["seed"]) for r in results for step, seconds in r["seconds"].items()),
        reverse=True,
    )
    print(dict(outcomes), "refusals met:", sum(len(result["refusals"]) for result in results))
    print("slowest (seconds, step, seed):", slowest[:5])
    print("too long:", [result["seed"] for result in results if result["outcome"] == "too long"])
    return 1 if outcomes["FAULT"] or outcomes["KILLED"] else 0


if __name__ == "__main__":
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("count", type=int, nargs="?", default=10_000)
    parser.add_argument("--kind", choices=kind_names())
    parser.add_argument("--first", type=int, default=0)
    parser.add_argument(
        "--kernel-every", type=int, default=20, help="read the STEP with the kernel"
    )
    parser.add_argument("--job-every", type=int, default=3, help="also wire, drawing or the like")
    parser.add_argument("--jobs", type=int, default=os.cpu_count(), help="processes")
    parser.add_argument("--longest", type=int, default=60, help="seconds of CPU for a spec")
    parser.add_argument("--log", type=argparse.FileType("w"), help="a JSON line for each spec")
    raise SystemExit(main(parser.parse_args()))
