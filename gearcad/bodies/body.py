"""A solid, and its place in space."""

from __future__ import annotations

import math
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

import numpy as np

from gearcad.bodies.walls import Wall
from gearcad.geometry.arrays import Reals

if TYPE_CHECKING:
    from gearcad.bodies.skin import Skin


@dataclass(frozen=True, eq=False)
class Placement:
    """A rigid motion in space."""

    matrix: Reals = field(default_factory=lambda: np.eye(4))

    @classmethod
    def turn(cls, axis: str, angle: float) -> Placement:
        """Right-handed about "x", "y" or "z"."""
        a, b = {"x": (1, 2), "y": (2, 0), "z": (0, 1)}[axis]
        matrix = np.eye(4)
        matrix[a, a] = matrix[b, b] = math.cos(angle)
        matrix[b, a], matrix[a, b] = math.sin(angle), -math.sin(angle)
        return cls(matrix)

    @classmethod
    def shift(cls, x: float = 0.0, y: float = 0.0, z: float = 0.0) -> Placement:
        matrix = np.eye(4)
        matrix[:3, 3] = x, y, z
        return cls(matrix)

    def then(self, other: Placement) -> Placement:
        """This motion followed by another."""
        return Placement(other.matrix @ self.matrix)

    @property
    def moves(self) -> bool:
        return not np.array_equal(self.matrix, np.eye(4))

    def apply(self, points: Reals) -> Reals:
        """Where points go; coordinates along the last axis."""
        return points @ self.matrix[:3, :3].T + self.matrix[:3, 3] if self.moves else points


@dataclass(frozen=True, eq=False)
class Body:
    """One solid: what its walls enclose, or else its skin, less each cut at its placement."""

    walls: tuple[Wall, ...]
    cuts: tuple[tuple[Body, Placement], ...] = ()
    skin: Skin | None = None
