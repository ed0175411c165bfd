"""The options of flat files, which `export`, `build` and every kind's command share."""

from collections.abc import Sequence

from gearcad.emitters.formats import Format
from gearcad.errors import SpecError
from gearcad.parts.parameters import Declared, parameter


class ExportOptions(Declared):
    """How DXF, SVG and CSV files are written. Solids and meshes are not touched."""

    kerf: float = parameter(
        "length",
        "Full width of the cut. Flat outlines move half of it into the waste.",
        0.0,
        minimum=0,
    )
    curves: str = parameter(
        "choice", "What flat outlines are made of.", "arcs", choices=("arcs", "splines", "chords")
    )
    dxf_version: str = parameter(
        "choice", "R12 is for old programs, and has no units.", "R2010", choices=("R2010", "R12")
    )
    single_arc: bool = parameter(
        "flag", "Draw each flank of a flat file as its one best arc, and give the error.", False
    )

    def check(self) -> None:
        if self.curves == "splines" and self.dxf_version == "R12":
            raise SpecError("dxf_version 'R12' has no splines; give curves 'arcs' or 'chords'")

    def checked_for(self, formats: Sequence[Format], units: str) -> list[str]:
        """Refuse an option that none of the files takes, and say what the user must know."""
        modules = {entry.module for entry in formats}
        flat = any(entry.flat for entry in formats)
        self.only_with("a DXF, SVG or CSV file", flat, "kerf", "single_arc")
        self.only_with("a DXF or SVG file", modules & {"dxf", "svg"}, "curves")
        self.only_with("a DXF file", "dxf" in modules, "dxf_version")
        if self.curves == "splines" and "svg" in modules:
            raise SpecError("curves 'splines' is for DXF; write the SVG with 'arcs' or 'chords'")
        if self.dxf_version == "R12":
            return [f"an R12 file cannot say its units; tell the program that reads it: {units}"]
        return []
