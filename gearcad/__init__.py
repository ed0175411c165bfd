"""Gears, splines and cutters as the tool really cuts them, to DXF, STEP and STL.

Only the names in `__all__` are public. Each loads on first use, to keep start-up short.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from gearcad.errors import DesignWarning as DesignWarning
from gearcad.errors import MissingDependencyError as MissingDependencyError
from gearcad.errors import SpecError as SpecError

__version__ = "0.1.0"

_HOMES = {
    "ratio": "api.ratios",
    "identify": "api.identifying",
    "Bevel": "api.kinds.bevel",
    "BevelPair": "api.kinds.bevel_pair",
    "Broach": "api.kinds.broach",
    "CircularArc": "api.kinds.circular_arc",
    "Cluster": "api.kinds.cluster",
    "Coupon": "api.kinds.coupon",
    "Custom": "api.kinds.custom",
    "Cycloidal": "api.kinds.cycloidal",
    "FormCutter": "api.kinds.form_cutter",
    "Gear": "api.kinds.gear",
    "HobCutter": "api.kinds.hob",
    "Pair": "api.kinds.pair",
    "Planetary": "api.kinds.planetary",
    "Rack": "api.kinds.rack",
    "RackCutter": "api.kinds.rack_cutter",
    "ShaperCutter": "api.kinds.shaper_cutter",
    "ShavingCutter": "api.kinds.shaving_cutter",
    "Spline": "api.kinds.spline",
    "SplineGauge": "api.kinds.spline_gauge",
    "Sprocket": "api.kinds.sprocket",
    "Worm": "api.kinds.worm",
    "WormPair": "api.kinds.worm_pair",
    "WormWheel": "api.kinds.worm_wheel",
    "Cutting": "parts.duty",
    "Duty": "parts.duty",
    "Accuracy": "parts.flank_tables",
    "Finish": "parts.flank_tables",
    "Measure": "parts.flank_tables",
    "Modification": "parts.flank_tables",
    "Print": "parts.print_table",
    "Form": "parts.tools",
    "Hob": "parts.tools",
    "Shaper": "parts.tools",
    "BoltCircle": "parts.wheel",
    "Hub": "parts.wheel",
    "Web": "parts.wheel",
    "check": "spec.checking",
    "load": "spec.files",
    "save": "spec.writing",
}

if TYPE_CHECKING:
    from gearcad.api.identifying import identify as identify
    from gearcad.api.kinds.bevel import Bevel as Bevel
    from gearcad.api.kinds.bevel_pair import BevelPair as BevelPair
    from gearcad.api.kinds.broach import Broach as Broach
    from gearcad.api.kinds.circular_arc import CircularArc as CircularArc
    from gearcad.api.kinds.cluster import Cluster as Cluster
    from gearcad.api.kinds.coupon import Coupon as Coupon
    from gearcad.api.kinds.custom import Custom as Custom
    from gearcad.api.kinds.cycloidal import Cycloidal as Cycloidal
    from gearcad.api.kinds.form_cutter import FormCutter as FormCutter
    from gearcad.api.kinds.gear import Gear as Gear
    from gearcad.api.kinds.hob import HobCutter as HobCutter
    from gearcad.api.kinds.pair import Pair as Pair
    from gearcad.api.kinds.planetary import Planetary as Planetary
    from gearcad.api.kinds.rack import Rack as Rack
    from gearcad.api.kinds.rack_cutter import RackCutter as RackCutter
    from gearcad.api.kinds.shaper_cutter import ShaperCutter as ShaperCutter
    from gearcad.api.kinds.shaving_cutter import ShavingCutter as ShavingCutter
    from gearcad.api.kinds.spline import Spline as Spline
    from gearcad.api.kinds.spline_gauge import SplineGauge as SplineGauge
    from gearcad.api.kinds.sprocket import Sprocket as Sprocket
    from gearcad.api.kinds.worm import Worm as Worm
    from gearcad.api.kinds.worm_pair import WormPair as WormPair
    from gearcad.api.kinds.worm_wheel import WormWheel as WormWheel
    from gearcad.api.ratios import ratio as ratio
    from gearcad.parts.duty import Cutting as Cutting
    from gearcad.parts.duty import Duty as Duty
    from gearcad.parts.flank_tables import Accuracy as Accuracy
    from gearcad.parts.flank_tables import Finish as Finish
    from gearcad.parts.flank_tables import Measure as Measure
    from gearcad.parts.flank_tables import Modification as Modification
    from gearcad.parts.print_table import Print as Print
    from gearcad.parts.tools import Form as Form
    from gearcad.parts.tools import Hob as Hob
    from gearcad.parts.tools import Shaper as Shaper
    from gearcad.parts.wheel import BoltCircle as BoltCircle
    from gearcad.parts.wheel import Hub as Hub
    from gearcad.parts.wheel import Web as Web
    from gearcad.spec.checking import check as check
    from gearcad.spec.files import load as load
    from gearcad.spec.writing import save as save
else:
    __all__ = sorted([*_HOMES, "DesignWarning", "MissingDependencyError", "SpecError"])

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module 'gearcad' has no attribute {name!r}")
        return getattr(import_module(f"gearcad.{_HOMES[name]}"), name)

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
