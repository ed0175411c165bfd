"""The outlines to draw for any part, even one that has no flat file."""

import numpy as np

from gearcad.bodies.scene import Contour, Scene
from gearcad.emitters.mesh import build_mesh
from gearcad.errors import SpecError
from gearcad.geometry.curves import Motion
from gearcad.geometry.profile import Profile


def outlines_of(part: Scene) -> list[Contour]:
    """A crown gear shows no teeth along its axis; it is drawn as the circle round its solid."""
    try:
        return part.contours()
    except SpecError:
        contours, right = list[Contour](), 0.0
        for piece in part.pieces():
            vertices = build_mesh(piece.body, getattr(part, "tooth_size", 1.0) / 50).vertices
            radius = float(np.hypot(vertices[:, 0], vertices[:, 1]).max())
            centre = right + 1.1 * radius if contours else 0.0
            contours.append(Contour("PROFILE", Profile.circle(radius), Motion(shift=centre)))
            right = centre + radius
        return contours
