//! Finds the smallest edits of code that give the expected rotation, by running each one.

use super::edits::{Edit, edits};
use super::mistake::Kind;
use crate::paste::code::{self, Outcome};
use crate::paste::engines;
use crate::paste::reading::Reading;
use crate::paste::span::Span;
use crate::rotation::{Convention, exact_angle_between};

/// The most work for one search, in the unit of a run's cost. It takes under a tenth of a second.
const MAX_COST: usize = 1_200_000;
/// What it costs to make an edit and to start a run.
const START_COST: usize = 100;

/// Code with one or two edits made.
pub struct Patch {
    pub kinds: Vec<Kind>,
    /// What was wrong: one clause for each edit, with its line.
    pub faults: Vec<String>,
    pub code: String,
    /// The new stretches of `code`.
    pub marks: Vec<Span>,
    /// How far it is from the expected rotation, in radians.
    pub residual: f64,
}

impl Patch {
    fn new(text: &str, edits: &[&Edit]) -> Option<Self> {
        let mut changes: Vec<_> = edits.iter().flat_map(|edit| &edit.changes).collect();
        changes.sort();
        let (mut code, mut marks, mut copied) = (String::new(), Vec::new(), 0);
        for (span, new) in changes {
            code += text.get(copied..span.start)?;
            marks.push(Span { start: code.len(), end: code.len() + new.len() });
            code += new;
            copied = span.end;
        }
        code += &text[copied..];
        let mut kinds: Vec<Kind> = edits.iter().map(|edit| edit.kind).collect();
        kinds.dedup();
        Some(Self { kinds, faults: Vec::new(), code, marks, residual: 0.0 })
    }

    /// How many bytes were written.
    pub fn size(&self) -> usize {
        self.marks.iter().map(|mark| mark.end - mark.start).sum()
    }
}

/// The search in one text.
pub struct Patcher<'a> {
    text: &'a str,
    from: &'a Convention,
    edits: Vec<Edit>,
    /// How many more runs it can afford, and how many it has made.
    runs_left: usize,
    pub tries: usize,
}

impl<'a> Patcher<'a> {
    /// Nothing if `text` is no code. It gets one of so many `shares` of the work.
    pub fn new(text: &'a str, from: &'a Convention, shares: usize) -> Option<Self> {
        let run = code::attempt(text, from)
            .run
            .ok()
            .filter(|run| matches!(run.outcome, Outcome::Rotation(_)))?;
        let runs_left = MAX_COST / shares / (START_COST + run.cost);
        Some(Self { text, from, edits: edits(text, &run, engines::of(from)), runs_left, tries: 0 })
    }

    /// Those with one edit, or with two, that come within `tolerance` radians of `expected`.
    pub fn patches(&mut self, expected: &Reading, tolerance: f64, is_double: bool) -> Vec<Patch> {
        let edits = std::mem::take(&mut self.edits);
        let mut patches = Vec::new();
        for (index, first) in edits.iter().enumerate() {
            if !is_double {
                patches.extend(self.try_edits(&[first], expected, tolerance));
                continue;
            }
            for second in &edits[index + 1..] {
                patches.extend(self.try_edits(&[first, second], expected, tolerance));
            }
        }
        self.edits = edits;
        patches
    }

    fn try_edits(&mut self, edits: &[&Edit], expected: &Reading, tolerance: f64) -> Option<Patch> {
        self.runs_left = self.runs_left.checked_sub(1)?;
        let patch = Patch::new(self.text, edits)?;
        self.tries += 1;
        let Outcome::Rotation(mended) = code::attempt(&patch.code, self.from).run.ok()?.outcome
        else {
            return None;
        };
        let residual = exact_angle_between(mended.rotation, expected.rotation);
        let fault = |edit: &&Edit| match self.text.trim().contains('\n') {
            true => format!("on line {}, {}", edit.changes[0].0.line(self.text), edit.fault),
            false => edit.fault.clone(),
        };
        (residual <= tolerance).then(|| Patch {
            residual,
            faults: edits.iter().map(fault).collect(),
            ..patch
        })
    }
}
