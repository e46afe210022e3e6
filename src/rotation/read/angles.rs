//! Rotations given by Euler angles.

use super::error::{ReadError, Result};
use super::evaluate::Reader;
use super::meaning::{Angles, Sequence};
use super::number::{Number, rounding};
use super::reading::{Reading, Written};
use super::value::Numbers;
use crate::rotation::{AngleUnit, Convention, Order, Spelling, Turns};
use glam::{DVec3, Vec3};

/// Whether a name such as `EulerRot::ZYX` or `EULER_ORDER_XYZ` is that of an order.
pub fn is_order(name: &str) -> bool {
    Spelling::OutermostFirst.read(name).is_some_and(|order| order.axes.len() == 3)
}

/// How three numbers become turns.
struct Scheme {
    turns: Turns,
    names: [&'static str; 3],
    /// For saying what the order was.
    order: String,
    /// How many numbers it takes.
    count: usize,
}

impl Scheme {
    fn of(engine: Convention) -> Self {
        Self {
            turns: engine.turns(),
            names: engine.angle_names(),
            order: engine.order_name(),
            count: 3,
        }
    }
}

impl Reader {
    /// With no `angles`, they are bare numbers in the convention being read.
    pub fn angles(
        &mut self,
        numbers: &Numbers,
        angles: Option<Angles>,
        title: &str,
    ) -> Result<Reading> {
        let sequence = angles.map_or(Sequence::Of(self.from), |angles| angles.sequence);
        let scheme = self.scheme(sequence, numbers.options.order.as_deref())?;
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
        let radians = [0, 1, 2].map(|i| units[i].to_radians(typed[i].value));
        let errors = rounding(&typed, units[0].whole_rounding());
        let mut unit_names: Vec<String> =
            (0..3).filter(|&i| typed[i].value != 0.0).map(|i| units[i].to_string()).collect();
        unit_names.sort();
        unit_names.dedup();
        let unit =
            if unit_names.is_empty() { units[0].to_string() } else { unit_names.join(" and ") };
        let names = if is_labelled || scheme.names == ["x", "y", "z"] {
            String::new()
        } else {
            format!("{}, ", scheme.names[..scheme.count].join(" "))
        };
        let read_as = format!("{title}, {unit}, {names}order {}", scheme.order);
        let reading = Reading::new(
            scheme.turns.rotation(radians),
            Written::Angles { turns: scheme.turns, radians },
            read_as,
        );
        Ok(Reading {
            tolerance: DVec3::from([0, 1, 2].map(|i| units[i].to_radians(errors[i]))).length()
                * 1.25,
            ..reading
        })
    }

    fn scheme(&mut self, sequence: Sequence, order: Option<&str>) -> Result<Scheme> {
        let unknown = |text: &str| ReadError::UnknownOrder(text.into());
        let by_axis = |product: &str| {
            Scheme::of(
                Convention::THREEJS.with_order(product).expect("the table's orders are valid"),
            )
        };
        let scheme = match (sequence, order) {
            (Sequence::Of(engine), Some(text)) => {
                Scheme::of(engine.with_order(text).ok_or_else(|| unknown(text))?)
            }
            (Sequence::Of(engine), None) if engine.name() == self.from.name() => {
                return Ok(Scheme::of(self.from));
            }
            (Sequence::Of(engine) | Sequence::Fixed(engine), None) => Scheme::of(engine),
            (Sequence::Product(product), None) => {
                let scheme = by_axis(product);
                Scheme { order: scheme.turns.product(), ..scheme }
            }
            (Sequence::Product(_), Some(text)) => {
                Scheme::of(Convention::THREEJS.with_order(text).ok_or_else(|| unknown(text))?)
            }
            (Sequence::UnrealPanel, None) => {
                let turns =
                    Turns { axes: [DVec3::NEG_X, DVec3::NEG_Y, DVec3::Z], nesting: [2, 1, 0] };
                Scheme { turns, names: ["roll", "pitch", "yaw"], ..Scheme::of(Convention::UNREAL) }
            }
            (Sequence::Spelled(spelling), text) => {
                let text = text
                    .or((spelling == Spelling::StaticOrRotating).then_some("sxyz"))
                    .ok_or_else(|| unknown(""))?;
                let Order { axes, is_outermost_first } =
                    spelling.read(text).ok_or_else(|| unknown(text))?;
                let padded = [0, 1, 2].map(|i| axes.get(i).copied().unwrap_or((axes[0] + i) % 3));
                let nesting = if is_outermost_first { [0, 1, 2] } else { [2, 1, 0] };
                let turns = Turns { axes: padded.map(|axis| DVec3::AXES[axis]), nesting };
                Scheme {
                    turns,
                    names: padded.map(|axis| ["x", "y", "z"][axis]),
                    order: turns.product(),
                    count: axes.len(),
                }
            }
            (Sequence::Fixed(_) | Sequence::UnrealPanel, Some(text)) => return Err(unknown(text)),
        };
        self.note_unused_modifier(
            self.from.given.order && scheme.turns.product() != self.from.turns().product(),
        );
        Ok(scheme)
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
            self.note_unit_mismatch(typed, unit, title);
            self.note_unused_modifier(self.from.given.unit && self.from.unit() != unit);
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

    /// Code takes a number in its own unit, whatever helper made it.
    pub fn note_unit_mismatch(&mut self, angles: &[Number], unit: AngleUnit, title: &str) {
        let differs = |number: &&Number| {
            number.stated_unit.is_none()
                && number.value != 0.0
                && number.implied_unit.is_some_and(|implied| implied != unit)
        };
        if let Some(implied) = angles.iter().find(differs).and_then(|number| number.implied_unit) {
            self.note(format!("{title} takes {unit}, but was given an angle in {implied}; it was read as the engine would read it, which may be your bug"));
        }
    }
}
