"""`gearcad report`."""

import click

from gearcad.cli import options
from gearcad.spec.files import load


@click.command(
    "report",
    params=[options.json_option(), options.stage_option()],
    epilog=options.examples("gearcad report pinion.toml", "gearcad report pinion.toml --json"),
)
@click.argument("spec")
def command(spec: str, as_json: bool, stage: str | None) -> None:
    """Print the dimensions and warnings of the part of a spec."""
    options.show(load(spec, **({"stage": stage} if stage else {})).report(), as_json)
