"""3MF in millimetres, with one named object for each piece."""

import io
import zipfile
from collections.abc import Iterator

from gearcad.bodies.scene import Scene
from gearcad.emitters.markup import escaped
from gearcad.emitters.mesh import Mesh, piece_meshes

_XML = '<?xml version="1.0" encoding="UTF-8"?>\n'
_PACKAGE = "http://schemas.openxmlformats.org/package/2006"
_MODEL = "3D/3dmodel.model"
_WRAPPING = {
    "[Content_Types].xml": f'<Types xmlns="{_PACKAGE}/content-types"><Default Extension="rels" '
    'ContentType="application/vnd.openxmlformats-package.relationships+xml"/>'
    '<Default Extension="model" '
    'ContentType="application/vnd.ms-package.3dmanufacturing-3dmodel+xml"/></Types>',
    "_rels/.rels": f'<Relationships xmlns="{_PACKAGE}/relationships">'
    f'<Relationship Id="model" Target="/{_MODEL}" '
    'Type="http://schemas.microsoft.com/3dmanufacturing/2013/01/3dmodel"/></Relationships>',
}
_BLOCK = 20_000


def render(scene: Scene, tolerance: float, joined: bool = False) -> bytes:
    """If `joined`, all pieces are one object, which a slicer cannot rearrange."""
    pieces = scene.pieces()
    meshes = piece_meshes(pieces, tolerance)
    objects = list(zip((piece.name for piece in pieces), meshes, strict=True))
    if joined:
        objects = [(scene.title, Mesh.joined(meshes))]
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        for name, text in _WRAPPING.items():
            archive.writestr(_entry(name), _XML + text)
        is_huge = sum(len(mesh.triangles) for mesh in meshes) > 15_000_000
        with archive.open(_entry(_MODEL), "w", force_zip64=is_huge) as model:
            for text in _model(scene.title, objects):
                model.write(text.encode())
    return stream.getvalue()


def _entry(name: str) -> zipfile.ZipInfo:
    """With no date or system of its own, so that the same part gives the same bytes."""
    entry = zipfile.ZipInfo(name)
    entry.compress_type, entry.create_system = zipfile.ZIP_DEFLATED, 0
    return entry


def _model(title: str, objects: list[tuple[str, Mesh]]) -> Iterator[str]:
    yield (
        f'{_XML}<model unit="millimeter" xml:lang="en-US" '
        'xmlns="http://schemas.microsoft.com/3dmanufacturing/core/2015/02">\n'
        f'<metadata name="Title">{escaped(title)}</metadata>\n'
        '<metadata name="Application">gearcad</metadata>\n<resources>\n'
    )
    for number, (name, mesh) in enumerate(objects, 1):
        yield f'<object id="{number}" name="{escaped(name)}" type="model"><mesh>\n'
        for tag, row, values in (
            ("vertices", '<vertex x="%.8f" y="%.8f" z="%.8f"/>\n', mesh.vertices),
            ("triangles", '<triangle v1="%d" v2="%d" v3="%d"/>\n', mesh.triangles),
        ):
            yield f"<{tag}>\n"
            for first in range(0, len(values), _BLOCK):
                block = values[first : first + _BLOCK]
                yield row * len(block) % tuple(block.ravel().tolist())
            yield f"</{tag}>\n"
        yield "</mesh></object>\n"
    items = "".join(f'<item objectid="{number + 1}"/>' for number in range(len(objects)))
    yield f"</resources>\n<build>{items}</build>\n</model>\n"
