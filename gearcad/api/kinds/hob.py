"""The public hob."""

from gearcad.api.product import Product
from gearcad.inspection.cutter_reports import HobReport, hob_report
from gearcad.parts.cutters import hob


class HobCutter(Product, hob.HobCutter):
    """The hob that cuts a gear or a spline: gashed, cam-relieved, and exact at its edges."""

    examples = (
        "gearcad hob --gear-teeth 29 --gear-module 3 --starts 2 -o hob.step -o hob.dxf",
        "gearcad cutter samples/pinion.toml --kind hob -o cutter.step",
    )

    def report(self) -> HobReport:
        return hob_report(self)


PART = HobCutter
