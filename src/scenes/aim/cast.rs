//! Draws the deck, the turret and the gib that it tracks.

use super::chart::gun_colours;
use super::frame::{Frame, PIVOT, RANGE};
use super::history::History;
use super::lesson::{Exercise, Pane};
use crate::game::parade::PIVOT_HEIGHT;
use crate::geometry::Mesh;
use crate::geometry::shapes::{gibs, mounts, weapons};
use crate::model::Placement;
use crate::render::{DrawList, InstanceFormat, Part, Style, View};
use glam::{Affine3A, Mat3, Quat, Vec3};
use std::sync::{Arc, LazyLock};

/// A gun that a mistake stretches by more than this is drawn smaller, to stay in the picture.
const MAX_STRETCH: f32 = 1.9;
/// The trail of the point that a gun aims at is this many seconds long.
const TRAIL_SECONDS: usize = 2;
/// In radians a second.
const GIB_SPIN: Vec3 = Vec3::new(1.5, 2.0, 2.5);

pub struct Cast {
    pub deck: Arc<Mesh>,
    sea: Arc<Mesh>,
    /// With its pivot at the origin.
    pub gun: Arc<Mesh>,
    gib: Arc<Mesh>,
}

impl Cast {
    pub fn get() -> &'static Self {
        static CAST: LazyLock<Cast> = LazyLock::new(|| {
            let mut gun = weapons::machinegun();
            gun.recentre(Vec3::Z * PIVOT_HEIGHT, 1.0);
            Cast {
                deck: Arc::new(mounts::deck(PIVOT.z)),
                sea: Arc::new(mounts::sea()),
                gun: Arc::new(gun),
                gib: Arc::new(gibs::bloodless(&gibs::skull())),
            }
        });
        &CAST
    }

    pub fn preload(&self, list: &mut DrawList) {
        list.preload(&self.gun, Style::Ghost, InstanceFormat::PART);
    }

    /// `seconds` turns the gib.
    pub fn draw(&self, view: &mut View, pane: &Pane, exercise: &Exercise, seconds: f32) {
        let (frame, _) = pane.now();
        view.cast_shadows(PIVOT, RANGE + 20.0);
        view.part(&self.sea, Style::Scenery, Part::new(Quat::IDENTITY, Vec3::ZERO, 1.0));
        view.part(&self.deck, Style::Solid, Part::new(frame.deck, Vec3::ZERO, 1.0));
        let tumble = Quat::from_scaled_axis(GIB_SPIN * seconds);
        view.part(&self.gib, Style::Solid, Part::new(tumble, frame.target(), 0.75));

        let model = Mat3::from_quat((exercise.model)(pane.engine));
        for (index, (gun, colour)) in pane.guns.iter().zip(gun_colours(pane)).enumerate() {
            let shape = gun_shape(gun, frame) * model / shrinkage(gun);
            let part =
                Part::from(Placement::new(&Affine3A::from_mat3_translation(shape, frame.pivot())));
            if index == 0 {
                view.part(&self.gun, Style::Solid, part);
            } else {
                view.part(&self.gun, Style::Ghost, part.tinted(colour, 0.8).with_opacity(0.55));
            }

            // The sight: a beam, and at its end a bar with a tick on top, which show the roll.
            let [forward, left, up] =
                [shape.x_axis, shape.y_axis, shape.z_axis].map(Vec3::normalize_or_zero);
            let sight = frame.pivot() + forward * RANGE;
            let solid = colour.with_alpha(1.0);
            view.line(frame.pivot(), sight, 2.0, colour.with_alpha(0.8));
            view.line(sight - left * 20.0, sight + left * 20.0, 4.0, solid);
            view.line(sight, sight + up * 18.0, 4.0, solid);

            let length = TRAIL_SECONDS * gun.rate as usize;
            let trail = gun.frames.iter().rev().take(length).map(|(_, turret)| {
                let barrel = pane.engine.matrix(turret.rotation) * model * Vec3::X;
                frame.pivot() + frame.deck * barrel.normalize_or_zero() * RANGE
            });
            view.path(trail, 2.0, |age| {
                colour.with_alpha(0.7 * (1.0 - age as f32 / length as f32))
            });
        }
    }
}

/// From the frame that the code turns to the world's.
pub fn gun_shape(gun: &History, frame: &Frame) -> Mat3 {
    Mat3::from_quat(frame.deck) * frame.engine.matrix(gun.now().1.rotation)
}

/// How many times smaller than its true size a gun is drawn.
pub fn shrinkage(gun: &History) -> f32 {
    let (frame, turret) = gun.now();
    let stretch = Placement::new(&Affine3A::from_mat3(frame.engine.matrix(turret.rotation))).scale;
    (stretch.abs().max_element() / MAX_STRETCH).max(1.0)
}
