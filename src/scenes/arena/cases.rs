//! Draws the player's cases near their real size. They fly and bounce as the article's large ones do.

use super::gunfire::HELD_SCALE;
use super::instance::as_drawn;
use crate::game::weapon::PORT;
use crate::model::DebrisModel;
use crate::render::{Instance, Style, View};
use crate::sim::debris::Debris;
use crate::sim::{Pose, World};

/// A case is drawn this much smaller than its hull, which makes it fit the gun.
const SCALE: f32 = 0.36;
/// Within this many units of the port, a case can pass in front of the gun.
const NEAR_PORT: f32 = 14.0;

/// The shapes that this module draws.
pub const SHAPES: [usize; 2] = [Debris::BRASS, Debris::SHELL];

pub fn draw(view: &mut View, debris: &DebrisModel, world: &World, lag: f32) {
    let eye = Pose { position: view.camera.position, orientation: view.camera.orientation };
    let frustum = view.frustum();
    for shape in SHAPES {
        let (id, hull) = &debris.debris.shapes[shape];
        for member in world.members(*id) {
            let mut instance = as_drawn(member, member.pose(lag), lag);
            let radius = SCALE * hull.outer_radius();
            let Some(level) = frustum.detail(instance.position, radius) else { continue };
            instance.scale *= SCALE;
            // Otherwise it would lie in the air, on the axis of its hull.
            instance.position.z -= (1.0 - SCALE) * hull.inner_radius();
            for lods in &debris.meshes[shape] {
                view.instance(&lods.0[level], Style::Solid, beside_gun(instance, eye));
            }
        }
    }
}

/// The gun is drawn shrunk towards the `eye`, and would hide a case in its port unless that case were too.
fn beside_gun(case: Instance, eye: Pose) -> Instance {
    if case.position.distance(eye.transform(PORT)) > NEAR_PORT {
        return case;
    }
    let position = eye.position.lerp(case.position, HELD_SCALE);
    Instance { position, scale: case.scale * HELD_SCALE, ..case }
}
