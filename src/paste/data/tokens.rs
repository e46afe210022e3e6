//! Splits text into tokens. Comments, keywords and the decorations of log lines are dropped here.

use crate::paste::error::{ReadError, Result};
use crate::paste::names::{length_while, plain_character, unit_named};
use crate::paste::number::{Number, length_of_number, starts_number};
use crate::paste::span::Span;
use crate::rotation::AngleUnit;

/// They never change a value.
const KEYWORDS: [&str; 7] = ["new", "const", "let", "var", "local", "return", "static"];
const SKIPPED: [&str; 9] =
    [">>>", "..default()", "...", "(float)", "<float>", "<double>", "4x4", "3x3", "3x4"];
/// Unity prints a stack trace from this line on.
const STACK_TRACE: &str = "UnityEngine.Debug:";

#[derive(Clone, Debug, PartialEq)]
pub enum Kind {
    Number(Number),
    /// A number with `i`, `j` or `k` after it, and the part of a quaternion that it is.
    Imaginary(Number, &'static str),
    /// A name, with its whole path: `THREE.MathUtils.degToRad`.
    Word(String),
    Quoted(String),
    NotFinite(&'static str),
    Symbol(char),
}

#[derive(Clone, Debug)]
pub struct Token {
    pub kind: Kind,
    pub span: Span,
    pub follows_space: bool,
    pub starts_line: bool,
}

impl Token {
    pub fn is(&self, symbols: &str) -> bool {
        matches!(self.kind, Kind::Symbol(symbol) if symbols.contains(symbol))
    }
}

/// `text` has been through [`clean`].
pub fn split(text: &str) -> Result<Vec<Token>> {
    let has_bullets = text.lines().filter(|line| line.trim_start().starts_with("- ")).count() >= 3;
    let mut lexer = Lexer {
        rest: text,
        tokens: Vec::new(),
        depth: 0,
        follows_space: true,
        starts_line: true,
        has_bullets,
    };
    while let Some(first) = lexer.rest.chars().next() {
        let start = text.len() - lexer.rest.len();
        if first.is_whitespace() {
            lexer.starts_line |= first == '\n' || first == '\r';
            lexer.skip(first.len_utf8());
        } else if let Some(length) = lexer.noise() {
            lexer.skip(length);
        } else if let Some(kind) = lexer.token(first)? {
            lexer.push(kind, Span { start, end: text.len() - lexer.rest.len() });
        }
    }
    Ok(lexer.tokens)
}

/// `text` in plain characters, without a stack trace.
pub fn clean(text: &str) -> String {
    let text = text.split(STACK_TRACE).next().unwrap_or(text);
    text.replace("4×4", "4x4")
        .replace("\\\"", "\"")
        .replace("${", "{")
        .replace('&', " ")
        .chars()
        .map(plain_character)
        .collect()
}

struct Lexer<'a> {
    rest: &'a str,
    tokens: Vec<Token>,
    /// How many brackets are open.
    depth: usize,
    follows_space: bool,
    starts_line: bool,
    /// Whether the text is a YAML list, in which "- 1" is not negative.
    has_bullets: bool,
}

impl<'a> Lexer<'a> {
    fn skip(&mut self, length: usize) {
        self.rest = &self.rest[length..];
        self.follows_space = true;
    }

    fn push(&mut self, kind: Kind, span: Span) {
        let token =
            Token { kind, span, follows_space: self.follows_space, starts_line: self.starts_line };
        if token.is("([{") {
            self.depth += 1;
        } else if token.is(")]}") {
            self.depth = self.depth.saturating_sub(1);
        }
        self.tokens.push(token);
        self.follows_space = false;
        self.starts_line = false;
    }

    fn take(&mut self, length: usize) -> &'a str {
        let (taken, rest) = self.rest.split_at(length);
        self.rest = rest;
        taken
    }

    /// The length of what comes next, if it means nothing.
    fn noise(&self) -> Option<usize> {
        let rest = self.rest;
        let through = |end: &str| rest.find(end).map_or(rest.len(), |at| at + end.len());
        let is_apart = self.follows_space || self.tokens.last().is_some_and(|last| last.is(";,"));
        let dashes = rest.strip_prefix("--").is_some_and(|after| !starts_number(after));
        if rest.starts_with('#') || (is_apart && (rest.starts_with("//") || dashes)) {
            return Some(length_while(rest, |c| c != '\n'));
        }
        if rest.starts_with("/*") {
            return Some(through("*/"));
        }
        if rest.starts_with("<!--") {
            return Some(through("-->"));
        }
        if rest.starts_with("</") {
            return Some(through(">"));
        }
        let is_bullet = |after: &str| self.has_bullets || !starts_number(after.trim_start());
        if self.starts_line && rest.strip_prefix("- ").is_some_and(is_bullet) {
            return Some(1);
        }
        let skipped = SKIPPED.iter().find(|skipped| rest.starts_with(**skipped));
        skipped.map(|skipped| skipped.len()).or_else(|| self.log_decoration())
    }

    /// A date, a time, a place in a source file, or a tag such as `[INFO]`.
    fn log_decoration(&self) -> Option<usize> {
        if self.depth > 0 || !self.follows_space {
            return None;
        }
        // Decorations are short, and the limit keeps the whole pass linear.
        let near = &self.rest[..self.rest.floor_char_boundary(80)];
        let run = &near[..length_while(near, |c| c.is_ascii_alphanumeric() || "_-.:/".contains(c))];
        let is_stamp = |mark: char| {
            let parts: Vec<&str> = run.split(mark).collect();
            parts.len() >= 3
                && parts[1].len() == 2
                && parts[..2].concat().bytes().all(|b| b.is_ascii_digit())
        };
        let is_date = run.starts_with("20") && run.find('-') == Some(4) && is_stamp('-');
        let is_source = [".js:", ".ts:", ".cs:", ".rs:", ".py:", ".gd:", ".cpp:", ".html:"]
            .iter()
            .any(|end| run.contains(end));
        if is_date || is_source || (self.starts_line && is_stamp(':')) {
            return Some(run.len());
        }
        // A property's path in a Godot scene, as in `bones/0/rotation`.
        if self.starts_line
            && run.starts_with(char::is_lowercase)
            && run.matches('/').count() >= 2
            && near[run.len()..].starts_with(" =")
        {
            return run.rfind('/').map(|at| at + 1);
        }
        let (tag, after) = near.strip_prefix('[').filter(|_| self.starts_line)?.split_once(']')?;
        let is_tag = match tag.trim().parse::<f64>() {
            // A frame counter before a category, or seconds since 1970.
            Ok(number) => number > 1e8 || after.starts_with("Log"),
            Err(_) => !tag.contains([',', '[', '=', ' ', ';']) && !tag.starts_with(['-', '.']),
        };
        if is_tag { Some(tag.len() + 2) } else { None }
    }

    fn token(&mut self, first: char) -> Result<Option<Kind>> {
        let follows_value = !self.follows_space
            && self.tokens.last().is_some_and(|last| !last.is("([{<,;:=|+-*/@"));
        if first.is_ascii_digit() || (starts_number(self.rest) && !follows_value) {
            return self.number().map(Some);
        }
        if first.is_alphabetic() || "_$".contains(first) {
            let word = self.word();
            // Blender's `rotation_euler[2]` is its z.
            if word.ends_with("_euler")
                && let Some(axis) =
                    ["[0]", "[1]", "[2]"].iter().position(|index| self.rest.starts_with(index))
            {
                self.take(3);
                return Ok(Some(Kind::Word(format!("{word}.{}", ["x", "y", "z"][axis]))));
            }
            if let Some(name) =
                ["NaN", "inf", "infinity"].iter().find(|name| name.eq_ignore_ascii_case(word))
            {
                return Ok(Some(Kind::NotFinite(name)));
            }
            return Ok(if KEYWORDS.contains(&word) { None } else { Some(Kind::Word(word.into())) });
        }
        self.take(first.len_utf8());
        let follows_word =
            follows_value && matches!(self.tokens.last(), Some(Token { kind: Kind::Word(_), .. }));
        if follows_word && "'!?".contains(first) {
            return Ok(None);
        }
        if "\"'".contains(first)
            && !follows_value
            && let Some(length) = self.rest.find(first)
        {
            let text = self.take(length).into();
            self.take(1);
            return Ok(Some(Kind::Quoted(text)));
        }
        Ok(match first {
            // Half of a pair of quotes, from a selection that was cut short.
            '"' => None,
            '/' if self.rest.starts_with('>') => None,
            '-' if self.rest.starts_with('>') => {
                self.take(1);
                Some(Kind::Symbol('.'))
            }
            ':' if self.rest.starts_with('=') => None,
            _ => Some(Kind::Symbol(first)),
        })
    }

    fn word(&mut self) -> &'a str {
        let is_in_name = |c: char| c.is_alphanumeric() || "_$".contains(c);
        let mut length = length_while(self.rest, is_in_name);
        length += length_of_subscript(&self.rest[length..]);
        while let Some(joint) = [".", "::", "->"].into_iter().find(|joint| {
            let after = self.rest[length..].strip_prefix(joint);
            after.is_some_and(|after| after.starts_with(|c: char| c.is_alphabetic() || c == '_'))
        }) {
            length += joint.len();
            length += length_while(&self.rest[length..], is_in_name);
            length += length_of_subscript(&self.rest[length..]);
        }
        self.take(length)
    }

    fn number(&mut self) -> Result<Kind> {
        let start = self.rest;
        let digits = self.take(length_of_number(start));
        let suffix =
            self.take(length_while(self.rest, |c| c.is_alphanumeric() || "_°".contains(c)));
        let whole = &start[..digits.len() + suffix.len()];
        if starts_number(self.rest) {
            // Two decimal points: a version or an address.
            let more = self.take(length_while(self.rest, |c| c.is_ascii_digit() || c == '.'));
            return Ok(Kind::Word([whole, more].concat()));
        }
        let mut number = Number::parse(digits).ok_or_else(|| ReadError::NotFinite(whole.into()))?;
        match suffix.trim_start_matches('_').to_lowercase().as_str() {
            "" => {}
            "f" | "d" | "f32" | "f64" => number.is_integer = false,
            "i" => return Ok(Kind::Imaginary(number, "x")),
            "j" => return Ok(Kind::Imaginary(number, "y")),
            "k" => return Ok(Kind::Imaginary(number, "z")),
            "π" | "pi" => return Ok(Kind::Number(number.times(Number::PI))),
            name => match unit_named(name) {
                Some(unit) => number.stated_unit = Some(unit),
                None => return Ok(Kind::Word(whole.into())),
            },
        }
        if let Some(rest) = self.rest.trim_start_matches(' ').strip_prefix('°') {
            number.stated_unit = Some(AngleUnit::Degrees);
            self.rest = rest;
        }
        Ok(Kind::Number(number))
    }
}

/// That of `["Cube"]` in `objects["Cube"].rotation`, which is part of the path.
fn length_of_subscript(text: &str) -> usize {
    let near = &text[..text.floor_char_boundary(80)];
    let inside =
        near.strip_prefix('[').and_then(|rest| rest.split_once("].")).map(|(inside, _)| inside);
    let is_key = |inside: &&str| {
        !inside.contains([',', '[', ']'])
            && (inside.starts_with(['"', '\'']) || !inside.contains(' '))
    };
    inside.filter(is_key).map_or(0, |inside| inside.len() + 2)
}
