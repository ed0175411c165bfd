"""The public rack."""

from gearcad.api.product import Product
from gearcad.inspection.rack_report import RackReport, rack_report
from gearcad.parts import rack


class Rack(Product, rack.Rack):
    """A straight, helical or herringbone rack whose ends butt together on pitch."""

    examples = (
        "gearcad rack --teeth 40 --module 2 --face-width 20 --holes 3 --hole-diameter 5 -o "
        "rack.step",
    )

    def report(self) -> RackReport:
        return rack_report(self)


PART = Rack
