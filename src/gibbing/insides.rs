//! What each piece is made of inside.

use super::Inside;
use crate::cut::{Asset, GibMesh, Part, Piece};
use glam::Vec3;
use rayon::prelude::*;

/// What the figure as a whole is made of, and what each of its `pieces` is made of. A `chosen` material overrides the guess.
pub fn of(
    asset: &Asset,
    pieces: &[Piece],
    is_prop: bool,
    chosen: Option<Inside>,
) -> (Inside, Vec<Inside>) {
    let excesses: Vec<f32> =
        pieces.par_iter().map(|piece| glass_excess(asset, &piece.gib.mesh())).collect();
    let usual = if is_prop { Inside::Plain } else { Inside::Flesh };
    let or_glass = |excess: f32| chosen.unwrap_or(if excess > 0.0 { Inside::Glass } else { usual });
    // A prop counts as glass if most of its pieces are glass, so a window does whatever the area of its frame.
    let whole = or_glass(excesses.iter().map(|&it| if is_prop { it.signum() } else { it }).sum());
    let own = |(piece, &excess): (&Piece, &f32)| {
        // A helmet or a halo does not bleed.
        let is_worn = piece.part == Part::Accessory
            || (piece.part == Part::Floating && !piece.is_vital && piece.meetings.is_empty());
        if is_prop {
            or_glass(excess)
        } else if is_worn && whole == Inside::Flesh {
            Inside::Plain
        } else {
            whole
        }
    };
    (whole, pieces.iter().zip(&excesses).map(own).collect())
}

/// The area of a piece's glass, less the area of its other materials.
fn glass_excess(asset: &Asset, arrays: &GibMesh) -> f32 {
    let area = |triangle: &[u32; 3]| {
        let [a, b, c] = triangle.map(|index| Vec3::from(arrays.positions[index as usize]));
        (b - a).cross(c - a).length() / 2.0
    };
    let mut excess = 0.0;
    for submesh in &arrays.submeshes {
        if let Some(mesh) = submesh.role.mesh() {
            let area: f32 = arrays.triangles[submesh.triangles.clone()].iter().map(area).sum();
            excess += if asset.meshes[mesh].is_glass { area } else { -area };
        }
    }
    excess
}
