"""Open CASCADE's text BREP format, version 1, which every build of the kernel reads."""

import cmath
from collections.abc import Iterable, Sequence

import numpy as np
from numpy.typing import ArrayLike

from gearcad.geometry.arrays import Reals
from gearcad.geometry.splines import SplineBasis


def numbers(values: ArrayLike) -> str:
    """Numbers with every digit that they have."""
    return " ".join(map(repr, np.asarray(values, dtype=float).ravel().tolist()))


def knots(basis: SplineBasis, length: float = 1.0) -> str:
    pairs = zip(basis.knots, basis.multiplicities, strict=True)
    return " ".join(f"{float(knot * length)!r} {multiplicity}" for knot, multiplicity in pairs)


def spline_curve(basis: SplineBasis, poles: Reals, length: float = 1.0) -> str:
    """A B-spline in two or three dimensions, on parameters from 0 to `length`."""
    sizes = f"{basis.degree} {len(poles)} {len(basis.knots)}"
    return f"7 0 0 {sizes} {numbers(poles)} {knots(basis, length)}"


def segment(first: Sequence[float], last: Sequence[float], length: float) -> str:
    """A straight segment in two or three dimensions, on parameters from 0 to `length`."""
    velocity = [(b - a) / length for a, b in zip(first, last, strict=True)]
    if abs(sum(v * v for v in velocity) - 1) < 1e-12:
        return f"1 {numbers([*first, *velocity])}"
    return f"7 0 0 1 2 2 {numbers([*first, *last])} 0 2 {float(length)!r} 2"


def axes(centre: complex, height: float, angle: float, sense: int) -> str:
    """The frame of a circle or a cone: Z up (1) or down (-1), and X at an angle."""
    x = cmath.rect(1, angle)
    y = 1j * sense * x
    return numbers(
        [centre.real, centre.imag, height, 0, 0, sense, x.real, x.imag, 0, y.real, y.imag, 0]
    )


class BrepText:
    """A BREP file under construction. Everything added is known by its number, from 1.

    Among the children of a shape, a negative number is that shape reversed.
    """

    def __init__(self) -> None:
        self._tables: dict[str, dict[str, int]] = {
            name: {} for name in ("Locations", "Curve2ds", "Curves", "Surfaces")
        }
        self._heads: list[str] = []
        self._children: list[Sequence[int]] = []

    def add(self, table: str, record: str) -> int:
        """The number of a location, curve or surface."""
        known = self._tables[table]
        return known.setdefault(record, len(known) + 1)

    def location(self, factor: complex, shift: complex) -> int:
        """The number of a turn about Z and a shift; 0 if nothing moves."""
        if factor == 1 and shift == 0:
            return 0
        c, s = factor.real, factor.imag
        return self.add(
            "Locations", f"1\n{c!r} {-s!r} 0 {shift.real!r}\n{s!r} {c!r} 0 {shift.imag!r}\n0 0 1 0"
        )

    def vertices(self, points: Reals, tolerance: float) -> list[int]:
        heads = [
            f"Ve\n{tolerance:.3g}\n{x!r} {y!r} {z!r}\n0 0\n\n0101101\n"
            for x, y, z in points.tolist()
        ]
        return self._shapes(heads, [()] * len(heads))

    def edges(
        self, curves: list[str], ends: Iterable[tuple[int, int]], tolerance: float
    ) -> list[int]:
        """Edges from their curve records; one with no curve in space is degenerate."""
        head = f"Ed\n{tolerance:.3g} 1 1"
        heads = [
            f"{head} {'0' if text[0] == '1' else '1'}\n{text}0\n\n0101000\n" for text in curves
        ]
        return self._shapes(heads, [(first, -last) for first, last in ends])

    def wires(self, edges: Sequence[Sequence[int]]) -> list[int]:
        return self._shapes(["Wi\n\n0101100\n"] * len(edges), edges)

    def faces(
        self, surfaces: Iterable[tuple[int, int]], wires: Sequence[Sequence[int]]
    ) -> list[int]:
        """Faces from the numbers of their surfaces and locations, and their wires."""
        heads = [f"Fa\n0 1e-07 {surface} {place}\n\n0101000\n" for surface, place in surfaces]
        return self._shapes(heads, wires)

    def solid(self, faces: Sequence[int]) -> str:
        """The finished file, holding the solid that these faces close."""
        shell = self._shapes(["Sh\n\n0101100\n"], [faces])
        total = self._shapes(["So\n\n0100000\n"], [shell])[0]
        # The format counts shapes from the end of the list.
        names = [f"{number} 0 " for number in range(total, 0, -1)]
        signed = ["", *["+" + name for name in names], *["-" + name for name in reversed(names)]]
        lines = ["DBRep_DrawableShape\n\nCASCADE Topology V1, (c) Matra-Datavision"]
        for name, records in self._tables.items():
            if name == "Surfaces":
                lines += ["Polygon3D 0", "PolygonOnTriangulations 0"]
            lines += [f"{name} {len(records)}", *records]
        lines.append(f"Triangulations 0\n\nTShapes {total}")
        named = signed.__getitem__
        lines += [
            f"{head}{''.join(map(named, children))}*"
            for head, children in zip(self._heads, self._children, strict=True)
        ]
        return "\n".join([*lines, "\n+1 0\n"])

    def _shapes(self, heads: list[str], children: Sequence[Sequence[int]]) -> list[int]:
        first = len(self._heads) + 1
        self._heads += heads
        self._children += children
        return list(range(first, first + len(heads)))
