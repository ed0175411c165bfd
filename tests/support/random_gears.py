"""Seeded random gears: each as a spec, and as the simulated tool that should cut the same."""

import math
import random

import numpy as np

from tests.support.cutting import Blank, Hob, ShaperCutter

HOB_FEATURES = (
    "plain", "sharp", "full round", "protuberance", "short lead", "long lead", "semi-topping",
    "topping", "thin tool", "stock",
)  # fmt: skip


def _gear(draw, teeth, internal=False):
    spec = {
        "teeth": teeth,
        "module": round(math.exp(draw.uniform(math.log(0.5), math.log(8))), 3),
        "pressure_angle": draw.uniform(14.5, 30),
        "helix_angle": draw.choice([0, draw.uniform(0, 45), draw.uniform(0, 45)]),
        "profile_shift": draw.uniform(-0.5, 1),
        "internal": internal,
    }
    spec["hand"] = draw.choice(["left", "right"]) if spec["helix_angle"] else "right"
    spec["backlash"] = draw.choice([0, 0.04 * spec["module"]])
    spec["face_width"] = spec["module"] * draw.uniform(2, 8)
    return spec


def blank_of(spec, stock=0.0):
    """What the tool must leave, by the rule of the manual."""
    angle = spec.get("pressure_angle", 20)
    slope = math.tan(math.radians(angle))
    thickness = spec["module"] * (math.pi / 2 + 2 * spec.get("profile_shift", 0) * slope)
    thickness += 2 * stock / math.cos(math.radians(angle)) - spec.get("backlash", 0)
    helix, internal = spec.get("helix_angle", 0), spec.get("internal", False)
    return Blank(spec["teeth"], spec["module"], thickness, angle, helix, internal)


def hobbed(seed, feature, most_teeth=400):
    """A spec, and the hob that cuts it."""
    draw = random.Random(f"{seed} {feature}")
    spec = _gear(draw, round(math.exp(draw.uniform(math.log(5), math.log(most_teeth)))))
    m, angle, stock = spec["module"], spec["pressure_angle"], 0.0
    if spec["teeth"] < 9:
        spec["profile_shift"] = abs(spec["profile_shift"])
    tool = {"addendum": m * draw.uniform(1.0, 1.15 if angle > 26 else 1.4)}
    if feature in ("protuberance", "stock"):
        tool["protuberance"] = m * draw.uniform(0.01, 0.05)
        tool["protuberance_angle"] = angle * draw.uniform(0.2, 0.8)
    if feature == "stock":
        stock = tool["protuberance"] * draw.uniform(0.3, 0.9)
        spec |= {"finish": {"stock": stock}, "stage": "precut"}
    if feature == "short lead":
        tool["pressure_angle"] = angle = angle - draw.uniform(1, 5)
    if feature == "long lead":
        tool["pressure_angle"] = angle = min(angle + draw.uniform(1, 4), 30.5)
        tool["addendum"] = 1.1 * m
    if feature == "semi-topping":
        tool |= {
            "chamfer_height": m * draw.uniform(0.5, 0.8),
            "chamfer_angle": draw.uniform(40, 60),
        }
    if feature == "topping":
        tool["dedendum"] = m * draw.uniform(0.7, 1.0)
    alpha = math.radians(angle)
    thickness = math.pi / 2 * m * math.cos(math.radians(spec["pressure_angle"])) / math.cos(alpha)
    if feature == "thin tool":
        tool["thickness"] = thickness = thickness - 0.1 * m
    land = thickness / 2 - tool["addendum"] * math.tan(alpha)
    land += tool.get("protuberance", 0) / math.cos(alpha)
    full = land * math.cos(alpha) / (1 - math.sin(alpha))
    tool["tip_radius"] = full * {"sharp": 0, "full round": 1}.get(feature, draw.uniform(0.1, 0.9))
    hob = Hob(blank_of(spec, stock), **tool)
    if feature == "full round":
        tool["tip_radius"] = "full"
    return {**spec, "tool": {**tool, "topping": feature == "topping"}}, hob


def shaped(seed, internal, feature="plain"):
    """A spec, and the shaper cutter that cuts it."""
    draw = random.Random(f"{seed} {internal} {feature}")
    cutter_teeth = draw.randint(18, 40)
    spec = _gear(
        draw, cutter_teeth + draw.randint(14, 90) if internal else draw.randint(10, 120), internal
    )
    spec["pressure_angle"] = draw.uniform(17.5, 25)
    spec["profile_shift"] = draw.uniform(-0.5, 0) if internal else draw.uniform(-0.1, 0.6)
    m = spec["module"]
    tool = {
        "teeth": cutter_teeth,
        "profile_shift": draw.uniform(-0.1, 0.1),
        "addendum": 1.2 * m,
        "tip_radius": 0 if feature == "sharp" else m * draw.uniform(0.03, 0.15),
    }
    if feature == "protuberance":
        tool |= {"protuberance": 0.02 * m, "protuberance_angle": spec["pressure_angle"] - 6}
    if feature == "semi-topping":
        tool["chamfer_height"] = 0.6 * m
    return {**spec, "tool": {"kind": "shaper", **tool}}, ShaperCutter(blank_of(spec), **tool)


def tip_radius_of(spec, tool):
    """The radius of the blank; infinite if the tool makes the tips."""
    blank = tool.blank
    if getattr(tool, "dedendum", None):
        return math.inf
    return blank.radius + (-1 if blank.internal else 1) * blank.module * (1 + spec["profile_shift"])


def off_simulation(points, spec, tool):
    """How far points of the section at z = 0 lie from the boundary that the simulation leaves."""
    inside_blank = tip_radius_of(spec, tool) - abs(points)
    inside_blank = -inside_blank if tool.blank.internal else inside_blank
    return abs(np.minimum(tool.clearance(points), inside_blank))


def unscrewed(points, spec):
    """Points in space taken back along the helix that was asked for, to z = 0."""
    blank, z = blank_of(spec), points[:, 2]
    if spec.get("herringbone"):
        z = np.minimum(z, spec["face_width"] - z)
    rate = math.tan(blank.beta) / blank.radius * (-1 if spec.get("hand") == "left" else 1)
    return (points[:, 0] + 1j * points[:, 1]) * np.exp(-1j * rate * z)
