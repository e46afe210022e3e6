//! The meanings that make a rotation, or numbers, of other rotations.

use super::call::Call;
use super::pose::{Pose, Triple};
use super::sites::Site;
use super::value::Value;
use crate::paste::error::Result;
use crate::paste::euler::Angles;
use crate::paste::number::Number;
use crate::paste::span::Span;
use crate::paste::steps::Space;
use crate::paste::vocabulary::{Blend, ReadBack, Role, Type};
use crate::rotation::{AngleUnit, exact_angle_between};
use glam::{DQuat, DVec4};
use std::f64::consts::{PI, TAU};

impl Call<'_> {
    pub fn inverse(&mut self) -> Result<Pose> {
        let [(pose, operand)] = self.last_rotations()?;
        self.sites.push(Site::Inversion { whole: self.span, operand });
        let mut inverse = pose.inverse()?;
        inverse.start_history(self.span);
        Ok(inverse)
    }

    pub fn product(&mut self, space: Space) -> Result<Pose> {
        let [(mut first, first_span), (mut second, second_span)] = self.last_rotations()?;
        let is_receiver = self.receiver.as_ref().is_some_and(|(_, span)| *span == first_span);
        if !(is_receiver && self.changes_receiver()) {
            first.attribute_to(first_span);
            self.sites.push(Site::Factors(vec![first_span, second_span]));
        }
        second.attribute_to(second_span);
        first.turned(second, space)
    }

    pub fn difference(&self) -> Result<Pose> {
        let [(from, _), (to, _)] = self.last_rotations()?;
        let mut difference = from.inverse()?.turned(to, Space::Local)?;
        difference.start_history(self.span);
        Ok(difference)
    }

    pub fn interpolate(&mut self, blend: Blend) -> Result<Pose> {
        let share = self.arguments.number(Role::Share).ok_or_else(|| self.misfit())?.value;
        if blend.is_clamped && !(0.0..=1.0).contains(&share) {
            self.context
                .note(format!("{} holds t between 0 and 1, and was given {share:?}", self.title()));
        }
        self.blended(blend, if blend.is_clamped { share.clamp(0.0, 1.0) } else { share })
    }

    pub fn towards(&mut self, unit: AngleUnit) -> Result<Pose> {
        let most = self.arguments.number(Role::Angle).ok_or_else(|| self.misfit())?;
        self.take_angles(&[most], unit);
        let radians = most.value / most.stated_unit.unwrap_or(unit).per_turn() * TAU;
        self.blended(Blend::SLERP, (radians / self.radians_apart()?.max(1e-12)).min(1.0))
    }

    pub fn radians_apart(&self) -> Result<f64> {
        let [(from, _), (to, _)] = self.last_rotations()?;
        Ok(exact_angle_between(from.rotation()?, to.rotation()?))
    }

    fn blended(&self, blend: Blend, share: f64) -> Result<Pose> {
        let [(first, _), (second, _)] = self.last_rotations()?;
        let from = first.rotation()?;
        let to = second.rotation()?;
        let to = if blend.takes_short_way && from.dot(to) < 0.0 { -to } else { to };
        let between = if blend.is_spherical {
            let step = from.inverse() * to;
            let radians = 2.0 * step.xyz().length().atan2(step.w);
            from * DQuat::from_scaled_axis(step.xyz().normalize_or_zero() * radians * share)
        } else {
            DQuat::from_vec4(DVec4::from(from).lerp(to.into(), share))
        };
        let parts = between
            .to_array()
            .map(|part| Number::exact(part).finite())
            .into_iter()
            .collect::<Result<Vec<_>>>()?;
        let mut pose = self.quaternion_of([parts[0], parts[1], parts[2], parts[3]], &self.title());
        pose.rotation()?;
        pose.parts = None;
        pose.reading.tolerance = first.reading.tolerance.max(second.reading.tolerance);
        pose.position = first.position.zip(second.position).map(|(from, to)| from.lerp(to, share));
        Ok(pose)
    }

    /// `pose` as Euler angles, by its library's way of reading them back.
    pub fn angles_of(&mut self, pose: Pose, angles: Angles) -> Result<Pose> {
        let (scheme, order) = self.scheme(angles)?;
        let [outer, _, inner] = scheme.turns.nested_axes();
        if scheme.count != 3 || outer == inner {
            return Err(self.misfit());
        }
        let unit = self.unit(angles.unit);
        let read_back = self.entry.library.read_back;
        let keeps = matches!(read_back, ReadBack::KeptOrSigned | ReadBack::KeptOrSmallest);
        let numbers =
            match pose.triple.as_ref().filter(|kept| keeps && kept.scheme.turns == scheme.turns) {
                Some(kept) if kept.unit == unit => kept.numbers,
                Some(kept) => kept.numbers.map(|number| {
                    let turns = number.value / number.stated_unit.unwrap_or(kept.unit).per_turn();
                    Number::constant(turns * unit.per_turn(), Some(unit))
                }),
                None => {
                    let radians = chosen_triple(
                        scheme.turns.radians(pose.rotation()?),
                        scheme.turns.nesting[1],
                        read_back,
                    );
                    radians.map(|radians| {
                        Number::constant(radians / TAU * unit.per_turn(), Some(unit))
                    })
                }
            };
        Ok(Pose {
            triple: Some(Triple { scheme, numbers, unit }),
            order,
            ..pose.into_kind(Type::Angles)
        })
    }

    /// Replaces one of the receiver's numbers, as `rotation.x = 1` does.
    pub fn set_component(&mut self, index: usize) -> Result<Value> {
        let number = self.arguments.number(Role::Number).ok_or_else(|| self.misfit())?;
        let receiver = self.receiver.as_ref().map_or(Value::Nothing, |(value, _)| value.clone());
        let Value::Rotation(pose) = receiver else {
            let mut numbers = receiver.triple().ok_or_else(|| self.misfit())?;
            numbers[index] = number;
            return Ok(Value::Vector(numbers));
        };
        if let Some(mut triple) = pose.triple.clone().filter(|_| pose.kind == Type::Angles) {
            self.take_angles(&[number], triple.unit);
            triple.numbers[index] = number;
            return Ok(self.of_triple(triple, pose.order).into());
        }
        let mut parts = pose.parts.unwrap_or(pose.reading.rotation).to_array().map(Number::exact);
        parts[index] = number;
        Ok(self
            .quaternion_of(
                parts,
                &format!("{} quaternion, set part by part", self.entry.library.title),
            )
            .into())
    }

    pub fn component(&self, index: usize) -> Result<Value> {
        let (receiver, _): &(Value, Span) = self.receiver.as_ref().ok_or_else(|| self.misfit())?;
        match (receiver.triple(), receiver.pose()) {
            (Some(numbers), _) => Ok(Value::Number(numbers[index])),
            (None, Some(pose)) => {
                Value::number(pose.parts.unwrap_or(pose.reading.rotation).to_array()[index])
            }
            (None, None) => Err(self.misfit()),
        }
    }
}

/// `radians` has its `middle` angle within ±90°. The other triple for the same rotation has it beyond.
fn chosen_triple(radians: [f64; 3], middle: usize, read_back: ReadBack) -> [f64; 3] {
    match read_back {
        ReadBack::Signed | ReadBack::KeptOrSigned => radians,
        ReadBack::Positive => radians.map(|angle| if angle < -1e-9 { angle + TAU } else { angle }),
        ReadBack::KeptOrSmallest => {
            let flipped = |index: usize| {
                if index == middle { PI - radians[index] } else { PI + radians[index] }
            };
            let other = [0, 1, 2].map(|index| (flipped(index) + PI).rem_euclid(TAU) - PI);
            let sum = |angles: [f64; 3]| angles.map(f64::abs).iter().sum::<f64>();
            if sum(other) < sum(radians) { other } else { radians }
        }
    }
}
