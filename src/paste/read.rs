//! Decides whether a text is code or data.

use super::code::{self, Execution, Outcome, Shape};
use super::data::{self, Form};
use super::engines::{self, ENGINES, unsupported_library_in};
use super::names::excerpt;
use super::{MAX_BYTES, ReadError, Reading, Result};
use crate::rotation::Convention;

/// The rotation in `text`, in the axes of `from`. With no `form`, bare numbers go by their count.
pub fn read(text: &str, form: Option<Form>, from: &Convention) -> Result<Reading> {
    if text.len() > MAX_BYTES {
        return Err(ReadError::TooLong);
    }
    if let Some((library, name)) = unsupported_library_in(text) {
        return Err(ReadError::UnsupportedLibrary { name: excerpt(name), library });
    }
    let (shape, run) = (code::shape_of(text, from), code::run(text, from));
    let is_settled = match &run {
        Ok(run) => matches!(run.outcome, Outcome::Rotation(_)),
        Err(error) => !error.is_unrecognised(),
    };
    let of_data = (shape != Shape::Program && !is_settled).then(|| data::read(text, form, from));
    if let Some(result @ (Ok(_) | Err(ReadError::Ambiguous { .. } | ReadError::MissingNumber(_)))) =
        of_data
    {
        return result;
    }
    match (run.or_else(|_| code::run_or_borrow(text, from)), of_data) {
        (Ok(Execution { outcome: Outcome::Rotation(reading), notes, .. }), _) => {
            Ok(Reading { notes, ..*reading })
        }
        // What can be parsed as code is refused as code.
        (Err(error), None | Some(Err(ReadError::Statements))) => Err(error),
        (Err(_), Some(of_data)) if text.trim().is_empty() => of_data,
        (Err(error), _) if shape == Shape::Statements || !error.is_unrecognised() => Err(error),
        (_, Some(of_data)) => of_data,
        (Ok(run), None) => data::read_result(run, form, from),
    }
}

/// The engine that `text` belongs to, if that is plainly not the one of `from`.
pub fn engine_of(text: &str, from: &Convention) -> Option<Convention> {
    let is_printed_by = |engine: &Convention| {
        let labels = engines::of(engine).habits.angle_labels;
        labels.iter().any(|labels| labels.iter().all(|label| text.contains(label)))
    };
    let printer = ENGINES.iter().map(|engine| engine.convention).find(is_printed_by);
    match read(text, None, from) {
        Ok(reading) => reading.foreign_engine.or(printer.filter(|_| !is_printed_by(from))),
        Err(_) => code::other_engines(text, from).first().map(|(engine, _)| engine.convention),
    }
}
