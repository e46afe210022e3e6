//! Decides which of many pieces to draw, and how finely: for one, and in SIMD.

use super::Camera;
use super::style::SUN;
use crate::model::{ERROR_PIXELS, Lods};
use crate::sim::wide::{Mask, Wide, WideVec};
use egui::Rect;
use fearless_simd::i32x8;
use fearless_simd::prelude::*;
use glam::{Vec3, Vec4};

/// What a view's camera can see, and how large it sees it.
#[derive(Clone, Copy)]
pub struct Frustum {
    eye: Vec3,
    forward: Vec3,
    /// The outward normal of each side. The fourth part is how much farther out a point's shadow on
    /// the floor is than the point, per unit of its height.
    sides: [Vec4; 4],
    /// The lowest height that a shadow can fall on.
    floor: f32,
    focal_pixels: f32,
    /// Pieces get the detail they would need if they were this many times as large.
    detail: f32,
}

/// A [`Frustum`] for many balls of one radius that are above the floor, with each number in every lane.
pub struct WideFrustum<S: Simd> {
    sides: [WidePlane<S>; 4],
    ahead: WidePlane<S>,
    level_depths: [Wide<S>; 3],
}

struct WidePlane<S: Simd> {
    normal: WideVec<S>,
    offset: Wide<S>,
}

impl<S: Simd> WideFrustum<S> {
    #[inline(always)]
    pub fn new(simd: S, frustum: &Frustum, radius: f32) -> Self {
        // Above the floor, the test of the shadow only tilts each side.
        let [left, right, top, bottom] = frustum.sides.map(|side| {
            let normal = side.truncate();
            let tilt = side.w.min(0.0);
            (normal + Vec3::Z * tilt)
                .extend(-normal.dot(frustum.eye) - tilt * frustum.floor - radius)
        });
        let [fine, coarse, coarsest] = frustum.level_depths(radius);
        let (plane, splat) = (WidePlane::new, Wide::<S>::splat);
        Self {
            sides: [plane(simd, left), plane(simd, right), plane(simd, top), plane(simd, bottom)],
            ahead: plane(simd, frustum.forward.extend(-frustum.forward.dot(frustum.eye))),
            level_depths: [splat(simd, fine), splat(simd, coarse), splat(simd, coarsest)],
        }
    }

    /// How far ahead of the eye each ball is, and the lanes in which it or its shadow can be seen.
    #[inline(always)]
    pub fn depths(&self, centre: WideVec<S>) -> (Wide<S>, Mask<S>) {
        let [left, right, top, bottom] = &self.sides;
        let aside = left.distance(centre).max(right.distance(centre));
        let beyond = aside.max(top.distance(centre).max(bottom.distance(centre)));
        (self.ahead.distance(centre), beyond.simd_le(0.0))
    }

    /// The level of detail at each `depth`.
    #[inline(always)]
    pub fn details(&self, depth: Wide<S>) -> i32x8<S> {
        let [fine, coarse, coarsest] = self.level_depths;
        // A true lane is −1.
        depth.simd_lt(fine).to_vector()
            + depth.simd_lt(coarse).to_vector()
            + depth.simd_lt(coarsest).to_vector()
            + 3
    }
}

impl<S: Simd> WidePlane<S> {
    #[inline(always)]
    fn new(simd: S, plane: Vec4) -> Self {
        Self {
            normal: WideVec::splat(simd, plane.truncate()),
            offset: Wide::<S>::splat(simd, plane.w),
        }
    }

    #[inline(always)]
    fn distance(&self, point: WideVec<S>) -> Wide<S> {
        let Self { normal, offset } = *self;
        point.x.mul_add(normal.x, point.y.mul_add(normal.y, point.z.mul_add(normal.z, offset)))
    }
}

impl Frustum {
    pub(super) fn new(
        camera: &Camera,
        rect: Rect,
        pixels_per_point: f32,
        detail: f32,
        floor: f32,
    ) -> Self {
        let focal_length = camera.focal_length(rect);
        let side = |outward: Vec3, extent: f32| {
            let normal =
                camera.orientation * (outward * focal_length - Vec3::X * 0.5 * extent).normalize();
            normal.extend(normal.dot(-SUN / SUN.z))
        };
        Self {
            eye: camera.position,
            forward: camera.orientation * Vec3::X,
            sides: [
                side(Vec3::Y, rect.width()),
                side(Vec3::NEG_Y, rect.width()),
                side(Vec3::Z, rect.height()),
                side(Vec3::NEG_Z, rect.height()),
            ],
            floor,
            focal_pixels: focal_length * pixels_per_point,
            detail,
        }
    }

    /// How far ahead of the eye a ball is, or nothing if neither it nor its shadow can be seen.
    #[inline]
    pub fn depth(&self, centre: Vec3, radius: f32) -> Option<f32> {
        let offset = centre - self.eye;
        // The shadow is somewhere between the ball and the floor, so both must be beyond one side.
        let is_beyond = |side: &Vec4| {
            offset.dot(side.truncate()) + ((centre.z - self.floor) * side.w).min(0.0) > radius
        };
        if self.sides.iter().any(is_beyond) { None } else { Some(offset.dot(self.forward)) }
    }

    /// The depth at which a `radius` covers this many `pixels`.
    #[inline]
    pub fn depth_for(&self, radius: f32, pixels: f32) -> f32 {
        radius * self.focal_pixels / pixels
    }

    /// Whether a simpler mesh, which strays by this `error`, can stand for the full one at a `depth`.
    pub fn hides_error(&self, error: f32, depth: f32) -> bool {
        depth >= self.depth_for(error * self.detail, ERROR_PIXELS)
    }

    /// From each of these depths on, a ball gets the next simpler level of detail.
    #[inline]
    fn level_depths(&self, radius: f32) -> [f32; 3] {
        let [fine, coarse, coarsest] = Lods::PIXELS;
        let at_one_pixel = self.depth_for(radius * self.detail, 1.0);
        [
            at_one_pixel * fine.recip(),
            at_one_pixel * coarse.recip(),
            at_one_pixel * coarsest.recip(),
        ]
    }

    /// The level of detail for a ball, or nothing if neither it nor its shadow can be seen.
    #[inline]
    pub fn detail(&self, centre: Vec3, radius: f32) -> Option<usize> {
        Some(self.detail_at(self.depth(centre, radius)?, radius))
    }

    #[inline]
    pub fn detail_at(&self, depth: f32, radius: f32) -> usize {
        self.level_depths(radius).iter().filter(|&&from| depth >= from).count()
    }
}
