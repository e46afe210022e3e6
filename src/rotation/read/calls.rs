//! Carries out a row of the table.

use super::error::{ReadError, Result};
use super::evaluate::{Reader, product};
use super::fields::Contents;
use super::geometry;
use super::meaning::{Algebra, Call, Field, Layout, QuaternionOrder};
use super::number::Number;
use super::reading::{Reading, Written, direction};
use super::table::{self, CALLS, Library, plain};
use super::value::{Numbers, Options, Value};
use crate::rotation::{AngleUnit, Convention};
use glam::DVec3;

/// A call's arguments, sorted by kind. The receiver of a method is among them.
#[derive(Clone)]
pub struct Arguments {
    pub numbers: Numbers,
    pub rotations: Vec<Reading>,
    pub words: Vec<String>,
    /// Whether the first of `rotations` is the receiver.
    has_receiver: bool,
}

impl Reader {
    pub fn is_rotation_type(&self, name: &str) -> bool {
        let rows = table::lookup(CALLS, &plain(name), &self.from);
        let is_near = |library: &Library| {
            library.engines.is_empty()
                || library.engines.contains(&self.from.name())
                || !table::is_in(table::FIELDS, name)
        };
        name.len() > 1
            && rows.iter().any(|(library, call)| {
                is_near(library)
                    && matches!(
                        call,
                        Call::Quaternion(_)
                            | Call::Euler(_)
                            | Call::AxisAngle { .. }
                            | Call::Matrix(_)
                            | Call::Transform(_)
                    )
            })
    }

    pub fn call_named(
        &mut self,
        path: &str,
        receiver: Option<Value>,
        mut contents: Contents,
    ) -> Result<Value> {
        let rows = table::lookup(CALLS, &plain(path), &self.from);
        let is_foreign = |library: &Library| {
            !library.engines.is_empty() && !library.engines.contains(&self.from.name())
        };
        // A field written as a call, such as `SetActorRotation(…)` or `position(1, 2, 3)`.
        if rows.is_empty()
            && let Some((library, field)) = self.field_named(path)
        {
            let numbers =
                Numbers::join(contents.loose.drain(..).map(|(_, numbers)| numbers).collect())?;
            return match field {
                Field::Translation | Field::Scale | Field::Harmless => {
                    Ok(Value::Other(format!("its {path:?}")))
                }
                _ if numbers.is_empty() && contents.rotations.len() == 1 => {
                    Ok(contents.rotations.remove(0).into())
                }
                _ if contents.rotations.is_empty()
                    && contents.words.is_empty()
                    && !numbers.is_empty() =>
                {
                    self.field(
                        path,
                        library,
                        field,
                        Numbers { options: contents.options, ..numbers },
                    )
                    .map(Value::from)
                }
                _ => Err(ReadError::UnknownCall(path.into())),
            };
        }
        let mut engines: Vec<&str> = rows
            .iter()
            .filter(|(library, _)| is_foreign(library))
            .map(|(library, _)| library.title)
            .collect();
        engines.dedup();
        if engines.len() > 1 && contents.rotations.is_empty() {
            return Err(ReadError::Ambiguous { name: path.into(), engines: engines.join(", ") });
        }
        self.call(path, &rows, receiver, contents)
    }

    /// Takes the first of `rows` that the arguments fit.
    pub fn call(
        &mut self,
        path: &str,
        rows: &[(&'static Library, Call)],
        receiver: Option<Value>,
        contents: Contents,
    ) -> Result<Value> {
        let mut lists: Vec<Numbers> =
            contents.loose.into_iter().map(|(_, numbers)| numbers).collect();
        let mut rotations = contents.rotations;
        let has_receiver = matches!(receiver, Some(Value::Rotation(_)));
        match receiver {
            Some(Value::Rotation(reading)) => rotations.insert(0, *reading),
            Some(Value::Numbers(numbers)) => lists.insert(0, numbers),
            Some(_) => return Err(ReadError::UnknownCall(path.into())),
            None => {}
        }
        let mut numbers = Numbers::join(lists)?;
        numbers.options = contents.options.or(&numbers.options);
        let arguments = Arguments { numbers, rotations, words: contents.words, has_receiver };

        // One name can take a quaternion's parts or an axis and an angle, which brackets tell apart.
        let has_axis = matches!(arguments.numbers.shape[..], [3, 1] | [1, 3])
            && rows.iter().any(|(_, call)| matches!(call, Call::AxisAngle { .. }));
        for &(library, call) in
            rows.iter().filter(|(_, call)| !(has_axis && matches!(call, Call::Quaternion(_))))
        {
            let title = format!("{} {}", library.title, short_name(path));
            let Some(mut value) = self.apply(call, library, title.trim(), arguments.clone())?
            else {
                continue;
            };
            if let (Value::Rotation(reading), false) = (&mut value, library.title.is_empty()) {
                self.note_library(library, path);
                reading.library = Some(library);
                if !has_receiver {
                    reading.type_name = type_name(path);
                }
            }
            return Ok(value);
        }
        let wanted = rows.first().ok_or_else(|| ReadError::UnknownCall(path.into()))?.1.wanted();
        Err(ReadError::Arguments { name: short_name(path), wanted })
    }

    fn note_library(&mut self, library: &Library, path: &str) {
        if !library.caveat.is_empty() {
            self.note(library.caveat);
        }
        if let [engine, ..] = library.engines
            && !library.engines.contains(&self.from.name())
        {
            let (title, from) = (library.title, self.from.name());
            self.note(format!("{} was read as {title} means it, but in {from}'s axes; if it comes from {title}, use --from {engine}", short_name(path)));
        }
    }

    /// Nothing if the arguments do not fit.
    fn apply(
        &mut self,
        call: Call,
        library: &Library,
        title: &str,
        mut arguments: Arguments,
    ) -> Result<Option<Value>> {
        let is_plain = arguments.rotations.is_empty() && arguments.words.is_empty();
        let has_nothing = is_plain && arguments.numbers.is_empty();
        let vector = |v: DVec3| Value::Numbers(Numbers::of(v.to_array().map(Number::exact)));
        Ok(match call {
            Call::Constant(number) if has_nothing => Some(number.into()),
            Call::Function(function) if is_plain && !has_nothing => {
                Some(Value::Numbers(arguments.numbers.map(function)?))
            }
            Call::Direction(parts) if has_nothing => {
                Some(vector(self.from.plain().basis().as_dmat3() * DVec3::from(parts)))
            }
            Call::Axis(parts) if has_nothing => Some(vector(parts.into())),
            Call::Normalize if is_plain && arguments.numbers.len() == 3 => {
                Some(vector(direction(arguments.numbers.vector(0))?))
            }
            Call::Same | Call::Normalize
                if arguments.rotations.is_empty() && !arguments.numbers.is_empty() =>
            {
                // Words beside the numbers are a message, which may name their unit.
                let unit = arguments
                    .words
                    .iter()
                    .flat_map(|text| text.split(|c: char| !c.is_alphabetic()))
                    .find_map(super::tokens::unit_named);
                arguments.numbers.options.unit = arguments.numbers.options.unit.or(unit);
                arguments.numbers.is_one_value = true;
                Some(Value::Numbers(arguments.numbers))
            }
            Call::Same | Call::Normalize
                if arguments.rotations.len() == 1 && arguments.numbers.is_empty() =>
            {
                Some(arguments.rotations.remove(0).into())
            }
            Call::Same if arguments.rotations.is_empty() => Some(Value::Words(Vec::new())),
            Call::Constant(_)
            | Call::Function(_)
            | Call::Direction(_)
            | Call::Axis(_)
            | Call::Same
            | Call::Normalize => None,
            Call::Inverse | Call::Product { .. } | Call::Slerp | Call::Turn { .. } => {
                self.combine(call, library, title, arguments)?.map(Value::from)
            }
            _ => {
                let receiver =
                    if arguments.has_receiver { Some(arguments.rotations.remove(0)) } else { None };
                let turns_receiver = matches!(call, Call::About(..) | Call::AxisAngle { .. })
                    && plain(title).contains("rotate")
                    && !title.contains("Matrix");
                let is_bare = arguments.rotations.is_empty() && arguments.numbers.is_empty();
                if receiver.is_some() && (turns_receiver || is_bare) {
                    return Ok(None);
                } else if turns_receiver
                    || title.ends_with(" Rotate") && matches!(call, Call::Euler(_))
                {
                    self.note(format!(
                        "{title} adds a turn to what is there; this is that turn alone"
                    ));
                }
                self.construct(call, library, title, arguments)?.map(Value::from)
            }
        })
    }

    /// Makes a rotation of others.
    fn combine(
        &mut self,
        call: Call,
        library: &Library,
        title: &str,
        arguments: Arguments,
    ) -> Result<Option<Reading>> {
        let Arguments { mut numbers, mut rotations, words, has_receiver } = arguments;
        // In `q.multiplyQuaternions(a, b)` the receiver only takes the result.
        if has_receiver && rotations.len() == 3 {
            rotations.remove(0);
        }
        if let Call::Turn { by, is_local } = call {
            let Some(own) = rotations.pop().filter(|_| rotations.is_empty()) else {
                return Ok(None);
            };
            let turn = self.construct(
                *by,
                library,
                title,
                Arguments { numbers, rotations, words, has_receiver: false },
            )?;
            return turn
                .map(|turn| if is_local { product(own, turn) } else { product(turn, own) })
                .transpose();
        }
        if rotations.is_empty() && numbers.len() >= 4 {
            let mut cells = numbers.cells.clone().into_iter();
            let shape = if matches!(call, Call::Inverse) {
                vec![numbers.len()]
            } else {
                numbers.shape.clone()
            };
            for &count in shape.iter().filter(|&&count| count >= 4) {
                let part =
                    Numbers { cells: cells.by_ref().take(count).collect(), ..Numbers::default() };
                rotations
                    .push(self.bare(if shape.len() == 1 { numbers.clone() } else { part }, None)?);
            }
            numbers = Numbers { cells: cells.collect(), ..Numbers::default() };
        }
        let is_left_first = rotations.iter().any(|reading| {
            reading.library.is_some_and(|library| library.algebra == Algebra::LeftFirst)
        });
        let mut rotations = rotations.into_iter();
        Ok(
            match (
                call,
                rotations.next(),
                rotations.next(),
                numbers.len() + words.len() + rotations.len(),
            ) {
                (Call::Inverse, Some(only), None, 0) => {
                    let (inverse, read_as) =
                        (only.rotation.inverse(), format!("the inverse of: {}", only.read_as));
                    Some(only.derived(inverse, read_as))
                }
                (Call::Product { is_reversed }, Some(a), Some(b), 0) => {
                    Some(if is_reversed != is_left_first { product(b, a)? } else { product(a, b)? })
                }
                (Call::Slerp, Some(a), Some(b), 1) => {
                    numbers.scalar().filter(|t| (0.0..=1.0).contains(&t.value)).map(|t| {
                        let between = a.rotation.slerp(b.rotation, t.value);
                        Reading {
                            tolerance: a.tolerance.max(b.tolerance),
                            ..a.derived(between, title.into())
                        }
                    })
                }
                _ => None,
            },
        )
    }

    /// Makes a rotation of numbers.
    fn construct(
        &mut self,
        call: Call,
        library: &Library,
        title: &str,
        arguments: Arguments,
    ) -> Result<Option<Reading>> {
        let Arguments { mut numbers, mut rotations, words, .. } = arguments;
        let is_type = matches!(
            call,
            Call::Identity
                | Call::Quaternion(_)
                | Call::Euler(_)
                | Call::Matrix(_)
                | Call::Transform(_)
                | Call::CFrame
        );
        if let Some(reading) = rotations.pop() {
            let has_options = numbers.options.order.is_some()
                || numbers.options.unit.is_some()
                || !words.is_empty();
            return match call {
                _ if !rotations.is_empty() || has_options => Ok(None),
                Call::Transform(_) => self.beside_rotation(&numbers, reading),
                // One type made from another.
                _ if is_type && numbers.is_empty() => Ok(Some(reading)),
                _ => Ok(None),
            };
        }
        // `R(0)`, `mat4(1.0)` and `Matrix.Identity(4)` are identities too.
        let is_identity = match (call, numbers.scalar().filter(|_| numbers.labels().count() == 0)) {
            (Call::Identity, _) => true,
            (Call::Euler(_), Some(number)) => number.value == 0.0 && words.is_empty(),
            (Call::Matrix(_), Some(number)) => number.value == 1.0,
            _ => is_type && numbers.is_empty() && words.is_empty(),
        };
        if is_identity {
            return Ok(Some(Reading::identity()));
        }
        let axis_word = self.take_words(call, &words, &mut numbers.options)?;
        if !takes_options(call, &numbers.options) {
            return Err(ReadError::Arguments { name: title.into(), wanted: call.wanted() });
        }
        let count = numbers.len();
        let is_labelled = numbers.labels().count() > 0;
        Ok(Some(match call {
            Call::Quaternion(order) if count == 4 => {
                let is_w_first = match (&numbers.shape[..], order) {
                    (_, QuaternionOrder::Eigen) => !numbers.is_one_value,
                    ([3, 1], _) => false,
                    ([1, 3], _) => true,
                    (_, QuaternionOrder::Unknown) => {
                        return self.unknown_quaternion(title, numbers).map(Some);
                    }
                    (_, order) => {
                        numbers.options.is_w_first.unwrap_or(order == QuaternionOrder::WFirst)
                    }
                };
                self.note_unused_modifier(
                    !is_labelled
                        && self.from.given.w_first.is_some_and(|given| given != is_w_first),
                );
                self.quaternion(&numbers, is_w_first, title)?
            }
            Call::Euler(angles)
                if count == 3
                    || (count < 3 && (is_labelled || numbers.options.order.is_some())) =>
            {
                self.angles(&numbers, Some(angles), title)?
            }
            Call::AxisAngle { unit, is_angle_first } => {
                // Blender's has the matrix's size between the angle and the axis.
                let cells = numbers.numbers();
                let (axis, angle) = match (&numbers.shape[..], axis_word) {
                    ([1, 1], Some(axis)) => {
                        (DVec3::AXES[axis].to_array().map(Number::exact), cells[0])
                    }
                    ([1, 1, 3], None) => ([cells[2], cells[3], cells[4]], cells[0]),
                    (_, None) if count == 4 => geometry::axis_and_angle(&numbers, is_angle_first)?,
                    _ => return Ok(None),
                };
                self.axis_angle(axis, angle, numbers.options.unit.unwrap_or(unit), title)?
            }
            Call::About(axis, unit) if count == 1 => self.axis_angle(
                DVec3::AXES[axis].to_array().map(Number::exact),
                numbers.cells[0].number,
                unit,
                title,
            )?,
            Call::RotationVector if count == 3 => geometry::rotation_vector(&numbers, title)?,
            Call::Matrix(layout) | Call::Transform(layout) if [9, 12, 16].contains(&count) => {
                self.matrix(&numbers, layout, title)?
            }
            Call::Transform(_) if numbers.is_empty() || count == 3 => {
                return self.beside_rotation(&numbers, Reading::identity());
            }
            Call::Look(nose) if count == 3 || count == 6 => {
                let world = library
                    .engines
                    .first()
                    .and_then(|name| name.parse().ok())
                    .unwrap_or(Convention::UNITY);
                geometry::look(&numbers, nose.into(), world.basis().y_axis.as_dvec3(), title)?
            }
            Call::Arc if count == 6 => geometry::arc(&numbers, title)?,
            Call::CFrame if [3, 7, 9, 12].contains(&count) || numbers.shape == [3, 3] => {
                self.cframe(numbers, title)?
            }
            Call::Translation if count == 3 => {
                self.leave_out_translation(&numbers.values());
                Reading::new(glam::DQuat::IDENTITY, Written::Matrix, "a translation")
            }
            Call::Scale if count == 1 || count == 3 => {
                let is_stretched = self.leave_out_scale(&numbers.values())?;
                Reading {
                    is_stretched,
                    ..Reading::new(glam::DQuat::IDENTITY, Written::Matrix, "a scale")
                }
            }
            _ => return Ok(None),
        }))
    }

    /// Turns words into options. Gives the axis that one of them names, if the call takes that.
    fn take_words(
        &self,
        call: Call,
        words: &[String],
        options: &mut Options,
    ) -> Result<Option<usize>> {
        for word in words {
            match (call, word.to_lowercase().as_str()) {
                (Call::AxisAngle { .. }, axis @ ("x" | "y" | "z")) => return Ok("xyz".find(axis)),
                (Call::Euler(_) | Call::RotationVector, "true")
                    if options.order.is_some() || matches!(call, Call::RotationVector) =>
                {
                    options.unit = Some(AngleUnit::Degrees)
                }
                (Call::Euler(_), "false") if options.order.is_some() => {}
                (Call::Euler(_), _) if options.order.is_none() => {
                    options.order = Some(word.clone())
                }
                _ => return Err(ReadError::UnknownName(word.clone())),
            }
        }
        Ok(None)
    }

    /// A transform's other arguments are its translation, then its scale.
    fn beside_rotation(
        &mut self,
        numbers: &Numbers,
        mut reading: Reading,
    ) -> Result<Option<Reading>> {
        let values = numbers.values();
        if ![0, 3, 6].contains(&values.len()) {
            return Ok(None);
        }
        let (translation, scale) = values.split_at(values.len().min(3));
        if !translation.is_empty() {
            self.leave_out_translation(translation);
        }
        if !scale.is_empty() {
            reading.is_stretched |= self.leave_out_scale(scale)?;
        }
        Ok(Some(reading))
    }

    pub fn cframe(&mut self, mut numbers: Numbers, title: &str) -> Result<Reading> {
        let position = numbers.vector(0);
        self.leave_out_translation(&position.to_array());
        let is_vectors = numbers.shape.first() == Some(&3);
        let rest = Numbers { cells: numbers.cells.split_off(3), ..Numbers::default() };
        match rest.len() {
            0 => Ok(Reading::identity()),
            3 => {
                let way = Numbers::of((rest.vector(0) - position).to_array().map(Number::exact));
                geometry::look(&way, DVec3::NEG_Z, DVec3::Y, title)
            }
            4 => self.quaternion(&rest, false, title),
            6 => {
                let third = rest.vector(0).cross(rest.vector(3)).to_array().map(Number::exact);
                self.matrix(
                    &Numbers::of(rest.numbers().into_iter().chain(third)),
                    Layout::Axes,
                    title,
                )
            }
            _ => self.matrix(&rest, if is_vectors { Layout::Axes } else { Layout::Rows }, title),
        }
    }

    pub fn note_unused_modifier(&mut self, is_unused: bool) {
        if is_unused {
            self.note(format!("the text says how it is written, which wins over {}", self.from));
        }
    }
}

fn takes_options(call: Call, options: &Options) -> bool {
    let has_angle = matches!(call, Call::Euler(_) | Call::AxisAngle { .. } | Call::RotationVector);
    (options.order.is_none()
        || matches!(call, Call::Euler(_) | Call::Quaternion(_) | Call::Matrix(_)))
        && (options.unit.is_none() || has_angle)
}

/// `Euler` for `mathutils.Euler`, but all of `Quaternion.Euler`.
fn short_name(path: &str) -> String {
    let path = path.replace("::", ".").replace("->", ".").replace("()", "");
    let parts: Vec<&str> = path.split('.').filter(|part| !part.is_empty()).collect();
    let is_type =
        |part: &str| part.starts_with(char::is_uppercase) && part != "THREE" && part != "Eigen";
    let kept = if parts.len() > 1 && is_type(parts[parts.len() - 2]) { 2 } else { 1 };
    crate::text::printable(&parts[parts.len().saturating_sub(kept)..].join("."))
}

fn type_name(path: &str) -> String {
    short_name(path).split('.').next().unwrap_or_default().into()
}

impl Call {
    fn wanted(self) -> &'static str {
        match self {
            Self::Constant(_) | Self::Direction(_) | Self::Axis(_) | Self::Identity => {
                "no arguments"
            }
            Self::Function(_) => "a number",
            Self::Same | Self::Normalize => "one value",
            Self::Quaternion(_) => "four numbers",
            Self::Euler(_) => "three angles",
            Self::AxisAngle { .. } => "an axis and an angle",
            Self::About(..) => "one angle",
            Self::RotationVector | Self::Translation | Self::Scale => "three numbers",
            Self::Matrix(_) => "9, 12 or 16 numbers",
            Self::Look(_) => "a direction, and perhaps an up",
            Self::Arc => "two directions",
            Self::CFrame => "a position, and perhaps a quaternion or nine more numbers",
            Self::Transform(_) => "a rotation with a translation and a scale, or a matrix",
            Self::Inverse => "one rotation, written out",
            Self::Product { .. } => "two rotations, written out",
            Self::Slerp => "two rotations, and a number from 0 to 1",
            Self::Turn { .. } => "a rotation to start from, written out, and a turn",
        }
    }
}
