"""Gears, splines and cutters as the tool really cuts them, to DXF, STEP and STL.

Only the names in `__all__` are public. Each loads on first use, to keep start-up short.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from gearcad.errors import DesignWarning, MissingDependencyError, SpecError

if TYPE_CHECKING:
    from gearcad.api.identifying import identify
    from gearcad.api.kinds.cluster import Cluster
    from gearcad.api.kinds.gear import Gear
    from gearcad.api.kinds.pair import Pair
    from gearcad.api.kinds.planetary import Planetary
    from gearcad.api.kinds.rack import Rack
    from gearcad.parts.flank_tables import Finish, Measure, Modification
    from gearcad.parts.tools import Form, Hob, Shaper
    from gearcad.parts.wheel import BoltCircle, Hub, Web
    from gearcad.spec.checking import check
    from gearcad.spec.files import load

__version__ = "0.1.0"

_HOMES = {
    "api.identifying": ("identify",),
    "parts.flank_tables": ("Finish", "Measure", "Modification"),
    "parts.tools": ("Form", "Hob", "Shaper"),
    "parts.wheel": ("BoltCircle", "Hub", "Web"),
    "spec.checking": ("check",),
    "spec.files": ("load",),
}

__all__ = [
    "BoltCircle",
    "Cluster",
    "DesignWarning",
    "Finish",
    "Form",
    "Gear",
    "Hob",
    "Hub",
    "Measure",
    "MissingDependencyError",
    "Modification",
    "Pair",
    "Planetary",
    "Rack",
    "Shaper",
    "SpecError",
    "Web",
    "check",
    "identify",
    "load",
]


def __getattr__(name: str) -> object:
    home = next((home for home, names in _HOMES.items() if name in names), None)
    if home:
        return getattr(import_module(f"gearcad.{home}"), name)
    kinds = import_module("gearcad.api.kinds")
    for kind in kinds.kind_names():
        # The class of the kind "hob" is HobCutter, since Hob is the [tool] table.
        if name in (spelled := kind.title().replace("_", ""), f"{spelled}Cutter"):
            if (part := kinds.kind_class(kind)).__name__ == name:
                return part
    raise AttributeError(f"module 'gearcad' has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
