//! A row in a table of link keys.

/// One key of a link, which sets part of an `S`.
pub struct Key<S> {
    pub name: &'static str,
    /// An error says what was wanted, and leaves the `S` as it was.
    pub read: fn(&mut S, &str) -> Result<(), String>,
    /// Its value, unless the key can be left out.
    pub write: fn(&S) -> Option<String>,
}

impl<S> Key<S> {
    pub fn write_all(keys: &[Self], from: &S) -> Vec<(&'static str, String)> {
        keys.iter().filter_map(|key| Some((key.name, (key.write)(from)?))).collect()
    }
}
