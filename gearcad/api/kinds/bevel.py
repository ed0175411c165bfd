"""The public bevel gear."""

from gearcad.api.product import Product
from gearcad.inspection.bevel_report import BevelReport, bevel_report
from gearcad.parts import bevel


class Bevel(bevel.Bevel, Product):
    """A straight, spiral or zerol bevel gear on the spherical involute."""

    examples = (
        "gearcad bevel --teeth 20 --mate-teeth 40 --module 3 --face-width 22 --bore 12 -o b.step",
        "gearcad bevel --teeth 15 --mate-teeth 37 --module 4 --spiral-angle 35 --cutter-radius "
        "76.2 --hand left --tooth-system Gleason",
    )

    def report(self) -> BevelReport:
        return bevel_report(self)


PART = Bevel
