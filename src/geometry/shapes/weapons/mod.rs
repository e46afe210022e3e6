//! The weapons, the hands that hold them, and what they fire and eject.
//!
//! A weapon is in its shooter's frame, and is about twice life size. A mounted gun is the held one without the hands.

mod blade;
mod cases;
mod colours;
mod flash;
mod hands;
mod launcher;
mod machinegun;
mod shotgun;

pub use blade::blade;
pub use cases::{HULL_SIDES, ROUND_SIDES, brass, shell};
pub use flash::muzzle_flash;
pub use launcher::{held_launcher, rocket};
pub use machinegun::{held_machinegun, machinegun};
pub use shotgun::{held_shotgun, shotgun};

use glam::Vec3;

/// The height of every gun's bore.
const BORE: f32 = 24.5;
/// The mouth of the ejection port, which is on top of the machinegun and of the shotgun.
pub const PORT: Vec3 = Vec3::new(8.0, -0.6, 27.2);

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::edges_of;
    use std::collections::HashMap;

    #[test]
    fn each_gun_is_open_at_its_port() {
        for gun in [held_machinegun(), held_shotgun()] {
            let top_at = |x: f32| {
                let above = PORT.with_x(x) + Vec3::Z * 20.0;
                above.z - gun.cast_ray(above, Vec3::NEG_Z).unwrap().0
            };
            assert!(top_at(PORT.x) < PORT.z);
            assert!(top_at(PORT.x - 6.0) > PORT.z && top_at(PORT.x + 6.0) > PORT.z);
        }
    }

    #[test]
    fn weapons_are_closed() {
        for mesh in [held_machinegun(), held_shotgun(), held_launcher(), blade(), rocket()] {
            let mut walked = HashMap::new();
            let place =
                |index: u32| (mesh.vertices[index as usize].position * 512.0).round().as_ivec3();
            for triangle in &mesh.triangles {
                for [from, to] in edges_of(triangle.map(place)) {
                    *walked.entry([from, to]).or_insert(0) += 1;
                    *walked.entry([to, from]).or_insert(0) -= 1;
                }
            }
            assert!(walked.values().all(|&excess| excess == 0));
        }
    }
}
