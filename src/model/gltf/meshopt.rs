//! Buffer views compressed with meshopt.

use anyhow::{Context, Result, anyhow, bail, ensure};
use meshoptimizer_rs::{Workspace, codec};
use serde::Deserialize;
use serde_json::{Map, Value};

const NAMES: [&str; 2] = ["EXT_meshopt_compression", "KHR_meshopt_compression"];

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Compressed {
    pub buffer: usize,
    #[serde(default)]
    pub byte_offset: usize,
    pub byte_length: usize,
    pub byte_stride: usize,
    pub count: usize,
    mode: String,
    filter: Option<String>,
}

fn extension(extensions: &Map<String, Value>) -> Option<&Value> {
    NAMES.iter().find_map(|name| extensions.get(*name))
}

/// Whether a buffer is only there for readers that cannot decompress.
pub fn is_fallback(extensions: &Map<String, Value>) -> bool {
    extension(extensions).is_some_and(|extension| extension["fallback"] == true)
}

impl Compressed {
    pub fn of_view(extensions: &Map<String, Value>) -> Result<Option<Self>> {
        extension(extensions)
            .map(super::extensions::fields)
            .transpose()
            .context("its meshopt fields are not valid")
    }

    pub fn decode(&self, bytes: &[u8]) -> Result<Vec<u8>> {
        let Self { count, byte_stride: stride, .. } = *self;
        let workspace = &mut Workspace::default();
        let damaged = |error| anyhow!("its meshopt data is damaged: {error:?}");
        let mut decoded = match self.mode.as_str() {
            "ATTRIBUTES" => codec::decode_vertex_buffer(count, stride, bytes, workspace),
            "TRIANGLES" => codec::decode_index_buffer(count, stride, bytes, workspace),
            "INDICES" => codec::decode_index_sequence(count, stride, bytes, workspace),
            mode => bail!("it has the unknown meshopt mode {mode:?}"),
        }
        .map_err(damaged)?;
        let filter = self.filter.as_deref().unwrap_or("NONE");
        ensure!(
            filter == "NONE" || self.mode == "ATTRIBUTES",
            "meshopt indices cannot have a filter"
        );
        match filter {
            "NONE" => Ok(()),
            "OCTAHEDRAL" => codec::decode_filter_oct(&mut decoded, count, stride, workspace),
            "QUATERNION" => codec::decode_filter_quat(&mut decoded, count, stride, workspace),
            "EXPONENTIAL" => codec::decode_filter_exp(&mut decoded, count, stride, workspace),
            "COLOR" => codec::decode_filter_color(&mut decoded, count, stride, workspace),
            _ => bail!("it has the unknown meshopt filter {filter:?}"),
        }
        .map_err(damaged)?;
        Ok(decoded)
    }
}
