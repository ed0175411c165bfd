"""The public circular-arc gear."""

from gearcad.api.product import Product
from gearcad.inspection.form_report import RolledGearReport, rolled_gear_report
from gearcad.parts.rolled import circular_arc


class CircularArc(Product, circular_arc.CircularArc):
    """A circular-arc (Wildhaber-Novikov) gear, convex or concave, or a pair."""

    examples = (
        "gearcad circular-arc --teeth 16 --wheel-teeth 38 --module 3 --helix-angle 25 "
        "--face-width 25 -o p.stl",
    )

    def report(self) -> RolledGearReport:
        return rolled_gear_report(self)


PART = CircularArc
