"""Encodes the figure as binary glTF."""

import io
import json
import struct
from collections.abc import Mapping, Sequence

import numpy as np
from numpy.typing import NDArray
from PIL import Image

from . import skeleton
from .atlas import Maps
from .clips import Clip
from .maths import Floats
from .mesh import Mesh

Json = Mapping[str, "Json"] | Sequence["Json"] | str | float
COMPONENT_TYPES = {"uint8": 5121, "uint16": 5123, "float32": 5126}
TYPES = {1: "SCALAR", 2: "VEC2", 3: "VEC3", 4: "VEC4", 16: "MAT4"}
VERTICES, INDICES = 34962, 34963


class Buffer:
    """The binary chunk, and the lists that describe it. Each method returns the index of what it adds."""

    def __init__(self) -> None:
        self.data = bytearray()
        self.views: list[Json] = []
        self.accessors: list[Json] = []
        self.images: list[Json] = []

    def view(self, data: bytes, **fields: Json) -> int:
        self.views.append({"buffer": 0, "byteOffset": len(self.data), "byteLength": len(data), **fields})
        self.data += data + bytes(-len(data) % 4)
        return len(self.views) - 1

    def accessor(self, values: NDArray[np.number], target: int | None = None, has_bounds: bool = False, **fields: Json) -> int:
        values = values.reshape(len(values), -1)
        if has_bounds:
            fields |= {"min": values.min(axis=0).tolist(), "max": values.max(axis=0).tolist()}
        self.accessors.append({
            "bufferView": self.view(values.tobytes(), **({"target": target} if target else {})),
            "componentType": COMPONENT_TYPES[values.dtype.name], "type": TYPES[values.shape[1]], "count": len(values), **fields})
        return len(self.accessors) - 1

    def texture(self, image: Image.Image, kind: str) -> Json:
        """A reference to the `image`, stored as a "jpeg" or a "png". Each texture has its image's index."""
        file = io.BytesIO()
        image.save(file, kind, optimize=True, quality=82, subsampling=0)
        self.images.append({"bufferView": self.view(file.getvalue()), "mimeType": f"image/{kind}"})
        return {"index": len(self.images) - 1}


def floats(values: Floats | list[Floats]) -> NDArray[np.float32]:
    return (np.round(values, 6) + 0.0).astype(np.float32)


def primitive(buffer: Buffer, mesh: Mesh, is_skinned: bool) -> Json:
    attributes = {
        "POSITION": buffer.accessor(floats(mesh.positions), VERTICES, has_bounds=True),
        "NORMAL": buffer.accessor(floats(mesh.normals), VERTICES),
        "TEXCOORD_0": buffer.accessor((mesh.uvs * 65535).round().astype(np.uint16), VERTICES, normalized=True),
    }
    if is_skinned:
        joints = np.argsort(-mesh.weights, axis=1, kind="stable")[:, :4]
        weights = (np.take_along_axis(mesh.weights, joints, axis=1) * 255).round().astype(int)
        weights[:, 0] += 255 - weights.sum(axis=1)
        attributes["JOINTS_0"] = buffer.accessor(np.where(weights > 0, joints, 0).astype(np.uint8), VERTICES)
        attributes["WEIGHTS_0"] = buffer.accessor(weights.astype(np.uint8), VERTICES, normalized=True)
    return {
        "attributes": attributes,
        "indices": buffer.accessor(mesh.triangles.astype(np.uint16).ravel(), INDICES),
        "material": 0,
        "extensions": {"KHR_materials_variants": {"mappings": [{"material": 1, "variants": [0]}]}},
    }


def material(buffer: Buffer, name: str, maps: Maps) -> Json:
    return {
        "name": name,
        "pbrMetallicRoughness": {
            "baseColorTexture": buffer.texture(maps.base_colour, "jpeg"),
            "metallicRoughnessTexture": buffer.texture(maps.metallic_roughness, "png"),
        },
        "emissiveTexture": buffer.texture(maps.emission, "png"),
        "emissiveFactor": [1, 1, 1],
    }


def animation(buffer: Buffer, clip: Clip) -> Json:
    tracks = [(name, "rotation", [pose.rotations[name] for pose in clip.poses]) for name in clip.poses[0].rotations]
    if any(pose.shift.any() for pose in clip.poses):
        tracks.append(("hips", "translation", [skeleton.offset("hips") + pose.shift for pose in clip.poses]))
    times = buffer.accessor(floats(clip.times), has_bounds=True)
    return {
        "name": clip.name,
        "samplers": [{"input": times, "output": buffer.accessor(floats(values))} for _, _, values in tracks],
        "channels": [{"sampler": nth, "target": {"node": skeleton.NAMES.index(name), "path": path}}
                     for nth, (name, path, _) in enumerate(tracks)],
    }


def nodes() -> list[Json]:
    """The joints, in the order of their names, and then the helmet and the body."""
    parents = [joint.parent for joint in skeleton.JOINTS.values()] + ["head"]
    result: list[Json] = []
    for name in skeleton.NAMES:
        children = [index for index, parent in enumerate(parents) if parent == name]
        node = {"name": name, "translation": (skeleton.offset(name).round(6) + 0.0).tolist()}
        result.append(node | ({"children": children} if children else {}))
    return [*result, {"name": "helmet", "mesh": 1}, {"name": "body", "mesh": 0, "skin": 0}]


def encode(body: Mesh, helmet: Mesh, soldier: Maps, robot: Maps, clips: list[Clip]) -> bytes:
    buffer = Buffer()
    joints = len(skeleton.NAMES)
    inverse_binds = np.tile(np.eye(4), (joints, 1, 1))
    inverse_binds[:, 3, :3] = [-skeleton.position(name) for name in skeleton.NAMES]
    helmet = helmet._replace(positions=helmet.positions - skeleton.position("head"))
    document = {
        "asset": {"version": "2.0", "generator": "scripts/make-soldier"},
        "extensionsUsed": ["KHR_materials_variants"],
        "extensions": {"KHR_materials_variants": {"variants": [{"name": "bloodless"}]}},
        "scene": 0,
        "scenes": [{"nodes": [0, joints + 1]}],
        "nodes": nodes(),
        "meshes": [{"name": "body", "primitives": [primitive(buffer, body, is_skinned=True)]},
                   {"name": "helmet", "primitives": [primitive(buffer, helmet, is_skinned=False)]}],
        "skins": [{"joints": list(range(joints)), "inverseBindMatrices": buffer.accessor(floats(inverse_binds))}],
        "materials": [material(buffer, "soldier", soldier), material(buffer, "robot", robot)],
        "animations": [animation(buffer, clip) for clip in clips],
        "samplers": [{"wrapS": 33071, "wrapT": 33071}],
        "textures": [{"source": index, "sampler": 0} for index in range(len(buffer.images))],
        "images": buffer.images,
        "accessors": buffer.accessors,
        "bufferViews": buffer.views,
        "buffers": [{"byteLength": len(buffer.data)}],
    }
    text = json.dumps(document, separators=(",", ":")).encode()
    text += b" " * (-len(text) % 4)
    chunks = struct.pack("<I4s", len(text), b"JSON") + text + struct.pack("<I4s", len(buffer.data), b"BIN") + buffer.data
    return struct.pack("<4sII", b"glTF", 2, 12 + len(chunks)) + chunks
