//! Runs pasted code as its engine would.
//!
//! [`lexer`], [`expressions`] and [`statements`] make one [`syntax`] of every language. [`execute`] and
//! [`evaluate`] walk it. [`scope`] finds a name's signatures in `engines`, [`arguments`] picks the one
//! that fits, and [`perform`] carries out its meaning on typed [`value`]s.

mod arguments;
mod call;
mod combine;
mod compute;
mod construct;
mod evaluate;
mod execute;
mod expressions;
mod lexer;
mod machine;
mod memory;
mod operators;
mod outcome;
mod perform;
mod pose;
mod scope;
mod sites;
mod statements;
mod syntax;
mod value;

pub use execute::Run;
pub use outcome::Outcome;
pub use sites::Site;

use super::context::Context;
use super::engines::{self, ENGINES};
use super::error::{ReadError, Result};
use super::vocabulary::{Engine, Library, Op, Style, Type};
use crate::rotation::Convention;
use scope::{Entry, Scope, may_be_listed};

/// Trying every other engine costs fourteen runs, so it is done only for a text of at most this size.
const MAX_FOREIGN_BYTES: usize = 2048;

/// How a text fared as code.
pub struct Attempt {
    pub run: Result<Run>,
    /// Whether it may be data all the same: it is no program, or none of its statements builds on another.
    pub may_be_data: bool,
}

/// Runs `text` as code for the engine of `from`.
pub fn attempt(text: &str, from: &Convention) -> Attempt {
    attempt_in(text, engines::of(from), from)
}

fn attempt_in(text: &str, engine: &Engine, from: &Convention) -> Attempt {
    let scope = Scope::new(text, engine);
    match statements::parse(text, scope.first().language) {
        Ok(program) => {
            let run = execute::execute(text, &program, scope, from);
            let is_misread = run.as_ref().err().is_none_or(ReadError::could_be_of_data);
            Attempt { run, may_be_data: is_misread && syntax::is_flat(&program.statements) }
        }
        Err(error) => Attempt { may_be_data: error.could_be_of_data(), run: Err(error) },
    }
}

impl Run {
    /// Whether it turns an object, so that its result depends on what came before it.
    pub fn turns_object(&self) -> bool {
        self.calls.iter().any(|call| {
            let is_assignment = call.group.style == Style::Properties
                && matches!(call.signature.meaning, Op::Same | Op::With);
            call.group.receivers.contains(&Type::Object)
                && !call.group.receivers.contains(&Type::Quaternion)
                && !is_assignment
        })
    }

    /// Whether a rotation had any part in it.
    pub fn has_rotations(&self) -> bool {
        self.calls.iter().any(|call| call.signature.result.is_some_and(Type::is_rotation))
    }
}

/// The library that `text` is written for, among those that `from` can use.
pub fn library_for(text: &str, from: &Convention) -> &'static Library {
    Scope::new(text, engines::of(from)).first()
}

/// Whether `name` by itself is a value in the code of `from`, as `Math.PI` and `Vector3.up` are.
pub fn is_constant(name: &str, from: &Convention) -> bool {
    may_be_listed(name)
        && Scope::new(name, engines::of(from)).functions(name).iter().any(Entry::is_constant)
}

/// The other engines for which `text` is code that gives a rotation, each with its run.
pub fn other_engines(text: &str, from: &Convention) -> Vec<(&'static Engine, Run)> {
    let others = ENGINES.into_iter().filter(|engine| {
        engine.convention.name() != from.name() && text.len() <= MAX_FOREIGN_BYTES
    });
    let run_in = |engine: &'static Engine| {
        let run = attempt_in(text, engine, from).run.ok()?;
        let is_its_own = run.calls.iter().any(|call| {
            engines::owner(call.library).is_some_and(|owner| std::ptr::eq(owner, engine))
        });
        (is_its_own && matches!(run.outcome, Outcome::Rotation(_))).then_some((engine, run))
    };
    others.filter_map(run_in).collect()
}

/// For a text that the engine of `from` has refused with `error`. Another engine's complete constructor
/// is read as that engine means it, with a note. Its methods and objects never are.
pub fn run_as_foreign(text: &str, from: &Convention, error: ReadError) -> Result<Run> {
    if !matches!(
        error,
        ReadError::UnknownCall(_) | ReadError::UnknownName(_) | ReadError::Syntax { .. }
    ) {
        return Err(error);
    }
    let (turning, mut constructing): (Vec<_>, Vec<_>) =
        other_engines(text, from).into_iter().partition(|(_, run)| run.turns_object());
    let names = |runs: &[(&Engine, Run)]| {
        runs.iter().map(|(engine, _)| engine.convention.name()).collect::<Vec<_>>().join(" or ")
    };
    if constructing.is_empty() {
        return Err(if turning.is_empty() {
            error
        } else {
            ReadError::OtherEngine { cause: error.into(), engines: names(&turning) }
        });
    }
    let engines = names(&constructing);
    let (engine, mut run) = constructing.remove(0);
    let first =
        run.calls.iter().find(|call| call.signature.result.is_some_and(Type::is_rotation)).copied();
    let (Outcome::Rotation(reading), Some(first)) = (&mut run.outcome, first) else {
        return Err(error);
    };
    let agrees = |(_, other): &(_, Run)| matches!(&other.outcome, Outcome::Rotation(other) if other.agrees_with(reading));
    if !constructing.iter().all(agrees) {
        return Err(ReadError::Ambiguous { name: first.name.into(), engines });
    }
    reading.foreign_engine = Some(engine.convention);
    let mut context = Context { from: *from, notes: std::mem::take(&mut run.notes) };
    context.note_foreign(first.name, first.library.title, &engine.convention);
    Ok(Run { notes: context.notes, ..run })
}
