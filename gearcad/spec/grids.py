"""The cells of a CSV or xlsx file, before anything is known of their meaning."""

import csv
import datetime
import io
import warnings
import zipfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import chain, islice
from typing import Any

from gearcad.emitters.libraries import load
from gearcad.errors import SpecError
from gearcad.spec.decoding import decode

#: How far down the header may stand, beneath titles and notes.
HEADER_LINES = 50
_LARGEST_UNPACKED = 300_000_000
_END = "\0end"


@dataclass(frozen=True)
class Unreadable:
    """A cell whose value the spreadsheet has lost. `reason` ends with the remedy."""

    reason: str


Cell = str | float | bool | Unreadable
#: Each row with its line number, from the top each time that it is called.
Grid = Callable[[], Iterator[tuple[int, list[Cell]]]]


def text_grids(content: bytes, encoding: str | None) -> dict[str, Grid]:
    """The file as each separator would split it."""
    try:
        text = decode(content, encoding)
    except SpecError as error:
        raise SpecError(f"{error}, or give --encoding" if not encoding else str(error)) from None
    return {mark: _text_grid(text, mark) for mark in ",;\t|"}


def _text_grid(text: str, mark: str) -> Grid:
    def rows() -> Iterator[tuple[int, list[Cell]]]:
        # A quote in a comment must not open a cell.
        lines = (
            "\n" if line.startswith("# ") and line[2:3] != mark else line
            for line in io.StringIO(text + "\n")
        )
        reader = csv.reader(chain(lines, [_END]), delimiter=mark, skipinitialspace=True)
        while True:
            line = reader.line_num + 1
            try:
                cells = next(reader)
            except csv.Error:
                cells = ["?" + _END]
            if cells == [_END]:
                return
            if cells and cells[-1].endswith(_END):
                raise SpecError(f"line {line} opens a quote that is never closed; close it")
            yield line, [_cleaned(cell) for cell in cells]

    return rows


def _cleaned(text: str) -> str:
    text = text.replace("\xa0", " ").strip().strip("\ufeff\u200b")
    # Spreadsheets write ="007" and '1/2 to keep a cell as it was typed.
    if text.startswith('="') and text.endswith('"'):
        return text[2:-1]
    return text[1:] if text[:1] == "'" and text[1:2] in tuple("0123456789+-=") else text


def workbook_grids(content: bytes) -> dict[str, Grid]:
    """The visible sheets, by name."""
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            if sum(entry.file_size for entry in archive.infolist()) > _LARGEST_UNPACKED:
                raise SpecError("it unpacks to more than the limit of 300 MB; save it as CSV")
        typed = _workbook(content, False)
        sheets = [sheet for sheet in typed.worksheets if sheet.sheet_state == "visible"]
        has_formulas = any(c.data_type == "f" for s in sheets for c in _filled(s).values())
        worked_out = _workbook(content, True) if has_formulas else typed
    except SpecError:
        raise
    # openpyxl passes on whatever a damaged part happens to raise.
    except Exception:
        raise SpecError("it is not a valid xlsx workbook; save it again as xlsx or CSV") from None
    return {sheet.title: _sheet_grid(sheet, worked_out[sheet.title]) for sheet in sheets}


def _workbook(content: bytes, values: bool) -> Any:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        return load("openpyxl").load_workbook(io.BytesIO(content), data_only=values)


def _filled(sheet: Any) -> dict[tuple[int, int], Any]:
    # Walking the rows would make every empty cell up to the last one that has a format.
    return {place: cell for place, cell in sheet._cells.items() if cell.value is not None}


def _sheet_grid(sheet: Any, worked_out: Any) -> Grid:
    rows: dict[int, dict[int, Cell]] = {}
    for row, column in _filled(sheet):
        rows.setdefault(row, {})[column] = _value(worked_out.cell(row, column))
    for merged in sheet.merged_cells.ranges:
        # A value merged down a column stands for each row beside it.
        value = rows.get(merged.min_row, {}).get(merged.min_col, "")
        for row in islice(range(merged.min_row + 1, merged.max_row + 1), len(rows)):
            if row in rows:
                rows[row][merged.min_col] = value
    return lambda: (
        (row, [cells.get(column, "") for column in range(1, max(cells) + 1)])
        for row, cells in sorted(rows.items())
    )


def _value(cell: Any) -> Cell:
    value = cell.value
    if value is None and cell.data_type in ("s", "str"):
        return ""
    if value is None:
        return Unreadable("is a formula with no stored result; save it from a spreadsheet program")
    if cell.data_type == "e":
        return Unreadable(f"is the error {value}; mend its formula")
    if isinstance(value, datetime.date | datetime.time | datetime.timedelta):
        return Unreadable(
            "is a date or a time, which a spreadsheet makes of 1/2 or 22:11; format the cell as "
            "text and type it again"
        )
    return _cleaned(value) if isinstance(value, str) else value
