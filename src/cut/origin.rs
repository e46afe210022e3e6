//! Where on the model a vertex of a piece came from. An export looks up morph targets and other
//! attributes through an origin, so the cutter need not carry them.

use std::iter::Sum;
use std::ops::Mul;

/// A point on one triangle of the meshes that were cut.
#[derive(Clone, Copy, Debug)]
pub struct Origin {
    /// The index of the point's mesh in [`Asset::meshes`](super::Asset::meshes).
    pub mesh: u32,
    /// Vertex indices in `mesh`, each with its barycentric weight, heaviest first. The weights sum
    /// to 1.
    shares: [(u32, f32); 3],
}

impl Origin {
    pub(crate) fn of_vertex(mesh: u32, vertex: u32) -> Self {
        Self { mesh, shares: [(vertex, 1.0), (vertex, 0.0), (vertex, 0.0)] }
    }

    /// Interpolates two origins. The result is exact within one triangle, and approximate between
    /// two triangles, as in a cap.
    pub(crate) fn lerp(&self, to: &Self, t: f32) -> Self {
        if self.mesh != to.mesh {
            return if t < 0.5 { *self } else { *to };
        }
        if self.shares[1].1 == 0.0 && to.shares[1].1 == 0.0 && self.shares[0].0 != to.shares[0].0 {
            // Most cuts cross an edge between two of the model's own vertices.
            let ends = [(self.shares[0].0, 1.0 - t), (to.shares[0].0, t)];
            let [first, second] = if t > 0.5 { [ends[1], ends[0]] } else { ends };
            return Self { mesh: self.mesh, shares: [first, second, (first.0, 0.0)] };
        }
        let mut all = [(self, 1.0 - t), (to, t)]
            .map(|(end, weight)| end.shares.map(|(vertex, share)| (vertex, share * weight)));
        let all = all.as_flattened_mut();
        for later in 1..all.len() {
            if let Some(first) = (0..later).find(|&first| all[first].0 == all[later].0) {
                all[first].1 += std::mem::take(&mut all[later].1);
            }
        }
        all.sort_by(|a, b| b.1.total_cmp(&a.1));
        let sum: f32 = all[..3].iter().map(|(_, share)| share).sum();
        Self { mesh: self.mesh, shares: std::array::from_fn(|nth| (all[nth].0, all[nth].1 / sum)) }
    }

    /// The indices of the vertices that the point lies between, each with its barycentric weight.
    pub fn shares(&self) -> impl Iterator<Item = (usize, f32)> + use<> {
        let shares = self.shares.into_iter().filter(|(_, share)| *share != 0.0);
        shares.map(|(vertex, share)| (vertex as usize, share))
    }

    /// Interpolates a vertex attribute at this point. `of_vertex` gives the attribute for a vertex
    /// index in the mesh.
    pub fn blend<T: Sum + Mul<f32, Output = T>>(&self, of_vertex: impl Fn(usize) -> T) -> T {
        self.shares().map(|(vertex, share)| of_vertex(vertex) * share).sum()
    }
}
