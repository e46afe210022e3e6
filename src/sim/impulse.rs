//! Shots and blasts: impulses on pieces that are already loose.

use super::{Inertia, Pose, Shape};
use glam::Vec3;

/// A bullet, which strikes the first piece on its way, unless the level comes first.
///
/// An impulse J at r from a piece's centre of mass changes its velocity by J/m, and its spin by
/// I⁻¹(r × J). So a graze spins a piece, and a square hit does not. No piece is left spinning faster than
/// 60 rad/s. In rigid mode a piece is hit as its hull. In the other two it is hit as the ball that it collides
/// as, so that both keep the same paths, and Euler mode adds the change of spin to its rates.
///
/// ```
/// use tumble::rotation::Vec3;
/// use tumble::sim::{Command, Launch, Level, Material, Mode, Shape, Shot, World};
///
/// let mut world = World::new(Level::room(Vec3::splat(-99.0), Vec3::splat(99.0)), Mode::Rigid);
/// let corners = [0, 1, 2, 3, 4, 5, 6, 7].map(|i| [i & 1, i >> 1 & 1, i >> 2].map(|b| b as f32));
/// let cube = Shape::from_points(&corners.map(|corner| Vec3::from(corner) * 6.0))?;
/// let cube = world.add_shape(cube, Material::new(0.5, 0.5));
/// world.launch(cube, Launch::new(Vec3::ZERO, Vec3::ZERO, Vec3::ZERO));
///
/// // The cube has m = 216 and I = m·6²/6. The shot passes 2 units to the left of its centre.
/// world.apply(Command::Shoot(Shot::new(Vec3::new(-50.0, 2.0, 0.0), Vec3::X * 6480.0)));
/// let piece = world.fragments().next().unwrap();
/// assert!(piece.velocity.abs_diff_eq(Vec3::X * 6480.0 / 216.0, 1e-3));
/// assert!(piece.spin.abs_diff_eq(Vec3::NEG_Z * 2.0 * 6480.0 / 1296.0, 1e-3));
/// # Ok::<(), tumble::sim::ShapeError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Shot {
    /// Where the bullet starts.
    pub origin: Vec3,
    /// The impulse J, whose direction is the bullet's. A piece's mass is [`Shape::volume`].
    pub impulse: Vec3,
    /// The most speed that the bullet gives a piece, in units/s, as if it passed through a light piece. Default infinite.
    pub max_speed: f32,
    /// How far the bullet reaches from its origin, in units. Default infinite.
    pub range: f32,
}

/// An explosion, which throws every piece within its radius, and wakes those at rest.
///
/// A piece at a distance d gains a speed of `speed`·(1 − d/`radius`). That is directed from a point
/// [`Blast::LIFT`] below the centre, so that pieces on a floor leave it. It acts on the side of the
/// piece's ball that faces the centre, and spins it as a [`Shot`] there would. A piece is sheltered
/// if the level hides it both from the centre and from a point as far above the centre.
///
/// ```
/// use tumble::rotation::Vec3;
/// use tumble::sim::{Blast, Command, Mode, World};
///
/// let mut world = World::crowded_arena(Mode::Quaternion, 1, 10);
/// (0..540).for_each(|_| world.step());
/// let piece = world.fragments().find(|piece| piece.resting).unwrap();
///
/// world.apply(Command::Blast(Blast::new(piece.position - Vec3::X * 32.0, 128.0, 400.0)));
/// let woken = world.fragments().find(|other| other.id == piece.id).unwrap();
/// let expected = Vec3::new(32.0, 0.0, Blast::LIFT).normalize() * 400.0 * (1.0 - 32.0 / 128.0);
/// assert!(!woken.resting && woken.velocity.abs_diff_eq(expected, 0.01));
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Blast {
    /// Where the blast goes off.
    pub centre: Vec3,
    /// How far the blast reaches, in units.
    pub radius: f32,
    /// The speed that a piece at the blast's centre gains, in units/s.
    pub speed: f32,
}

impl Shot {
    /// A shot with no limit on speed or range. A shot with no finite direction does nothing.
    pub fn new(origin: Vec3, impulse: Vec3) -> Self {
        Self { origin, impulse, max_speed: f32::INFINITY, range: f32::INFINITY }
    }

    /// What this shot does to a piece of this `shape` and `pose` when it strikes that piece at a `point`.
    pub fn impact(&self, shape: &Shape, pose: Pose, point: Vec3) -> Impact {
        let velocity = (self.impulse / shape.volume()).clamp_length_max(self.max_speed.max(0.0));
        Impact::new(shape.inertia(), pose, point, velocity)
    }
}

impl Blast {
    /// How far below its centre a blast pushes from, in units, so that pieces on the floor fly
    /// upwards. Quake III tilts its knockback upwards by the same distance.
    pub const LIFT: f32 = 24.0;

    /// A blast of this `radius` and `speed`. A blast with a number that is not finite does nothing.
    pub fn new(centre: Vec3, radius: f32, speed: f32) -> Self {
        Self { centre, radius, speed }
    }

    /// The change in velocity of a piece whose centre of mass is at `position`.
    pub(crate) fn velocity_change(&self, position: Vec3) -> Vec3 {
        let offset = position - self.centre;
        let share = (1.0 - offset.length() / self.radius).max(0.0);
        (offset + Vec3::Z * Self::LIFT).normalize_or(Vec3::Z) * self.speed * share
    }
}

/// What one impulse did to one piece.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Impact {
    /// Where the impulse struck.
    pub point: Vec3,
    /// Where the piece's centre of mass was.
    pub centre: Vec3,
    /// The change in the piece's velocity, Δv.
    pub velocity: Vec3,
    /// The change in the piece's spin, Δω.
    pub spin: Vec3,
}

impl Impact {
    /// The fastest spin that an impact leaves, in rad/s. The eye could not follow a faster spin from frame to frame.
    pub const MAX_SPIN: f32 = 60.0;

    /// The impact at a `point` on a piece with this `inertia` and `pose`, where `velocity` is the
    /// change in the piece's velocity.
    pub(super) fn new(inertia: &Inertia, pose: Pose, point: Vec3, velocity: Vec3) -> Self {
        // The inertia is for a mass of 1, so J/m stands for J.
        let spin = inertia.spin(pose.orientation, (point - pose.position).cross(velocity));
        Self { point, centre: pose.position, velocity, spin: spin.clamp_length_max(Self::MAX_SPIN) }
    }
}
