"""The public bevel gear."""

from typing import TYPE_CHECKING

from gearcad.api.product import Product
from gearcad.inspection.bevel_report import BevelReport, bevel_report
from gearcad.parts import bevel

if TYPE_CHECKING:
    from gearcad.process.electrode_settings import ElectrodeSettings, Sunk


class Bevel(Product, bevel.Bevel):
    """A straight, spiral or zerol bevel gear on the spherical involute."""

    examples = (
        "gearcad bevel --teeth 20 --mate-teeth 40 --module 3 --face-width 22 --bore 12 -o b.step",
        "gearcad bevel --teeth 15 --mate-teeth 37 --module 4 --spiral-angle 35 --cutter-radius "
        "76.2 --hand left --tooth-system Gleason",
    )

    def report(self) -> BevelReport:
        return bevel_report(self)

    def _sunk(self, settings: "ElectrodeSettings") -> "Sunk":
        from gearcad.process.bevel_die import bevel_die

        return bevel_die(self, settings)


PART = Bevel
