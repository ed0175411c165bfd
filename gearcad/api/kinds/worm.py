"""The public worm."""

from gearcad.api.product import Product
from gearcad.inspection.worm_report import WormReport, worm_report
from gearcad.parts import worm


class Worm(Product, worm.Worm):
    """A cylindrical worm, ZA or ZI."""

    examples = (
        "gearcad worm --module 2 --starts 2 --reference-diameter 22.4 --face-width 32 --bore 10 "
        "-o worm.step",
        "gearcad worm --module 2 --reference-diameter 20 --flank ZI --hand left",
    )

    def report(self) -> WormReport:
        return worm_report(self)


PART = Worm
