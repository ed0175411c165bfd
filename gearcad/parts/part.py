"""What every kind of part has."""

from typing import ClassVar

from gearcad.bodies.body import Body
from gearcad.bodies.scene import MILLIMETRES, Contour, Piece
from gearcad.parts.messages import figure
from gearcad.parts.parameters import Declared, parameter
from gearcad.parts.print_table import Print


class Part(Declared):
    """A part or a set of parts. Its fields are in the spec's units; all else is in mm."""

    kind: ClassVar[str]

    name: str | None = parameter("text", "Name of the part in files and reports.")
    units: str = parameter(
        "choice", "Unit of every length given and reported.", "mm", choices=tuple(MILLIMETRES)
    )
    print: Print | None = parameter(
        "table", "Readying STL and 3MF for a printer.", table=Print, of_whole=True
    )

    @property
    def title(self) -> str:
        return self.name or self.kind

    @property
    def tooth_size(self) -> float:
        """The module or its like, in mm. Default tolerances shrink with it below 1."""
        raise NotImplementedError

    @property
    def body(self) -> Body:
        """The solid of a single part. A set overrides `pieces` instead."""
        raise NotImplementedError

    def contours(self) -> list[Contour]:
        """The outlines of a flat file, the toothed one first."""
        raise NotImplementedError

    def pieces(self) -> list[Piece]:
        return [Piece(self.title, self.body)]

    def warnings(self) -> list[str]:
        """What is doubtful about the design."""
        return []

    def mm(self, length: float) -> float:
        """A length of the spec in millimetres."""
        return length * MILLIMETRES[self.units]

    def in_units(self, millimetres: float) -> float:
        """Millimetres in the spec's units."""
        return millimetres / MILLIMETRES[self.units]

    def shown(self, millimetres: float, rounding: int = 0) -> str:
        """A length for a message. A limit is rounded up (1) or down (-1) so that it holds."""
        return f"{figure(self.in_units(millimetres), rounding, self.units == 'in')} {self.units}"
