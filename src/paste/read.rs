//! Decides whether a text is code or data.

use super::code::{self, Attempt, Outcome, Run};
use super::data::{self, Form};
use super::engines::stranger_in;
use super::error::{MAX_BYTES, ReadError, Result};
use super::names::excerpt;
use super::reading::Reading;
use crate::rotation::Convention;

/// The rotation in `text`, in the axes of `from`. With no `form`, bare numbers go by their count.
pub fn read(text: &str, form: Option<Form>, from: &Convention) -> Result<Reading> {
    if text.len() > MAX_BYTES {
        return Err(ReadError::TooLong);
    }
    if let Some((library, name)) = stranger_in(text) {
        return Err(ReadError::Stranger { name: excerpt(name), library });
    }
    let Attempt { run, may_be_data } = code::attempt(text, from);
    let is_rotation = run.as_ref().is_ok_and(|run| matches!(run.outcome, Outcome::Rotation(_)));
    let data_error = match (may_be_data && !is_rotation).then(|| data::read(text, form, from)) {
        Some(Ok(reading)) => return Ok(reading),
        Some(Err(error @ ReadError::Ambiguous { .. })) => return Err(error),
        Some(Err(error)) => Some(error),
        None => None,
    };
    match (run.or_else(|error| code::run_as_foreign(text, from, error)), data_error) {
        (Ok(Run { outcome: Outcome::Rotation(reading), notes, .. }), _) => {
            Ok(Reading { notes, ..*reading })
        }
        (Ok(_), Some(error)) | (Err(error), None) => Err(error),
        (Ok(run), None) => data::read_result(run, form, from),
        (Err(code_error), Some(data_error)) => Err(likelier(text, code_error, data_error)),
    }
}

/// The engine that `text` belongs to, if that is plainly not the one of `from`.
pub fn engine_of(text: &str, from: &Convention) -> Option<Convention> {
    match (read(text, None, from), &code::other_engines(text, from)[..]) {
        (Ok(reading), _) => reading.foreign_engine,
        (Err(_), [(first, _), ..]) => Some(first.convention),
        (Err(_), []) => None,
    }
}

/// Which reader's error tells the user more, when both have refused `text`.
fn likelier(text: &str, of_code: ReadError, of_data: ReadError) -> ReadError {
    let is_assigned =
        |name: &str| text.contains(&format!("{name} =")) || text.contains(&format!("{name}="));
    match (&of_code, &of_data) {
        (_, ReadError::Statements) => of_code,
        (ReadError::Syntax { .. }, ReadError::UnknownName(name)) if is_assigned(name) => of_code,
        (ReadError::Syntax { .. } | ReadError::NoRotation(_), _) => of_data,
        (_, ReadError::Unreadable(_) | ReadError::Count { .. }) => of_code,
        _ if of_data.could_be_of_data() => of_code,
        _ => of_data,
    }
}
