//! The Quake 3 article's method: an array of structs, and for each piece in each step a sine and
//! a cosine, two quaternion products, a matrix and a sweep through the level.
//! The article takes one step in each frame, however long the frame is.

use glam::{Mat3, Quat, Vec3};
use tumble::internal::Frustum;
use tumble::sim::{Kind, Level, World, spin::rolling_spin};

const GRAVITY: f32 = 800.0;

#[derive(Clone, Copy)]
pub struct Hit {
    pub fraction: f32,
    pub normal: Vec3,
}

/// What the pieces are swept through.
pub trait Collider {
    fn first_hit(&self, from: Vec3, to: Vec3, radius: f32) -> Option<Hit>;
}

impl Collider for Level {
    #[inline]
    fn first_hit(&self, from: Vec3, to: Vec3, radius: f32) -> Option<Hit> {
        self.sweep(from, to, radius).map(|hit| Hit { fraction: hit.fraction, normal: hit.normal })
    }
}

struct Piece {
    position: Vec3,
    velocity: Vec3,
    /// The orientation at launch, and the turn made since.
    first: Quat,
    turned: Quat,
    axis: Vec3,
    speed: f32,
    radius: f32,
    outer_radius: f32,
    shape: usize,
    bounces: u32,
    /// What the article hands to the renderer.
    axes: Mat3,
}

pub struct Scalar<'a, C> {
    level: &'a C,
    moving: Vec<Piece>,
    resting: Vec<Piece>,
    /// For each shape and level of detail, the matrices and positions to draw.
    lists: Vec<[Vec<(Mat3, Vec3)>; 4]>,
}

impl<'a, C: Collider> Scalar<'a, C> {
    /// Starts with the gibs of `world`.
    pub fn new(world: &World, level: &'a C) -> Self {
        let mut shapes: Vec<_> = world.fragments().map(|f| f.shape).collect();
        shapes.dedup();
        let moving = world.fragments().filter(|f| f.kind == Kind::Gib).map(|f| Piece {
            position: f.position,
            velocity: f.velocity,
            first: f.orientation,
            turned: Quat::IDENTITY,
            axis: f.spin.normalize_or(Vec3::X),
            speed: f.spin.length(),
            radius: world.shape(f.shape).inner_radius(),
            outer_radius: world.shape(f.shape).outer_radius(),
            shape: shapes.iter().position(|shape| *shape == f.shape).expect("it is listed"),
            bounces: 0,
            axes: Mat3::IDENTITY,
        });
        Self {
            level,
            moving: moving.collect(),
            resting: Vec::with_capacity(world.len()),
            lists: vec![Default::default(); shapes.len()],
        }
    }

    pub fn step(&mut self, seconds: f32) {
        let mut index = 0;
        while let Some(piece) = self.moving.get_mut(index) {
            piece.turned = Quat::from_axis_angle(piece.axis, piece.speed * seconds) * piece.turned;
            piece.axes = Mat3::from_quat(piece.turned * piece.first);
            if piece.travel(self.level, seconds) {
                index += 1;
            } else {
                self.resting.push(self.moving.swap_remove(index));
            }
        }
        std::hint::black_box(&self.moving);
    }

    /// Culls and chooses detail by the same rule as ours, and returns how many are to be drawn. The
    /// article does not interpolate, so neither does this.
    pub fn list(&mut self, frustum: &Frustum) -> usize {
        self.lists.iter_mut().flatten().for_each(Vec::clear);
        for piece in self.moving.iter().chain(&self.resting) {
            if let Some(level) = frustum.detail(piece.position, piece.outer_radius) {
                self.lists[piece.shape][level].push((piece.axes, piece.position));
            }
        }
        std::hint::black_box(&self.lists).iter().flatten().map(Vec::len).sum()
    }

    pub fn bounces(&self) -> u32 {
        self.moving.iter().chain(&self.resting).map(|piece| piece.bounces).sum()
    }
}

impl Piece {
    /// Returns whether the piece is still moving.
    fn travel(&mut self, level: &impl Collider, seconds: f32) -> bool {
        let mut left = seconds;
        for _ in 0..4 {
            let end = self.position + (self.velocity - Vec3::Z * (0.5 * GRAVITY * left)) * left;
            let Some(hit) = level.first_hit(self.position, end, self.radius) else {
                self.position = end;
                self.velocity.z -= GRAVITY * left;
                break;
            };
            self.position = self.position.lerp(end, hit.fraction);
            self.velocity.z -= GRAVITY * left * hit.fraction;
            left -= left * hit.fraction;
            (self.axis, self.speed) =
                rolling_spin(hit.normal, self.velocity, 12.0).normalize_and_length();
            self.velocity = self.velocity.reflect(hit.normal) * 0.6;
            self.bounces += 1;
            if hit.normal.z > 0.0 && self.velocity.z.abs() < 40.0 {
                return false;
            }
        }
        true
    }
}
