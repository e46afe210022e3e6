//! What Unity's and Godot's importers need done to the pieces.

use super::{Contents, File};

/// Unity's importers drop extras, so the table is a file of its own.
pub fn for_unity(contents: &mut Contents) -> Option<File> {
    Some(File { name: "gibs.json", bytes: contents.table.json().to_string().into_bytes() })
}

/// Godot's editor makes a collider, a wheel or nothing at all of a node whose name ends in one of these.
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

/// Godot reads the extras, but the node of a piece that is named after a joint such as `front_wheel` must get another name.
pub fn for_godot(contents: &mut Contents) -> Option<File> {
    for (index, piece) in contents.gibs.iter_mut().enumerate() {
        // It passes over a number at the end, and has made each dot an underscore by then.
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
