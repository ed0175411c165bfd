"""The report of a cylindrical involute gear."""

import math
from typing import Any

from gearcad.generation.rack_tool import RackTool
from gearcad.generation.shaper_tool import ShaperTool
from gearcad.generation.tooth import Cut
from gearcad.geometry.units import INCH
from gearcad.inspection.gauges import Gauges
from gearcad.inspection.report import Report, figure
from gearcad.parts.flank_tables import Measure
from gearcad.parts.gear import Gear
from gearcad.parts.gear_teeth import GearTeeth
from gearcad.parts.pitch import Pitched


class PitchReport(Report):
    """What gears and racks share."""

    teeth: int = figure()
    module: float = figure("module")
    diametral_pitch: float | None = figure()
    pressure_angle: float = figure("angle")
    helix_angle: float = figure("angle")
    hand: str | None = figure()
    herringbone: bool | None = figure()
    face_width: float | None = figure("length")


class GearReport(PitchReport):
    """A gear's dimensions at its stage. Thicknesses are normal ones."""

    internal: bool = figure()
    stage: str = figure()
    profile_shift: float = figure()
    top_profile_shift: float | None = figure()
    generating_profile_shift: float = figure()
    transverse_module: float = figure("module")
    transverse_pressure_angle: float = figure("angle")
    base_helix_angle: float = figure("angle")
    lead: float | None = figure("length")
    transverse_base_pitch: float = figure("length")
    reference_diameter: float = figure("length")
    base_diameter: float = figure("length")
    tip_diameter: float = figure("length")
    root_diameter: float = figure("length")
    root_form_diameter: float = figure("length")
    tip_form_diameter: float = figure("length")
    rim_diameter: float | None = figure("length")
    sector_teeth: int | None = figure()
    sector_boss_diameter: float | None = figure("length")
    undercut: bool = figure()
    tooth_thickness: float = figure("length")
    tip_thickness: float = figure("length")
    span: float | None = figure("length")
    span_teeth: int | None = figure()
    over_pins: float | None = figure("length")
    pin_diameter: float | None = figure("length")
    chordal_thickness: float | None = figure("length")
    chordal_height: float | None = figure("length")
    accuracy_grade: str | None = figure()
    upper_allowance: float | None = figure("length")
    lower_allowance: float | None = figure("length")
    tooth_thickness_limits: list[float] | None = figure("length")
    span_limits: list[float] | None = figure("length")
    over_pins_limits: list[float] | None = figure("length")
    keyway_width: float | None = figure("length")
    size_over_keyway: float | None = figure("length")
    tool_kind: str = figure()
    tool_addendum: float = figure("length")
    tool_dedendum: float | None = figure("length")
    tool_tip_radius: float = figure("length")
    tool_protuberance_angle: float | None = figure("angle")
    tool_protuberance_height: float | None = figure("length")
    tool_centre_distance: float | None = figure("length")
    bore_spline: Report | None = figure()


def gear_report(gear: GearTeeth) -> GearReport:
    cut, measure = gear.cut, gear.measure or Measure()
    toothing, tooth = cut.toothing, cut.tooth
    gauges = Gauges(gear, cut, gear.face.helix_width if gear.face_width else None)
    figures = {
        **gauges.span(measure.span_teeth),
        **gauges.pins(gear.mm(measure.pin_diameter) if measure.pin_diameter else None),
        **gauges.chord(),
        **_tool_figures(cut),
        **pitch_figures(gear),
    }
    figures["accuracy_grade"] = gear.accuracy.grade if gear.accuracy else None
    if gear.thickness_limits and gear.allowances:
        figures["lower_allowance"], figures["upper_allowance"] = gear.allowances
        teeth, pin = (
            figures[gauge] if reading in figures else None
            for gauge, reading in (("span_teeth", "span"), ("pin_diameter", "over_pins"))
        )
        figures |= gauges.limits(gear.thickness_limits, teeth, pin)
    if isinstance(gear, Gear):
        figures["rim_diameter"] = 2 * gear.rim_radius if gear.internal else None
        figures["sector_teeth"] = gear.sector_teeth
        if gear.sector_teeth and not gear.internal:
            figures["sector_boss_diameter"] = 2 * gear.blank_radii[1]
        if gear.splined_bore:
            from gearcad.inspection.spline_report import spline_report

            figures["bore_spline"] = spline_report(gear.splined_bore)
        if keyway := gear.keyway_size():
            figures["keyway_width"] = keyway[0]
            figures["size_over_keyway"] = gear.mm(gear.bore or 0) + keyway[1]
    return GearReport.of(
        gear,
        gauges.warnings,
        teeth=gear.teeth,
        internal=gear.internal,
        stage=gear.stage,
        profile_shift=gear.shift,
        top_profile_shift=gear.top_profile_shift,
        generating_profile_shift=toothing.profile_shift(cut.cut_thickness),
        transverse_module=toothing.transverse_module,
        transverse_pressure_angle=toothing.transverse_pressure_angle,
        base_helix_angle=toothing.base_helix_angle,
        lead=math.tau / toothing.twist_rate if gear.helix_angle > 1e-9 else None,
        transverse_base_pitch=toothing.transverse_base_pitch,
        reference_diameter=2 * toothing.reference_radius,
        base_diameter=2 * toothing.base_radius,
        tip_diameter=2 * tooth.tip_radius,
        root_diameter=2 * tooth.root_radius,
        root_form_diameter=2 * cut.form_radii[0],
        tip_form_diameter=2 * cut.form_radii[1],
        undercut=cut.undercut,
        tooth_thickness=cut.thickness,
        tip_thickness=tooth.tip_thickness,
        **figures,
    )


def pitch_figures(part: Pitched) -> dict[str, Any]:
    in_inches = part.diametral_pitch or part.units == "in"
    return {
        "module": part.normal_module,
        "diametral_pitch": round(INCH / part.normal_module, 12) if in_inches else None,
        "pressure_angle": part.normal_angle,
        "helix_angle": math.radians(part.helix_angle),
        "hand": part.hand if part.helix_angle else None,
        "herringbone": part.herringbone if part.helix_angle else None,
        "face_width": part.width if part.face_width else None,
    }


def _tool_figures(cut: Cut) -> dict[str, Any]:
    tool = cut.tool
    figures = {
        "tool_kind": tool.kind,
        "tool_addendum": tool.addendum,
        "tool_tip_radius": tool.tip_radius,
    }
    if isinstance(tool, RackTool | ShaperTool):
        figures["tool_dedendum"] = tool.dedendum
        if tool.protuberance:
            figures["tool_protuberance_angle"] = tool.protuberance_angle
            figures["tool_protuberance_height"] = tool.protuberance_height
    if isinstance(tool, ShaperTool):
        figures["tool_centre_distance"] = tool.centre_distance(cut.toothing, cut.cut_thickness)
    return figures
