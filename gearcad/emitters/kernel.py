"""Solids in cadquery's kernel, reached through OCP alone, which loads in half the time."""

import io
from collections.abc import Sequence
from functools import cache
from typing import Any

from gearcad.bodies.body import Body, Placement
from gearcad.bodies.scene import Piece
from gearcad.emitters.libraries import load
from gearcad.emitters.solids import build_solid
from gearcad.errors import SpecError


class OpenCascade:
    """The kernel that `build_solid` asks for."""

    def __init__(self) -> None:
        self.ocp = load("OCP")

    def read(self, brep: bytes) -> Any:
        shape = self.ocp.TopoDS.TopoDS_Shape()
        stream = io.BytesIO(brep)
        self.ocp.BRepTools.BRepTools.Read_s(shape, stream, self.ocp.BRep.BRep_Builder())
        return shape

    def write(self, shape: Any) -> str:
        stream = io.BytesIO()
        self.ocp.BRepTools.BRepTools.Write_s(shape, stream)
        return stream.getvalue().decode("ascii")

    def location(self, placement: Placement) -> Any:
        transform = self.ocp.gp.gp_Trsf()
        transform.SetValues(*placement.matrix[:3].ravel().tolist())
        return self.ocp.TopLoc.TopLoc_Location(transform)

    def place(self, shape: Any, placement: Placement) -> Any:
        return shape.Moved(self.location(placement)) if placement.moves else shape

    def cut(self, shape: Any, tools: Sequence[Any]) -> Any:
        operation = self.ocp.BRepAlgoAPI.BRepAlgoAPI_Cut()
        for setter, shapes in ((operation.SetArguments, [shape]), (operation.SetTools, tools)):
            listed = self.ocp.TopTools.TopTools_ListOfShape()
            for one in shapes:
                listed.Append(one)
            setter(listed)
        # No solid of ours is inside out, and looking takes longer than the cut.
        operation.SetCheckInverted(False)
        operation.SetToFillHistory(False)
        operation.Build()
        solids = self.ocp.TopTools.TopTools_IndexedMapOfShape()
        if operation.IsDone():
            kind = self.ocp.TopAbs.TopAbs_ShapeEnum.TopAbs_SOLID
            self.ocp.TopExp.TopExp.MapShapes_s(operation.Shape(), kind, solids)
        if solids.Extent() != 1 or not self.ocp.BRepCheck.BRepCheck_Analyzer(solids(1)).IsValid():
            raise SpecError(
                "the cuts in this part do not leave one valid solid; make them smaller, or move "
                "them clear of each other and of the part's edges"
            )
        return solids(1)


def kernel_solid(body: Body, tolerance: float) -> Any:
    """The body as a TopoDS_Shape."""
    return build_solid(body, tolerance, OpenCascade())


def cadquery_shape(pieces: list[Piece], tolerance: float) -> Any:
    """One piece, in its place, as a cadquery.Solid; several as a cadquery.Compound."""
    cadquery, kernel = load("cadquery"), OpenCascade()
    solid_of = cache(lambda body: kernel_solid(body, tolerance))
    solids = [cadquery.Solid(kernel.place(solid_of(p.body), p.placement)) for p in pieces]
    return solids[0] if len(solids) == 1 else cadquery.Compound.makeCompound(solids)
