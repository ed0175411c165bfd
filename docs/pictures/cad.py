"""The screenshot in cad.md, as the GUI test takes it."""

import shutil
import sys
import tempfile
from pathlib import Path

from PIL import Image

ROOT = Path(__file__).parents[2]
sys.path.insert(0, str(ROOT))

from tests.macros.running import FreeCadHome, gui_command  # noqa: E402

with tempfile.TemporaryDirectory() as home, tempfile.TemporaryDirectory() as folder:
    command = gui_command(shutil.which("xvfb-run"), shutil.which("freecad"))
    found = FreeCadHome(home).run(command, "use_gui.py", Path(folder), last="screenshot")
    assert found["screenshot"]
    picture = Image.open(found.folder / "panel.png").convert("RGB")
    small = picture.quantize(256, dither=Image.Dither.NONE)
    small.save(ROOT / "docs" / "images" / "cad-freecad.png", optimize=True)
