"""The public rack cutter."""

from gearcad.api.product import Product
from gearcad.inspection.cutter_reports import RackCutterReport, rack_cutter_report
from gearcad.parts.cutters import rack_cutter


class RackCutter(Product, rack_cutter.RackCutter):
    """The rack cutter that planes a gear or a spline."""

    examples = (
        "gearcad rack-cutter --gear-teeth 28 --gear-module 3 -o cutter.step",
        "gearcad cutter samples/pinion.toml --kind rack_cutter -o cutter.step",
    )

    def report(self) -> RackCutterReport:
        return rack_cutter_report(self)


PART = RackCutter
