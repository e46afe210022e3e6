//! Reads a rotation that someone typed or pasted.
//!
//! The text becomes [`tokens`], then a [`tree`]. [`evaluate`] works out its expressions, and
//! [`fields`] picks the rotation out of what surrounds it. What each name means is in [`table`];
//! numbers that have no such name are read by [`bare`].

mod angles;
mod bare;
mod calls;
mod commas;
mod entries;
mod error;
mod evaluate;
mod fields;
mod geometry;
mod matrix;
mod meaning;
mod number;
mod reading;
mod table;
mod tokens;
mod tree;
mod value;

#[cfg(test)]
mod tests;

pub use error::ReadError;
pub use reading::{Reading, Written};

use super::Convention;

pub const MAX_BYTES: usize = 64 << 10;
const MAX_DEPTH: usize = 64;

/// What bare numbers are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    Euler,
    Quat,
    AxisAngle,
    Matrix,
}

/// The rotation in `text`, in the axes of `from`. With no `form`, bare numbers go by their count.
pub fn read(text: &str, form: Option<Form>, from: &Convention) -> Result<Reading, ReadError> {
    if text.len() > MAX_BYTES {
        return Err(ReadError::TooLong);
    }
    let items = tree::parse(text, 0)?;
    let mut reader = evaluate::Reader::new(*from, form);
    let value = reader.statements(&items)?;
    let mut reading = reader.rotation(value)?;
    reading.notes = reader.into_notes();
    Ok(reading)
}
