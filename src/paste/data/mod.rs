//! Reads printouts, logs, scene files and bare numbers.
//!
//! The text becomes [`tokens`], then a [`tree`]. [`entries`] groups its items under their headings, and
//! [`fields`] picks the rotation out of them. Numbers after a type's name are read by [`printed`], and
//! those with none by [`bare`]. Any code among them goes to the interpreter.

mod angles;
mod bare;
mod commas;
mod entries;
mod evaluate;
mod fields;
mod geometry;
mod lookup;
mod matrix;
mod printed;
mod publisher;
mod reader;
mod tokens;
mod tree;
mod value;

pub use reader::Form;

use super::code::{Outcome, Run};
use super::error::{ReadError, Result};
use super::reading::Reading;
use super::vocabulary::Field;
use crate::rotation::Convention;
use reader::Reader;
use value::Value;

pub fn read(text: &str, form: Option<Form>, from: &Convention) -> Result<Reading> {
    let mut reader = Reader::new(text, form, from);
    let reading = match reader.publisher(text) {
        Some(reading) => reading?,
        None => {
            let value = reader.block(&tree::parse(text, 0, from)?)?;
            reader.rotation(value)?
        }
    };
    Ok(reader.finish(reading))
}

/// What the result of a `run` means as a rotation. Numbers go by their variable's name, or are bare.
pub fn read_result(run: Run, form: Option<Form>, from: &Convention) -> Result<Reading> {
    let mut reader = Reader::new("", form, from);
    let name = if let Outcome::Numbers { name, .. } = &run.outcome { name.clone() } else { None };
    let field = name.as_ref().and_then(|name| reader.field_or_ending(name));
    let reading = match (reader.result_of(run)?, name.zip(field)) {
        (
            _,
            Some((
                name,
                (_, Field::Translation | Field::Scale | Field::Direction | Field::Harmless),
            )),
        ) => {
            return Err(ReadError::NoRotation(format!("its {name:?}")));
        }
        (Value::Numbers(numbers), Some((name, (library, field)))) => {
            reader.field(&name, library, field, numbers)?
        }
        (value, _) => reader.rotation(value)?,
    };
    Ok(reader.finish(reading))
}
