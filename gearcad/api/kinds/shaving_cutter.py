"""The public shaving cutter."""

from gearcad.api.product import Product
from gearcad.inspection.cutter_life import ShavingCutterReport, shaving_cutter_report
from gearcad.parts.cutters import shaving


class ShavingCutter(Product, shaving.ShavingCutter):
    """A rotary shaving cutter, and its mesh with a gear over its life."""

    examples = (
        "gearcad shaving-cutter --gear-teeth 28 --gear-module 3 --gear-tooth-system pre-shave",
        "gearcad cutter samples/pinion.toml --kind shaving_cutter -o cutter.dxf",
    )

    def report(self) -> ShavingCutterReport:
        return shaving_cutter_report(self)


PART = ShavingCutter
