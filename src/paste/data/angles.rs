//! Rotations given by Euler angles.

use super::{Numbers, Reader};
use crate::paste::{Angles, Number, Reading, Result, Scheme, Sequence, engines};
use crate::rotation::AngleUnit;
use glam::Vec3;

impl Reader {
    /// With no `angles`, they are bare numbers in the convention being read.
    pub fn angles(
        &mut self,
        numbers: &Numbers,
        angles: Option<Angles>,
        title: &str,
    ) -> Result<Reading> {
        let own = Sequence::Of(&engines::of(&self.from).convention);
        let sequence = angles.map_or(own, |angles| angles.sequence);
        let scheme = Scheme::new(&mut self.context, sequence, numbers.options.order.as_deref())?;
        let is_labelled = numbers.labels().count() == numbers.len() && !numbers.is_empty();
        if numbers.len() != scheme.count && !(is_labelled && numbers.len() < 3) {
            return Err(numbers
                .count_error(&scheme.count.to_string(), &scheme.names[..scheme.count].join(" ")));
        }
        if numbers.len() < scheme.count {
            self.note("the angles not given were taken as 0");
        }
        let typed =
            numbers.arrange(scheme.names, |label| self.place_of(label, &scheme, numbers))?;
        let typed = typed.map(|number| number.unwrap_or(Number::exact(0.0)));
        if numbers.has("x") && !scheme.names.contains(&"x") {
            self.note("x, y and z were read as the turns about those axes");
        }

        let units =
            self.units_of(&typed, numbers.options.unit, angles.map(|angles| angles.unit), title);
        Ok(scheme.reading(typed, units, title, is_labelled))
    }

    /// Pitch, yaw and roll turn about right, up and forward, and x, y and z about those axes.
    fn place_of(&self, label: &str, scheme: &Scheme, numbers: &Numbers) -> Option<usize> {
        let y_is_yaw = ["p", "r", "pitch", "roll"].iter().any(|label| numbers.has(label))
            || (!numbers.has("x") && !numbers.has("z") && scheme.names.contains(&"yaw"));
        let name = match label {
            "p" => "pitch",
            "r" => "roll",
            "y" if y_is_yaw => "yaw",
            name => name,
        };
        let world = self.from.plain().basis();
        let axis = match name {
            _ if scheme.names.contains(&name) => {
                return scheme.names.iter().position(|own| *own == name);
            }
            "pitch" => world.x_axis,
            "yaw" => world.y_axis,
            "roll" => world.z_axis,
            "x" | "y" | "z" => Vec3::AXES["xyz".find(name)?],
            _ => return None,
        };
        scheme.turns.axes.iter().position(|own| own.dot(axis.as_dvec3()) != 0.0)
    }

    /// `said` is a unit that the text gives for all, and `code` the one that its call takes.
    fn units_of(
        &mut self,
        typed: &[Number; 3],
        said: Option<AngleUnit>,
        code: Option<AngleUnit>,
        title: &str,
    ) -> [AngleUnit; 3] {
        let own = |number: &Number| {
            number.stated_unit.or(number.implied_unit.filter(|_| said.or(code).is_none()))
        };
        // In "30 40 50 degrees" the unit is for all three.
        let trailing =
            typed[2].stated_unit.filter(|_| typed[..2].iter().all(|number| own(number).is_none()));
        let default = said.or(trailing).or(code).unwrap_or(self.from.unit());
        if let Some(unit) = said.or(code) {
            self.context.note_unit_mismatch(typed, unit, title);
            self.context.note_unused_modifier(self.from.given.unit && self.from.unit() != unit);
        }
        let has_plain = typed.iter().any(|number| own(number).is_none() && number.value != 0.0);
        if has_plain
            && (typed.iter().any(|number| own(number).is_some_and(|unit| unit != default))
                || trailing.is_some_and(|unit| unit != self.from.unit()))
        {
            self.note(format!("the angles with no unit of their own were read in {default}"));
        }
        typed.map(|number| own(&number).unwrap_or(default))
    }
}
