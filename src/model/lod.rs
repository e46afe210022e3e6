//! Levels of detail: simpler versions of a mesh, for pieces that cover few pixels.

use crate::geometry::{Influence, Mesh, Vertex};
use glam::{IVec3, Vec3};
use meshoptimizer_rs::{
    Attributes, Positions, SimplifyOptions, SimplifySettings, Workspace, simplify_with_attributes,
};
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// How far each simpler level may stray from the mesh, as a share of the piece's radius.
const ERRORS: [f32; 3] = [0.05, 0.1, 0.17];
/// A mesh with more triangles is first simplified once, by this much, and the levels are made of that.
const MANY_TRIANGLES: usize = 20_000;
const FIRST_ERROR: f32 = 0.005;
/// A level is drawn while that error is at most this many pixels.
pub const ERROR_PIXELS: f32 = 1.7;
/// What a change of colour costs beside a move, and a change of texture coordinate.
const LOOK_WEIGHTS: [f32; 5] = [0.1, 0.1, 0.1, 0.3, 0.3];
/// The same for [`distant_triangles`], and then what a change of joint costs.
const DISTANT_WEIGHTS: [f32; 6] = [0.1, 0.1, 0.1, 0.5, 0.5, 0.04];
/// Vertices this near are in one place.
const GRID: f32 = 1.0 / 1024.0;

/// The full mesh first.
#[derive(Clone, Debug)]
pub struct Lods(pub [Arc<Mesh>; 4]);

impl Lods {
    /// Each simpler level is for radii of at most this many pixels.
    pub const PIXELS: [f32; 3] =
        [ERROR_PIXELS / ERRORS[0], ERROR_PIXELS / ERRORS[1], ERROR_PIXELS / ERRORS[2]];

    /// `radius` is that of the whole piece, of which `mesh` may be one material.
    pub fn new(mesh: Mesh, radius: f32) -> Self {
        let mut smooth = smoothed(&mesh);
        if smooth.triangles.len() > MANY_TRIANGLES {
            smooth = simplified(&smooth, FIRST_ERROR * radius);
        }
        let [fine, coarse, coarsest] = ERRORS.map(|error| simplified(&smooth, error * radius));
        Self([mesh, fine, coarse, coarsest].map(Arc::new))
    }

    pub fn map(&self, change: impl Fn(&Mesh) -> Mesh) -> Self {
        Self(self.0.each_ref().map(|mesh| Arc::new(change(mesh))))
    }

    pub fn full(&self) -> &Arc<Mesh> {
        &self.0[0]
    }
}

/// One simpler version of a mesh that keeps its texture, its skin weights and its open rims, and so
/// still meets the meshes beside it. `None` if it would be little simpler within this `error`.
pub fn distant_triangles(mesh: &Mesh, error: f32) -> Option<Vec<[u32; 3]>> {
    let positions: Vec<[f32; 3]> = mesh.positions().map(Into::into).collect();
    // Where the mean joint changes, the mesh bends, and needs its vertices however flat it is at rest.
    let mean_joint = |Influence { joints, weights }: &Influence| -> f32 {
        joints.iter().zip(weights).map(|(&joint, weight)| f32::from(joint) * weight).sum()
    };
    let attributes = |(index, vertex): (usize, &Vertex)| {
        let [red, green, blue, _] = vertex.colour().to_array();
        let joint = mesh.influences.get(index).map_or(0.0, mean_joint);
        [red, green, blue, vertex.uv.x, vertex.uv.y, joint]
    };
    let attributes: Vec<f32> = mesh.vertices.iter().enumerate().flat_map(attributes).collect();
    let width = DISTANT_WEIGHTS.len();
    let options = SimplifyOptions::ERROR_ABSOLUTE | SimplifyOptions::LOCK_BORDER;
    let simple = simplify_with_attributes(
        mesh.triangles.as_flattened(),
        Positions::from_packed(&positions),
        Attributes::from_interleaved(&attributes, positions.len(), width, width, 0).ok()?,
        &DISTANT_WEIGHTS,
        None,
        SimplifySettings { target_index_count: 0, target_error: error, options },
        &mut Workspace::default(),
    );
    let triangles = simple.ok()?.indices.as_chunks().0.to_vec();
    (4 * triangles.len() < 3 * mesh.triangles.len()).then_some(triangles)
}

/// Facets are too small to see at these levels, so each place gets one normal, and only colours
/// and textures keep its vertices apart.
fn smoothed(mesh: &Mesh) -> Mesh {
    let place = |vertex: &Vertex| (vertex.position / GRID).round().as_ivec3();
    let mut normals: FxHashMap<IVec3, Vec3> = FxHashMap::default();
    for vertex in &mesh.vertices {
        *normals.entry(place(vertex)).or_default() += vertex.normal;
    }
    let look = |vertex: &Vertex| {
        (place(vertex), (vertex.colour() * 16.0).as_ivec4(), (vertex.uv * 256.0).floor().as_ivec2())
    };
    let mut smooth = mesh.welded(&mesh.triangles, look);
    for vertex in &mut smooth.vertices {
        vertex.normal = normals[&place(vertex)].normalize_or(vertex.normal);
        vertex.position = place(vertex).as_vec3() * GRID;
    }
    smooth
}

fn simplified(mesh: &Mesh, target_error: f32) -> Mesh {
    let positions: Vec<[f32; 3]> = mesh.positions().map(Into::into).collect();
    let look = |vertex: &Vertex| {
        let colour = vertex.colour();
        [colour.x, colour.y, colour.z, vertex.uv.x, vertex.uv.y]
    };
    let looks: Vec<f32> = mesh.vertices.iter().flat_map(look).collect();
    let options =
        SimplifyOptions::ERROR_ABSOLUTE | SimplifyOptions::PRUNE | SimplifyOptions::PERMISSIVE;
    let settings = SimplifySettings { target_index_count: 0, target_error, options };
    let width = LOOK_WEIGHTS.len();
    let simple =
        Attributes::from_interleaved(&looks, positions.len(), width, width, 0).and_then(|looks| {
            let indices = mesh.triangles.as_flattened();
            simplify_with_attributes(
                indices,
                Positions::from_packed(&positions),
                looks,
                &LOOK_WEIGHTS,
                None,
                settings,
                &mut Workspace::default(),
            )
        });
    match simple {
        Ok(simple) => mesh.welded(simple.indices.as_chunks().0, Vertex::bits),
        // A mesh beyond the simplifier's limits is drawn whole.
        Err(_) => mesh.clone(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::shapes::props;

    #[test]
    fn a_simpler_ball_is_still_a_closed_ball() {
        let Lods([ball, _, simple, _]) = Lods::new(props::ball(), 1.0);
        assert!(simple.triangles.len() * 2 < ball.triangles.len(), "{}", simple.triangles.len());
        for direction in Vec3::AXES.into_iter().flat_map(|axis| [axis, -axis]) {
            let hit = simple.cast_ray(Vec3::splat(0.01), direction);
            assert!(hit.is_some_and(|(distance, _)| (distance - 1.0).abs() < 0.25));
        }
    }

    #[test]
    fn the_coarsest_debris_has_under_a_sixth_of_the_triangles() {
        let debris = crate::model::DebrisModel::standard();
        let counts = [0, 1, 2, 3].map(|level| {
            debris.meshes.iter().flatten().map(|lods| lods.0[level].triangles.len()).sum::<usize>()
        });
        println!("{counts:?}");
        assert!(counts[3] > 12 * 4 && counts[3] * 6 < counts[0], "{counts:?}");
    }
}
