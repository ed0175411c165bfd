"""What every public part can do."""

import os
import warnings
from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING, Any, ClassVar

from gearcad.emitters.files import write_files
from gearcad.emitters.formats import FINEST_TOLERANCE, FORMATS, Format, format_of
from gearcad.emitters.libraries import load
from gearcad.errors import DesignWarning, SpecError
from gearcad.geometry.profile import Profile
from gearcad.parts.parameters import Parameter
from gearcad.parts.part import Part

if TYPE_CHECKING:
    from gearcad.inspection.report import Report
    from gearcad.process.electrode_settings import ElectrodeSettings, Sunk

TOLERANCE = Parameter(
    "length",
    "How far the files may depart from the exact shape. Default: 0.0002 mm for STEP, 0.001 mm "
    "for DXF and 0.005 mm for meshes, less for modules under 1 mm.",
    above=0,
)


class Product(Part):
    """A part or a set, with the calls that turn it into files, numbers and shapes."""

    #: Command lines that teach this kind, for `--help`.
    examples: ClassVar[tuple[str, ...]] = ()
    #: A key that the command line also takes as a bare argument.
    argument: ClassVar[str | None] = None

    def report(self) -> "Report":
        """Dimensions and warnings, in the spec's units and in degrees."""
        raise NotImplementedError

    def export(self, *paths: str | os.PathLike[str], tolerance: float | None = None) -> None:
        """Write files, each in the format that its extension names: all of them, or none."""
        write_files(rendered(self, map(Path, paths), tolerance))
        self._warn()

    def profile(self) -> Profile:
        """The exact toothed outline at z = 0, in millimetres; of a set, the first member's."""
        return self.contours()[0].profile

    def solid(self, tolerance: float | None = None) -> Any:
        """A cadquery.Solid in millimetres; of a set, a cadquery.Compound."""
        from gearcad.emitters.kernel import cadquery_shape

        shape = cadquery_shape(self.pieces(), tolerance_for(self, FORMATS[".step"], tolerance))
        self._warn()
        return shape

    def mesh(self, tolerance: float | None = None) -> Any:
        """A trimesh.Trimesh in millimetres; of a set, with one shell for each member."""
        from gearcad.emitters.mesh import Mesh, piece_meshes

        limit = tolerance_for(self, FORMATS[".stl"], tolerance)
        mesh = Mesh.joined(piece_meshes(self.pieces(), limit))
        self._warn()
        return load("trimesh").Trimesh(mesh.vertices, mesh.triangles, process=False)

    def electrode(self, gap: float | None = None, **settings: Any) -> "Product":
        """The sinker electrode that burns this part's cavity or hole; or, by `shape`, the
        "cavity", the "core" or the "female" electrode. Keywords are the flags of
        `gearcad electrode`, and its report is its setup sheet.
        """
        from gearcad.api.electrodes import electrodes

        first, *others = electrodes(self, gap, **settings)
        if others:
            raise SpecError(f"gap {gap} is a series; make one electrode for each gap")
        return first

    def _sunk(self, settings: "ElectrodeSettings") -> "Sunk":
        """One electrode. A kind overrides this as gearcad.api.electrodes describes."""
        from gearcad.process.sinking import sunk

        return sunk(self, settings)

    def _repr_svg_(self) -> str:
        """The picture in a notebook."""
        from gearcad.drawing.thumbnail import thumbnail

        return thumbnail(self)

    def _charts(self) -> list[tuple[str, str]]:
        """What this kind adds to its HTML report: a title and an SVG or HTML fragment each."""
        return []

    def _warn(self) -> None:
        for text in self.warnings():
            warnings.warn(f"{self.title}: {text}", DesignWarning, stacklevel=3)


def rendered(
    part: Part, paths: Iterable[Path], tolerance: float | str | None = None
) -> dict[Path, bytes | memoryview]:
    """The content of each file. Names and tolerance are checked before any work is done."""
    formats = {path: format_of(path) for path in paths}
    if not formats:
        raise SpecError("no file is named; give one such as gear.step")
    limits = {path: tolerance_for(part, entry, tolerance) for path, entry in formats.items()}
    return {path: entry.render(part, limits[path]) for path, entry in formats.items()}


def tolerance_for(part: Part, file_format: Format, given: float | str | None) -> float:
    """The tolerance in mm, from one in the spec's units or else the format's own."""
    if given is None:
        return file_format.tolerance * min(part.tooth_size, 1.0)
    tolerance = part.mm(TOLERANCE.read("tolerance", given))
    coarsest = part.tooth_size / 10
    if not FINEST_TOLERANCE * (1 - 1e-9) <= tolerance <= coarsest * (1 + 1e-9):
        raise SpecError(
            f"tolerance {given} {part.units} is out of range; give from "
            f"{part.shown(FINEST_TOLERANCE, 1)} to {part.shown(coarsest, -1)}, a tenth of "
            "the module"
        )
    return tolerance
