"""The [print] table, and the rates that shrinkage is given in."""

from dataclasses import dataclass
from typing import ClassVar

from gearcad.errors import SpecError
from gearcad.parts.notation import NotationError, read_number
from gearcad.parts.parameters import Declared, parameter, quoted


@dataclass(frozen=True, kw_only=True, repr=False)
class Rated(Declared):
    """Parameters of which some are rates, given as 0.02 or as "2%"."""

    rates: ClassVar[tuple[str, ...]] = ()

    def __post_init__(self) -> None:
        for name in self.rates:
            value = getattr(self, name)
            if isinstance(value, str) and value.rstrip().endswith("%"):
                try:
                    object.__setattr__(self, name, read_number(value.rstrip()[:-1]) / 100)
                except NotationError as error:
                    raise SpecError(f"{self.prefix}{name} {quoted(value)} {error}") from None
        try:
            super().__post_init__()
        except SpecError as error:
            key, _, rest = str(error).removeprefix(self.prefix).partition(" ")
            if key in self.rates and "out of range" in rest:
                raise SpecError(f"{error}: write two per cent as 2% or 0.02") from None
            raise


@dataclass(frozen=True, kw_only=True, repr=False)
class Print(Rated):
    """How STL and 3MF files are made ready for a printer. Other formats stay nominal."""

    prefix: ClassVar[str] = "print."
    rates: ClassVar[tuple[str, ...]] = ("shrinkage", "axial_shrinkage")

    xy_compensation: float = parameter(
        "length", "Added to every wall, per side; negative if the printer prints fat.", 0.0
    )
    shrinkage: float = parameter(
        "number", "Of the material, as 0.005 or 0.5%.", 0.0, minimum=-0.1, maximum=0.3
    )
    axial_shrinkage: float | None = parameter(
        "number", "Along Z, if it differs.", minimum=-0.1, maximum=0.3
    )
    bore_allowance: float = parameter(
        "length", "Added to the diameter of the bore, and to the width of its keyway.", 0.0
    )
    elephant_foot: float = parameter(
        "length", "Size of a 45 degree chamfer on every edge that touches the bed.", 0.0, minimum=0
    )
    nozzle: float | None = parameter(
        "length", "Diameter of the nozzle, for warnings. Default: 0.4 mm.", above=0
    )
    layout: str | None = parameter(
        "choice",
        "Of a set: laid apart on the plate, or assembled as one object to print in place.",
        choices=("plate", "assembled"),
    )
    plate_width: float | None = parameter(
        "length", "Room along X for that layout. Default: 200 mm.", above=0
    )

    def check(self) -> None:
        self.only_with('print.layout "plate"', self.layout == "plate", "plate_width")
