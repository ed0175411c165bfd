"""Writes reference.md from the parameter declarations: `python docs/reference.py`."""

from pathlib import Path

from gearcad.api.kinds import kind_class, kind_names
from gearcad.parts.parameters import declarations

PAGE = Path(__file__).with_suffix(".md")
INTRODUCTION = """# Parameter reference

Generated from the declarations by `python docs/reference.py`. A flag is the key with dashes, and a
table's name goes before it: `--tool-tip-radius`. A length is in the spec's `units`, a module in mm,
and an angle in degrees. A key that several kinds share is described at the first.
"""


def row(name, entry):
    values = [entry.limits, *(f"`{choice}`" for choice in entry.choices)]
    help, kind = entry.help, entry.quantity
    if entry.quantity == "table":
        kind = f"[table](#{entry.table.__name__.lower()}-table)"
    elif entry.table:
        kind = "list of tables" if entry.quantity == "members" else "table"
        help += f" Keys as for a {getattr(entry.table, 'kind', 'part')}."
    default = "" if entry.default is None else f"`{entry.default}`".lower()
    default = "required" if entry.required else default
    return f"| `{name}` | {kind} | {default} | {', '.join(filter(None, values))} | {help} |"


def table_of(entries):
    rows = [row(name, entry) for name, entry in entries.items()]
    return ["| Key | Kind | Default | Values | Meaning |", "|---|---|---|---|---|", *rows, ""]


def tables_in(entries, found):
    for name, entry in entries.items():
        if entry.quantity == "table":
            found.setdefault(entry.table, name)
        if entry.table:
            tables_in(entry.children, found)


def page():
    lines, first_home, tables = [INTRODUCTION], {}, {}
    for kind in sorted(kind_names(), key=lambda kind: kind != "gear"):
        part = kind_class(kind)
        own, shared = {}, {}
        for name, entry in declarations(part).items():
            home = first_home.setdefault((name, entry), kind)
            if home == kind:
                own[name] = entry
            else:
                shared.setdefault(home, []).append(f"`{name}`")
        summary = " ".join(part.__doc__.split())
        lines += [f"## {kind}\n", f"`gearcad.{part.__name__}`. {summary}\n"]
        lines += table_of(own) if own else []
        lines += [
            f"As for [{home}](#{home}): {', '.join(keys)}.\n" for home, keys in shared.items()
        ]
        tables_in(declarations(part), tables)
    for table, name in tables.items():
        lines += [f"## {table.__name__} table\n", f"`[{name}]`\n", *table_of(declarations(table))]
    return "\n".join(lines)


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
