"""The pictures of docs/bevel-gears.md and docs/worms.md."""

from shaded import IMAGES, save_shaded

import gearcad as gc

SAMPLES = IMAGES.parents[1] / "samples"

teeth = {"module": 3, "pinion": {"teeth": 17, "bore": 12}, "wheel": {"teeth": 31, "bore": 20}}
bevels = [
    gc.load(SAMPLES / "bevel-straight.toml"),
    gc.BevelPair(**teeth, spiral_angle=35, tooth_system="Gleason"),
    gc.BevelPair(**teeth, tooth_line="zerol", cutter_radius=25, shaft_angle=135),
]
meshes = [pair.mesh(0.01) for pair in bevels]
save_shaded(meshes, IMAGES / "bevel-pairs.png", view=(-0.9, -1.0, 0.8), tile=(320, 300), zoom=1.3)

worms = [gc.load(SAMPLES / f"{name}.toml") for name in ("worm", "worm-wheel", "worm-pair")]
meshes = [part.mesh(0.01) for part in worms]
save_shaded(meshes, IMAGES / "worm-parts.png", view=(0.4, -1.0, 0.6), tile=(320, 280), zoom=1.3)
