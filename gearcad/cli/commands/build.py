"""`gearcad build`."""

from pathlib import Path

import click

from gearcad.cli import options
from gearcad.spec.files import load


@click.command(
    "build",
    params=[
        options.output_option(required=True),
        options.tolerance_option(),
        options.stage_option(),
    ],
    epilog=options.examples(
        "gearcad build pinion.toml -o pinion.step -o pinion.dxf",
        "gearcad build pinion.toml --stage precut --tolerance 0.0005 -o hobbed.dxf",
    ),
)
@click.argument("spec")
def command(spec: str, outputs: tuple[Path, ...], tolerance: str | None, stage: str | None) -> None:
    """Write the part of a TOML or JSON spec to files."""
    options.export(load(spec, **({"stage": stage} if stage else {})), outputs, tolerance)
