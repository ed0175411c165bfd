"""A body as a solid of any Open CASCADE kernel."""

from collections.abc import Sequence
from functools import cache
from typing import Protocol, TypeVar

from gearcad.bodies.body import Body, Placement
from gearcad.emitters.wall_brep import walls_as_brep

Shape = TypeVar("Shape")


class Kernel(Protocol[Shape]):
    """What is asked of a CAD kernel."""

    def read(self, brep: str) -> Shape: ...

    def place(self, shape: Shape, placement: Placement) -> Shape: ...

    def cut(self, shape: Shape, tools: Sequence[Shape]) -> Shape: ...


def build_solid(body: Body, tolerance: float, kernel: Kernel[Shape]) -> Shape:
    """The body as a solid of the kernel."""
    if body.skin:
        from gearcad.emitters.skin_brep import skin_as_brep

        shape = kernel.read(skin_as_brep(body.skin, tolerance))
    else:
        shape = kernel.read(walls_as_brep(body.walls, tolerance))
    solid_of = cache(lambda tool: build_solid(tool, tolerance, kernel))
    tools = [kernel.place(solid_of(tool), placement) for tool, placement in body.cuts]
    return kernel.cut(shape, tools) if tools else shape
