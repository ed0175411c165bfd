"""The public gear."""

from gearcad.api.product import Product
from gearcad.inspection.gear_report import GearReport, gear_report
from gearcad.parts import gear


class Gear(Product, gear.Gear):
    """A spur, helical or herringbone gear, external or internal, as its tool cuts it."""

    examples = (
        "gearcad gear --teeth 20 --module 2 --face-width 10 -o g.step -o g.dxf -o g.stl",
        "gearcad gear --teeth 28 --module 3 --helix-angle 25 --face-width 20 "
        "--tool-addendum-factor 1.4 --tool-protuberance 0.1 --finish-stock 0.08 -o "
        "pinion.step",
        "gearcad gear --units in --teeth 24 --diametral-pitch 12 --bore 1/2 --keyway 'ANSI "
        "B17.1' -o plate.dxf",
        "gearcad gear --teeth 60 --module 2 --internal --rim-diameter 140 --tool-kind shaper "
        "--tool-teeth 25",
    )

    def report(self) -> GearReport:
        return gear_report(self)


PART = Gear
