//! Markers for directions and axes.

use crate::geometry::shapes::props;
use crate::geometry::{Colour, Mesh};
use crate::render::{DrawList, InstanceFormat, Part, Sky, Style, View};
use crate::rotation::arc;
use glam::{Quat, Vec3};
use std::f32::consts::TAU;
use std::sync::{Arc, LazyLock};

/// Behind a body that is shown by itself.
pub const BACKDROP: Sky = Sky(Colour::hex(0x4a5d7c), Colour::hex(0x151a24));

pub struct Props {
    pub aircraft: Arc<Mesh>,
    pub ball: Arc<Mesh>,
    pub hoop: Arc<Mesh>,
    arrow: Arc<Mesh>,
}

impl Props {
    pub fn get() -> &'static Self {
        static PROPS: LazyLock<Props> = LazyLock::new(|| {
            let meshes = [props::aircraft(), props::ball(), props::hoop(0.028), props::arrow()];
            let [aircraft, ball, hoop, arrow] = meshes.map(Arc::new);
            Props { aircraft, ball, hoop, arrow }
        });
        &PROPS
    }

    /// For a scene that may come to draw arrows and dots.
    pub fn preload_markers(list: &mut DrawList) {
        for mesh in [&Self::get().arrow, &Self::get().ball] {
            list.preload(mesh, Style::Glowing, InstanceFormat::PART);
        }
    }

    /// Draws nothing for a zero `vector`.
    pub fn arrow(view: &mut View, from: Vec3, vector: Vec3, colour: Colour) {
        if let Some(direction) = vector.try_normalize() {
            let part = Part::new(arc(Vec3::X, direction), from, vector.length());
            view.part(&Self::get().arrow, Style::Glowing, part.tinted(colour, 1.0));
        }
    }

    pub fn dot(view: &mut View, at: Vec3, radius: f32, colour: Colour) {
        view.part(
            &Self::get().ball,
            Style::Glowing,
            Part::new(Quat::IDENTITY, at, radius).tinted(colour, 1.0),
        );
    }
}

/// Points round a circle about the X axis of `frame`. The last is the first again.
pub fn circle(centre: Vec3, frame: Quat, radius: f32) -> impl Iterator<Item = Vec3> {
    (0..=64).map(move |i| {
        centre + frame * Quat::from_rotation_x(TAU * i as f32 / 64.0) * Vec3::Y * radius
    })
}
