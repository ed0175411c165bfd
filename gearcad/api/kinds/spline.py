"""The public spline."""

from gearcad.api.product import Product
from gearcad.inspection.spline_report import SplineReport, spline_report
from gearcad.parts.splines import spline


class Spline(Product, spline.Spline):
    """A splined or serrated shaft or hub, from its designation or from free dimensions."""

    argument = "designation"
    examples = (
        'gearcad spline "DIN 5480 W40x2x18x8f" --face-width 30 -o shaft.step',
        'gearcad spline "ANSI B92.1" --teeth 25 --diametral-pitch 16/32 --root flat --internal '
        "--rim-diameter 2.2 --units in -o hub.dxf",
        'gearcad spline "ISO 14 shaft 8x32x36" --tip-chamfer 0.3 --root-relief-radius 0.5 -o '
        "shaft.dxf",
        "gearcad spline --form serration --teeth 36 --pitch-diameter 18 --serration-angle 90",
    )

    def report(self) -> SplineReport:
        return spline_report(self)

    def _charts(self) -> list[tuple[str, str]]:
        from gearcad.drawing.fit_diagram import fit_diagram

        return [("Fit diagram", fit_diagram(self))]


PART = Spline
