"""Sprockets against a catalogue, the standards' rules and a chain laid round them."""

import math
from itertools import pairwise

import numpy as np
import pytest

import gearcad as gc
from tests.support import reading


@pytest.mark.parametrize(
    ("teeth", "diameter"), [(9, 37.13), (17, 69.11), (25, 101.33), (30, 121.5)]
)
def test_pitch_diameter_is_that_of_the_iso_606_plate_wheel_catalogue(teeth, diameter):
    assert gc.Sprocket(chain="08B", teeth=teeth).report().reference_diameter == pytest.approx(
        diameter, abs=0.01
    )


@pytest.mark.parametrize(
    ("chain", "teeth", "form"),
    [
        ("08B", 9, None),
        ("16B", 40, "ISO 606 narrowest"),
        ("05B", 114, "ISO 606 widest"),
        ("40", 11, None),
        ("#25", 60, None),
    ],
)
def test_rollers_seat_on_the_root_and_swing_clear_of_the_teeth(chain, teeth, form, tmp_path):
    sprocket = gc.Sprocket(chain=chain, teeth=teeth, tooth_form=form)
    sprocket.export(tmp_path / "s.dxf")
    outline, report = reading.dxf_outline(tmp_path / "s.dxf", 200), sprocket.report()
    seated = report.reference_diameter / 2 * np.exp(1j * math.pi / teeth * np.array([-1, 1]))
    assert abs(seated[1] - seated[0]) == pytest.approx(report.pitch)
    radius = report.roller_diameter / 2
    assert reading.distance_to_polygon(seated, outline) == pytest.approx([radius] * 2, abs=1e-3)
    # A roller leaves its gap on a circle about the next one.
    leaving = seated[1] + (seated[0] - seated[1]) * np.exp(1j * np.linspace(0, 1.2, 200))
    assert reading.distance_to_polygon(leaving, outline).min() > radius - 1e-3


@pytest.mark.parametrize("chain", ["10B", "60"])
def test_gap_is_smooth_from_tip_to_tip(chain):
    curves = gc.Sprocket(chain=chain, teeth=19).profile().distinct_curves
    side = curves[: [curve.role for curve in curves].index("tip")]
    for before, after in pairwise(side):
        for mine, theirs in zip(
            before.evaluate(np.ones(1)), after.evaluate(np.zeros(1)), strict=True
        ):
            assert mine == pytest.approx(theirs, abs=1e-9)


def test_ansi_topping_curve_has_the_radius_of_the_standards_formula():
    roller, teeth = 11.91, 19
    working, rest = math.radians(18 - 56 / teeth), math.radians(17 - 64 / teeth)
    radius = roller * (0.8 * math.cos(working) + 1.4 * math.cos(rest) - 1.3025) - 0.0381
    assert gc.Sprocket(chain="60", teeth=teeth).profile().distinct_curves[
        3
    ].radius == pytest.approx(radius)


@pytest.mark.parametrize(
    "keys",
    [
        {"chain": "ISO 08b-1"},
        {"chain": "ANSI 40-2", "bore": 12},
        {"chain": "32B", "side_chamfer": False},
    ],
)
def test_sprocket_is_one_valid_solid_and_a_closed_mesh(keys, tmp_path):
    sprocket = gc.Sprocket(teeth=9, **keys)
    sprocket.export(tmp_path / "s.step", tmp_path / "s.stl")
    solid, mesh = reading.read_solid(tmp_path / "s.step"), reading.read_mesh(tmp_path / "s.stl")
    assert mesh.volume == pytest.approx(solid.Volume(), abs=0.005 * mesh.area)
    assert mesh.extents[2] == pytest.approx(sprocket.report().face_width)


def test_unknown_chain_is_refused_with_the_way_round():
    with pytest.raises(gc.SpecError, match=r"chain '41'.*roller_diameter"):
        gc.Sprocket(chain="41", teeth=20)
    by_size = gc.Sprocket(pitch=12.7, roller_diameter=7.77, inner_width=6.35, teeth=20)
    assert by_size.report().root_diameter == pytest.approx(12.7 / math.sin(math.pi / 20) - 7.77)
