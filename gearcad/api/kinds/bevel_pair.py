"""The public pair of bevel gears."""

from gearcad.api.product import Product
from gearcad.inspection.bevel_report import BevelPairReport, bevel_pair_report
from gearcad.parts import bevel_pair


class BevelPair(Product, bevel_pair.BevelPair):
    """A bevel pinion and its wheel in mesh, at any shaft angle."""

    examples = (
        "gearcad bevel-pair --module 3 --pinion-teeth 20 --wheel-teeth 40 --backlash 0.1 "
        "-o pair.step",
        "gearcad bevel-pair --module 2 --pinion-teeth 17 --wheel-teeth 29 --shaft-angle 60 "
        "--spiral-angle 30",
    )

    def report(self) -> BevelPairReport:
        return bevel_pair_report(self)


PART = BevelPair
