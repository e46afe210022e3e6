//! Typed arrays in a buffer: packed or interleaved, whole or sparse.

use super::get;
use super::source::Source;
use anyhow::{Context, Result, bail, ensure};
use bytemuck::pod_read_unaligned;
use glam::{Mat4, Vec4};
use gltf::json::accessor::{Accessor, ComponentType, Type};
use gltf::json::validation::{Checked::Valid, USize64};
use gltf::json::{Index, buffer::View};
use std::sync::Arc;

/// Vectors of one of the `types`, with zero for the parts they lack. An accessor that several
/// things use is decoded once.
pub fn vectors(
    source: &mut Source,
    index: Index<Accessor>,
    types: &[Type],
) -> Result<Arc<Vec<Vec4>>> {
    check_type(source, index, types)?;
    if let Some(values) = source.cached(index) {
        return Ok(values);
    }
    let values = read(source, index, types, |bytes, component, normalized| {
        Vec4::from(floats(bytes, component, normalized))
    })?;
    check_finite(&values, index)?;
    Ok(source.cache(index, values))
}

/// A skin's weights, with zero in place of NaN, which exporters write for a vertex with no weights.
pub fn weights(source: &mut Source, index: Index<Accessor>) -> Result<Arc<Vec<Vec4>>> {
    vectors(source, index, &[Type::Vec4]).or_else(|_| {
        let values = read(source, index, &[Type::Vec4], |bytes, component, normalized| {
            Vec4::from(floats(bytes, component, normalized))
                .map(|weight| if weight.is_finite() { weight } else { 0.0 })
        })?;
        source.warn("some skin weights are NaN: such a vertex follows its first joint".into());
        Ok(Arc::new(values))
    })
}

pub fn matrices(source: &Source, index: Index<Accessor>) -> Result<Vec<Mat4>> {
    let values = read(source, index, &[Type::Mat4], |bytes, component, normalized| {
        Mat4::from_cols_array(&floats(bytes, component, normalized))
    })?;
    check_finite(bytemuck::cast_slice(&values), index)?;
    Ok(values)
}

pub fn indices(source: &Source, index: Index<Accessor>) -> Result<Vec<u32>> {
    read(source, index, &[Type::Scalar], |bytes, component, _| number(bytes, component) as u32)
}

pub fn check_finite(values: &[Vec4], index: Index<Accessor>) -> Result<()> {
    ensure!(values.iter().all(|value| value.is_finite()), "accessor {index} holds NaN or infinity");
    Ok(())
}

/// Gives which of the `types` it has, and its components'.
pub fn check_type(
    source: &Source,
    index: Index<Accessor>,
    types: &[Type],
) -> Result<(Type, ComponentType)> {
    let accessor = get(source.root, index, "accessor")?;
    let (Valid(shape), Valid(component)) = (accessor.type_, accessor.component_type) else {
        bail!("accessor {index} has an unknown type");
    };
    ensure!(types.contains(&shape), "accessor {index} is {shape:?} where {:?} is needed", types[0]);
    Ok((shape, component.0))
}

fn floats<const N: usize>(bytes: &[u8], component: ComponentType, normalized: bool) -> [f32; N] {
    let mut parts = [0.0; N];
    for (part, bytes) in parts.iter_mut().zip(bytes.chunks_exact(component.size())) {
        *part = scaled(number(bytes, component), component, normalized);
    }
    parts
}

/// A normalised integer's largest value stands for 1.
pub fn scaled(value: f64, component: ComponentType, normalized: bool) -> f32 {
    let full_scale: f64 = match component {
        ComponentType::I8 if normalized => i8::MAX.into(),
        ComponentType::U8 if normalized => u8::MAX.into(),
        ComponentType::I16 if normalized => i16::MAX.into(),
        ComponentType::U16 if normalized => u16::MAX.into(),
        ComponentType::U32 if normalized => u32::MAX.into(),
        _ => return value as f32,
    };
    (value / full_scale).max(-1.0) as f32
}

fn number(bytes: &[u8], component: ComponentType) -> f64 {
    match component {
        ComponentType::I8 => bytes[0].cast_signed().into(),
        ComponentType::U8 => bytes[0].into(),
        ComponentType::I16 => i16::from_le_bytes(pod_read_unaligned(bytes)).into(),
        ComponentType::U16 => u16::from_le_bytes(pod_read_unaligned(bytes)).into(),
        ComponentType::U32 => u32::from_le_bytes(pod_read_unaligned(bytes)).into(),
        ComponentType::F32 => f32::from_le_bytes(pod_read_unaligned(bytes)).into(),
    }
}

fn read<T: Clone + Default>(
    source: &Source,
    index: Index<Accessor>,
    types: &[Type],
    decode: impl Fn(&[u8], ComponentType, bool) -> T,
) -> Result<Vec<T>> {
    let accessor = get(source.root, index, "accessor")?;
    let (shape, component) = check_type(source, index, types)?;
    source.afford(accessor.count.0, size_of::<T>())?;
    let (count, size) = (accessor.count.0 as usize, shape.multiplicity() * component.size());
    let decode = |bytes| decode(bytes, component, accessor.normalized);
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
            let place = number(place, index_type) as usize;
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
