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

use super::code::{self, Execution, Outcome};
use super::vocabulary::Field;
use super::{ReadError, Reading, Result};
use crate::rotation::Convention;
use lookup::Row;
use reader::Reader;
use tree::{Gap, Item, Node};
use value::{Cell, Contents, Numbers, Options, Value, forbid_units};

pub fn read(text: &str, form: Option<Form>, from: &Convention) -> Result<Reading> {
    let mut reader = Reader::new(text, form, from);
    let reading = match reader.publisher(text) {
        Some(reading) => reading?,
        None => {
            let value = reader.block(&tree::parse(text, 0, from)?)?;
            reader.rotation(value)?
        }
    };
    if reader.turns_object && code::has_control_flow(text) {
        return Err(ReadError::Statements);
    }
    Ok(reader.finish(reading))
}

/// What the result of a `run` means as a rotation. Numbers go by their variable's name, or are bare.
pub fn read_result(run: Execution, form: Option<Form>, from: &Convention) -> Result<Reading> {
    let mut reader = Reader::new("", form, from);
    let name = if let Outcome::Numbers { name, .. } = &run.outcome { name.clone() } else { None };
    let field = name.as_ref().and_then(|name| reader.field_or_ending(name));
    let is_no_rotation = |field| {
        matches!(field, Field::Translation | Field::Scale | Field::Direction | Field::Harmless)
    };
    let reading = match (reader.result_of(run)?, name.zip(field)) {
        (_, Some((name, (_, field)))) if is_no_rotation(field) => {
            return Err(ReadError::NoRotation(format!("its {name:?}")));
        }
        (Value::Numbers(numbers), Some((name, (library, field)))) => {
            reader.field(&name, library, field, numbers)?
        }
        (value, _) => reader.rotation(value)?,
    };
    Ok(reader.finish(reading))
}
