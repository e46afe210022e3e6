//! The guns on their mounts, with recoil, muzzle flash and tracers.

use crate::geometry::shapes::{mounts, weapons};
use crate::geometry::{Colour, Mesh};
use crate::render::{DrawList, Instance, InstanceFormat, Style, View};
use crate::sim::parade::PIVOT_HEIGHT;
use crate::sim::{Gun, Pose, World};
use glam::{Quat, Vec3};
use std::sync::Arc;

/// A gun's kick and flash last this many steps.
const KICK_STEPS: f32 = 11.0;
const FLASH_STEPS: f32 = 5.0;
/// In units a step: far slower than a bullet, so that it can be seen.
const TRACER_SPEED: f32 = 26.0;
const TRACER_LENGTH: f32 = 60.0;
const TRACER: Colour = Colour::hex(0xffe08a);

/// What differs from gun to gun.
struct Model {
    mesh: Arc<Mesh>,
    mount: Arc<Mesh>,
    /// Along the barrel, from the pivot.
    muzzle: f32,
    /// How far it kicks back.
    recoil: f32,
    pellets: u32,
    /// In radians.
    scatter: f32,
}

pub struct Guns {
    models: [Model; 2],
    yoke: Arc<Mesh>,
    flash: Arc<Mesh>,
}

impl Guns {
    pub fn new(world: &World) -> Self {
        let [machinegun, shotgun] = Gun::ALL.map(|gun| Arc::new(mount(world, gun)));
        let models = [
            Model {
                mesh: Arc::new(weapons::machinegun()),
                mount: machinegun,
                muzzle: 49.0,
                recoil: 3.0,
                pellets: 1,
                scatter: 0.025,
            },
            Model {
                mesh: Arc::new(weapons::shotgun()),
                mount: shotgun,
                muzzle: 44.0,
                recoil: 7.0,
                pellets: 7,
                scatter: 0.06,
            },
        ];
        Self { models, yoke: Arc::new(mounts::yoke()), flash: Arc::new(weapons::muzzle_flash()) }
    }

    pub fn preload(&self, list: &mut DrawList) {
        list.preload(&self.flash, Style::Glowing, InstanceFormat::Instance);
    }

    pub fn draw(&self, view: &mut View, world: &World, lag: f32) {
        for (gun, model) in Gun::ALL.into_iter().zip(&self.models) {
            let Some(Pose { position, orientation: rotation }) = pivot(world, gun, lag) else {
                continue;
            };
            let forward = rotation * Vec3::X;
            let heading = Quat::from_rotation_z(forward.truncate().to_angle());
            view.instance(&model.mount, Style::Solid, Instance { position, ..Instance::IDENTITY });
            view.instance(
                &self.yoke,
                Style::Solid,
                Instance { rotation: heading, position, scale: 1.0 },
            );

            let shot = world.last_shot(gun);
            let age = shot.map_or(1e6, |tick| (world.tick() - tick) as f32 - lag).max(0.0);
            let kick = model.recoil * (1.0 - age / KICK_STEPS).max(0.0).powi(2);
            let origin = position - forward * kick - rotation * Vec3::Z * PIVOT_HEIGHT;
            view.instance(
                &model.mesh,
                Style::Solid,
                Instance { rotation, position: origin, scale: 1.0 },
            );

            let muzzle = position + rotation * Vec3::new(model.muzzle - kick, 0.0, 0.5);
            // Each shot is turned another way about the barrel.
            let twist = rotation * Quat::from_rotation_x((shot.unwrap_or(0) % 1000) as f32);
            let flashes = view.group(&self.flash, Style::Glowing);
            if age < FLASH_STEPS {
                view.push(
                    flashes,
                    Instance { rotation: twist, position: muzzle, scale: 26.0 - 3.0 * age },
                );
            }
            if age < 2.0 * KICK_STEPS {
                draw_tracers(
                    view,
                    world,
                    model,
                    Pose { position: muzzle, orientation: twist },
                    age,
                );
            }
        }
    }
}

/// The point that a gun turns about, and how it is turned.
pub fn pivot(world: &World, gun: Gun, lag: f32) -> Option<Pose> {
    let shooter = world.shooter(gun, lag)?;
    Some(Pose { position: shooter.transform(Vec3::Z * PIVOT_HEIGHT), ..shooter })
}

/// A pedestal on what is below the gun, or where that is far down an arm from the wall.
fn mount(world: &World, gun: Gun) -> Mesh {
    let from = pivot(world, gun, 0.0).map_or(Vec3::ZERO, |pivot| pivot.position);
    match world.level().sweep(from, from - Vec3::Z * 60.0, 0.0) {
        Some(hit) => mounts::pedestal(60.0 * hit.fraction),
        None => mounts::bracket(world.level().bounds().1.x - from.x),
    }
}

fn draw_tracers(view: &mut View, world: &World, model: &Model, muzzle: Pose, age: f32) {
    const RANGE: f32 = 900.0;
    for pellet in 0..model.pellets {
        let stray = model.scatter * ((pellet + 1) as f32 / model.pellets as f32).sqrt();
        let direction = muzzle.orientation
            * Quat::from_rotation_x(2.4 * pellet as f32)
            * Vec3::new(1.0, stray, 0.0);
        let along = |distance: f32| muzzle.position + direction * distance;
        let range = RANGE
            * world.level().sweep(along(0.0), along(RANGE), 0.0).map_or(1.0, |hit| hit.fraction);
        let head = (age + 1.0) * TRACER_SPEED;
        let tail = (head - TRACER_LENGTH).max(0.0);
        if tail < range {
            view.line(along(tail), along(head.min(range)), 2.0, TRACER.with_alpha(0.85));
        }
        if head > range && tail < range {
            view.flare(along(range - 3.0), 3.5, pellet as f32, TRACER.with_alpha(0.9), 2.0);
        }
    }
}
