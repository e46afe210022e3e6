//! What differs between the programming languages that engines are scripted in.

#[derive(Debug, PartialEq, Eq)]
pub struct Language {
    pub name: &'static str,
    /// What starts a comment that runs to the end of the line.
    pub comment: &'static str,
    /// Whether a line break ends a statement even if an operator follows.
    pub ends_at_line_break: bool,
    /// Whether `/` of two integers drops the fraction.
    pub divides_integers: bool,
    /// Whether `//` is a division that rounds down. There `%` rounds down too.
    pub has_floor_division: bool,
    /// The operator for powers, if it has one.
    pub power: Option<&'static str>,
    /// Whether the minus of `-2 ** 4` is part of the number, and so comes before the power.
    pub has_negative_literals: bool,
    /// Whether a variable refers to an object, so that two can share it, or holds a copy.
    pub has_references: bool,
    /// Whether reading a property gives a copy, so that a method called on that changes nothing.
    pub copies_properties: bool,
    /// Whether arguments follow a function's name with no brackets, as in `quat 0 0 0 1`.
    pub calls_without_brackets: bool,
}

pub static CPP: Language = Language {
    name: "C++",
    comment: "//",
    ends_at_line_break: false,
    divides_integers: true,
    has_floor_division: false,
    power: None,
    has_negative_literals: false,
    has_references: false,
    copies_properties: false,
    calls_without_brackets: false,
};
pub static CSHARP: Language = Language { name: "C#", copies_properties: true, ..CPP };
pub static RUST: Language = Language { name: "Rust", ..CPP };
pub static UNREALSCRIPT: Language = Language { name: "UnrealScript", power: Some("**"), ..CPP };
pub static JAVASCRIPT: Language = Language {
    name: "JavaScript",
    divides_integers: false,
    power: Some("**"),
    has_references: true,
    ..CPP
};
pub static GDSCRIPT: Language = Language {
    name: "GDScript",
    comment: "#",
    ends_at_line_break: true,
    power: Some("**"),
    has_negative_literals: true,
    ..CPP
};
pub static PYTHON: Language = Language {
    name: "Python",
    divides_integers: false,
    has_floor_division: true,
    has_negative_literals: false,
    has_references: true,
    ..GDSCRIPT
};
pub static LUAU: Language = Language {
    name: "Luau",
    comment: "--",
    ends_at_line_break: false,
    power: Some("^"),
    has_references: false,
    ..PYTHON
};
pub static MAXSCRIPT: Language = Language {
    name: "MAXScript",
    comment: "--",
    power: Some("^"),
    calls_without_brackets: true,
    ..GDSCRIPT
};

impl Language {
    /// Whether a library for this language can stand in code that is written in `other`.
    pub fn can_use(&self, other: &Self) -> bool {
        // Unreal's C++ types are taken in UnrealScript too, since people mix the two up.
        self == other
            || [self, other].iter().all(|&language| [&CPP, &UNREALSCRIPT].contains(&language))
    }
}
