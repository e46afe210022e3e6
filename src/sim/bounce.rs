//! The bounce event, and how a piece bounces in Euler and quaternion modes, where it collides as
//! a ball.

use super::level::{Contact, SKIN};
use super::motion::{Laws, Motion, Touch};
use super::spin::rolling_spin;
use super::spin_state::SpinState;
use super::stall::Stall;
use super::{Kind, Mode, STEP, ShapeId};
use glam::{Vec3, Vec3A};

/// A piece comes to rest if a bounce on flat enough ground leaves it with less vertical speed than
/// this, in units/s.
pub const REST_SPEED: f32 = 40.0;
/// A piece can rest on ground whose normal has at least this Z, which is a slope of up to 45.6°.
pub const FLAT_ENOUGH: f32 = 0.7;
/// The friction coefficient on faces too steep to rest on, and the length in seconds of each hop down such a face.
pub const SLIDING_FRICTION: f32 = 0.3;
pub const HOP_SECONDS: f32 = 0.08;
/// A piece rests on an edge only if the contact normal has at least this Z. Farther out, it would seem to hover.
const FLAT_ENOUGH_ON_EDGE: f32 = 0.95;
/// A slow piece counts as wedged if it gets no lower in the time that this many bounces could take.
const WEDGED_BOUNCES: f32 = 2.5;
/// The most bounces in one step, which is enough for a corner of three faces. After that a piece waits for the next step.
const MAX_BOUNCES: u32 = 4;

/// An event: a piece bounced off the level. Of several bounces in one step, only the last is
/// reported.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Bounce {
    /// The piece's [`Fragment::id`](super::Fragment::id).
    pub id: u64,
    /// What the piece is.
    pub kind: Kind,
    /// The piece's shape.
    pub shape: ShapeId,
    /// Where the piece touched the level.
    pub point: Vec3,
    /// The unit normal of the surface at `point`.
    pub normal: Vec3,
    /// The piece's speed along `normal` after the bounce, in units/s.
    pub speed: f32,
    /// Whether the piece had never bounced before this step.
    pub is_first: bool,
}

/// Moves a piece through a step that contains a `contact`. After a bounce it flies on for the rest of the step.
///
/// Returns what the piece touched, and its next contact within `horizon` seconds of the step's end.
#[inline]
pub fn step(
    motion: &mut Motion,
    mut contact: Contact,
    horizon: f32,
    laws: &Laws,
) -> (Touch, Option<Contact>) {
    let radius = laws.shape.inner_radius();
    let mut touch = Touch::default();
    let mut left = STEP;
    loop {
        motion.fly(contact.time, laws);
        left -= contact.time;
        touch.bounces += 1;
        touch.point = (motion.position - contact.normal * radius).into();
        touch.normal = contact.normal.into();
        motion.position += contact.normal * SKIN.min(0.25 * radius);
        if rebound(motion, &contact, laws) {
            touch.ground = Some(ground_normal(&contact, touch.point, laws));
            return (touch, None);
        }
        match laws.look_ahead(&motion.path(laws.gravity), radius, left + horizon) {
            Some(next) if next.time < left && touch.bounces == MAX_BOUNCES => {
                return (touch, Some(next));
            }
            Some(next) if next.time < left => contact = next,
            next => {
                motion.fly(left, laws);
                return (touch, next.map(|next| Contact { time: next.time - left, ..next }));
            }
        }
    }
}

/// Gives a piece the velocity and the spin that it leaves a `contact` with. Returns whether it rests instead.
#[inline]
fn rebound(motion: &mut Motion, contact: &Contact, laws: &Laws) -> bool {
    let spin =
        rolling_spin(contact.normal.into(), motion.velocity.into(), laws.material.rolling_radius);
    motion.spin_state = match laws.mode {
        Mode::Euler => SpinState::euler(motion.spin_state.angles(), spin),
        Mode::Quaternion | Mode::Rigid => SpinState::quaternion(spin),
    };
    let normal = contact.normal;
    let approach = motion.velocity.dot(normal).min(0.0);
    let is_ground = normal.z >= if contact.is_on_edge { FLAT_ENOUGH_ON_EDGE } else { FLAT_ENOUGH };
    if normal.z > 0.0 && !is_ground && -approach * laws.material.bounce < REST_SPEED {
        motion.velocity = slide(motion.velocity, normal, laws);
        return false;
    }
    motion.velocity = (motion.velocity - 2.0 * approach * normal) * laws.material.bounce;
    is_ground && motion.velocity.z.abs() < REST_SPEED
}

/// The normal of the face that a piece will lie on, after it stops with a `contact` at `point`. On the
/// edge of a step the contact's own normal leans outwards, and would leave the piece tilted.
#[inline]
fn ground_normal(contact: &Contact, point: Vec3, laws: &Laws) -> Vec3 {
    /// How far inside the edge the face is looked for, in units.
    const INSET: f32 = 0.25;
    let normal = Vec3::from(contact.normal);
    if !contact.is_on_edge {
        return normal;
    }
    let inwards = -normal.with_z(0.0).normalize_or_zero();
    let above = point + (inwards + 2.0 * Vec3::Z) * INSET;
    match laws.level.cast_ray(above, Vec3::NEG_Z, 4.0 * INSET) {
        Some((_, face)) if face.z >= FLAT_ENOUGH => face,
        _ => normal,
    }
}

/// The velocity after a soft landing on a steep face. A bounce scales the whole velocity, so ever
/// smaller bounces would stop the piece halfway down. The piece hops down the face instead, and
/// loses only what friction takes.
fn slide(velocity: Vec3A, normal: Vec3A, laws: &Laws) -> Vec3A {
    let arriving = (-velocity.dot(normal)).max(0.0);
    let hop = laws.gravity * normal.z * HOP_SECONDS / 2.0;
    let leaving = (arriving * laws.material.bounce).max(hop);
    let along = velocity.reject_from_normalized(normal);
    let speed = (along.length() - SLIDING_FRICTION * (arriving + leaving)).max(0.0);
    along.normalize_or_zero() * speed + normal * leaving
}

/// Brings a piece to rest if it is wedged between steep faces that meet in a crease. Such a piece
/// rattles without getting any lower, so `stall` detects it by its height, whatever the shape of
/// the crease.
#[inline]
pub fn stop_if_wedged(
    touch: &mut Touch,
    motion: &Motion,
    stall: &mut Stall,
    tick: u32,
    laws: &Laws,
) {
    let hop_speed = 0.5 * laws.gravity * HOP_SECONDS;
    let slow_speed = REST_SPEED + hop_speed;
    if motion.velocity.length_squared() >= slow_speed * slow_speed {
        *stall = Stall::NONE;
    } else if touch.normal.z < FLAT_ENOUGH_ON_EDGE {
        // A change of height counts only if it is as large as a free piece's fall during one hop.
        let seconds = stall.observe(motion.position.z, hop_speed * HOP_SECONDS, tick);
        if seconds >= WEDGED_BOUNCES * 2.0 * slow_speed / laws.gravity {
            touch.ground.get_or_insert(Vec3::Z);
        }
    }
}
