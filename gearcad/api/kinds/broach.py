"""The public broach."""

from gearcad.api.product import Product
from gearcad.inspection.cutter_reports import BroachReport, broach_report
from gearcad.parts.cutters import broach


class Broach(Product, broach.Broach):
    """The pull broach for an internal gear or spline."""

    examples = (
        "gearcad broach --gear-teeth 24 --gear-module 1 --gear-internal --gear-face-width 20 "
        "-o b.stl",
        "gearcad cutter samples/spline-hub.toml --kind broach -o broach.dxf",
    )

    def report(self) -> BroachReport:
        return broach_report(self)


PART = Broach
