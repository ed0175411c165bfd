"""Reports whose figures are forces, stresses and speeds as well as lengths.

Inside, everything is in newtons, millimetres, tonnes, seconds and degrees Celsius, which go
together with no factors. Outside, a spec in inches takes and gets US units throughout.
"""

import math
import textwrap
from collections.abc import Iterator
from dataclasses import dataclass, field, fields, replace
from typing import Any, Self

import numpy as np

from gearcad.geometry.units import INCH
from gearcad.inspection.report import Report, Row

_MICROINCH = INCH / 1e6
_POUND = 4.4482216152605
_POUND_MASS = 0.45359237e-3

#: For each quantity, its name and size in a metric spec, and then in an inch one.
_UNITS: dict[str, tuple[tuple[str, float], tuple[str, float]]] = {
    "length": (("mm", 1), ("in", INCH)),
    "deflection": (("um", 1e-3), ("uin", _MICROINCH)),
    "force": (("N", 1), ("lbf", _POUND)),
    "line_load": (("N/mm", 1), ("lbf/in", _POUND / INCH)),
    "torque": (("N m", 1e3), ("lbf in", _POUND * INCH)),
    "power": (("kW", 1e6), ("hp", 6600 * _POUND * INCH)),
    "stress": (("MPa", 1), ("psi", _POUND / INCH**2)),
    "root_stress": (("MPa^0.5", 1), ("psi^0.5", _POUND**0.5 / INCH)),
    "stiffness": (("N/um", 1e3), ("lbf/uin", _POUND / _MICROINCH)),
    "compliance": (("um/kN", 1e-6), ("uin/lbf", _MICROINCH / _POUND)),
    "twist": (("N m/rad", 1e3), ("lbf in/rad", _POUND * INCH)),
    "inertia": (("kg m2", 1e3), ("lb in2", _POUND_MASS * INCH**2)),
    "velocity": (("m/s", 1e3), ("ft/min", 12 * INCH / 60)),
    "cutting_speed": (("m/min", 1e3 / 60), ("ft/min", 12 * INCH / 60)),
    "temperature": (("deg C", 1), ("deg F", 5 / 9)),
    "rise": (("deg C", 1), ("deg F", 5 / 9)),
    "speed": (("rev/min", 1 / 60),) * 2,
    "frequency": (("Hz", 1),) * 2,
    "time": (("min", 60),) * 2,
    "angle": (("deg", math.pi / 180),) * 2,
    "plain": (("", 1),) * 2,
}


@dataclass(frozen=True)
class Units:
    """The units of one spec."""

    lengths: str

    def name(self, quantity: str) -> str:
        return _UNITS[quantity][self.lengths == "in"][0]

    def read(self, quantity: str, value: float) -> float:
        """A value of the spec, in the units used inside."""
        return (value - self._zero(quantity)) * _UNITS[quantity][self.lengths == "in"][1]

    def written(self, quantity: str, value: Any) -> Any:
        """A figure or a list of figures in the spec's units, as plain Python values."""
        if isinstance(value, list | tuple | np.ndarray):
            return [self.written(quantity, entry) for entry in value]
        if isinstance(value, np.bool_):
            return bool(value)
        if not isinstance(value, float) and (quantity == "plain" or value is None):
            return value
        size = _UNITS[quantity][self.lengths == "in"][1]
        # Eight digits hide the last bits, in which one machine's sums differ from another's.
        return float(f"{value / size + self._zero(quantity):.8g}")

    def shown(self, quantity: str, value: float) -> str:
        """A figure for a message."""
        return f"{figure_text(self.written(quantity, value))} {self.name(quantity)}".rstrip()

    def _zero(self, quantity: str) -> float:
        return 32.0 if quantity == "temperature" and self.lengths == "in" else 0.0


def finding(quantity: str = "plain", label: str = "", listed: bool = True) -> Any:
    """Declare a figure. One that is not `listed`, such as a curve, is left out of the table."""
    details = {"measure": "plain", "quantity": quantity, "label": label, "listed": listed}
    return field(default=None, metadata=details)


class Findings(Report):
    """What one method finds. A list of two holds the pinion's figure and then its mate's."""

    method: str = finding(listed=False)

    @classmethod
    def found(cls, kind: str, units: Units, warnings: list[str], **figures: Any) -> Self:
        """From figures in the units used inside."""
        quantities = {entry.name: entry.metadata.get("quantity", "plain") for entry in fields(cls)}
        written = {name: units.written(quantities[name], v) for name, v in figures.items()}
        return cls(kind=kind, units=units.lengths, warnings=warnings, **written)

    def own_rows(self) -> Iterator[Row]:
        """The figures that apply, without those of the findings nested in these."""
        for entry in fields(self):
            value, details = getattr(self, entry.name), entry.metadata
            absent = value is None or (isinstance(value, list) and set(map(type, value)) <= _NONE)
            if details.get("listed") and not absent:
                label = details["label"] or entry.name.replace("_", " ").capitalize()
                unit = Units(self.units).name(details["quantity"])
                yield Row(entry.name, label, figure_text(value), unit)

    def table(self) -> list[list[str]]:
        """What is better read as a table, its headings first."""
        return []

    def sections(self) -> list["Findings"]:
        values = (getattr(self, entry.name) for entry in fields(self))
        return [value for value in values if isinstance(value, Findings)]

    @property
    def heading(self) -> str:
        return self.kind.replace("_", " ").capitalize()

    def rows(self, depth: int = 0) -> Iterator[Row]:
        yield from (replace(row, depth=depth) for row in self.own_rows())
        for section in self.sections():
            yield Row(section.kind, section.heading, "", "", depth)
            yield from section.rows(depth + 1)

    def __str__(self) -> str:
        lines = [f"{self.name} ({self.kind})" if self.name else self.heading, *self._lines()]
        for section in self.sections():
            lines += ["", section.heading, *section._lines()]
        if self.warnings:
            lines += ["", *(f"warning: {warning}" for warning in self.warnings)]
        return "\n".join(lines)

    def _lines(self) -> list[str]:
        method = f"Method: {self.method}" if self.method else ""
        lines = textwrap.wrap(method, 96, initial_indent="  ", subsequent_indent="    ")
        lines += [f"  {r.label:36} {r.text:>20} {r.unit}".rstrip() for r in self.own_rows()]
        return [*lines, *(["", *columns(self.table())] if self.table() else [])]


_NONE = {type(None)}


def columns(table: list[list[str]]) -> list[str]:
    """The lines of a table, its columns lined up."""
    widths = [max(map(len, column)) for column in zip(*table, strict=True)]
    return [("  " + "   ".join(map(str.ljust, row, widths))).rstrip() for row in table]


def figure_text(value: Any) -> str:
    """Four significant digits, which is more than any of these methods is good for."""
    if isinstance(value, list):
        return ", ".join(map(figure_text, value))
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, float):
        return f"{value:.0f}" if 999.95 <= abs(value) < 1e9 else f"{value:.4g}"
    return "-" if value is None else str(value)
