//! Levels of detail: simpler versions of a mesh, for pieces that cover few pixels.

use super::simplify::Simplifier;
use crate::geometry::Mesh;
use std::sync::Arc;

/// How far each simpler level strays from the mesh, as a share of the piece's radius.
const ERRORS: [f32; 3] = [0.03, 0.06, 0.1];
/// A level is drawn while that error is at most this many pixels.
const ERROR_PIXELS: f32 = 1.0;

/// The full mesh first.
#[derive(Clone, Debug)]
pub struct Lods(pub [Arc<Mesh>; 4]);

impl Lods {
    /// `radius` is that of the whole piece, of which `mesh` may be one material.
    pub fn new(mesh: Mesh, radius: f32) -> Self {
        let mut simplifier = Simplifier::new(&mesh);
        let [fine, coarse, coarsest] = ERRORS.map(|error| simplifier.reduce(error * radius));
        Self([mesh, fine, coarse, coarsest].map(Arc::new))
    }

    pub fn full(&self) -> &Arc<Mesh> {
        &self.0[0]
    }

    /// The simplest level that looks right when the radius covers `pixels`.
    pub fn level_for(pixels: f32) -> usize {
        ERRORS.iter().filter(|&&error| error * pixels <= ERROR_PIXELS).count()
    }
}
