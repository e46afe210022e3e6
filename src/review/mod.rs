//! Finds the usual rotation bugs in a script without running it, as a linter does.
//!
//! The text becomes [`tokens`]. [`outline`] finds the functions and conditions, and [`tree`] parses whatever
//! expressions it can. [`script`] traces a variable to its last assignment, and looks calls up
//! in `paste::engines`. [`turns`] and [`angles`] list what the script does to rotations, and each file in [`kinds`] looks
//! for one bug in those lists. A false alarm is worse than a miss, so a rule that is unsure reports nothing.

mod angles;
mod dialect;
mod kinds;
mod lesson;
mod outline;
mod script;
#[cfg(test)]
mod tests;
mod tokens;
mod tree;
mod turns;

pub use dialect::{DIALECTS, Dialect};
pub use lesson::Lesson;

use crate::paste::{ReadError, Span};
use kinds::KINDS;
use script::Script;
use std::cell::LazyCell;

#[derive(Clone, Debug)]
pub struct Finding {
    /// The name of the kind of bug, such as `roll-creep`.
    pub kind: &'static str,
    pub span: Span,
    /// The bug's symptom, as a player of the game will see it.
    pub explanation: &'static str,
    /// The fix in the script's engine: a sentence, and perhaps lines of code after it.
    pub fix: String,
    pub lesson: Lesson,
}

/// The findings in a script, in the order of its text, with at most one of each kind on a line.
pub fn review(text: &str, dialect: &'static Dialect) -> Result<Vec<Finding>, ReadError> {
    let script = Script::new(text, dialect)?;
    let facts = kinds::Facts::of(&script);
    let mut findings: Vec<Finding> = Vec::new();
    for kind in KINDS {
        let found = (kind.find)(&facts).into_iter().filter(|found| !found.is_asserted());
        let mut spans: Vec<Span> = found.map(|found| found.span()).collect();
        spans.sort();
        spans.dedup_by(|later, earlier| !text[earlier.start..later.start].contains(['\n', '\r']));
        let fix = LazyCell::new(|| (kind.fix)(dialect));
        let finding = |span| Finding {
            kind: kind.name,
            span,
            explanation: kind.explanation,
            fix: String::clone(&fix),
            lesson: kind.lesson,
        };
        findings.extend(spans.into_iter().map(finding));
    }
    findings.sort_by_key(|finding| finding.span.start);
    Ok(findings)
}

/// What to tell someone who has pasted code.
pub struct Advice {
    pub dialect: &'static Dialect,
    pub findings: Vec<Finding>,
    /// The most relevant lesson, judged by the rotation calls that the code makes.
    pub nearest: Option<Lesson>,
}

pub fn advise(text: &str, dialect: &'static Dialect) -> Option<Advice> {
    let nearest = lesson::nearest(&Script::new(text, dialect).ok()?);
    Some(Advice { dialect, findings: review(text, dialect).ok()?, nearest })
}
