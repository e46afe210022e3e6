//! A closed mesh that can be posed, sliced and shattered.

use super::contact::COARSE_CELL;
use super::plane::{Cut, Plane};
use super::solid::{Chunk, Part, Role, Solid};
use super::source::Source;
use super::{Asset, CutDef, Error, GibMesh, hull, lumps, mend, shards, surface};
use crate::model::skin::Weights;
use crate::sim::{Shape, ShapeError};
use glam::{Affine3A, Mat3A, Mat4, Vec3, Vec3A};
use rand::SeedableRng;
use rand_pcg::Pcg32;
use std::sync::Arc;

/// A closed mesh, in the form that is quick to cut. Clones share their data.
///
/// Only hair cards, leaves and cartoon outlines are left open: see [`Role`].
#[derive(Clone)]
pub struct Gib {
    pub(super) solid: Arc<Solid>,
    pub(super) source: Arc<Source>,
}

impl std::fmt::Debug for Gib {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.debug_struct("Gib").field("triangles", &self.solid.faces.len()).finish_non_exhaustive()
    }
}

impl Gib {
    /// Makes one gib of a whole prop, and closes its holes. For a character, use
    /// [`Body::remaining`](super::Body::remaining).
    pub fn new(asset: &Asset) -> Result<Self, Error> {
        let source = Source::new(asset, &CutDef::default(), false)?;
        let meshes: Vec<usize> = (0..asset.meshes.len()).collect();
        let mut shells = surface::shells(asset, &source, &meshes, &vec![false; source.nodes]);
        surface::prepare(&mut shells, asset, &source, mend::USUAL_BUDGET);
        if shells.is_empty() {
            return Err(Error::NoArea);
        }
        Ok(Self { solid: Arc::new(shells.into_iter().collect()), source: Arc::new(source) })
    }

    /// The gib's vertex and index arrays.
    pub fn mesh(&self) -> GibMesh {
        GibMesh::new(&self.solid, &self.source)
    }

    /// The gib's convex hull, of at most 160 corners, with the inertia of the mesh itself, in the
    /// caller's frame and units. A flat gib is padded to a little thickness.
    pub fn shape(&self) -> Result<Shape, ShapeError> {
        let is_outline = |role: Role| matches!(role, Role::Outline(_));
        let mut faces = self.solid.faces.iter();
        if faces.clone().any(|it| is_outline(it.role)) && !faces.all(|it| is_outline(it.role)) {
            // Leave out a cartoon outline, which is only drawn and may stand well clear of the mesh
            // that it surrounds.
            let inner = self.solid.faces.iter().copied().filter(|face| !is_outline(face.role));
            return hull::shape(&self.solid.extract([inner.collect()])[0], &self.source);
        }
        hull::shape(&self.solid, &self.source)
    }

    /// The corners of the gib's [`shape`](Self::shape), in the caller's frame, for any physics
    /// engine.
    pub fn hull(&self) -> Result<Vec<[f32; 3]>, ShapeError> {
        let shape = self.shape()?;
        Ok(shape.corners().map(|corner| (corner + shape.centre()).into()).collect())
    }

    /// A copy that is bent by linear blend skinning. The gib must be in the rest pose.
    ///
    /// `matrices` must hold a column-major skinning matrix for each node. Each matrix takes a
    /// vertex from its position in the asset to where that node puts the vertex now.
    pub fn posed(&self, matrices: &[[f32; 16]]) -> Result<Self, Error> {
        let bones = self.bones(matrices)?;
        let blend = |weights: &Weights| {
            let mut sum = Affine3A::ZERO;
            for (node, weight) in weights.iter() {
                sum.matrix3 += bones[node as usize].matrix3 * weight;
                sum.translation += bones[node as usize].translation * weight;
            }
            sum
        };
        let moves: Vec<Affine3A> =
            self.source.point_weights(&self.solid).iter().map(blend).collect();
        // The matrices may scale the whole model, and the cutter's tolerances must then follow.
        let volumes = moves.iter().map(|by| by.matrix3.determinant().abs());
        let scale = Some((volumes.sum::<f32>() / moves.len() as f32).cbrt());
        let scale = scale.filter(|scale| scale.is_normal()).unwrap_or(1.0);
        let mut solid = Solid::clone(&self.solid);
        solid
            .points
            .iter_mut()
            .zip(&moves)
            .for_each(|(it, by)| *it = by.transform_point3(*it) / scale);
        for corner in &mut solid.corners {
            // Transform the normal by the cofactor matrix, which is the inverse transpose times the
            // determinant.
            let Mat3A { x_axis: x, y_axis: y, z_axis: z } = moves[corner.point as usize].matrix3;
            let normal =
                Mat3A::from_cols(y.cross(z), z.cross(x), x.cross(y)) * Vec3A::from(corner.normal);
            corner.normal = Vec3::from(normal).normalize_or(corner.normal);
            corner.position = solid.points[corner.point as usize];
        }
        // Mirroring matrices turn the mesh inside out, so flip its winding and its normals back.
        let mirrored = moves.iter().filter(|by| by.matrix3.determinant() < 0.0).count();
        if 2 * mirrored > moves.len() {
            solid.faces.iter_mut().for_each(|face| face.corners.reverse());
            solid.corners.iter_mut().for_each(|corner| corner.normal *= -1.0);
        }
        Ok(Self { solid: Arc::new(solid), source: Arc::new(self.source.scaled(scale)) })
    }

    /// Cuts along the plane through `point`, and caps both sides. Returns the half that the
    /// `normal` points into, and then the other half. If the plane misses the gib, one half is
    /// `None`.
    ///
    /// A half can be in several parts, as two legs are. [`lumps`](Self::lumps) separates the parts.
    pub fn slice(
        &self,
        point: impl Into<[f32; 3]>,
        normal: impl Into<[f32; 3]>,
    ) -> Result<[Option<Self>; 2], Error> {
        let origin = self.source.to_working.transform_point3(Vec3::from(point.into()));
        let normal = self.source.to_working.transform_vector3(Vec3::from(normal.into()));
        let Some(normal) = normal.try_normalize().filter(|_| origin.is_finite()) else {
            return Err(Error::InvalidArgument("a plane needs a finite point and a normal"));
        };
        let plane = Plane { origin, normal };
        let is_front: Vec<bool> =
            self.solid.points.iter().map(|&it| plane.height(it) > 0.0).collect();
        let axis = self.source.is_character.then(|| self.middle_of_section(plane, &is_front));
        let halves = Cut { plane, id: self.next_cut(), axis }.both(&self.solid, &is_front);
        // A plane that lies along a face leaves a half with no thickness, which is dropped.
        let has_depth = |half: &Solid| half.points.iter().any(|&it| plane.height(it).abs() > 1e-4);
        Ok(match halves {
            [front, back] if has_depth(&front) && has_depth(&back) => {
                [Some(self.with(front)), Some(self.with(back))]
            }
            [front, _] if has_depth(&front) => [Some(self.clone()), None],
            _ => [None, Some(self.clone())],
        })
    }

    /// Breaks the gib into the Voronoi cells of `count` points, from 1 to 128. With an `impact`,
    /// the shards are smaller near that point. The same `seed` gives the same shards.
    ///
    /// An empty cell is left out, and a cell of a concave gib can be in several parts.
    pub fn shatter(
        &self,
        count: usize,
        impact: Option<[f32; 3]>,
        seed: u64,
    ) -> Result<Vec<Self>, Error> {
        let impact = impact.map(|point| self.source.to_working.transform_point3(point.into()));
        if !(1..=CutDef::MAX_PIECES).contains(&count) || impact.is_some_and(|it| !it.is_finite()) {
            return Err(Error::InvalidArgument(
                "there must be 1 to 128 shards, and an impact must be finite",
            ));
        }
        let mut rng = Pcg32::seed_from_u64(seed);
        let shards = shards::shatter(&self.solid, count, impact, &mut rng, self.next_cut());
        Ok(shards.into_iter().map(|shard| self.with(shard)).collect())
    }

    /// Splits the gib into at most 400 parts that do not touch each other, the largest first.
    /// Parts count as touching within about 3% of the size of the asset.
    pub fn lumps(&self) -> Vec<Self> {
        let whole = Chunk::new(Solid::clone(&self.solid), 0, Part::Shard);
        lumps::gather(vec![whole], Vec::new(), COARSE_CELL)
            .into_iter()
            .map(|it| self.with(it.solid))
            .collect()
    }

    pub(super) fn with(&self, solid: Solid) -> Self {
        Self { solid: Arc::new(solid), source: self.source.clone() }
    }

    /// The caller's `matrices`, in the working frame.
    fn bones(&self, matrices: &[[f32; 16]]) -> Result<Vec<Affine3A>, Error> {
        let Source { to_working, to_caller, nodes, .. } = *self.source;
        if matrices.len() != nodes || !matrices.as_flattened().iter().all(|it| it.is_finite()) {
            return Err(Error::InvalidArgument("there must be one finite matrix for each node"));
        }
        let bone =
            |matrix| to_working * Affine3A::from_mat4(Mat4::from_cols_array(matrix)) * to_caller;
        Ok(matrices.iter().map(bone).collect())
    }

    /// A cut id that none of the gib's caps has.
    fn next_cut(&self) -> u32 {
        let after = |role: Role| if let Role::Cap(cut, _) = role { cut.wrapping_add(1) } else { 0 };
        self.solid.faces.iter().map(|face| after(face.role)).max().unwrap_or(0)
    }

    /// The mean centre of the faces that the `plane` passes through. The cap shows a cut bone at
    /// this point.
    fn middle_of_section(&self, plane: Plane, is_front: &[bool]) -> Vec3 {
        let (mut sum, mut count) = (Vec3::ZERO, 0_f32);
        for face in &self.solid.faces {
            let [a, b, c] = self.solid.points_of(face).map(|point| is_front[point as usize]);
            if a != b || a != c {
                sum += self.solid.middle(face);
                count += 1.0;
            }
        }
        if count > 0.0 { sum / count } else { plane.origin }
    }
}
