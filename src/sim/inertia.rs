//! How a body resists turning.

use glam::{Mat3A, Quat, Vec3, Vec3A};

/// How many rounds of Strang splitting (a symmetric sequence of turns about the principal axes)
/// make one step of `rigid_step`. The error falls with the square of this number, and a second
/// round costs little beside the contacts.
const ROUNDS: usize = 2;

/// An inertia tensor in the body frame, for a mass of 1.
#[derive(Clone, Copy, Debug)]
pub struct Inertia {
    /// The principal moments, in ascending order.
    moments: Vec3,
    axes: [Vec3; 3],
    inverse: Mat3A,
}

impl Inertia {
    /// The tensor with the positive principal `moments` about the X, Y and Z axes of `frame`.
    pub fn new(moments: Vec3, frame: Quat) -> Self {
        debug_assert!(moments.is_finite() && moments.min_element() > 0.0);
        let mut order = [0, 1, 2];
        order.sort_by(|&a, &b| moments[a].total_cmp(&moments[b]));
        let frame = Mat3A::from_quat(frame.normalize());
        Self {
            moments: Vec3::from(order.map(|i| moments[i])),
            axes: order.map(|i| frame.col(i).into()),
            inverse: frame * Mat3A::from_diagonal(moments.recip()) * frame.transpose(),
        }
    }

    /// The principal moments, smallest first.
    pub fn moments(&self) -> Vec3 {
        self.moments
    }

    /// The principal axes in the body frame, in the order of [`moments`](Self::moments).
    pub fn axes(&self) -> [Vec3; 3] {
        self.axes
    }

    /// The world angular momentum of a body with the orientation `q` and the world `spin`.
    pub fn momentum(&self, q: Quat, spin: Vec3) -> Vec3 {
        let spin = q.inverse() * spin;
        q * (0..3).map(|i| self.axes[i] * self.axes[i].dot(spin) * self.moments[i]).sum::<Vec3>()
    }

    /// The world spin of a body with the orientation `q` and the world angular `momentum`.
    pub fn spin(&self, q: Quat, momentum: Vec3) -> Vec3 {
        (q * (self.inverse * (q.inverse() * Vec3A::from(momentum)))).into()
    }

    /// The inverse tensor in the world frame, for a body turned by `rotation`.
    pub(super) fn world_inverse(&self, rotation: &Mat3A) -> Mat3A {
        *rotation * self.inverse * rotation.transpose()
    }

    /// The turns about body axes in one step of [`rigid_step`](super::spin::rigid_step): each is an
    /// axis, and its mean speed over the step per unit of momentum along it.
    pub(super) fn splitting(&self) -> [(Vec3, f32); 2 * ROUNDS + 1] {
        let rates = (self.moments.recip() - self.moments.y.recip()) / ROUNDS as f32;
        std::array::from_fn(|i| match i {
            _ if i == 0 || i == 2 * ROUNDS => (self.axes[2], rates.z / 2.0),
            _ if i.is_multiple_of(2) => (self.axes[2], rates.z),
            _ => (self.axes[0], rates.x),
        })
    }
}
