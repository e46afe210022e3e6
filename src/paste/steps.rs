//! The turns that code makes on the way to its rotation.

use super::Span;
use crate::rotation::Convention;
use crate::text::{decimal, list, tidy};
use glam::{DQuat, DVec3};
use serde::Serialize;
use std::f64::consts::{PI, TAU};

/// Whose axes a turn is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Space {
    /// The object's own, as they are by then.
    Local,
    /// Its parent's. Pasted code has no parent, so they lie as the world's do.
    Parent,
    World,
}

/// What the interpreter records of one turn.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Step {
    pub span: Span,
    /// The rotation after it.
    pub rotation: DQuat,
    /// Nothing if the code sets the rotation, and does not turn it.
    pub space: Option<Space>,
    /// How far it was written to turn, in radians. The rotations alone tell that only up to 180°.
    pub sweep: Option<f64>,
}

/// A step as it is shown. The fields are the keys of `steps` in `tumble convert --json`.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Turn {
    /// From 1.
    pub line: usize,
    pub text: String,
    /// After the turn.
    pub quat: [f64; 4],
    /// In the axes of `space`.
    pub axis: [f64; 3],
    pub degrees: f64,
    pub space: Space,
    #[serde(skip)]
    pub span: Span,
    #[serde(skip)]
    pub before: DQuat,
}

/// The `steps` of `text`, which is code for `from`, in the axes of `to`.
pub fn turns(steps: &[Step], text: &str, from: &Convention, to: &Convention) -> Vec<Turn> {
    let mut before = from.exact_convert(DQuat::IDENTITY, to);
    let mut turns = Vec::new();
    for step in steps {
        let after = from.exact_convert(step.rotation, to);
        let local = axis_and_angle(before.inverse() * after, step.sweep);
        let outer = axis_and_angle(after * before.inverse(), step.sweep);
        // A new value is no turn in any one space, so it is told in the one that is simpler.
        let is_local_simpler =
            coordinate_axis(local.0).is_some() && coordinate_axis(outer.0).is_none();
        let space =
            step.space.unwrap_or(if is_local_simpler { Space::Local } else { Space::Parent });
        let (axis, radians) = if space == Space::Local { local } else { outer };
        let mut quat = tidy(after.to_array());
        if to.given.w_first == Some(true) {
            quat.rotate_right(1);
        }
        turns.push(Turn {
            line: step.span.line(text),
            text: step.span.of(text).into(),
            quat,
            axis: tidy(axis.to_array()),
            degrees: tidy([radians.to_degrees()])[0],
            space,
            span: step.span,
            before,
        });
        before = after;
    }
    turns
}

impl Turn {
    /// Such as "40° about its own X".
    pub fn sentence(&self) -> String {
        if self.degrees.abs() < 0.005 {
            return "no turn".into();
        }
        let whose = match self.space {
            Space::Local => "its own",
            Space::Parent => "its parent's",
            Space::World => "the world's",
        };
        let axis = match coordinate_axis(self.axis.into()) {
            Some(axis) => ["X", "Y", "Z"][axis].into(),
            None => format!("({})", list(&self.axis, 2)),
        };
        format!("{}° about {whose} {axis}", decimal(self.degrees, 2))
    }

    /// The rotation when this `share` of the turn has been made.
    pub fn partway(&self, share: f64) -> DQuat {
        let axis = DVec3::from(self.axis).normalize();
        let turn = DQuat::from_axis_angle(axis, self.degrees.to_radians() * share);
        if self.space == Space::Local { self.before * turn } else { turn * self.before }
    }

    pub fn world_axis(&self) -> DVec3 {
        let axis = DVec3::from(self.axis);
        if self.space == Space::Local { self.before * axis } else { axis }
    }
}

/// A coordinate axis always points forwards, so the angle about one can be negative.
fn axis_and_angle(turn: DQuat, sweep: Option<f64>) -> (DVec3, f64) {
    let turn = if turn.w < 0.0 { -turn } else { turn };
    let mut axis = turn.xyz().normalize_or(DVec3::X);
    let mut radians = 2.0 * turn.xyz().length().atan2(turn.w);
    if let Some(sweep) = sweep.filter(|&sweep| sweep > PI + 1e-9 && radians > 1e-9) {
        if sweep % TAU > PI {
            axis = -axis;
        }
        radians = sweep;
    }
    let is_backwards = coordinate_axis(axis).is_some_and(|index| axis[index] < 0.0);
    if is_backwards { (-axis, -radians) } else { (axis, radians) }
}

fn coordinate_axis(axis: DVec3) -> Option<usize> {
    (0..3).find(|&index| axis[index].abs() > 1.0 - 1e-9)
}
