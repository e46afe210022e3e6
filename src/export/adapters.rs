//! Adapts the exported pieces to the glTF importers of Unity and Godot.

use super::{Contents, File};

/// Writes the piece table as `gibs.json`, because Unity's importers drop glTF extras.
pub fn for_unity(contents: &mut Contents) -> Option<File> {
    Some(File { name: "gibs.json", bytes: contents.table.json().to_string().into_bytes() })
}

/// Godot's import hints. Its editor turns a node whose name has one of these suffixes into a collider,
/// a wheel or the like, or drops the node.
const GODOT_HINTS: [&str; 11] = [
    "noimp",
    "occ",
    "occonly",
    "navmesh",
    "colonly",
    "convcolonly",
    "rigid",
    "col",
    "convcol",
    "vehicle",
    "wheel",
];

/// Renames each piece whose name Godot would take for an import hint, such as `front_wheel`. Godot
/// reads glTF extras, so it needs no further file.
pub fn for_godot(contents: &mut Contents) -> Option<File> {
    for (index, piece) in contents.gibs.iter_mut().enumerate() {
        // Before it looks for a hint, Godot turns each dot into an underscore and skips any trailing number.
        let name = piece.name.to_lowercase().replace('.', "_");
        let stem =
            name.trim_end_matches(|end: char| end.is_ascii_digit() || end <= ' ' || end == '_');
        let is_hinted = |hint: &&str| {
            name.contains(&format!("${hint}"))
                || stem.strip_suffix(hint).is_some_and(|rest| rest.ends_with(['_', '-']))
        };
        if GODOT_HINTS.iter().any(is_hinted) {
            piece.name = format!("{}_piece_{index}", piece.name.replace('$', "_"));
        }
    }
    None
}
