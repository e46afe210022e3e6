//! The simulation in a game's own units, axes and vector types.
//!
//! [`sim`](super) works in Quake's units with Z up, and takes this crate's version of glam. [`Gibs`] wraps
//! one [`World`] and converts at its border. It takes anything that turns into an array, as the vectors
//! and quaternions of every version of glam, of nalgebra and of cgmath do, and it returns plain arrays.
//!
//! ```
//! use tumble::sim::Mode;
//! use tumble::sim::native::{Gibs, Space, Toss};
//!
//! // A floor of 20 by 20 metres, with Y up.
//! let floor = [[-10.0, 0.0, -10.0], [10.0, 0.0, -10.0], [10.0, 0.0, 10.0], [-10.0, 0.0, 10.0]];
//! let mut gibs = Gibs::new(&floor, &[[0, 1, 2], [0, 2, 3]], Space::METRES_Y_UP, Mode::Rigid)?;
//!
//! // A cube of 20 cm, dropped from 2 m.
//! let corners = [0, 1, 2, 3, 4, 5, 6, 7].map(|i| [i & 1, i >> 1 & 1, i >> 2].map(|b| 0.2 * b as f32 - 0.1));
//! let cube = gibs.add_shape(&corners, 0.3, 0.6)?;
//! gibs.launch(cube, Toss::new([0.0, 2.0, 0.0], [1.0, 0.0, 0.0], [3.0, 4.0, 5.0]));
//!
//! for _frame in 0..300 {
//!     gibs.advance(1.0 / 60.0);
//! }
//! let piece = gibs.pieces().next().unwrap();
//! assert!(piece.resting && (piece.position[1] - 0.1).abs() < 0.001);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

use super::{
    Blast, Command, Launch, Level, LevelError, METRES_PER_UNIT, Material, Mode, STEP, Shape,
    ShapeError, ShapeId, Shot, World,
};
use glam::{Quat, Vec3, Vec3Swizzles};

/// One call of [`Gibs::advance`] simulates at most this many seconds, so that a long frame is not followed by a longer one.
const MAX_ADVANCE: f32 = 0.25;

/// The default gravity, in m/s².
const EARTH_GRAVITY: f32 = 9.81;

/// The axis that points up.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Up {
    /// Y is up, as in glTF, Bevy, Godot and Unity.
    Y,
    /// Z is up, as in Quake, Blender and Unreal.
    Z,
}

/// A game's unit of length and its up axis. Either handedness works.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Space {
    /// How long the game's unit is. It must be positive.
    pub metres_per_unit: f32,
    /// The axis that points up. Gravity pulls the other way.
    pub up: Up,
}

impl Space {
    /// The space of glTF, Bevy, Godot and Unity.
    pub const METRES_Y_UP: Self = Self { metres_per_unit: 1.0, up: Up::Y };

    /// How many of the simulation's units make one of the game's units.
    fn scale(self) -> f32 {
        self.metres_per_unit / METRES_PER_UNIT
    }

    fn direction_in(self, direction: Vec3) -> Vec3 {
        match self.up {
            Up::Y => direction.zxy(),
            Up::Z => direction,
        }
    }

    fn direction_out(self, direction: Vec3) -> Vec3 {
        match self.up {
            Up::Y => direction.yzx(),
            Up::Z => direction,
        }
    }

    fn vector_in(self, vector: [f32; 3]) -> Vec3 {
        self.direction_in(vector.into()) * self.scale()
    }

    fn vector_out(self, vector: Vec3) -> [f32; 3] {
        (self.direction_out(vector) / self.scale()).into()
    }
}

/// The initial state of a piece. Every number except the lifetime must be finite.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Toss {
    /// The world position of the shape's local origin, which need not be its centre of mass.
    pub position: [f32; 3],
    /// A unit quaternion, as x, y, z, w. Default the identity.
    pub orientation: [f32; 4],
    /// The velocity of the piece's centre of mass, in the game's units per second.
    pub velocity: [f32; 3],
    /// The angular velocity in the world frame, in rad/s.
    pub spin: [f32; 3],
    /// How long the piece lives, in seconds. Default infinite.
    pub lifetime: f32,
}

impl Toss {
    /// A toss with the identity orientation and an infinite lifetime.
    pub fn new(
        position: impl Into<[f32; 3]>,
        velocity: impl Into<[f32; 3]>,
        spin: impl Into<[f32; 3]>,
    ) -> Self {
        Self {
            position: position.into(),
            orientation: Quat::IDENTITY.into(),
            velocity: velocity.into(),
            spin: spin.into(),
            lifetime: f32::INFINITY,
        }
    }
}

/// One piece, as it is to be drawn now.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Piece {
    /// The piece's id, as returned by [`Gibs::launch`].
    pub id: u64,
    /// The piece's shape, as returned by [`Gibs::add_shape`].
    pub shape: ShapeId,
    /// The world position of the shape's local origin, and not of its centre of mass, so that the
    /// game's mesh needs no recentring.
    pub position: [f32; 3],
    /// A unit quaternion, as x, y, z, w.
    pub orientation: [f32; 4],
    /// The velocity of the piece's centre of mass, in the game's units per second.
    pub velocity: [f32; 3],
    /// Whether the piece has stopped.
    pub resting: bool,
}

/// A piece bounced off the level.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Landing {
    /// The piece's [`Piece::id`].
    pub id: u64,
    /// Where the piece touched the level.
    pub point: [f32; 3],
    /// The unit normal of the surface at `point`.
    pub normal: [f32; 3],
    /// The piece's speed along `normal` after the bounce, in the game's units per second.
    pub speed: f32,
    /// Whether this is the piece's first bounce.
    pub is_first: bool,
}

/// A level with pieces in it. Every length, speed and direction is in the game's [`Space`].
#[derive(Clone, Debug)]
pub struct Gibs {
    world: World,
    space: Space,
    /// How many steps the simulation is ahead of the game's clock, from 0 to 1.
    lag: f32,
    landings: Vec<Landing>,
}

impl Gibs {
    /// An empty world in a level of any triangles, as for [`Level::from_triangles`].
    pub fn new(
        vertices: &[impl Copy + Into<[f32; 3]>],
        triangles: &[[u32; 3]],
        space: Space,
        mode: Mode,
    ) -> Result<Self, LevelError> {
        let vertex = |index: usize| space.vector_in(vertices[index].into());
        let level = Level::from_mapped_triangles(vertices.len(), vertex, triangles)?;
        let world = World::new(level, mode);
        let mut gibs = Self { world, space, lag: 0.0, landings: Vec::new() };
        gibs.set_gravity(EARTH_GRAVITY / space.metres_per_unit);
        Ok(gibs)
    }

    /// Sets the downward acceleration, in the game's units per second squared. The default is
    /// Earth's 9.81 m/s², and the most is 61 m/s².
    pub fn set_gravity(&mut self, gravity: f32) {
        let mut settings = *self.world.settings();
        settings.gravity = gravity * self.space.scale();
        self.world.apply(Command::Configure(settings));
    }

    /// Changes the spin mode in mid-flight, as [`World::set_mode`] does.
    pub fn set_mode(&mut self, mode: Mode) {
        self.world.set_mode(mode);
    }

    /// Adds a shape that is the convex hull of `points`. `bounce` and `friction` are as in [`Material`].
    pub fn add_shape(
        &mut self,
        points: &[impl Copy + Into<[f32; 3]>],
        bounce: f32,
        friction: f32,
    ) -> Result<ShapeId, ShapeError> {
        /// The rolling radius of Quake's smallest piece. With less, a bounce leaves a spin that the eye cannot follow.
        const LEAST_ROLLING_RADIUS: f32 = 4.0;
        let points: Vec<Vec3> =
            points.iter().map(|&point| self.space.vector_in(point.into())).collect();
        let shape = Shape::from_points(&points)?;
        let rolling_radius = shape.outer_radius().max(LEAST_ROLLING_RADIUS);
        Ok(self.world.add_shape(shape, Material { bounce, friction, rolling_radius }))
    }

    /// Gives up a shape that will not be launched again, as [`World::drop_shape`] does.
    pub fn drop_shape(&mut self, shape: ShapeId) {
        self.world.drop_shape(shape);
    }

    /// Adds a piece and returns its id. It panics as [`World::launch`] does.
    pub fn launch(&mut self, shape: ShapeId, toss: Toss) -> u64 {
        let given = Quat::from_array(toss.orientation).normalize();
        let orientation = Quat::from_vec4(self.space.direction_in(given.xyz()).extend(given.w));
        let launch = Launch {
            position: self.space.vector_in(toss.position)
                + orientation * self.world.shape(shape).centre(),
            velocity: self.space.vector_in(toss.velocity),
            orientation,
            spin: self.space.direction_in(toss.spin.into()),
            lifetime: toss.lifetime,
        };
        self.world.launch(shape, launch)
    }

    /// Removes a piece at once. Returns whether it was alive.
    pub fn remove(&mut self, shape: ShapeId, id: u64) -> bool {
        self.world.remove(shape, id)
    }

    /// Strikes the first piece in the way of a bullet. The piece gains the `velocity` given, whose
    /// direction is the bullet's, and the spin that goes with it. Returns the point that was struck.
    pub fn shoot(
        &mut self,
        origin: impl Into<[f32; 3]>,
        velocity: impl Into<[f32; 3]>,
    ) -> Option<[f32; 3]> {
        /// A mass above any real piece's, at 16,000 m³. A [`Shot`] with this much impulse gives every piece its `max_speed`.
        const HEAVIEST: f32 = 1e9;
        let velocity = self.space.vector_in(velocity.into());
        let mut shot = Shot::new(self.space.vector_in(origin.into()), velocity * HEAVIEST);
        shot.max_speed = velocity.length();
        self.world.shoot(&shot).map(|impact| self.space.vector_out(impact.point))
    }

    /// Throws the pieces within `radius` of `centre`, as a [`Blast`] does.
    pub fn blast(&mut self, centre: impl Into<[f32; 3]>, radius: f32, speed: f32) {
        let scale = self.space.scale();
        let blast = Blast::new(self.space.vector_in(centre.into()), radius * scale, speed * scale);
        self.world.apply(Command::Blast(blast));
    }

    /// How far a ray goes before it meets the level, and the level's unit normal there.
    pub fn cast_ray(
        &self,
        origin: impl Into<[f32; 3]>,
        direction: impl Into<[f32; 3]>,
    ) -> Option<(f32, [f32; 3])> {
        let direction = self.space.vector_in(direction.into()).try_normalize()?;
        let origin = self.space.vector_in(origin.into());
        let (distance, normal) = self.world.level().cast_ray(origin, direction, f32::INFINITY)?;
        Some((distance / self.space.scale(), self.space.direction_out(normal).into()))
    }

    /// Moves on by a frame of this many `seconds`, up to a quarter of a second, and returns the bounces
    /// in that time. It takes whole steps, so a run is the same at any frame rate.
    pub fn advance(&mut self, seconds: f32) -> &[Landing] {
        self.landings.clear();
        if seconds > 0.0 {
            self.lag -= seconds.min(MAX_ADVANCE) / STEP;
        }
        while self.lag < 0.0 {
            self.lag += 1.0;
            self.world.step();
            self.landings.extend(self.world.bounces().map(|bounce| Landing {
                id: bounce.id,
                point: self.space.vector_out(bounce.point),
                normal: self.space.direction_out(bounce.normal).into(),
                speed: bounce.speed / self.space.scale(),
                is_first: bounce.is_first,
            }));
        }
        &self.landings
    }

    /// Every piece, in no particular order, posed for the moment that [`advance`](Self::advance) has reached.
    pub fn pieces(&self) -> impl Iterator<Item = Piece> + '_ {
        self.world.poses(self.lag).map(|(fragment, pose)| Piece {
            id: fragment.id,
            shape: fragment.shape,
            position: self
                .space
                .vector_out(pose.transform(-self.world.shape(fragment.shape).centre())),
            orientation: self
                .space
                .direction_out(pose.orientation.xyz())
                .extend(pose.orientation.w)
                .into(),
            velocity: self.space.vector_out(fragment.velocity),
            resting: fragment.resting,
        })
    }
}
