//! The arena's camera. It runs in real time, whatever the timescale.

use super::director::CameraShot;
use crate::game::Layout;
use crate::render::Camera;
use crate::scenes::Gesture;
use crate::scenes::shared::{Orbit, Viewpoint};
use crate::sim::Pose;
use egui::Rect;
use glam::{Quat, Vec3};
use std::sync::Arc;

const DISTANCE: f32 = 400.0;
/// This many pieces would bury the usual view, so the camera starts outside the room.
const CROWD: usize = 2000;
const FOLLOW_DISTANCE: f32 = 110.0;
/// In units per second.
const WALK_SPEED: f32 = 300.0;
/// The camera covers all but 1/e of a move in this many seconds.
const GLIDE_SECONDS: f32 = 0.12;
/// How far the camera's target can be walked from the middle of the built-in room.
const ROAM: f32 = 260.0;
/// In a user's level the camera stays this far from any surface.
const CAMERA_RADIUS: f32 = 8.0;
/// A camera that a wall keeps from backing away widens its view instead, up to this spread.
const MAX_SPREAD: f32 = 0.9;

pub struct Eye {
    /// That of a user's level. The orbit and the director's shots are in the frame of its stage.
    layout: Option<Arc<Layout>>,
    orbit: Orbit,
    /// Where the orbit started, and whether it is gliding back there.
    home: Orbit,
    is_homing: bool,
    pub is_following: bool,
    /// From 0 when looking at the level to 1 when following.
    closeness: f32,
    /// The piece last watched and where it was.
    last: Option<(u64, Vec3)>,
    /// What is left of the jump from one watched piece to the next.
    offset: Vec3,
    /// How much of the director's shot shows. It grows when control is handed back.
    shot_weight: f32,
}

impl Eye {
    /// `crowd` is how many pieces are kept alive.
    pub fn new(has_figure: bool, crowd: Option<usize>) -> Self {
        let mut orbit = Orbit::new(Vec3::new(-20.0, 0.0, 88.0), 158.0, DISTANCE, 4.0, 17.0);
        if has_figure {
            (orbit.target, orbit.distance) = (Vec3::new(-20.0, 0.0, 69.0), 0.65 * DISTANCE);
            (orbit.yaw, orbit.pitch) = (0.0, 0.2);
        }
        if crowd.is_some_and(|count| count >= CROWD) {
            (orbit.target, orbit.distance) = (Vec3::Z * 130.0, 2.5 * DISTANCE);
            (orbit.yaw, orbit.pitch) = (0.35, 0.4);
        }
        Self {
            layout: None,
            orbit,
            home: orbit,
            is_homing: false,
            shot_weight: 1.0,
            is_following: false,
            closeness: 0.0,
            last: None,
            offset: Vec3::ZERO,
        }
    }

    /// In a user's level there is no outside to watch a crowd from.
    pub fn in_level(has_figure: bool, layout: Arc<Layout>) -> Self {
        Self { layout: Some(layout), ..Self::new(has_figure, None) }
    }

    pub fn stage(&self) -> Pose {
        self.layout.as_ref().map_or(Pose::IDENTITY, |layout| layout.stage)
    }

    /// How far the camera's target can be walked from the stage's middle.
    fn roam(&self) -> Vec3 {
        let across = |layout: &Arc<Layout>| {
            let (min, max) = layout.level.bounds();
            min.distance(max)
        };
        Vec3::splat(self.layout.as_ref().map_or(ROAM, across))
    }

    /// Where the user has moved it, if anywhere.
    pub fn viewpoint(&self) -> Option<Viewpoint> {
        Some(self.orbit.viewpoint()).filter(|&now| !self.is_homing && now != self.home.viewpoint())
    }

    pub fn look_from(&mut self, viewpoint: Viewpoint) {
        self.orbit.look_from(Viewpoint { pitch: viewpoint.pitch.max(0.0), ..viewpoint });
        self.orbit.target = viewpoint.target.clamp(-self.roam(), self.roam());
    }

    /// `watched` is where the watched piece is in this pane.
    pub fn camera(&self, pane: Rect, watched: Option<Vec3>, shot: Option<CameraShot>) -> Camera {
        let mut orbit = self.orbit;
        // A tall pane's extra height goes to the air, where things fly, and not to the floor.
        orbit.target.z += 0.7 * orbit.distance * orbit.camera().extra_spread(pane);
        let to_stage = self.stage().inverse();
        let close = watched.map(|position| to_stage.transform(position));
        let close = close.or(self.last.map(|(_, position)| position)).unwrap_or(orbit.target);
        orbit.target = orbit.target.lerp(close + self.offset, self.closeness);
        orbit.distance *= (FOLLOW_DISTANCE / DISTANCE).powf(self.closeness);
        if let Some(shot) = shot {
            let weight = shot.weight * self.shot_weight * (1.0 - self.closeness);
            let distance =
                0.5 * shot.span / orbit.camera().spread * self.orbit.distance / self.home.distance;
            orbit.target = orbit.target.lerp(shot.target, weight);
            orbit.distance += (distance - orbit.distance) * weight;
            orbit.yaw += (shot.yaw - self.home.yaw) * weight;
            orbit.pitch = (orbit.pitch + (shot.pitch - self.home.pitch) * weight).min(1.55);
        }
        match &self.layout {
            Some(layout) => inside_level(orbit, layout),
            None => orbit.camera(),
        }
    }

    /// Glides back to the first view. `is_in_shot` if the director has the camera already.
    pub fn hand_back(&mut self, is_in_shot: bool) {
        use std::f32::consts::{PI, TAU};
        self.orbit.yaw = (self.orbit.yaw - self.home.yaw + PI).rem_euclid(TAU) - PI + self.home.yaw;
        self.is_homing = true;
        self.is_following = false;
        self.shot_weight *= f32::from(is_in_shot);
    }

    /// A point just above the floor, below the middle of the view.
    pub fn looks_at(&self) -> Vec3 {
        self.stage().transform(self.orbit.target.with_z(32.0))
    }

    pub fn gesture(&mut self, gesture: Gesture) {
        self.is_homing = false;
        self.orbit.gesture(gesture);
        // Below the floor there is nothing to see.
        self.orbit.pitch = self.orbit.pitch.max(0.0);
    }

    /// Returns whether it is still gliding.
    pub fn steer(&mut self, keys: Vec3, seconds: f32, watched: Option<(u64, Vec3)>) -> bool {
        let to_stage = self.stage().inverse();
        let watched = watched.map(|(id, position)| (id, to_stage.transform(position)));
        let walk = Quat::from_rotation_z(self.orbit.yaw) * keys.with_z(0.0) * WALK_SPEED * seconds;
        self.orbit.target = (self.orbit.target + walk).clamp(-self.roam(), self.roam());
        if let (Some((old_id, old)), Some((id, new))) = (self.last, watched)
            && id != old_id
        {
            self.offset += old - new;
        }
        self.last = watched.or(self.last);
        let (goal, left) = (f32::from(self.is_following), (-seconds / GLIDE_SECONDS).exp());
        self.closeness = goal + (self.closeness - goal) * left;
        self.offset *= left;
        self.shot_weight = 1.0 + (self.shot_weight - 1.0) * left;
        self.is_homing &= keys == Vec3::ZERO;
        if self.is_homing {
            self.is_homing =
                self.orbit.camera().position.distance(self.home.camera().position) > 0.01;
            self.orbit = if self.is_homing { self.home.lerp(self.orbit, left) } else { self.home };
        }
        let has_arrived = (self.closeness - goal).abs() < 1e-3
            && self.offset.length() < 0.05
            && self.shot_weight > 0.999
            && !self.is_homing;
        if has_arrived {
            (self.closeness, self.offset) = (goal, Vec3::ZERO);
        }
        !has_arrived
    }
}

/// The camera of an `orbit` in a stage's frame, brought in front of any wall that would hide its target.
fn inside_level(orbit: Orbit, layout: &Layout) -> Camera {
    let camera = orbit.camera();
    let wanted =
        layout.stage.carry(Pose { position: camera.position, orientation: camera.orientation });
    let target = layout.stage.transform(orbit.target);
    let share =
        layout.level.sweep(target, wanted.position, CAMERA_RADIUS).map_or(1.0, |hit| hit.fraction);
    let (min, max) = layout.level.bounds();
    Camera {
        position: target.lerp(wanted.position, share),
        orientation: wanted.orientation,
        spread: (camera.spread / share).min(MAX_SPREAD.max(camera.spread)),
        near: camera.near.min(0.5 * CAMERA_RADIUS),
        far: camera.far.max(min.distance(max) + orbit.distance),
    }
}
