//! The flame, the light and the smoke at any gun's muzzle.

use super::impacts::DUST;
use crate::game::Happening;
use crate::geometry::shapes::weapons;
use crate::geometry::{Colour, Mesh};
use crate::playback::event_log::EventLog;
use crate::render::{DrawList, Instance, InstanceFormat, Style, View};
use glam::{Quat, Vec3};
use std::sync::{Arc, LazyLock};

/// In seconds.
const FLASH: f32 = 0.042;
const SMOKE: f32 = 0.5;
const LIGHT: Colour = Colour::hex(0xffc070);

static FLAME: LazyLock<Arc<Mesh>> = LazyLock::new(|| Arc::new(weapons::muzzle_flash()));

pub fn preload(list: &mut DrawList) {
    list.preload(&FLAME, Style::Glowing, InstanceFormat::Instance);
}

/// For a shot at `tick` that is `age` seconds old. The `muzzle` has the scale that its gun is drawn at.
pub fn draw_flash(view: &mut View, muzzle: Instance, tick: u32, age: f32) {
    if age >= FLASH {
        return;
    }
    let left = 1.0 - age / FLASH;
    // Each shot is turned another way about the barrel.
    let rotation = muzzle.rotation * Quat::from_rotation_x((tick % 1000) as f32);
    view.instance(
        &FLAME,
        Style::Glowing,
        Instance { rotation, scale: muzzle.scale * (12.0 + 14.0 * left), ..muzzle },
    );
    view.light(muzzle.position + rotation * Vec3::X * 14.0, 55.0, LIGHT, 1.5 + 2.5 * left);
}

/// A wisp for each recent event that `is_own`, from a gun that is drawn at this `scale`. `time` is in ticks.
pub fn draw_smoke(
    view: &mut View,
    muzzle: Vec3,
    forward: Vec3,
    scale: f32,
    log: &EventLog,
    time: f64,
    is_own: impl Fn(Happening) -> bool,
) {
    for (event, age) in log.aged(time).filter(|&(event, age)| age < SMOKE && is_own(event.what)) {
        let t = age / SMOKE;
        let drift = forward * (6.0 + 16.0 * t.sqrt()) + Vec3::Z * 14.0 * t * t;
        let opacity = 0.16 * (1.0 - t) * (t * 8.0).min(1.0);
        view.puff(
            muzzle + drift * scale,
            (2.5 + 5.0 * t) * scale,
            (event.tick % 100) as f32,
            DUST.with_alpha(opacity),
        );
    }
}
