"""Seeded random specs of every kind: each must give sound files, or a clear refusal.

    python -m tests.sweep                  10,000 specs, every fifth to STEP as well
    python -m tests.sweep 300 --kind gear  fewer, of one kind; --first picks the first seed

A spec is a sample with some keys changed, to usual values or to ones out at their limits.
"""

import argparse
import json
import math
import multiprocessing
import random
import signal
import tempfile
import time
import tomllib
import traceback
import warnings
from collections import Counter
from functools import cache, partial
from pathlib import Path

import numpy as np
import shapely

import gearcad as gc
from gearcad.api.kinds import kind_class, kind_names
from gearcad.parts.parameters import declarations, flattened, nested
from tests.support import reading

SAMPLES = Path(__file__).parents[1] / "samples"
LONGEST_SECONDS = 120
#: Past these sizes a spec is still made and reported, but measuring its files takes too long.
MOST_CURVES, MOST_STEP_CURVES = 3000, 400
_SIZING = ("teeth", "module", "pressure_angle", "helix_angle", "profile_shift", "face_width")


@cache
def starting_points(kind):
    specs = [tomllib.loads(path.read_text("utf-8")) for path in sorted(SAMPLES.glob("*.toml"))]
    found = [dict(_flat(spec)) for spec in specs if spec.pop("kind", "gear") == kind]
    if kind == "gear":
        plain = {("teeth",): 20, ("module",): 2, ("face_width",): 10}
        shaper = {("tool", "kind"): "shaper", ("tool", "teeth"): 18}
        ring = {**plain, ("teeth",): 50, ("internal",): True}
        found += [plain, plain, plain, {**plain, **shaper}, ring, {**ring, **shaper}]
    return found


def _flat(table, above=()):
    for key, value in table.items():
        if isinstance(value, dict):
            yield from _flat(value, (*above, key))
        else:
            yield (*above, key), value


def _value(draw, name, entry, now, unit):
    if entry.quantity == "flag":
        return not (entry.default if now is None else now)
    if entry.quantity == "choice" or (entry.choices and draw.random() < 0.2):
        return draw.choice(entry.choices)
    if entry.quantity in ("text", "members"):
        return now
    limits = [limit for limit in (entry.minimum, entry.maximum) if limit is not None]
    if limits and draw.random() < 0.08:
        return draw.choice(limits)
    if isinstance(now, int | float) and now and draw.random() < 0.8:
        value = now * math.exp(draw.gauss(0, 0.4))
    elif entry.quantity == "angle":
        value = draw.uniform(max(entry.minimum or 0, -60), min(entry.maximum or 60, 80))
    elif "shift" in name:
        value = draw.uniform(-1, 1.5)
    else:
        low, high = {"length": (0.003, 40), "count": (1, 80), "module": (0.01, 50)}.get(
            entry.quantity, (0.02, 2)
        )
        value = math.exp(draw.uniform(math.log(low), math.log(high)))
        value /= unit if entry.quantity == "length" else 1
    return round(value) if entry.quantity == "count" else float(f"{value:.4g}")


def random_spec(seed, kind=None):
    """A kind and its keys. Most changes that are refused are undone, so that specs get far."""
    draw = random.Random(seed)
    kind = kind or draw.choice([*kind_names(), *["gear"] * 6])
    flat, leaves = (
        dict(draw.choice(starting_points(kind))),
        flattened(declarations(kind_class(kind))),
    )
    flat |= {p: str(SAMPLES / v) for p, v in flat.items() if p in leaves and leaves[p].is_path}
    unit = 25.4 if flat.get(("units",)) == "in" else 1
    pools = [[*leaves], [p for p in leaves if p in flat or p[-1] in _SIZING] or [*leaves]]
    for _ in range(draw.randint(2, 14)):
        path = draw.choice(draw.choice(pools))
        changed = {**flat, path: _value(draw, path[-1], leaves[path], flat.get(path), unit)}
        try:
            kind_class(kind)(**nested(changed))
        except Exception as error:
            is_refusal = isinstance(error, gc.SpecError) and ";" in str(error)
            if is_refusal and draw.random() > 0.04:
                continue
            return kind, nested(changed)
        flat = changed
    return kind, nested(flat)


def examine(kind, spec, folder, to_step):
    """How far a spec got: "refused", "reported", "meshed" or "solid". Raises on any fault."""
    try:
        part = kind_class(kind)(**spec)
        json.dumps(part.report().as_dict(), allow_nan=False)
        contours = part.contours()
        curves = sum(len(r.curves) * r.count for c in contours for r in c.profile.runs)
        if curves > MOST_CURVES:
            return "reported"
        _examine_outlines(part, contours, folder / "part.dxf")
        part.export(folder / "part.stl", tolerance=part.in_units(part.tooth_size / 100))
        volume, area = _examine_mesh(folder / "part.stl", len(part.pieces()))
        if not to_step or curves > MOST_STEP_CURVES:
            return "meshed"
        part.export(folder / "part.step")
        solids = reading.read_solids(folder / "part.step")
        assert len(solids) == len(part.pieces()), "a piece is not one solid"
        off = abs(sum(solid.Volume(1e-6) for solid in solids) - volume) / area
        # [print] changes the mesh alone.
        assert part.print or off < part.tooth_size / 100, "solid and mesh differ"
    except gc.SpecError as error:
        assert ";" in str(error), f"the refusal has no remedy: {error}"
        return "refused"
    return "solid"


def _examine_outlines(part, contours, path):
    for contour in contours:
        points = contour.profile.points(12)
        ring = shapely.LinearRing(np.column_stack([points.real, points.imag]))
        assert ring.is_simple, "an outline crosses itself"
        assert ring.is_ccw, "an outline runs backwards"
    part.export(path)
    drawn = reading.read_dxf(path).modelspace()[0]
    first, *others = contours[0].profile.runs
    if drawn.dxftype() == "LWPOLYLINE" and first.count > 2 and first.turn and not others:
        # One tooth stands for all, so it can be sampled finely.
        pitch = np.concatenate(
            [
                c.points(np.linspace(0, 1, int(1000 * max(part.tooth_size, 1) ** 0.5)))
                for c in first.curves
            ]
        )
        exact = contours[0].motion.points(
            np.outer(np.exp(1j * first.turn * np.arange(-1, 2)), pitch).ravel()
        )
        points = reading.polyline_points(drawn, 3) * part.mm(1)
        seen = (points - contours[0].motion.shift) / contours[0].motion.factor
        near = points[abs(np.angle(seen / pitch[len(pitch) // 2])) < abs(first.turn) / 2]
        off = shapely.distance(
            shapely.points(near.real, near.imag), shapely.linestrings(exact.real, exact.imag)
        )
        assert off.max() < 0.001 * min(part.tooth_size, 1), "the DXF is off"


def _examine_mesh(path, shells):
    facet = np.dtype([("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("spare", "<u2")])
    corners = np.fromfile(path, facet, offset=84)["corners"] + np.float32(0)
    numbers = np.unique(corners.reshape(-1, 3).view("V12"), return_inverse=True)[1].reshape(-1, 3)
    following = np.roll(numbers, -1, axis=1)
    edges, opposite = (
        np.sort((a * numbers.size + b).ravel())
        for a, b in ((numbers, following), (following, numbers))
    )
    assert np.array_equal(edges, opposite), "the mesh is open"
    # The members of a set with no backlash may share a vertex.
    assert shells > 1 or (np.diff(edges).all() and (numbers != following).all()), (
        "the mesh is pinched"
    )
    a, b, c = corners.astype(float).swapaxes(0, 1)
    normals = np.cross(b - a, c - a)
    assert (a * normals).sum() > 0, "the mesh is inside out"
    return (a * normals).sum() / 6, np.linalg.norm(normals, axis=1).sum() / 2


def _too_long(*_):
    raise TimeoutError(f"over {LONGEST_SECONDS} s")


def _run(seed, kind, step_every):
    warnings.simplefilter("ignore", gc.DesignWarning)
    warnings.filterwarnings("error", category=RuntimeWarning, module="gearcad")
    signal.signal(signal.SIGVTALRM, _too_long)
    signal.setitimer(signal.ITIMER_VIRTUAL, LONGEST_SECONDS)
    kind, spec = random_spec(seed, kind)
    start = time.process_time()
    try:
        with tempfile.TemporaryDirectory() as folder:
            outcome = examine(kind, spec, Path(folder), seed % step_every == 0)
    except Exception as error:
        frame = traceback.extract_tb(error.__traceback__)[-1]
        print(
            f"seed {seed}: {error!r:.200} at {Path(frame.filename).name}:{frame.lineno}\n  "
            f"{kind} {spec}",
            flush=True,
        )
        outcome = "FAULT"
    signal.setitimer(signal.ITIMER_VIRTUAL, 0)
    return outcome, time.process_time() - start, seed


if __name__ == "__main__":
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("count", type=int, nargs="?", default=10_000)
    parser.add_argument("--kind", choices=kind_names())
    parser.add_argument("--first", type=int, default=0)
    parser.add_argument("--step-every", type=int, default=5)
    parser.add_argument("--jobs", type=int)
    asked = parser.parse_args()
    with multiprocessing.Pool(asked.jobs) as pool:
        job = partial(_run, kind=asked.kind, step_every=asked.step_every)
        results = list(pool.imap_unordered(job, range(asked.first, asked.first + asked.count), 5))
    outcomes = Counter(outcome for outcome, *_ in results)
    slowest = sorted(((round(seconds, 1), seed) for _, seconds, seed in results), reverse=True)[:5]
    print(dict(outcomes), "slowest (seconds, seed):", slowest)
    raise SystemExit(1 if outcomes["FAULT"] else 0)
