//! The kinds of debris: how each is thrown, and its shapes.

use super::spin::MIN_ROLLING_RADIUS;
use super::{Kind, Launch, Settings, Shape, ShapeId};
use crate::geometry::Mesh;
use crate::geometry::shapes::{gibs, weapons};
use crate::rotation::angles_to_quat;
use glam::{Quat, Vec3};
use rand::RngExt;
use rand_pcg::Pcg32;
use serde::Deserialize;
use std::f32::consts::TAU;
use std::sync::{Arc, LazyLock};

/// The largest friction coefficient: more than any real surface has, and small enough to square.
const MAX_FRICTION: f32 = 1e6;

/// How a piece bounces, slides and rolls on a surface.
#[derive(Clone, Copy, Debug, PartialEq, Deserialize)]
#[non_exhaustive]
pub struct Material {
    /// The bounce factor, from 0 to 1. Euler and quaternion modes scale the whole velocity by it; rigid
    /// mode takes it as the coefficient of restitution.
    pub bounce: f32,
    /// The coefficient of Coulomb friction, used in rigid mode.
    pub friction: f32,
    /// The radius given to [`rolling_spin`](super::spin::rolling_spin) in Euler and quaternion modes. With
    /// a radius of zero, a bounce leaves no spin.
    pub rolling_radius: f32,
}

impl Material {
    /// A material with a gib's rolling radius.
    pub fn new(bounce: f32, friction: f32) -> Self {
        debug_assert!((0.0..=1.0).contains(&bounce) && friction >= 0.0);
        Self { bounce, friction, ..PRESETS.gib.material }
    }

    /// The material with each field brought into its range. The fields are public, so they can hold values that would spread NaN.
    pub(super) fn usable(self) -> Self {
        let has_radius = self.rolling_radius.abs() >= MIN_ROLLING_RADIUS;
        Self {
            bounce: if self.bounce.is_finite() { self.bounce } else { 0.0 },
            friction: if self.friction.is_nan() {
                0.0
            } else {
                self.friction.clamp(0.0, MAX_FRICTION)
            },
            rolling_radius: if has_radius { self.rolling_radius } else { f32::INFINITY },
        }
    }
}

/// How one kind of debris is thrown. It is read from a table of assets/debris.toml, which documents
/// each field's unit.
#[derive(Deserialize)]
pub struct Preset {
    pub per_event: usize,
    pub interval: f32,
    pub offset: Vec3,
    pub velocity: [[f32; 2]; 3],
    #[serde(default)]
    alternate: bool,
    pub lifetime: [f32; 2],
    first_angles: [f32; 2],
    pub spin: [f32; 2],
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

/// One piece of an explosion or of a shot.
#[derive(Clone, Copy)]
pub struct Throw {
    /// The piece's index among the pieces of that explosion or shot.
    pub nth: usize,
    /// Where the shooter is, and how it is turned.
    pub origin: Vec3,
    pub facing: Quat,
}

impl Throw {
    pub fn from_point(origin: Vec3) -> Self {
        Self { nth: 0, origin, facing: Quat::IDENTITY }
    }
}

impl Preset {
    pub fn launch(&self, throw: Throw, settings: &Settings, rng: &mut Pcg32) -> Launch {
        let mut uniform = |[low, high]: [f32; 2]| low + (high - low) * rng.random::<f32>();
        let mut velocity = Vec3::from(self.velocity.map(&mut uniform));
        if self.alternate && throw.nth % 2 == 1 {
            velocity.y = -velocity.y;
        }
        let angles = [self.first_angles; 3].map(|range| uniform(range).to_radians());
        // Pick a uniformly random spin axis: on a sphere, height and longitude are both uniform
        // (Archimedes). Normalising a random point in a cube would favour the diagonals.
        let height = uniform([-1.0, 1.0]);
        let (sin, cos) = uniform([0.0, TAU]).sin_cos();
        let across = (1.0 - height * height).sqrt();
        let spin_axis = Vec3::new(cos * across, sin * across, height);
        Launch {
            position: throw.origin + throw.facing * self.offset,
            velocity: throw.facing * velocity * settings.force,
            orientation: angles_to_quat(angles.into()),
            spin: spin_axis * uniform(self.spin),
            lifetime: uniform(self.lifetime) * settings.lifetime,
        }
    }
}

/// The shapes that [`Throws`](super::Throws) launches: brass, shell, then the gibs.
#[derive(Clone, Debug)]
pub struct Debris {
    pub(crate) shapes: Vec<(ShapeId, Arc<Shape>)>,
    /// For each gib of an explosion, the indices in `shapes` of the shapes that it may have.
    pub(crate) explosion: Vec<Vec<usize>>,
}

impl Debris {
    pub(crate) const BRASS: usize = 0;
    pub(crate) const SHELL: usize = 1;
    pub(crate) const FIRST_GIB: usize = 2;

    /// The meshes that [`standard`](Self::standard) makes its shapes from, in order.
    pub(crate) const STANDARD_MESHES: [fn() -> Mesh; 12] = {
        use gibs::*;
        let brass = || weapons::brass(weapons::HULL_SIDES);
        let shell = || weapons::shell(weapons::HULL_SIDES);
        [brass, shell, skull, brain, abdomen, arm, chest, fist, foot, forearm, intestine, leg]
    };

    /// The built-in cartridge cases and body parts.
    pub fn standard() -> Arc<Self> {
        static STANDARD: LazyLock<Arc<Debris>> = LazyLock::new(|| {
            let shapes = Debris::STANDARD_MESHES.map(|mesh| Shape::of_solid(&mesh()));
            // An explosion throws the skull or the brain, one of each other body part, and a second
            // leg.
            let explosion: [&[usize]; 10] =
                [&[2, 3], &[4], &[5], &[6], &[7], &[8], &[9], &[10], &[11], &[11]];
            let mut debris =
                Debris { shapes: Vec::new(), explosion: explosion.map(Vec::from).into() };
            for shape in shapes {
                debris.add(shape);
            }
            Arc::new(debris)
        });
        STANDARD.clone()
    }

    /// The built-in cartridge cases, with `gibs` in place of the built-in body parts. Panics if
    /// `gibs` is empty.
    pub fn with_gibs(gibs: Vec<Shape>) -> Self {
        let count = gibs.len();
        assert!(count > 0, "there are no gibs to throw");
        let per_event = PRESETS.gib.per_event;
        let choices = |nth: usize| {
            (nth % count..count).step_by(per_event).map(|gib| Self::FIRST_GIB + gib).collect()
        };
        let mut debris = Self {
            shapes: Self::standard().shapes[..Self::FIRST_GIB].to_vec(),
            explosion: (0..per_event).map(choices).collect(),
        };
        for gib in gibs {
            debris.add(gib);
        }
        debris
    }

    pub(crate) fn add(&mut self, shape: Shape) -> ShapeId {
        let id = ShapeId::new(self.shapes.len(), self.shapes.len() as u32);
        self.shapes.push((id, Arc::new(shape)));
        id
    }

    pub(crate) fn id(&self, index: usize) -> ShapeId {
        self.shapes[index].0
    }

    pub(crate) fn kind_of(index: usize) -> (Kind, &'static Preset) {
        match index {
            Self::BRASS => (Kind::Brass, &PRESETS.brass),
            Self::SHELL => (Kind::Shell, &PRESETS.shell),
            _ => (Kind::Gib, &PRESETS.gib),
        }
    }
}
