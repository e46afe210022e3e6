//! A rotation in code, whatever its type, with the position and the history that come with it.

use crate::paste::error::{ReadError, Result};
use crate::paste::euler::Scheme;
use crate::paste::number::Number;
use crate::paste::reading::Reading;
use crate::paste::span::Span;
use crate::paste::steps::{Space, Step};
use crate::paste::vocabulary::{Library, Stored, Type};
use crate::rotation::AngleUnit;
use glam::{DQuat, DVec3};
use std::rc::Rc;

/// Nobody steps through more, and a product of a variable with itself would double them.
const MAX_STEPS: usize = 100;

/// Three Euler angles, as they were given.
#[derive(Clone)]
pub struct Triple {
    pub scheme: Scheme,
    pub numbers: [Number; 3],
    pub unit: AngleUnit,
}

impl Triple {
    pub fn reading(&self, title: &str) -> Reading {
        let units = self.numbers.map(|number| number.stated_unit.unwrap_or(self.unit));
        self.scheme.reading(self.numbers, units, title, false)
    }
}

/// Which of a Blender object's stored rotations counts.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Mode {
    pub stored: Stored,
    /// Whether the code has said so. Otherwise it is taken from what the code sets.
    pub is_stated: bool,
}

#[derive(Clone)]
pub struct Pose {
    pub kind: Type,
    /// The library whose methods it has.
    pub library: &'static Library,
    pub reading: Reading,
    /// A quaternion's own four numbers, if they are not of unit length.
    pub parts: Option<DQuat>,
    /// Whether it stands for an array with w first, as from SciPy's `as_quat(scalar_first=True)`.
    pub lists_w_first: bool,
    /// The angles that it was last given, while they still describe it.
    pub triple: Option<Triple>,
    /// The order that its angles are in, if the code has set one.
    pub order: Option<Rc<str>>,
    /// Nothing where these are not known.
    pub position: Option<DVec3>,
    pub scale: Option<DVec3>,

    // Only for an object.
    pub is_camera: bool,
    pub up: Option<DVec3>,
    pub mode: Option<Mode>,
}

impl Pose {
    pub fn new(kind: Type, library: &'static Library, reading: Reading) -> Self {
        Self {
            kind,
            library,
            reading,
            parts: None,
            lists_w_first: false,
            triple: None,
            order: None,
            position: Some(DVec3::ZERO),
            scale: Some(DVec3::ONE),
            is_camera: false,
            up: None,
            mode: None,
        }
    }

    /// A quaternion's parts can pass through zero while they are set one by one, but not be used so.
    pub fn rotation(&self) -> Result<DQuat> {
        if self.parts.is_some_and(|parts| parts.to_array() == [0.0; 4]) {
            return Err(ReadError::ZeroQuaternion);
        }
        Ok(self.reading.rotation)
    }

    /// As another type, without what that type cannot hold.
    pub fn into_kind(mut self, kind: Type) -> Self {
        if !matches!(kind, Type::Angles | Type::Object) {
            self.triple = None;
            self.order = None;
        }
        if matches!(kind, Type::Angles | Type::Quaternion) {
            self.position = Some(DVec3::ZERO);
            self.scale = Some(DVec3::ONE);
        }
        if !matches!(kind, Type::Quaternion | Type::Object) {
            self.parts = None;
        }
        Self { kind, ..self }
    }

    /// The same thing in the same place, with the rotation of `other`.
    pub fn with_rotation_of(self, other: Self) -> Self {
        let order = other.order.or(self.order.clone());
        Self { reading: other.reading, parts: other.parts, triple: other.triple, order, ..self }
    }

    pub fn is_stretched(&self) -> bool {
        self.scale.is_some_and(|scale| !(scale / scale.x).abs_diff_eq(DVec3::ONE, 1e-3))
    }

    /// Makes its whole history one step at `span`, which sets it.
    pub fn start_history(&mut self, span: Span) {
        let sweep = match self.reading.written {
            crate::paste::reading::Written::AxisAngle { radians, .. } => Some(radians.abs()),
            _ => self.triple.as_ref().and_then(single_angle),
        };
        self.reading.steps =
            vec![Step { span, rotation: self.reading.rotation, space: None, sweep }];
    }

    /// Says that a history of one step was made at `span`. A longer one keeps its own places.
    pub fn attribute_to(&mut self, span: Span) {
        if let [only] = &mut self.reading.steps[..] {
            only.span = span;
        }
    }

    /// It takes the place of something with the `earlier` history, by the statement at `span`.
    pub fn continue_history(&mut self, earlier: &[Step], span: Span) {
        let steps = &mut self.reading.steps;
        if !steps.starts_with(earlier) {
            match steps.first_mut() {
                Some(first) => *first = Step { space: None, sweep: None, ..*first },
                None => steps.push(Step {
                    span,
                    rotation: self.reading.rotation,
                    space: None,
                    sweep: None,
                }),
            }
            steps.splice(..0, earlier.iter().copied());
        }
        if let [only] = &mut steps[earlier.len()..] {
            only.span = span;
        }
        shorten(steps);
    }

    /// Turned by `turn` about the axes of `space`. A transform's position and scale take part.
    pub fn turned(self, turn: Self, space: Space) -> Result<Self> {
        let before = self.rotation()?;
        let (outer, inner) = if space == Space::Local { (&self, &turn) } else { (&turn, &self) };
        if outer.is_stretched() && !inner.reading.rotation.is_near_identity() {
            return Err(ReadError::Operator {
                operator: "*",
                reason: "an uneven scale after a turn makes shear",
            });
        }
        let rotation = outer.rotation()? * inner.rotation()?;
        let position = match (outer.position, outer.scale, inner.position) {
            (position, _, Some(DVec3::ZERO)) => position,
            (Some(position), Some(scale), Some(offset)) => {
                Some(position + outer.reading.rotation * (scale * offset))
            }
            _ => None,
        };
        let scale = outer.scale.zip(inner.scale).map(|(outer, inner)| outer * inner);
        let read_as = match (self.reading.steps.is_empty(), turn.reading.steps.is_empty()) {
            (true, _) => turn.reading.read_as.clone(),
            (_, true) => self.reading.read_as.clone(),
            _ => format!("{}; then {}", inner.reading.read_as, outer.reading.read_as),
        };
        let mut reading = self.reading.derived(rotation, read_as);
        reading.tolerance += turn.reading.tolerance;
        for (index, step) in turn.reading.steps.into_iter().enumerate() {
            let rotation =
                if space == Space::Local { before * step.rotation } else { step.rotation * before };
            reading.steps.push(Step {
                rotation,
                space: if index == 0 { Some(space) } else { step.space },
                ..step
            });
        }
        shorten(&mut reading.steps);
        Ok(Self { reading, parts: None, triple: None, position, scale, ..self })
    }

    pub fn inverse(self) -> Result<Self> {
        let inverse = self.rotation()?.inverse();
        if self.is_stretched() && !inverse.is_near_identity() {
            return Err(ReadError::Operator {
                operator: "inverse",
                reason: "an uneven scale would make shear",
            });
        }
        let scale = self.scale.map(DVec3::recip);
        let position =
            self.position.zip(scale).map(|(position, scale)| -(inverse * position) * scale);
        Ok(Self {
            reading: self.reading.inverse(),
            parts: None,
            triple: None,
            position,
            scale,
            ..self
        })
    }
}

/// In radians, if only one of the three is not zero.
fn single_angle(triple: &Triple) -> Option<f64> {
    let mut angles = triple.numbers.iter().filter(|number| number.value != 0.0);
    let only = angles.next().filter(|_| angles.next().is_none())?;
    Some(
        (only.value / only.stated_unit.unwrap_or(triple.unit).per_turn() * std::f64::consts::TAU)
            .abs(),
    )
}

/// Beyond the limit, the oldest steps are merged into one.
fn shorten(steps: &mut Vec<Step>) {
    if steps.len() > MAX_STEPS {
        steps.drain(..steps.len() - MAX_STEPS);
        steps[0] = Step { space: None, sweep: None, ..steps[0] };
    }
}
