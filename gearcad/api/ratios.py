"""Tooth counts for a ratio."""

from fractions import Fraction
from typing import Any

from gearcad.analysis.ratio import RatioLimits, RatioReport, ratio_report


def ratio(wanted: str | float | Fraction, **limits: Any) -> RatioReport:
    """The trains nearest to a ratio, or to an expression such as "sqrt(5)".

    The limits are the flags of `gearcad ratio`: stages, min_teeth, max_teeth, gears, error,
    hunting and count.
    """
    return ratio_report(wanted, RatioLimits(**limits))
