//! The kinds of debris: how each is thrown, and the meshes it is made of.

use super::shape::enclosed_mass;
use super::{Launch, Settings, Shape, ShapeError};
use crate::model::shapes::{gibs, weapons};
use crate::model::{Details, Mesh};
use crate::rotation::angles_to_quat;
use glam::{Quat, Vec3};
use rand::RngExt;
use rand_pcg::Pcg32;
use serde::{Deserialize, Serialize};
use std::f32::consts::{PI, TAU};
use std::sync::{Arc, LazyLock};

/// A user's meshes are scaled to about the size of the built-in gibs.
const CUSTOM_RADIUS: f32 = 14.0;
/// The hull of a user's mesh keeps at most this many corners.
const CUSTOM_CORNERS: usize = 160;

/// What a piece is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Kind {
    /// A body part, thrown by an explosion.
    Gib,
    /// A machinegun case.
    Brass,
    /// A shotgun shell.
    Shell,
    /// A shape added with [`World::add_shape`](super::World::add_shape).
    Body,
}

/// How a piece meets a surface.
#[derive(Clone, Copy, Debug, PartialEq, Deserialize)]
#[non_exhaustive]
pub struct Material {
    /// From 0 to 1. Euler and quaternion modes scale the whole velocity by it at a bounce; rigid
    /// mode takes it as the coefficient of restitution.
    pub bounce: f32,
    /// Coulomb's coefficient, for rigid mode.
    pub friction: f32,
    /// The radius in [`rolling_spin`](super::spin::rolling_spin), for the other two modes.
    pub rolling_radius: f32,
}

impl Material {
    /// A material with a gib's rolling radius.
    pub fn new(bounce: f32, friction: f32) -> Self {
        debug_assert!((0.0..=1.0).contains(&bounce) && friction >= 0.0);
        Self { bounce, friction, ..PRESETS.gib.material }
    }
}

/// One table of assets/debris.toml, which gives the units.
#[derive(Deserialize)]
pub struct Preset {
    pub per_event: usize,
    pub interval: f32,
    pub offset: Vec3,
    velocity: [[f32; 2]; 3],
    #[serde(default)]
    alternate: bool,
    lifetime: [f32; 2],
    first_angles: [f32; 2],
    spin: [f32; 2],
    #[serde(flatten)]
    pub material: Material,
}

#[derive(Deserialize)]
pub struct Presets {
    pub gib: Preset,
    pub brass: Preset,
    pub shell: Preset,
}

pub static PRESETS: LazyLock<Presets> = LazyLock::new(|| {
    toml::from_str(include_str!("../../assets/debris.toml"))
        .expect("the built-in presets are valid")
});

impl Preset {
    /// The `nth` piece of one event, thrown by a shooter at `origin` who is turned by `facing`.
    pub fn launch(
        &self,
        nth: usize,
        origin: Vec3,
        facing: Quat,
        settings: &Settings,
        rng: &mut Pcg32,
    ) -> Launch {
        let mut uniform = |[low, high]: [f32; 2]| low + (high - low) * rng.random::<f32>();
        let mut velocity = Vec3::from(self.velocity.map(&mut uniform));
        if self.alternate && nth % 2 == 1 {
            velocity.y = -velocity.y;
        }
        let angles = [self.first_angles; 3].map(|range| uniform(range).to_radians());
        // Archimedes: on a sphere, height and longitude are both uniform. A cube favours diagonals.
        let (height, (sin, cos)) = (uniform([-1.0, 1.0]), uniform([0.0, TAU]).sin_cos());
        let across = (1.0 - height * height).sqrt();
        Launch {
            position: origin + facing * self.offset,
            velocity: facing * velocity * settings.force,
            orientation: angles_to_quat(angles.into()),
            spin: Vec3::new(cos * across, sin * across, height) * uniform(self.spin),
            lifetime: uniform(self.lifetime) * settings.lifetime,
        }
    }
}

/// One shape of debris, with its meshes (one per material) centred on its centre of mass.
#[derive(Clone, Debug)]
pub struct Piece {
    pub shape: Arc<Shape>,
    pub meshes: Vec<Details>,
}

impl Piece {
    pub fn exact(mesh: Mesh) -> Self {
        let points: Vec<Vec3> = mesh.positions().collect();
        let shape = Shape::new(&points, enclosed_mass(&points, &mesh.triangles));
        Self::centred(shape.expect("built-in meshes have volume"), vec![mesh])
    }

    /// A user's mesh, of any size and detail, flat or open, made fit to throw.
    pub fn fitted(mut meshes: Vec<Mesh>) -> Result<Self, ShapeError> {
        let positions = || meshes.iter().flat_map(Mesh::positions);
        let (min, max) = positions().fold((Vec3::MAX, Vec3::MIN), |(a, b), p| (a.min(p), b.max(p)));
        let middle = min.midpoint(max);
        let radius = positions().map(|p| (p - middle).as_dvec3().length()).fold(0.0, f64::max);
        let scale = (f64::from(CUSTOM_RADIUS) / radius) as f32;
        if !scale.is_normal() {
            return Err(ShapeError);
        }
        let (mut points, mut triangles) = (Vec::new(), Vec::new());
        for mesh in &mut meshes {
            mesh.recentre(middle, scale);
            triangles.extend(mesh.triangles.iter().map(|t| t.map(|i| i + points.len() as u32)));
            points.extend(mesh.positions());
        }
        let shape = Shape::new(&extremes(&points, 0.0), enclosed_mass(&points, &triangles))
            .ok()
            .filter(|shape| shape.inner_radius() > 0.3)
            .map_or_else(|| Shape::from_points(&extremes(&points, 0.5)), Ok)?;
        Ok(Self::centred(shape, meshes))
    }

    fn centred(shape: Shape, mut meshes: Vec<Mesh>) -> Self {
        meshes.iter_mut().for_each(|mesh| mesh.recentre(shape.centre(), 1.0));
        let meshes =
            meshes.into_iter().map(|mesh| Details::new(mesh, shape.outer_radius())).collect();
        Self { shape: Arc::new(shape), meshes }
    }
}

/// The farthest of `points` in each of many directions, moved on by `padding`.
fn extremes(points: &[Vec3], padding: f32) -> Vec<Vec3> {
    let golden_angle = PI * (3.0 - 5_f32.sqrt());
    let farthest = |i: usize| {
        let height = (2 * i + 1) as f32 / CUSTOM_CORNERS as f32 - 1.0;
        let along = Vec3::new((1.0 - height * height).sqrt(), 0.0, height);
        let direction = Quat::from_rotation_z(golden_angle * i as f32) * along;
        let point = points.iter().max_by(|a, b| a.dot(direction).total_cmp(&b.dot(direction)))?;
        Some(point + direction * padding)
    };
    (0..CUSTOM_CORNERS).filter_map(farthest).collect()
}

/// Everything an arena throws. A piece's index is its `ShapeId`: brass, shell, then the gibs.
#[derive(Clone, Debug)]
pub struct Debris {
    pub pieces: Vec<Piece>,
    /// For each gib of an explosion, the pieces it may be.
    pub explosion: Vec<Vec<usize>>,
}

impl Debris {
    pub const BRASS: usize = 0;
    pub const SHELL: usize = 1;
    const FIRST_GIB: usize = 2;

    pub fn standard() -> Arc<Self> {
        static STANDARD: LazyLock<Arc<Debris>> = LazyLock::new(|| {
            use gibs::*;
            let meshes = [skull, brain, abdomen, arm, chest, fist, foot, forearm, intestine, leg];
            let choices: [&[usize]; 10] =
                [&[0, 1], &[2], &[3], &[4], &[5], &[6], &[7], &[8], &[9], &[9]];
            Debris::new(
                meshes.map(|mesh| Piece::exact(mesh())).into(),
                choices.map(Vec::from).into(),
            )
        });
        STANDARD.clone()
    }

    /// Throws `gibs`, of which there must be at least one, in place of the built-in ones.
    pub fn with_gibs(gibs: Vec<Piece>) -> Arc<Self> {
        let (count, per_event) = (gibs.len(), PRESETS.gib.per_event);
        let choices = (0..per_event).map(|nth| (nth % count..count).step_by(per_event).collect());
        Self::new(gibs, choices.collect())
    }

    fn new(gibs: Vec<Piece>, mut explosion: Vec<Vec<usize>>) -> Arc<Self> {
        let cases = [weapons::brass(), weapons::shell()].map(Piece::exact);
        explosion.iter_mut().flatten().for_each(|gib| *gib += Self::FIRST_GIB);
        Arc::new(Self { pieces: cases.into_iter().chain(gibs).collect(), explosion })
    }

    pub fn kind_of(index: usize) -> (Kind, &'static Preset) {
        match index {
            Self::BRASS => (Kind::Brass, &PRESETS.brass),
            Self::SHELL => (Kind::Shell, &PRESETS.shell),
            _ => (Kind::Gib, &PRESETS.gib),
        }
    }
}
