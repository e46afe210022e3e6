//! Typed arrays in a buffer: packed or interleaved, whole or sparse.

use super::get;
use super::source::Source;
use anyhow::{Context, Result, bail, ensure};
use bytemuck::pod_read_unaligned;
use glam::Vec4;
use gltf::json::accessor::{Accessor, ComponentType, Type};
use gltf::json::validation::{Checked::Valid, USize64};
use gltf::json::{Index, buffer::View};

/// Vectors of one of the `types`, with zero for the parts they lack.
pub fn vectors(source: &Source, index: Index<Accessor>, types: &[Type]) -> Result<Vec<Vec4>> {
    let values = read(source, index, types, |bytes, component, normalized| {
        let mut parts = [0.0; 4];
        for (part, bytes) in parts.iter_mut().zip(bytes.chunks_exact(component.size())) {
            let (value, full_scale) = number(bytes, component);
            *part = if normalized && component != ComponentType::F32 {
                (value / full_scale).max(-1.0)
            } else {
                value
            } as f32;
        }
        Vec4::from(parts)
    })?;
    ensure!(values.iter().all(|value| value.is_finite()), "accessor {index} holds NaN or infinity");
    Ok(values)
}

pub fn indices(source: &Source, index: Index<Accessor>) -> Result<Vec<u32>> {
    read(source, index, &[Type::Scalar], |bytes, component, _| number(bytes, component).0 as u32)
}

/// The value, and the one that stands for 1 when it is normalised.
fn number(bytes: &[u8], component: ComponentType) -> (f64, f64) {
    match component {
        ComponentType::I8 => (bytes[0].cast_signed().into(), i8::MAX.into()),
        ComponentType::U8 => (bytes[0].into(), u8::MAX.into()),
        ComponentType::I16 => {
            (i16::from_le_bytes(pod_read_unaligned(bytes)).into(), i16::MAX.into())
        }
        ComponentType::U16 => {
            (u16::from_le_bytes(pod_read_unaligned(bytes)).into(), u16::MAX.into())
        }
        ComponentType::U32 => {
            (u32::from_le_bytes(pod_read_unaligned(bytes)).into(), u32::MAX.into())
        }
        ComponentType::F32 => (f32::from_le_bytes(pod_read_unaligned(bytes)).into(), 1.0),
    }
}

fn read<T: Clone + Default>(
    source: &Source,
    index: Index<Accessor>,
    types: &[Type],
    decode: impl Fn(&[u8], ComponentType, bool) -> T,
) -> Result<Vec<T>> {
    let accessor = get(source.root, index, "accessor")?;
    let (Valid(shape), Valid(component)) = (accessor.type_, accessor.component_type) else {
        bail!("accessor {index} has an unknown type");
    };
    ensure!(types.contains(&shape), "accessor {index} is {shape:?} where {:?} is needed", types[0]);
    source.afford(accessor.count.0, size_of::<T>())?;
    let (count, size) = (accessor.count.0 as usize, shape.multiplicity() * component.0.size());
    let decode = |bytes| decode(bytes, component.0, accessor.normalized);
    let context = || format!("in accessor {index}");

    let mut values = match accessor.buffer_view {
        Some(view) => {
            let offset = accessor.byte_offset.unwrap_or_default();
            elements(source, view, offset, count, size).with_context(context)?.map(decode).collect()
        }
        None => vec![T::default(); count],
    };
    if let Some(sparse) = &accessor.sparse {
        let Valid(index_type) = sparse.indices.component_type else {
            bail!("accessor {index} has an unknown type")
        };
        let (changes, index_type) = (sparse.count.0 as usize, index_type.0);
        let places = elements(
            source,
            sparse.indices.buffer_view,
            sparse.indices.byte_offset,
            changes,
            index_type.size(),
        );
        let news =
            elements(source, sparse.values.buffer_view, sparse.values.byte_offset, changes, size);
        for (place, new) in places.with_context(context)?.zip(news.with_context(context)?) {
            let place = number(place, index_type).0 as usize;
            *values.get_mut(place).with_context(|| {
                format!("sparse index {place} of accessor {index} is out of range")
            })? = decode(new);
        }
    }
    Ok(values)
}

fn elements<'a>(
    source: &'a Source,
    view: Index<View>,
    offset: USize64,
    count: usize,
    size: usize,
) -> Result<impl Iterator<Item = &'a [u8]>> {
    let bytes = source.view(view)?.get(offset.0 as usize..).unwrap_or_default();
    let stride = get(source.root, view, "buffer view")?
        .byte_stride
        .map_or(size, |stride| stride.0.max(size));
    let needed =
        count.checked_sub(1).map_or(0, |last| last.saturating_mul(stride).saturating_add(size));
    ensure!(needed <= bytes.len(), "its {count} elements are out of range of buffer view {view}");
    Ok(bytes.chunks(stride).take(count).map(move |element| &element[..size]))
}
