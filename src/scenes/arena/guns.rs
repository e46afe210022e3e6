//! The guns on their mounts, with their recoil.

use super::muzzle;
use crate::game::parade::PIVOT_HEIGHT;
use crate::game::{Barrel, Game, Happening};
use crate::geometry::Mesh;
use crate::geometry::shapes::{mounts, weapons};
use crate::model::Lods;
use crate::playback::event_log::EventLog;
use crate::render::{Instance, Style, View};
use crate::sim::{Gun, Pose, RATE};
use glam::{Quat, Vec3};
use std::sync::{Arc, LazyLock};

/// A gun's kick lasts this many steps.
const KICK_STEPS: f32 = 11.0;
/// A gun is long and thin, so its levels of detail are those of a ball of this radius, and not of its length.
const DETAIL_RADIUS: f32 = 9.0;

/// For each of [`Gun::ALL`].
pub static MESHES: LazyLock<[Lods; 2]> = LazyLock::new(|| {
    [weapons::machinegun(), weapons::shotgun()].map(|mesh| Lods::new(mesh, DETAIL_RADIUS))
});

/// What differs from gun to gun.
struct Model {
    mount: Arc<Mesh>,
    /// How far it kicks back.
    recoil: f32,
}

pub struct Guns {
    models: [Model; 2],
    yoke: Arc<Mesh>,
}

impl Guns {
    pub fn new(game: &Game) -> Self {
        let [machinegun, shotgun] = Gun::ALL.map(|gun| Arc::new(mount(game, gun)));
        let models =
            [Model { mount: machinegun, recoil: 3.0 }, Model { mount: shotgun, recoil: 7.0 }];
        Self { models, yoke: Arc::new(mounts::yoke()) }
    }

    pub fn draw(&self, view: &mut View, game: &Game, log: &EventLog, lag: f32) {
        for (gun, model) in Gun::ALL.into_iter().zip(&self.models) {
            let Pose { position, orientation: rotation } = pivot(game, gun, lag);
            let forward = rotation * Vec3::X;
            let heading = Quat::from_rotation_z(forward.truncate().to_angle());
            view.instance(&model.mount, Style::Solid, Instance { position, ..Instance::IDENTITY });
            view.instance(
                &self.yoke,
                Style::Solid,
                Instance { rotation: heading, position, scale: 1.0 },
            );

            let shot = game.last_shot(gun);
            let age = shot.map_or(1e6, |tick| (game.world().tick() - tick) as f32 - lag).max(0.0);
            let kick = model.recoil * (1.0 - age / KICK_STEPS).max(0.0).powi(2);
            let origin = position - forward * kick - rotation * Vec3::Z * PIVOT_HEIGHT;
            let level =
                view.frustum().detail_at(view.camera.position.distance(position), DETAIL_RADIUS);
            view.instance(
                &MESHES[gun as usize].0[level],
                Style::Solid,
                Instance { rotation, position: origin, scale: 1.0 },
            );

            let muzzle = position + rotation * Barrel::of(gun).muzzle;
            if let Some(tick) = shot {
                let flame = Instance { rotation, position: muzzle - forward * kick, scale: 1.0 };
                muzzle::draw_flash(view, flame, tick, age / RATE as f32);
            }
            muzzle::draw_smoke(view, muzzle, forward, 1.0, log, game.time(lag), |what| {
                what == Happening::Fired { weapon: gun.into(), is_players: false }
            });
        }
    }
}

/// The point that a gun turns about, and how it is turned.
pub fn pivot(game: &Game, gun: Gun, lag: f32) -> Pose {
    let shooter = game.shooter(gun, lag);
    Pose { position: shooter.transform(Vec3::Z * PIVOT_HEIGHT), ..shooter }
}

/// A pedestal on what is below the gun, or where that is far down an arm from the wall.
fn mount(game: &Game, gun: Gun) -> Mesh {
    let from = pivot(game, gun, 0.0).position;
    match game.world().level().sweep(from, from - Vec3::Z * 60.0, 0.0) {
        Some(hit) => mounts::pedestal(60.0 * hit.fraction),
        None => mounts::bracket(game.world().level().bounds().1.x - from.x),
    }
}
