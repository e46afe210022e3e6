//! Primitives compressed with Draco.

use super::source::Source;
use super::{MAX_BYTES, accessor, extensions, get};
use anyhow::{Context, Result, anyhow, bail};
use draco_core::{DecodeLimits, DecoderBuffer, MeshDecoder};
use glam::Vec4;
use gltf::json::validation::Checked::Valid;
use gltf::json::{Accessor, Index, buffer::View, mesh::Primitive};
use serde::Deserialize;
use std::collections::HashMap;

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Extension {
    buffer_view: Index<View>,
    /// The id in the compressed mesh of each attribute.
    attributes: HashMap<String, u32>,
}

pub struct Draco {
    mesh: draco_core::Mesh,
    attributes: HashMap<String, u32>,
}

impl Draco {
    /// Nothing if the primitive is not compressed.
    pub fn decode(source: &mut Source, primitive: &Primitive) -> Result<Option<Self>> {
        let extension = primitive
            .extensions
            .as_ref()
            .and_then(|all| all.others.get("KHR_draco_mesh_compression"));
        let Some(extension) = extension else { return Ok(None) };
        let Extension { buffer_view, attributes } =
            extensions::fields(extension).context("its Draco fields are not valid")?;
        let left = source.bytes_left();
        let limits = DecodeLimits::default()
            .with_max_points(left / size_of::<Vec4>() as u64)
            .with_max_faces(left / size_of::<[u32; 3]>() as u64)
            .with_max_decoded_bytes(left);
        let mut mesh = draco_core::Mesh::new();
        MeshDecoder::new()
            .decode(
                &mut DecoderBuffer::new(source.view(buffer_view)?).with_limits(limits),
                &mut mesh,
            )
            .map_err(|error| {
                anyhow!(
                    "its Draco data is damaged, or unpacks to over the limit of {} MiB: {}",
                    MAX_BYTES >> 20,
                    error.to_string().replace("General error: ", "")
                )
            })?;
        // Points that no triangle uses are not kept, but the work of unpacking them is bounded too.
        source.spend(mesh.num_points() as u64, size_of::<u32>())?;
        Ok(Some(Self { mesh, attributes }))
    }

    pub fn indices(&self) -> Vec<u32> {
        self.mesh.faces().iter().flatten().map(|point| point.0).collect()
    }

    /// Nothing if the attribute called `name` is stored plainly. Its accessor gives its type.
    pub fn attribute(
        &self,
        source: &Source,
        name: &str,
        index: Index<Accessor>,
    ) -> Result<Option<Vec<Vec4>>> {
        let Some(&id) = self.attributes.get(name) else { return Ok(None) };
        let attribute = self
            .mesh
            .attribute_by_unique_id(id)
            .with_context(|| format!("its Draco data has no {name}"))?;
        let json = get(source.root, index, "accessor")?;
        let Valid(component) = json.component_type else {
            bail!("accessor {index} has an unknown type")
        };
        let values = attribute.read_f32s(self.mesh.num_points(), 4);
        let is_normalized =
            json.normalized && !matches!(attribute.data_type(), draco_core::DataType::Float32);
        let scaled = |value: f32| accessor::scaled(value.into(), component.0, is_normalized);
        let values: Vec<Vec4> =
            values.chunks_exact(4).map(|parts| Vec4::from_slice(parts).map(scaled)).collect();
        accessor::check_finite(&values, index)?;
        Ok(Some(values))
    }
}
