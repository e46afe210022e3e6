//! The state of one reading. The other files of this folder give it its methods.

use crate::paste::vocabulary::{Habits, Library};
use crate::paste::{Context, Reading, engines};
use crate::rotation::Convention;

/// What bare numbers are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    Euler,
    Quat,
    AxisAngle,
    Matrix,
}

pub struct Reader {
    pub context: Context,
    pub from: Convention,
    pub habits: &'static Habits,
    /// What bare numbers are, if the user said.
    pub form: Option<Form>,
    /// Whether the text has MuJoCo's `<compiler angle="radian"/>`.
    pub compiles_radians: bool,
    pub foreign_engine: Option<Convention>,
    pub depth: usize,
    /// How much work has been handed to the interpreter, and whether any of it turned an object.
    pub code_cost: usize,
    pub turns_object: bool,
}

impl Reader {
    pub fn new(text: &str, form: Option<Form>, from: &Convention) -> Self {
        Self {
            context: Context::new(*from),
            from: *from,
            habits: &engines::of(from).habits,
            form,
            compiles_radians: ["angle=\"radian\"", "angle='radian'"]
                .iter()
                .any(|unit| text.contains(unit)),
            foreign_engine: None,
            depth: 0,
            code_cost: 0,
            turns_object: false,
        }
    }

    pub fn note(&mut self, note: impl Into<String>) {
        self.context.note(note);
    }

    /// Whether `library` belongs to other engines than the one being read.
    pub fn is_foreign(&self, library: &Library) -> bool {
        engines::owner(library).is_some()
            && !engines::of(&self.from).libraries.iter().any(|own| own.is(library))
    }

    /// Says what there is to know about having read `name` as `library` means it.
    pub fn note_library(&mut self, library: &Library, name: &str) {
        if let Some(caveat) = library.caveat(name) {
            self.note(caveat);
        }
        if let Some(owner) = engines::owner(library).filter(|_| self.is_foreign(library)) {
            self.context.note_foreign(name, library.title, &owner.convention);
            self.foreign_engine = Some(owner.convention);
        }
    }

    pub fn finish(self, reading: Reading) -> Reading {
        Reading {
            notes: self.context.notes,
            steps: Vec::new(),
            foreign_engine: self.foreign_engine,
            ..reading
        }
    }
}
