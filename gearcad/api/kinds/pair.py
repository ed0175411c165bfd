"""The public pair."""

from gearcad.api.product import Product
from gearcad.inspection.set_report import PairReport, pair_report
from gearcad.parts import pair


class Pair(pair.Pair, Product):
    """Two gears in mesh: external, internal, on crossed axes, or a pinion and a rack."""

    examples = (
        "gearcad pair --module 3 --pinion-teeth 17 --wheel-teeth 40 --centre-distance 87 "
        "--backlash 0.1 --face-width 25 -o pair.step",
        "gearcad pair --module 2 --pinion-teeth 20 --rack-teeth 30 -o drive.dxf",
    )

    def report(self) -> PairReport:
        return pair_report(self)


PART = Pair
