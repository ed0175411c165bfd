"""The public worm wheel."""

from gearcad.api.product import Product
from gearcad.inspection.worm_report import WormWheelReport, worm_wheel_report
from gearcad.parts import worm_wheel


class WormWheel(Product, worm_wheel.WormWheel):
    """A throated worm wheel, as the envelope of its worm."""

    examples = (
        "gearcad worm-wheel --module 2 --teeth 30 --worm-starts 2 --worm-diameter 22.4 --bore 15 "
        "-o wheel.step",
        "gearcad worm-wheel --module 2 --teeth 39 --worm-diameter 22.4 --centre-distance 50",
    )

    def report(self) -> WormWheelReport:
        return worm_wheel_report(self)


PART = WormWheel
