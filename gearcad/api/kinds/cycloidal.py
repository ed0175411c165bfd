"""The public cycloidal gear."""

from gearcad.api.product import Product
from gearcad.inspection.form_report import RolledGearReport, rolled_gear_report
from gearcad.parts.rolled import cycloidal


class Cycloidal(Product, cycloidal.Cycloidal):
    """A cycloidal gear, or a pair of them, as its rack tool cuts it."""

    examples = (
        "gearcad cycloidal --teeth 12 --wheel-teeth 48 --module 1 --face-width 4 -o train.step",
    )

    def report(self) -> RolledGearReport:
        return rolled_gear_report(self)


PART = Cycloidal
