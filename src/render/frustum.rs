//! Decides which of many pieces to draw, and how finely: for one, and in SIMD.

use super::Camera;
use super::style::SUN;
use crate::model::Lods;
use crate::sim::store::wide::{Mask, Wide, WideVec};
use egui::Rect;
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
    focal_pixels: f32,
    /// Pieces get the detail they would need if they were this many times as large.
    detail: f32,
}

impl Frustum {
    pub(super) fn new(camera: &Camera, rect: Rect, pixels_per_point: f32, detail: f32) -> Self {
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
            focal_pixels: focal_length * pixels_per_point,
            detail,
        }
    }

    /// How far ahead of the eye a ball is, or nothing if neither it nor its shadow can be seen.
    #[inline]
    pub fn depth(&self, centre: Vec3, radius: f32) -> Option<f32> {
        let offset = centre - self.eye;
        // The shadow is somewhere between the ball and the floor, so both must be beyond one side.
        let is_beyond =
            |side: &Vec4| offset.dot(side.truncate()) + (centre.z * side.w).min(0.0) > radius;
        if self.sides.iter().any(is_beyond) { None } else { Some(offset.dot(self.forward)) }
    }

    /// `depth` in each lane, and the lanes that have one.
    #[inline(always)]
    pub fn depths<S: Simd>(&self, simd: S, centre: WideVec<S>, radius: f32) -> (Wide<S>, Mask<S>) {
        let offset = centre - WideVec::splat(simd, self.eye);
        let mut beyond = Wide::<S>::splat(simd, f32::MIN);
        for side in &self.sides {
            beyond = beyond.max(
                offset.dot(WideVec::splat(simd, side.truncate())) + (centre.z * side.w).min(0.0),
            );
        }
        (offset.dot(WideVec::splat(simd, self.forward)), beyond.simd_le(radius))
    }

    /// The depth at which a `radius` covers this many `pixels`.
    #[inline]
    pub fn depth_for(&self, radius: f32, pixels: f32) -> f32 {
        radius * self.focal_pixels / pixels
    }

    /// From each of these depths on, a ball gets the next simpler level of detail.
    #[inline]
    pub fn level_depths(&self, radius: f32) -> [f32; 3] {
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
        let depth = self.depth(centre, radius)?;
        Some(self.level_depths(radius).iter().filter(|&&from| depth >= from).count())
    }
}
