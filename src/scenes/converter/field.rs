//! One of the converter's two boxes: its text, the engine it is read in, and what it says.

use crate::paste::{Form, ReadError, Reading, code, engine_of, engines, read};
use crate::review::{Advice, Dialect, advise};
use crate::rotation::Convention;
use glam::Quat;

pub struct Field {
    /// Names the box in the panel and in messages.
    pub title: &'static str,
    pub text: String,
    /// The engine in whose axes the text was read.
    pub engine: Convention,
    /// Nothing while the box is blank.
    pub reading: Option<Result<Reading, ReadError>>,
    /// Nothing unless the text is a script, or has a finding.
    pub review: Option<Advice>,
    /// The last rotation that could be read, in the world's axes. It stays while the user types.
    pub pose: Quat,
}

impl Field {
    pub fn new(title: &'static str, text: String, engine: Convention) -> Self {
        Self { title, text, engine, reading: None, review: None, pose: Quat::IDENTITY }
    }

    pub fn read(&mut self, form: Option<Form>, engine: Convention) {
        self.engine = engine;
        self.reading =
            if self.text.trim().is_empty() { None } else { Some(read(&self.text, form, &engine)) };
        self.review = self.reviewed();
        if let Some(reading) = self.valid() {
            self.pose = engine.convert(reading.rotation.as_quat(), &Convention::QUAKE);
        }
    }

    pub fn valid(&self) -> Option<&Reading> {
        self.reading.as_ref()?.as_ref().ok()
    }

    /// A script that cannot be run in the box's engine is reviewed for the engine that it shows.
    fn reviewed(&self) -> Option<Advice> {
        let has_run = self.reading.as_ref()?.is_ok();
        let detected = if has_run { None } else { Dialect::detect(&self.text, None) };
        let mut advice = advise(&self.text, detected.or(Dialect::of(&self.engine))?)?;
        if has_run {
            // The converter takes a last expression as the result, so that is not thrown away.
            let end = self.text.trim_end().trim_end_matches(';').len();
            advice
                .findings
                .retain(|found| found.kind != "discarded-result" || found.span.end < end);
        }
        let has_statements = self.text.trim().contains([';', '\n']);
        let is_script =
            detected.is_some() || (advice.nearest.is_some() && (has_statements || !has_run));
        (is_script || !advice.findings.is_empty()).then_some(advice)
    }
}

/// The engine that `text` plainly belongs to, by its calls or its labels, or else the `usual` one.
pub fn engine_shown_by(text: &str, usual: &Convention) -> Convention {
    let of_script = || {
        let dialect = Dialect::detect(text, None).filter(|found| found.name() != usual.name())?;
        read(text, None, usual).is_err().then_some(dialect.convention)
    };
    engine_of(text.trim(), usual).or_else(of_script).unwrap_or(*usual)
}

/// The engine of the text in "What I got", unless the user has chosen one. Code for `to` is a port
/// to be checked. Bare numbers show no engine, and are in `from`.
pub fn engine_of_got(text: &str, from: &Convention, to: &Convention) -> Convention {
    let shown = engine_shown_by(text, from);
    let shown = shown.with_object_of(from).unwrap_or(shown);
    if from.name() == to.name() {
        return shown;
    }
    let is_port =
        starts_as_line_for(text, to) || (is_code_for(text, to) && !starts_as_line_for(text, from));
    if is_port || shown.name() == to.name() { *to } else { shown }
}

/// Whether `text` starts as the line does that the converter gives to paste into this `engine`.
fn starts_as_line_for(text: &str, engine: &Convention) -> bool {
    let habits = &engines::of(engine).habits;
    let template = if habits.paste.is_empty() { habits.quaternion } else { habits.paste };
    let start = template.split_once('{').map_or(template, |(start, _)| start);
    text.trim_start().starts_with(start) && read(text, None, engine).is_ok()
}

/// Whether `text` gives a rotation by the calls of this `engine`'s main library.
fn is_code_for(text: &str, engine: &Convention) -> bool {
    let library = engines::of(engine).libraries[0];
    code::run(text, engine).is_ok_and(|run| {
        run.rotation().is_some() && run.calls.iter().any(|call| library.is(call.library))
    })
}
