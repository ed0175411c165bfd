"""Part lists: a header of spec keys, and a part in each row."""

import os
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cache
from itertools import chain, islice, repeat
from pathlib import Path
from typing import Any

from gearcad.api.kinds import kind_class, kind_names
from gearcad.api.product import Product
from gearcad.errors import SpecError
from gearcad.parts.messages import quoted, suggestion
from gearcad.parts.notation import split_unit, tidy
from gearcad.parts.parameters import Parameter, declarations, flattened
from gearcad.spec.decoding import read_bytes
from gearcad.spec.grids import HEADER_LINES, Cell, Grid, Unreadable, text_grids, workbook_grids
from gearcad.spec.keys import part_from, read_kind, spelling

MOST_ROWS = 100_000
_LARGEST_TABLE = 100_000_000
#: Columns of a bill of materials, which shape nothing. A kind that has such a key still gets it.
_REMARKS = {
    "comment", "comments", "description", "item", "material", "no", "note", "notes", "qty",
    "quantity", "remark", "remarks",
}  # fmt: skip
_UNITS = "mm|in|inch|inches|°|deg|degrees|1/in|pcs|-"
_HEADING = re.compile(rf"(.+?) ?[(\[] ?({_UNITS}) ?[)\]]")
_TOTALS = ("total", "totals", "grand total")
_COMMENT = re.compile(r"#(?!\d)")
_THREE_DECIMALS = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")
_DECIMAL = re.compile(r"[+-]?\d*([.,])\d+")


@dataclass(frozen=True)
class Column:
    """A place, a heading as typed, the `spelling` of its key, and any unit in brackets."""

    index: int
    heading: str
    key: str
    unit: str | None = None

    def __str__(self) -> str:
        letters, number = "", self.index + 1
        while number:
            number, letter = divmod(number - 1, 26)
            letters = chr(ord("A") + letter) + letters
        return f"column {letters} ({self.heading[:40]})" if self.heading else f"column {letters}"


class RowError(SpecError):
    """A bad row. The message begins with its line and column."""


@dataclass(frozen=True)
class Row:
    """The cells of one part, the empty ones left out."""

    line: int
    columns: tuple[Column, ...]
    cells: dict[int, Cell]
    #: The table's decimal mark, if its numbers leave no doubt of it.
    decimal: str | None = None
    overlong: bool = False
    #: The table's own, from which the files that a row names are found.
    folder: Path | None = None

    def text(self, key: str) -> str:
        """The cell of a key as text; empty if there is none."""
        cells = [self.cells.get(column.index, "") for column in self.columns if column.key == key]
        return _as_text(cells[0]) if cells and not isinstance(cells[0], Unreadable) else ""

    def part(self) -> Product:
        """The part that the row describes."""
        spec: dict[str, Any] = {}
        columns = {column.index: column for column in self.columns}
        try:
            kind = read_kind(self.text("kind") or None)
            for index, cell in self.cells.items():
                column = columns.get(index, Column(index, "", ""))
                if self.overlong or not column.heading:
                    last = Column(len(self.columns), "", "") if self.overlong else column
                    raise self._at(
                        last,
                        "this cell has no heading; add one, or put quotes round any cell before "
                        "it that holds a comma",
                    )
                if column.key in _keys(kind):
                    key, declared = _keys(kind)[column.key]
                    spec[key] = self._value(column, cell, declared)
                elif column.key not in _REMARKS:
                    remedy = suggestion(column.heading, (key for key, _ in _keys(kind).values()))
                    if _is_key(column.key):
                        remedy = "leave the cell empty"
                    elif remedy.startswith("use one of"):
                        remedy = f"give --ignore {quoted(column.heading)} if it is only a note"
                    raise self._at(column, f"a {kind} has no such key; {remedy}")
            return part_from(spec, self.folder)
        except SpecError as error:
            raise self.error(str(error)) if not isinstance(error, RowError) else error from None

    def error(self, message: str) -> RowError:
        """A message about keys, at the column of the first that it names."""
        member = re.match(r"(\w+): ", message)
        words = [spelling((w,)) for w in re.findall(r"[a-z][a-z_.]*", message.partition(";")[0])]
        words += [spelling((w,)) for w in re.findall(r"[a-z]+[_.][a-z_.]+", message)]
        keys = [k for w in words for k in ([spelling((member[1], w)), w] if member else [w])]
        columns = [column for key in keys for column in self.columns if column.key == key]
        if " is missing" not in message:
            columns.sort(key=lambda column: column.index not in self.cells)
        return (
            self._at(columns[0], message) if columns else RowError(f"line {self.line}: {message}")
        )

    def _at(self, column: Column, message: str) -> RowError:
        return RowError(f"line {self.line}, {column}: {message}")

    def _value(self, column: Column, cell: Cell, declared: Parameter) -> Any:
        if isinstance(cell, Unreadable):
            raise self._at(column, f"the cell {cell.reason}")
        if declared.quantity in ("text", "choice", "flag"):
            return _as_text(cell)
        if isinstance(cell, str) and self.decimal == "," and _THREE_DECIMALS.fullmatch(cell):
            if "." in cell:
                raise self._at(
                    column,
                    f"{cell!r} is ambiguous in a table with decimal commas; write "
                    f"{cell.replace('.', ',')} or {cell.replace('.', '')}",
                )
            cell = cell.replace(",", ".")
        has_unit = column.unit and declared.quantity in ("length", "module")
        if has_unit and re.search(r"\d", tidy(str(cell))) and not split_unit(str(cell))[1]:
            return f"{cell} {column.unit}"
        return cell


class PartList:
    """A CSV or xlsx table. Iterating gives its rows, one at a time."""

    def __init__(
        self,
        path: str | os.PathLike[str],
        sheet: str | None = None,
        ignore: Iterable[str] = (),
        encoding: str | None = None,
    ) -> None:
        self.path = Path(path)
        content = read_bytes(path, _LARGEST_TABLE)
        try:
            self._is_text = not content.startswith(b"PK\x03\x04")
            if content.startswith(b"\xd0\xcf\x11\xe0") or Path(path).suffix.lower() == ".ods":
                raise SpecError("this kind of workbook cannot be read; save it as xlsx or CSV")
            self._grid = self._chosen(content, sheet, encoding)
            _, self._header_line, self._header = _header(self._grid)
            self._columns = _columns(self._header)
            self._take_units_row()
            self._ignored = self._ignoring(ignore)
            self._survey()
        except SpecError as error:
            raise SpecError(f"{os.fspath(path)}: {error}") from None

    def __len__(self) -> int:
        return self._count

    def __iter__(self) -> Iterator[Row]:
        for line, cells in self._body():
            kept = {n: c for n, c in enumerate(cells) if c != "" and n not in self._ignored}
            overlong = self._is_text and len(cells) > self._width
            yield Row(line, self._columns, kept, self._decimal, overlong, self.path.parent)

    def _chosen(self, content: bytes, sheet: str | None, encoding: str | None) -> Grid:
        if encoding and not self._is_text:
            raise SpecError(f"encoding {encoding!r} has no effect on a workbook; remove it")
        if self._is_text and sheet is not None:
            raise SpecError(f"sheet {sheet!r} has no effect on a CSV file; remove it")
        grids = text_grids(content, encoding) if self._is_text else workbook_grids(content)
        if sheet is not None:
            if sheet not in grids:
                raise SpecError(f"it has no sheet {sheet!r}; use one of: {', '.join(grids)}")
            grids = {sheet: grids[sheet]}
        scores = {name: _header(grid)[0] for name, grid in grids.items()}
        lists = [name for name, score in scores.items() if score]
        if not lists:
            raise SpecError(
                f"its first {HEADER_LINES} lines hold no header; start with a row of keys such "
                "as name, teeth, module, face_width"
            )
        if self._is_text:
            return grids[max(lists, key=scores.__getitem__)]
        if lists[1:]:
            raise SpecError(
                f"it has several part lists; give --sheet and one of: {', '.join(lists)}"
            )
        return grids[lists[0]]

    def _take_units_row(self) -> None:
        """A row of nothing but units beneath the header is part of it."""
        line, cells = next(self._body(), (0, []))
        units = [tidy(str(cell)).strip("()[] ") for cell in cells]
        if cells and all(re.fullmatch(f"{_UNITS}|", unit) for unit in units):
            self._header_line = line
            self._columns = tuple(
                replace(column, unit=column.unit or split_unit(f"1 {unit}")[1])
                for column, unit in zip(self._columns, chain(units, repeat("")), strict=False)
            )

    def _ignoring(self, headings: Iterable[str]) -> set[int]:
        ignored = {column.index for column in self._columns if _COMMENT.match(column.heading)}
        for heading in headings:
            found = {c.index for c in self._columns if c.key == _column(0, heading).key}
            if not found:
                known = (column.heading for column in self._columns)
                raise SpecError(f"it has no column {heading!r}; {suggestion(heading, known)}")
            ignored |= found
        keys = [c for c in self._columns if c.key and c.index not in ignored]
        first: dict[str, Column] = {}
        for column in keys:
            if first.setdefault(column.key, column) != column and column.key not in _REMARKS:
                raise SpecError(
                    f"line {self._header_line}: {first[column.key]} and {column} are one key; "
                    "keep one"
                )
        return ignored

    def _body(self) -> Iterator[tuple[int, list[Cell]]]:
        for line, cells in self._grid():
            is_comment = cells and isinstance(cells[0], str) and _COMMENT.match(cells[0])
            if line > self._header_line and not is_comment and cells != self._header:
                first = next((cell for cell in cells if cell != ""), None)
                if first is not None and str(first).lower().rstrip(":") not in _TOTALS:
                    yield line, cells

    def _survey(self) -> None:
        """Count the rows, and see from all of them how the table is written."""
        widths: Counter[int] = Counter()
        marks, numbered = set(), True
        numeric = {c.index for c in self._columns if c.key != "name" and c.key not in _REMARKS}
        for _, cells in islice(self._body(), MOST_ROWS + 1):
            widths[len(cells)] += 1
            numbered = numbered and _as_text(cells[0]).isdigit()
            for index, cell in enumerate(cells):
                if isinstance(cell, str) and index in numeric - self._ignored:
                    if (found := _DECIMAL.fullmatch(cell)) and not _THREE_DECIMALS.fullmatch(cell):
                        marks.add(found[1])
        self._count = widths.total()
        if not self._count:
            raise SpecError("it has a header but no rows; add a row for each part")
        if self._count > MOST_ROWS:
            raise SpecError(f"it has more than the limit of {MOST_ROWS} rows; split it")
        self._decimal = marks.pop() if len(marks) == 1 else None
        # Some programs end every row but the header with a separator. One longer row is a slip.
        self._width = len(self._header) + (
            set(widths) == {len(self._header) + 1} and self._count > 1
        )
        if numbered and self._columns[0].key in ("", "unnamed0", "index"):
            self._ignored.add(0)


def _as_text(cell: Cell) -> str:
    return str(int(cell)) if isinstance(cell, float) and cell.is_integer() else str(cell)


def _header(grid: Grid) -> tuple[int, int, list[Cell]]:
    """The first row that holds two keys or more: how many, its line and its cells."""
    try:
        for line, cells in islice(grid(), HEADER_LINES):
            keys = sum(_is_key(column.key) for column in _columns(cells[:1000]))
            is_pairs = any(isinstance(c, float | int) or _DECIMAL.fullmatch(str(c)) for c in cells)
            if keys >= 2 and not is_pairs:
                return keys, line, cells
    except SpecError:
        pass
    return 0, 0, []


def _columns(header: list[Cell]) -> tuple[Column, ...]:
    return tuple(_column(index, _as_text(cell)) for index, cell in enumerate(header))


def _column(index: int, heading: str) -> Column:
    heading = " ".join(heading.split())
    bracketed = _HEADING.fullmatch(tidy(heading[:200]))
    if not bracketed:
        return Column(index, heading, spelling((tidy(heading),)))
    return Column(index, heading, spelling((bracketed[1],)), split_unit(f"1 {bracketed[2]}")[1])


def _is_key(key: str) -> bool:
    return bool(key) and any(key in _keys(kind) for kind in ("gear", *kind_names()))


@cache
def _keys(kind: str) -> dict[str, tuple[str, Parameter]]:
    """Each key of a kind by its spelling, with its dotted name and its declaration."""
    leaves = {("kind",): Parameter("text", ""), **flattened(declarations(kind_class(kind)))}
    return {spelling(path): (".".join(path), leaf) for path, leaf in leaves.items()}
