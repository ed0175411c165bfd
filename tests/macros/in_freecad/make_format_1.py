"""How format-1.FCStd was made. Never make it again: it stands for the documents that users keep."""

import FreeCAD
from steps import step

import gearcad as gc
from gearcad.macros import freecad


@step
def document():
    document = FreeCAD.newDocument("format_1")
    pinion = gc.Gear(
        name="pinion", teeth=11, module=2, helix_angle=15, hand="left", face_width=8,
        profile_shift=0.4, tool=gc.Hob(tip_radius_factor="full"),
    )  # fmt: skip
    first = freecad.add(pinion)
    first.setExpression("bore", "module * 3")
    document.recompute()
    mate = freecad.add_mate(first, name="wheel", teeth=13, profile_shift=0.25)
    mate.MeshAngle = 90
    freecad.add(gc.Rack(name="rack", units="in", teeth=3, diametral_pitch=10, face_width=0.5))
    gears = [
        {"teeth": teeth, "module": 1, "face_width": 3, "profile_shift": 0.5} for teeth in (14, 9)
    ]
    freecad.add(gc.Cluster(name="cluster", gears=gears))
    document.recompute()
    document.saveAs("format-1.FCStd")
