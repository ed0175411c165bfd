"""The public spline gauge."""

from gearcad.api.product import Product
from gearcad.inspection.spline_gauge_report import SplineGaugeReport, spline_gauge_report
from gearcad.parts.splines import gauge


class SplineGauge(Product, gauge.SplineGauge):
    """The go or no-go gauge of a spline: a plug for a hub, a ring for a shaft."""

    argument = "designation"
    examples = (
        'gearcad spline-gauge "DIN 5480 N40x2x18x9H" --face-width 25 --bore 10 -o go-plug.step',
        'gearcad spline-gauge "DIN 5480 W40x2x18x8f" --gauge no-go --rim-diameter 70 -o ring.dxf',
    )

    def report(self) -> SplineGaugeReport:
        return spline_gauge_report(self)


PART = SplineGauge
