"""The pictures of teeth, bodies, sets and other forms."""

from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
from shaded import IMAGES, save_shaded

import gearcad as gc

SAMPLES = Path(__file__).parents[2] / "samples"
COLOURS = {
    "root": "#555555", "fillet": "#1b9e77", "undercut": "#e6ab02", "step": "#e7298a",
    "flank": "#1f5fbf", "relief": "#7570b3", "chamfer": "#d95f02", "tip": "#555555",
}  # fmt: skip


def draw(axes, gear, pitches=(-1, 0, 1), **style):
    """Some teeth, pointing up, coloured by role unless a style is given."""
    for pitch in pitches:
        turn = 1j * np.exp(2j * np.pi * pitch / gear.teeth)
        for curve in gear.profile().distinct_curves:
            points = curve.points(np.linspace(0, 1, 80)) * turn
            axes.plot(
                points.real, points.imag, **(style or {"color": COLOURS[curve.role], "lw": 2})
            )
    axes.set_aspect("equal")
    axes.set_axis_off()


def legend(figure, roles, *more):
    handles = [plt.Line2D([], [], color=COLOURS[role], lw=2, label=role) for role in roles]
    figure.legend(handles=[*handles, *more], loc="lower center", ncols=8, frameon=False)


def protuberance():
    finished, precut = (gc.load(SAMPLES / "pinion.toml", stage=s) for s in ("finished", "precut"))
    figure, (whole, detail) = plt.subplots(1, 2, figsize=(9, 3.7), width_ratios=(2.3, 1))
    rough = {"color": "#d95f02", "lw": 1, "ls": "--"}
    for axes in (whole, detail):
        draw(axes, precut, **rough)
        draw(axes, finished)
    whole.set(xlim=(-8.5, 8.5), ylim=(41.2, 49.8))
    whole.add_patch(plt.Rectangle((2.6, 43.3), 1.2, 1.7, fill=False, color="#999999"))
    detail.set(xlim=(2.6, 3.8), ylim=(43.3, 45))
    detail.set_axis_on()
    detail.set(xticks=[], yticks=[])
    foot = next(c for c in finished.profile().distinct_curves if c.role == "flank").start * 1j
    text = f"form diameter\n{finished.report().root_form_diameter:.3f} mm"
    detail.annotate(text, (foot.real, foot.imag), (3.22, 44.3), arrowprops={"arrowstyle": "->"})
    legend(
        figure, ("flank", "fillet"), plt.Line2D([], [], label="as hobbed, 0.08 mm stock", **rough)
    )
    figure.subplots_adjust(0.01, 0.1, 0.99, 0.98, 0.03)
    figure.savefig(IMAGES / "protuberance.png", dpi=100)


def teeth():
    cases = {
        "hob, 9 teeth: natural undercut": {"teeth": 9},
        "short-lead hob, full round": {"tool": gc.Hob(pressure_angle=14.5, tip_radius="full")},
        "semi-topping, with protuberance": {
            "teeth": 60,
            "tool": gc.Hob(
                chamfer_height=0.7, protuberance=0.08, tip_radius=0.2, protuberance_angle=12
            ),
        },
        "finished with no protuberance": {"finish": gc.Finish(stock=0.08)},
        "shaper cutter": {"tool": gc.Shaper(teeth=20, tip_radius=0.15)},
        "form cutter, 12 teeth": {"teeth": 12, "tool": gc.Form()},
    }
    figure, grid = plt.subplots(2, 3, figsize=(9, 4.6))
    for axes, (title, keys) in zip(grid.flat, cases.items(), strict=True):
        gear = gc.Gear(**{"teeth": 24, "module": 1, **keys})
        draw(axes, gear)
        axes.set(xlim=(-2.4, 2.4), ylim=(gear.teeth / 2 - 1.8, gear.teeth / 2 + 1.15))
        axes.set_title(title, fontsize=10)
    legend(figure, ("flank", "fillet", "undercut", "step", "chamfer"))
    figure.subplots_adjust(0.01, 0.08, 0.99, 0.94, 0.05, 0.15)
    figure.savefig(IMAGES / "tools-teeth.png", dpi=100)


def shaded():
    def sample(name):
        return gc.load(SAMPLES / f"{name}.toml")

    gear = {"module": 2, "face_width": 14}
    groups = {
        "bodies": [
            sample("crankshaft-gear"),
            gc.Gear(
                **gear,
                teeth=24,
                helix_angle=30,
                herringbone=True,
                groove_width=2,
                bore=14,
                bore_shape="hex",
            ),
            gc.Gear(
                **gear,
                teeth=14,
                bore=8,
                bore_shape="D",
                bore_flat=7,
                modification={"end_chamfer": 1.2},
            ),
            gc.Gear(**gear, teeth=60, sector_teeth=12, bore=12, keyway="DIN 6885"),
            sample("tractor-cluster"),
            gc.Rack(**gear, teeth=8, helix_angle=20, holes=2, hole_diameter=4),
        ],
        "sets": [
            sample(name)
            for name in ("transfer-box-pair", "crossed-helical", "automatic-transmission")
        ],
        "other-forms": [
            sample(n) for n in ("sprocket", "cycloidal-train", "circular-arc-pair", "custom-gear")
        ],
    }
    for name, parts in groups.items():
        meshes = [part.mesh(0.02 / (25.4 if part.units == "in" else 1)) for part in parts]
        columns = 4 if len(parts) == 4 else 3
        save_shaded(
            meshes, IMAGES / f"{name}.png", tile=(960 // columns, 250), columns=columns, zoom=1.2
        )


if __name__ == "__main__":
    protuberance()
    teeth()
    shaded()
