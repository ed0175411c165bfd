"""Other gear programs, each in an environment of its own, since their kernels differ.

`python benchmarks/peers.py` sets up py-gearworks. For cq_gears, make an environment named
cq_gears in the same folder and install it there as its own README says. GEARCAD_PEERS names
that folder; it is benchmarks/.peers by default.
"""

import os
import subprocess
import sys
import venv
from pathlib import Path

FOLDER = Path(os.environ.get("GEARCAD_PEERS", Path(__file__).parent / ".peers"))
PEERS = ("cq_gears", "py-gearworks")


def peer_python(name):
    """The interpreter of a peer's environment."""
    python = FOLDER / name / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
    if not python.exists():
        sys.exit(f"{name} is not set up in {FOLDER}.\n\n{__doc__}")
    return str(python)


if __name__ == "__main__":
    venv.create(FOLDER / "py-gearworks", with_pip=True)
    subprocess.run(
        [peer_python("py-gearworks"), "-m", "pip", "install", "py-gearworks"], check=True
    )
