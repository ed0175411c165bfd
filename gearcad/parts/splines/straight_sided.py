"""Straight-sided splines to ISO 14 and SAE J499."""

from gearcad.errors import SpecError
from gearcad.parts.splines import iso286
from gearcad.parts.splines.designation import EXAMPLES
from gearcad.parts.splines.dimensions import Diameter, Dimensions, Member

# By minor diameter: teeth, their width, and the major diameter of the light and medium series.
ISO_14 = {
    11: (6, 3, None, 14), 13: (6, 3.5, None, 16), 16: (6, 4, None, 20), 18: (6, 5, None, 22),
    21: (6, 5, None, 25), 23: (6, 6, 26, 28), 26: (6, 6, 30, 32), 28: (6, 7, 32, 34),
    32: (8, 6, 36, 38), 36: (8, 7, 40, 42), 42: (8, 8, 46, 48), 46: (8, 9, 50, 54),
    52: (8, 10, 58, 60), 56: (8, 10, 62, 65), 62: (8, 12, 68, 72), 72: (10, 12, 78, 82),
    82: (10, 12, 88, 92), 92: (10, 14, 98, 102), 102: (10, 16, 108, 112), 112: (10, 18, 120, 125),
}  # fmt: skip
# A shaft's deviation on the minor diameter, and its deviation and grade on the width.
_ISO_14_FITS = {"sliding": ("f", "d", 10), "close sliding": ("g", "f", 9), "fixed": ("h", "h", 10)}

# By teeth, as fractions of the major diameter: the width, and the minor diameter of each fit.
SAE = {
    4: (0.241, {"A": 0.85, "B": 0.75}),
    6: (0.25, {"A": 0.9, "B": 0.85, "C": 0.8}),
    10: (0.156, {"A": 0.91, "B": 0.86, "C": 0.81}),
    16: (0.098, {"A": 0.91, "B": 0.86, "C": 0.81}),
}
_FREE = (
    'give form "straight" with teeth, major_diameter, minor_diameter, tooth_thickness (of a hub, '
    "space_width) and allowance"
)


def iso_14(member: Member) -> Dimensions:
    keys, example = member.keys, EXAMPLES["ISO 14"]
    minor = round(keys.mm(keys.needed("minor_diameter", example)), 6)
    teeth, width, *majors = ISO_14.get(int(minor), (None, 0, None, None))
    if keys.series:
        majors = [majors[keys.series == "medium"]]
    if keys.series and not keys.major_diameter:
        major = float(majors[0] or 0)
    else:
        major = round(keys.mm(keys.needed("major_diameter", example)), 6)
    is_listed = minor == int(minor) and major in majors and keys.teeth in (None, teeth)
    if teeth is None or not is_listed:
        asked = "x".join(f"{size:g}" for size in (keys.teeth, minor, major) if size)
        asked += f" in the {keys.series} series" if keys.series else ""
        nearest = min(ISO_14, key=lambda listed: abs(listed - minor))
        sizes = (f"{ISO_14[nearest][0]}x{nearest}x{size}" for size in ISO_14[nearest][2:] if size)
        raise SpecError(
            f"gearcad has no table of ISO 14 {asked} (the "
            f"nearest is {' or '.join(sizes)}); leave out the designation and {_FREE}"
        )
    name = keys.fit or "sliding"
    on_minor, on_width, width_grade = _ISO_14_FITS[name]

    def zone(size: float, letter: str, grade: int) -> Diameter:
        start = size + (iso286.deviation(letter, size) or 0)
        return Diameter.toleranced(start, iso286.tolerance(grade, size), member.internal)

    letter, grade = ("h", 9) if member.internal else (on_width, width_grade)
    fit = member.fit(
        width,
        f"{letter.upper() if member.internal else letter}{grade}",
        lambda: iso286.deviation(letter, width) or 0.0,
        lambda: (iso286.tolerance(grade, width) or 0.0, 0.0),
    )
    shaft_major = zone(major, "a", 11)
    return Dimensions(
        teeth=teeth,
        pitch_diameter=(minor + major) / 2,
        angle=0.0,
        fit=fit,
        major=zone(major, "h", 10) if member.internal else shaft_major,
        minor=zone(minor, "h" if member.internal else on_minor, 7),
        form_diameter=shaft_major.size if member.internal else minor,
        fit_kind=name,
    )


def sae(member: Member) -> Dimensions:
    keys, example = member.keys, EXAMPLES["SAE J499"]
    teeth, name = keys.needed("teeth", example), keys.needed("fit", example)
    major = keys.mm(keys.needed("nominal_diameter", example))
    width, minors = SAE.get(teeth, (0.0, {}))
    if name not in minors:
        known = ", ".join(f"{count}{fit}" for count, row in SAE.items() for fit in row[1])
        raise SpecError(
            f"gearcad has no table of SAE {teeth}{name} (only {known}); leave out the designation "
            f"and {_FREE}"
        )
    if not member.has_own_limits:
        member.notes.append(
            "gearcad has only the basic sizes of SAE J499, so shaft and hub come out alike, with "
            "no clearance; give allowance and actual_tolerance, and for a shaft a smaller "
            "major_diameter or minor_diameter"
        )
    minor = minors[name] * major
    return Dimensions(
        teeth=teeth,
        pitch_diameter=(minor + major) / 2,
        angle=0.0,
        fit=member.fit(width * major),
        major=Diameter(major),
        minor=Diameter(minor),
        form_diameter=major if member.internal else minor,
        fit_kind=name,
    )
