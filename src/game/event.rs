//! The events that a game reports for drawing and sound, such as shots, wounds and explosions.

use super::weapon::Weapon;
use crate::gibbing::Inside;
use crate::sim::ShapeId;
use glam::Vec3;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct GameEvent {
    pub tick: u32,
    pub point: Vec3,
    pub what: Happening,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Happening {
    /// One of the mounted guns fired, or the player's gun.
    Fired {
        weapon: Weapon,
        is_players: bool,
    },
    /// A bullet flew from a muzzle to the event's point.
    Bullet {
        from: Vec3,
        /// The level's normal where the bullet ended, or `None` if it ended in a body or in the
        /// air.
        normal: Option<Vec3>,
        is_players: bool,
    },
    /// The blade swept between two directions, as seen from the event's point.
    Stroke {
        directions: [Vec3; 2],
    },
    /// A bullet, a blast or the blade opened a body. `inside` is what that body is made of when blood is on.
    Wound {
        inside: Inside,
    },
    /// A figure burst, or lost a vital piece. The camera should watch the piece with this shape.
    Kill {
        shape: ShapeId,
    },
    Explosion,
}
