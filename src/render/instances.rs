//! What the shaders read for each instance. The layouts match instance.wgsl, part.wgsl and
//! stroke.wgsl.

use crate::geometry::Colour;
use crate::model::Placement;
use bytemuck::{Pod, Zeroable};
use glam::{Quat, Vec3, Vec4};

/// Instance data is kept in pieces of this size. A [`Part`] takes two.
pub type InstanceData = [Vec4; 2];

#[repr(C)]
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
pub struct Instance {
    pub rotation: Quat,
    pub position: Vec3,
    pub scale: f32,
}

impl Instance {
    pub const IDENTITY: Self = Self { rotation: Quat::IDENTITY, position: Vec3::ZERO, scale: 1.0 };
}

/// An instance that can also be stretched, sheared, mirrored and tinted.
#[repr(C)]
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
pub struct Part {
    rotation: Quat,
    first_rotation: Quat,
    position: Vec3,
    tint: [u8; 4],
    scale: Vec3,
    tint_amount: f32,
}

impl Part {
    pub fn new(rotation: Quat, position: Vec3, scale: f32) -> Self {
        Placement { rotation, first_rotation: Quat::IDENTITY, position, scale: Vec3::splat(scale) }
            .into()
    }

    /// Mixes `amount` of `colour` into the mesh's own.
    pub fn tinted(self, Colour([r, g, b, _]): Colour, amount: f32) -> Self {
        Self { tint: [r, g, b, self.tint[3]], tint_amount: amount, ..self }
    }

    pub fn with_opacity(self, opacity: f32) -> Self {
        Self { tint: Colour(self.tint).with_alpha(opacity).0, ..self }
    }

    pub(super) fn is_mirrored(&self) -> bool {
        self.scale.signum().element_product() < 0.0
    }
}

impl From<Placement> for Part {
    fn from(Placement { rotation, first_rotation, position, scale }: Placement) -> Self {
        Self { rotation, first_rotation, position, tint: [255; 4], scale, tint_amount: 0.0 }
    }
}

#[repr(C)]
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
pub(super) struct Stroke {
    pub start: Vec3,
    pub size: f32,
    pub end: Vec3,
    pub colour: [u8; 4],
}
