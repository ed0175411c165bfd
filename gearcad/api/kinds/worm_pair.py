"""The public pair of a worm and its wheel."""

from gearcad.api.product import Product
from gearcad.inspection.worm_report import WormPairReport, worm_pair_report
from gearcad.parts import worm_pair


class WormPair(Product, worm_pair.WormPair):
    """A worm and its wheel in mesh, with their axes at a right angle."""

    examples = (
        "gearcad worm-pair --module 2 --worm-starts 2 --worm-reference-diameter 22.4 "
        "--wheel-teeth 30 --backlash 0.1 -o pair.step",
        "gearcad worm-pair --module 2 --wheel-teeth 39 --centre-distance 50 --flank ZI",
    )

    def report(self) -> WormPairReport:
        return worm_pair_report(self)


PART = WormPair
