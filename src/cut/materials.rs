//! What each piece is made of inside.

use super::pieces::Subject;
use super::solid::{Face, Part, Piece};
use crate::geometry::{Alpha, Vertex};
use crate::model::{Inside, Model, Placed};

/// A blended material that is more opaque than this has its transparency in its texture, as leaves do.
const MOST_OPAQUE_GLASS: f32 = 0.95;

/// Whether a mesh's material is transparent all over, or is called glass.
pub fn is_glass(model: &Model, placed: &Placed) -> bool {
    let Some(index) = placed.surface.material else { return false };
    let Some(material) = model.appearance.materials.get(index) else { return false };
    let transmission = &material["extensions"]["KHR_materials_transmission"]["transmissionFactor"];
    let is_clear = |vertex: &Vertex| vertex.colour().w < MOST_OPAQUE_GLASS;
    (placed.mesh.alpha == Alpha::Blend && placed.mesh.vertices.iter().all(is_clear))
        || transmission.as_f64().is_some_and(|factor| factor > 0.5)
        || material["name"].as_str().is_some_and(|name| name.to_lowercase().contains("glass"))
}

/// What the figure as a whole is made of, and what each of its `pieces` is, unless one is `chosen`.
pub fn insides(
    subject: &Subject,
    pieces: &[Piece],
    is_vital: &[bool],
    chosen: Option<Inside>,
) -> (Inside, Vec<Inside>) {
    // The area of a piece's glass, less the area of its other materials.
    let glass_excess = |piece: &Piece| -> f32 {
        let signed_area = |face: &Face| {
            let area = piece.solid.vector_area(face).length();
            Some(if subject.is_glass[face.role.mesh()?] { area } else { -area })
        };
        piece.solid.faces.iter().filter_map(signed_area).sum()
    };
    let excesses: Vec<f32> = pieces.iter().map(glass_excess).collect();
    let usual = if subject.is_prop { Inside::Plain } else { Inside::Flesh };
    let or_glass = |excess: f32| chosen.unwrap_or(if excess > 0.0 { Inside::Glass } else { usual });
    // A window is mostly glass by the number of its pieces, whatever the area of its frame.
    let whole = or_glass(if subject.is_prop {
        excesses.iter().map(|excess| excess.signum()).sum()
    } else {
        excesses.iter().sum()
    });
    let own = |((piece, &is_vital), &excess): ((&Piece, &bool), &f32)| {
        // A helmet or a halo does not bleed.
        let is_worn = piece.part == Part::Accessory
            || (piece.part == Part::Floating && !is_vital && !piece.solid.has_caps());
        match whole {
            _ if subject.is_prop => or_glass(excess),
            Inside::Flesh if is_worn => Inside::Plain,
            whole => whole,
        }
    };
    (whole, pieces.iter().zip(is_vital).zip(&excesses).map(own).collect())
}
