"""The public calibration coupon."""

from gearcad.api.product import Product
from gearcad.inspection.report import Report, figure
from gearcad.parts import coupon


class CouponReport(Report):
    """The bores from the bar's clipped corner, and the pairs by their number of dots."""

    bore: float = figure("length")
    bore_allowances: list[float] | None = figure("length")
    backlashes: list[float] | None = figure("length")
    centre_distance: float | None = figure("length")


class Coupon(Product, coupon.Coupon):
    """A test print of bores and backlashes, to calibrate a printer."""

    examples = (
        "gearcad coupon --bore 8 --samples bores -o bores.3mf",
        "gearcad coupon --module 2 --samples backlashes --print-bore-allowance 0.2 -o pairs.3mf",
    )

    def report(self) -> CouponReport:
        return CouponReport.of(
            self,
            bore=self.shaft,
            bore_allowances=self.allowances or None,
            backlashes=self.backlashes or None,
            centre_distance=self.centre_distance if self.backlashes else None,
        )


PART = Coupon
