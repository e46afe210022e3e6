//! Finds the names of types and fields in the engines' tables.

use crate::paste::engines::{self, COMMON, MUJOCO};
use crate::paste::names::key;
use crate::paste::vocabulary::{Field, Library, Printed};
use crate::rotation::Convention;
use std::collections::HashMap;
use std::sync::LazyLock;

pub type Row<T> = (&'static Library, T);
type Index<T> = LazyLock<HashMap<String, Vec<Row<T>>>>;

static TYPES: Index<Printed> =
    LazyLock::new(|| index(|library| library.types, |library| library.namespaces));
static FIELDS: Index<Field> = LazyLock::new(|| index(|library| library.fields, |_| ""));

/// These may stand before a field's name, in this order, as in `SetActorRotation`.
const FIELD_PREFIXES: [&str; 8] =
    ["set", "local", "relative", "world", "global", "actor", "relative", "world"];

fn index<T: Copy>(
    table: fn(&Library) -> &'static [(&'static str, T)],
    namespaces: fn(&Library) -> &'static str,
) -> HashMap<String, Vec<Row<T>>> {
    let mut index: HashMap<String, Vec<Row<T>>> = HashMap::new();
    for library in engines::libraries() {
        for &(names, meaning) in table(library) {
            for name in names.split_whitespace() {
                let paths = namespaces(library)
                    .split_whitespace()
                    .map(|namespace| format!("{namespace}.{name}"));
                for path in paths.chain([name.into()]) {
                    index.entry(key(&path)).or_default().push((library, meaning));
                }
            }
        }
    }
    index
}

/// The rows of the engine being read, or else those that any engine may use, or else other engines'.
fn nearest<T: Copy>(rows: Option<&Vec<Row<T>>>, from: &Convention) -> Vec<Row<T>> {
    let Some(rows) = rows else { return Vec::new() };
    let own = engines::of(from).libraries;
    let distance = |(library, _): &Row<T>| match own.iter().position(|own| own.is(library)) {
        Some(place) => place,
        None => own.len() + usize::from(engines::owner(library).is_some()),
    };
    let least = rows.iter().map(distance).min();
    rows.iter().filter(|row| Some(distance(row)) == least).copied().collect()
}

/// What a type's name may mean. Only those that assume nothing may be in an unknown namespace.
pub fn types(path: &str, from: &Convention) -> Vec<Row<Printed>> {
    let path = key(path);
    let rows = nearest(TYPES.get(&path), from);
    let Some((_, name)) = path.rsplit_once('.').filter(|_| rows.is_empty()) else { return rows };
    TYPES
        .get(name)
        .into_iter()
        .flatten()
        .filter(|(library, _)| library.is(&COMMON))
        .copied()
        .collect()
}

/// The field of exactly this name.
pub fn exact_field(name: &str, from: &Convention) -> Option<Row<Field>> {
    nearest(FIELDS.get(&key(name)), from).first().copied()
}

/// The field that the last name in `path` is, without `m_` and such prefixes as `local`.
pub fn field(path: &str, from: &Convention) -> Option<Row<Field>> {
    let last = path.rsplit(['.', ':', '>']).next().unwrap_or(path);
    let name = key(last.strip_prefix("m_").unwrap_or(last));
    let mut rest = name.as_str();
    for prefix in FIELD_PREFIXES {
        if let Some(shorter) = rest.strip_prefix(prefix).filter(|_| !FIELDS.contains_key(rest)) {
            rest = shorter;
        }
    }
    nearest(FIELDS.get(rest), from).first().copied()
}

/// What `name` means as an XML attribute, if that is more than elsewhere.
pub fn attribute(name: &str) -> Option<Row<Field>> {
    MUJOCO.fields.iter().find(|(own, _)| *own == name).map(|&(_, field)| (&MUJOCO, field))
}
