//! Builds a glTF document, and packs it as a .glb.

use super::FORMAT_VERSION;
use super::vertices::Bounds;
use glam::{Quat, Vec3};
use serde_json::{Value, json};
use std::collections::BTreeSet;

const UNSIGNED_BYTE: u32 = 5121;
const UNSIGNED_SHORT: u32 = 5123;
const UNSIGNED_INT: u32 = 5125;
const FLOAT: u32 = 5126;
const VERTICES: u32 = 34962;
const INDICES: u32 = 34963;

pub struct Glb {
    pub json: Value,
    binary: Vec<u8>,
    pub extensions: BTreeSet<String>,
}

/// The translations and rotations of one node, at each of a clip's times.
pub struct Track {
    pub node: usize,
    pub translations: Vec<Vec3>,
    pub rotations: Vec<Quat>,
    /// The node's scale at each time. It is empty if the scale is not animated.
    pub scales: Vec<Vec3>,
}

impl Glb {
    pub fn new(copyright: Option<&str>) -> Self {
        let generator = concat!("Tumble ", env!("CARGO_PKG_VERSION"));
        let mut asset = json!({ "version": "2.0", "generator": generator, "extras": { "tumble": FORMAT_VERSION } });
        if let Some(copyright) = copyright {
            asset["copyright"] = copyright.into();
        }
        Self { json: json!({ "asset": asset }), binary: Vec::new(), extensions: BTreeSet::new() }
    }

    /// Adds `item` to one of the document's lists, and returns its index there.
    pub fn push(&mut self, list: &str, item: Value) -> usize {
        let mut items =
            if let Value::Array(items) = self.json[list].take() { items } else { Vec::new() };
        items.push(item);
        let index = items.len() - 1;
        self.json[list] = items.into();
        index
    }

    /// Adds a `node` under the node `parent`, and returns its index.
    pub fn add_child(&mut self, parent: usize, node: Value) -> usize {
        let child = self.push("nodes", node);
        let children = &mut self.json["nodes"][parent]["children"];
        match children.as_array_mut() {
            Some(children) => children.push(child.into()),
            None => *children = json!([child]),
        }
        child
    }

    pub fn view(&mut self, bytes: &[u8], target: Option<u32>) -> usize {
        let mut view =
            json!({ "buffer": 0, "byteOffset": self.binary.len(), "byteLength": bytes.len() });
        if let Some(target) = target {
            view["target"] = target.into();
        }
        self.binary.extend(bytes);
        self.binary.resize(self.binary.len().next_multiple_of(4), 0);
        self.push("bufferViews", view)
    }

    /// Adds an accessor of `N` floats for each item, and returns its index. glTF requires bounds on
    /// positions and keyframe times, so any accessor that could hold those gets bounds.
    pub fn floats<const N: usize>(
        &mut self,
        items: impl IntoIterator<Item = [f32; N]>,
        target: Option<u32>,
    ) -> usize {
        let items: Vec<[f32; N]> = items.into_iter().collect();
        let bound = |pick: fn(f32, f32) -> f32| -> Vec<f32> {
            (0..N).filter_map(|i| items.iter().map(|item| item[i]).reduce(pick)).collect()
        };
        let accessor = self.accessor(
            bytemuck::cast_slice(items.as_flattened()),
            FLOAT,
            N,
            items.len(),
            target,
        );
        if N == 1 || (N == 3 && target.is_some()) {
            self.json["accessors"][accessor]["min"] = bound(f32::min).into();
            self.json["accessors"][accessor]["max"] = bound(f32::max).into();
        }
        accessor
    }

    pub fn attribute<const N: usize>(
        &mut self,
        items: impl IntoIterator<Item = [f32; N]>,
    ) -> Value {
        self.floats(items, Some(VERTICES)).into()
    }

    /// Adds an accessor of a morph target's offsets. The accessor is sparse if at least half of the
    /// offsets are zero, as in a facial expression.
    pub fn offsets(&mut self, items: &[Vec3]) -> Value {
        let mut moved =
            Vec::from_iter((0..items.len() as u32).filter(|&it| items[it as usize] != Vec3::ZERO));
        if 2 * moved.len() > items.len() {
            return self.attribute(items.iter().map(Vec3::to_array));
        }
        // A sparse accessor has at least one item.
        moved.resize(moved.len().max(1), 0);
        let values = Vec::from_iter(moved.iter().map(|&it| items[it as usize].to_array()));
        let indices = json!({ "bufferView": self.view(bytemuck::cast_slice(&moved), None), "componentType": UNSIGNED_INT });
        let values = json!({ "bufferView": self.view(bytemuck::cast_slice(&values), None) });
        let Bounds { min, max } = Bounds::around(items.iter().copied());
        let sparse = json!({ "count": moved.len(), "indices": indices, "values": values });
        let accessor = json!({ "componentType": FLOAT, "type": "VEC3", "count": items.len(), "min": min, "max": max, "sparse": sparse });
        self.push("accessors", accessor).into()
    }

    pub fn joints(&mut self, items: &[[u16; 4]]) -> Value {
        let bytes = items.as_flattened().iter().map(|&joint| u8::try_from(joint).ok()).collect();
        self.fours(items, bytes).into()
    }

    /// Adds a vertex attribute of skin weights, given from 0 to 65535. They are stored as bytes if that
    /// loses nothing.
    pub fn weights(&mut self, items: &[[u16; 4]]) -> Value {
        let byte = |&weight: &u16| weight.is_multiple_of(257).then_some((weight / 257) as u8);
        let accessor = self.fours(items, items.as_flattened().iter().map(byte).collect());
        self.json["accessors"][accessor]["normalized"] = true.into();
        accessor.into()
    }

    /// Adds a vertex attribute of four integers. It stores `bytes` if given, which must be the 8-bit
    /// form of the `items`.
    fn fours(&mut self, items: &[[u16; 4]], bytes: Option<Vec<u8>>) -> usize {
        let (data, component) = match &bytes {
            Some(bytes) => (&bytes[..], UNSIGNED_BYTE),
            None => (bytemuck::cast_slice(items), UNSIGNED_SHORT),
        };
        self.accessor(data, component, 4, items.len(), Some(VERTICES))
    }

    pub fn indices(&mut self, triangles: &[[u32; 3]]) -> usize {
        // glTF reserves the largest index of each type for primitive restart.
        let short = |&index: &u32| u16::try_from(index).ok().filter(|&it| it != u16::MAX);
        let shorts: Option<Vec<u16>> = triangles.as_flattened().iter().map(short).collect();
        let (data, component) = match &shorts {
            Some(shorts) => (bytemuck::cast_slice(shorts), UNSIGNED_SHORT),
            None => (bytemuck::cast_slice(triangles), UNSIGNED_INT),
        };
        self.accessor(data, component, 1, 3 * triangles.len(), Some(INDICES))
    }

    fn accessor(
        &mut self,
        bytes: &[u8],
        component: u32,
        width: usize,
        count: usize,
        target: Option<u32>,
    ) -> usize {
        let kind = match width {
            1 => "SCALAR".into(),
            16 => "MAT4".into(),
            _ => format!("VEC{width}"),
        };
        let view = self.view(bytes, target);
        self.push(
            "accessors",
            json!({ "bufferView": view, "componentType": component, "type": kind, "count": count }),
        )
    }

    /// Adds a clip with `rate` keys a second, from time 0. There is at least one track.
    pub fn clip(&mut self, name: &str, rate: f32, tracks: Vec<Track>) {
        let times =
            self.floats((0..tracks[0].rotations.len()).map(|key| [key as f32 / rate]), None);
        let (mut samplers, mut channels) = (Vec::new(), Vec::new());
        for Track { node, translations, rotations, scales } in tracks {
            // q and −q are one rotation, but an engine that interpolates their components would spin
            // between them. So each key takes the sign that is nearer to the previous key.
            let steady = rotations.into_iter().scan(Quat::IDENTITY, |last, q| {
                *last = q.normalize() * last.dot(q).signum();
                Some(last.to_array())
            });
            let mut outputs = vec![("rotation", self.floats(steady, None))];
            for (path, vectors) in [("translation", translations), ("scale", scales)] {
                outputs.extend(
                    (!vectors.is_empty())
                        .then(|| (path, self.floats(vectors.iter().map(Vec3::to_array), None))),
                );
            }
            for (path, output) in outputs {
                channels.push(
                    json!({ "sampler": samplers.len(), "target": { "node": node, "path": path } }),
                );
                samplers
                    .push(json!({ "input": times, "output": output, "interpolation": "LINEAR" }));
            }
        }
        self.push(
            "animations",
            json!({ "name": name, "samplers": samplers, "channels": channels }),
        );
    }

    /// Adds one scene with these `roots`, and returns the bytes of the .glb.
    pub fn finish(mut self, roots: impl IntoIterator<Item = usize>) -> Vec<u8> {
        self.json["scene"] = self.push("scenes", json!({ "nodes": Vec::from_iter(roots) })).into();
        self.push("buffers", json!({ "byteLength": self.binary.len() }));
        if !self.extensions.is_empty() {
            self.json["extensionsUsed"] = json!(self.extensions);
        }
        let header = gltf::binary::Header { magic: *b"glTF", version: 2, length: 0 };
        let glb = gltf::Glb {
            header,
            json: self.json.to_string().into_bytes().into(),
            bin: Some(self.binary.into()),
        };
        glb.to_vec().expect("writing to memory cannot fail")
    }
}

/// Makes `names` unique, by adding `_2`, `_3` and so on to each name that is already taken.
pub fn distinct<'a>(names: impl Iterator<Item = &'a str>) -> Vec<String> {
    let mut taken = BTreeSet::new();
    let first_free = |name: &str| {
        let mut numbered =
            std::iter::once(name.to_owned()).chain((2..).map(|number| format!("{name}_{number}")));
        numbered.find(|name| taken.insert(name.clone())).unwrap_or_default()
    };
    names.map(first_free).collect()
}
