"""The public sprocket."""

from gearcad.api.product import Product
from gearcad.inspection.form_report import SprocketReport, sprocket_report
from gearcad.parts import sprocket


class Sprocket(Product, sprocket.Sprocket):
    """A sprocket for ISO 606 or ANSI roller chain, by chain number."""

    examples = (
        "gearcad sprocket 08B --teeth 17 --bore 20 --keyway 'DIN 6885' -o sprocket.step",
        "gearcad sprocket 40-2 --teeth 21 --units in -o duplex.dxf",
    )
    argument = "chain"

    def report(self) -> SprocketReport:
        return sprocket_report(self)


PART = Sprocket
