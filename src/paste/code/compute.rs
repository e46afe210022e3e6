//! The meanings that give a number or a vector.

use super::call::Call;
use super::sites::Site;
use super::value::Value;
use crate::paste::error::Result;
use crate::paste::number::Number;
use crate::paste::vocabulary::{Op, Role, Type};
use crate::rotation::AngleUnit;
use glam::DVec3;
use std::f64::consts::TAU;

const NUMBER_ROLES: [Role; 7] =
    [Role::Number, Role::Numbers, Role::Angle, Role::X, Role::Y, Role::Z, Role::W];

impl Call<'_> {
    pub fn compute(&mut self, meaning: Op) -> Result<Value> {
        let receiver = self.receiver.as_ref().and_then(|(value, _)| value.numbers());
        let numbers =
            [receiver.unwrap_or_default(), self.arguments.numbers(&NUMBER_ROLES)].concat();
        let values: Vec<f64> = numbers.iter().map(|number| number.value).collect();
        let number = match (meaning, &numbers[..]) {
            (Op::Constant(number), _) => number,
            (Op::Compute(function), _) => Number::exact(function(&values)),
            (Op::OfAngle(function, unit), [angle]) => {
                self.sites.extend(angle.span.map(Site::TrigonometryArgument));
                Number::exact(function(angle.stated_unit.unwrap_or(unit).to_radians(angle.value)))
            }
            (Op::ToAngle(function, unit), _) => {
                Number::constant(function(&values) / TAU * unit.per_turn(), Some(unit))
            }
            (Op::ToFloat, [number]) => Number { is_integer: false, ..*number },
            (Op::ToInteger, [number]) => {
                Number { is_integer: true, ..Number::exact(number.value.trunc()) }
            }
            (Op::Convert(unit), numbers) => {
                let factor = if unit == AngleUnit::Radians {
                    Number::TO_RADIANS
                } else {
                    Number::TO_DEGREES
                };
                let convert = |number: &Number| {
                    Number { stated_unit: None, span: number.span, ..number.times(factor) }.finite()
                };
                let converted = numbers.iter().map(convert).collect::<Result<Vec<_>>>()?;
                let operand = self.receiver.as_ref().map(|(_, span)| *span).or(self
                    .arguments
                    .0
                    .first()
                    .map(|bound| bound.span));
                self.sites
                    .extend(operand.map(|operand| Site::Conversion { whole: self.span, operand }));
                match converted[..] {
                    [number] => number,
                    _ => return Value::list(converted.into_iter().map(Value::Number).collect()),
                }
            }
            _ => return Err(self.misfit()),
        };
        number.finite().map(Value::Number)
    }

    fn collect(&self) -> Result<Value> {
        let numbers = self.arguments.numbers(&NUMBER_ROLES);
        if let (Some((receiver, _)), []) = (&self.receiver, &numbers[..]) {
            return Ok(receiver.clone());
        }
        match (self.entry.signature.result, &numbers[..]) {
            (Some(Type::List), &[number]) => Ok(Value::Number(number)),
            (_, &[x, y, z]) => Ok(Value::Vector([x, y, z])),
            (Some(Type::List), _) => Value::list(numbers.into_iter().map(Value::Number).collect()),
            (_, &[all]) => Ok(Value::Vector([all; 3])),
            _ => Err(self.misfit()),
        }
    }

    /// The last two of its vectors, or the only one twice.
    pub fn two_vectors(&self) -> Result<[DVec3; 2]> {
        match self.vectors()[..] {
            [.., first, second] => Ok([first, second]),
            [only] => Ok([only; 2]),
            [] => Err(self.misfit()),
        }
    }

    pub fn work_on_vectors(&self, meaning: Op) -> Result<Value> {
        let number = |role| {
            self.arguments.number(role).map(|number| number.value).ok_or_else(|| self.misfit())
        };
        match (meaning, self.two_vectors()) {
            (Op::Direction(vector), _) => Value::vector(vector),
            (Op::Collect, _) => self.collect(),
            (Op::OfVectors(function), Ok([a, b])) => Value::vector(function(a, b)),
            (Op::Measure(function), Ok([a, b])) => Value::number(function(a, b)),
            (Op::Stretch, Ok([a, _])) => Value::vector(a * number(Role::Number)?),
            (Op::Mix { is_clamped }, Ok([a, b])) => {
                let share = number(Role::Share)?;
                Value::vector(a.lerp(b, if is_clamped { share.clamp(0.0, 1.0) } else { share }))
            }
            (Op::AngleBetween(unit), Ok([a, b])) => {
                let is_clockwise = self
                    .arguments
                    .vector(Role::Axis)
                    .is_some_and(|axis| axis.dot(a.cross(b)) < 0.0);
                let radians = a.cross(b).length().atan2(a.dot(b));
                angle(if is_clockwise { -radians } else { radians }, unit)
            }
            _ => Err(self.misfit()),
        }
    }

    pub fn measure_rotation(&self, meaning: Op) -> Result<Value> {
        let [(pose, _)] = self.last_rotations()?;
        let rotation = pose.rotation()?;
        let axis = || Value::vector(rotation.xyz().normalize_or(DVec3::X));
        let turned_angle =
            || angle(2.0 * rotation.xyz().length().atan2(rotation.w), AngleUnit::Radians);
        match meaning {
            Op::Apply => Value::vector(rotation * self.two_vectors()?[0]),
            Op::ApplyInverse => Value::vector(rotation.inverse() * self.two_vectors()?[0]),
            Op::OwnAxis(axis) => Value::vector(rotation * axis),
            Op::ToRotationVector => {
                let radians = (rotation * rotation.w.signum()).to_scaled_axis();
                Value::vector(radians / TAU * self.unit(AngleUnit::Radians).per_turn())
            }
            Op::ToAxis => axis(),
            Op::ToTurnedAngle => turned_angle(),
            Op::ToAxisAndAngle => Value::list(vec![axis()?, turned_angle()?]),
            Op::Decompose => {
                let [position, scale] =
                    [pose.position, pose.scale].map(|vector| self.vector_if_known(vector));
                Value::list(vec![position?, pose.into_kind(Type::Quaternion).into(), scale?])
            }
            Op::Apart(unit) => angle(self.radians_apart()?, unit),
            _ => Err(self.misfit()),
        }
    }

    pub fn vector_if_known(&self, vector: Option<DVec3>) -> Result<Value> {
        vector.map_or(Ok(Value::unknown(self.entry.name.into(), false)), Value::vector)
    }
}

fn angle(radians: f64, unit: AngleUnit) -> Result<Value> {
    Number::constant(radians / TAU * unit.per_turn(), Some(unit)).finite().map(Value::Number)
}
