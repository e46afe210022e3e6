//! Splits code into tokens, by the rules of its language.

use crate::paste::error::{ReadError, Result};
use crate::paste::names::{length_while, plain_character, unit_named};
use crate::paste::number::{Number, length_of_number, starts_number};
use crate::paste::span::Span;
use crate::paste::vocabulary::Language;
use std::collections::HashSet;

/// Longer ones come first.
const SYMBOLS: [&str; 47] = [
    "**=", "//=", "**", "//", "+=", "-=", "*=", "/=", "%=", "@=", "::", "->", ":=", "==", "!=",
    "<=", ">=", "&&", "||", "<<", "..", "=>", "(", ")", "[", "]", "{", "}", ",", ";", ":", ".",
    "=", "+", "-", "*", "/", "%", "@", "^", "&", "<", ">", "!", "?", "|", "~",
];

#[derive(Clone, Debug, PartialEq)]
pub enum Kind {
    Number(Number),
    Name(String),
    Text(String),
    Symbol(&'static str),
    /// A character that no code has.
    Stray,
}

#[derive(Clone, Debug)]
pub struct Token {
    pub kind: Kind,
    pub span: Span,
    pub follows_space: bool,
    pub starts_line: bool,
}

impl Token {
    pub fn is(&self, symbol: &str) -> bool {
        matches!(self.kind, Kind::Symbol(own) if own == symbol)
    }

    pub fn name(&self) -> Option<&str> {
        if let Kind::Name(name) = &self.kind { Some(name) } else { None }
    }
}

pub fn split(original: &str, language: &'static Language) -> Result<Vec<Token>> {
    let mut text = String::with_capacity(original.len());
    // For each byte of `text`, and for its end, the place in the original.
    let mut places = Vec::with_capacity(original.len() + 1);
    for (place, c) in original.char_indices() {
        text.push(plain_character(c));
        places.resize(text.len(), place);
    }
    places.push(original.len());

    let mut lexer = Lexer { rest: &text, language, names: HashSet::new() };
    let mut tokens: Vec<Token> = Vec::new();
    let mut follows_space = true;
    let mut starts_line = true;
    while let Some(first) = lexer.rest.chars().next() {
        let start = text.len() - lexer.rest.len();
        if first.is_whitespace() {
            let is_fence = original[places[start]..].starts_with("```");
            lexer.take(if is_fence {
                length_while(lexer.rest, |c| c != '\n')
            } else {
                first.len_utf8()
            });
            starts_line |= first == '\n' || first == '\r';
            follows_space = true;
        } else if let Some(length) = lexer.comment(starts_line) {
            lexer.take(length);
            follows_space = true;
        } else {
            let is_operand = |last: &Token| {
                !matches!(last.kind, Kind::Symbol(_)) || last.is(")") || last.is("]")
            };
            let kind =
                lexer.token(first, !follows_space && tokens.last().is_some_and(is_operand))?;
            let span = Span { start: places[start], end: places[text.len() - lexer.rest.len()] };
            tokens.push(Token { kind, span, follows_space, starts_line });
            follows_space = false;
            starts_line = false;
        }
    }
    Ok(tokens)
}

struct Lexer<'a> {
    rest: &'a str,
    language: &'static Language,
    /// The names met so far.
    names: HashSet<&'a str>,
}

impl<'a> Lexer<'a> {
    fn take(&mut self, length: usize) -> &'a str {
        let (taken, rest) = self.rest.split_at(length);
        self.rest = rest;
        taken
    }

    /// The length of the comment or the console's prompt that comes next, if one does.
    fn comment(&self, starts_line: bool) -> Option<usize> {
        let rest = self.rest;
        if rest.starts_with("/*") {
            return Some(rest.find("*/").map_or(rest.len(), |at| at + 2));
        }
        if rest.starts_with(">>>")
            || (starts_line && (rest.starts_with("...") || rest.starts_with('\\')))
        {
            return Some(length_while(rest, |c| ">.\\".contains(c)));
        }
        // People write their remarks with // and # in any language.
        let is_remark = match rest.strip_prefix("//") {
            Some(after) if self.language.has_floor_division && !starts_line => {
                let after = after.trim_start_matches(' ');
                let word = &after[..length_while(after, is_in_name)];
                word.starts_with(char::is_alphabetic) && !self.names.contains(word)
            }
            Some(_) => true,
            None => rest.starts_with('#'),
        };
        (is_remark || rest.starts_with(self.language.comment))
            .then(|| length_while(rest, |c| c != '\n'))
    }

    fn token(&mut self, first: char, follows_operand: bool) -> Result<Kind> {
        if first.is_ascii_digit() || (starts_number(self.rest) && !follows_operand) {
            return self.number();
        }
        if first == '$' {
            // Godot's `$Arm/Hand`, and MAXScript's `$` for the selection.
            return Ok(Kind::Name(
                self.take(length_while(self.rest, |c| is_in_name(c) || "$/".contains(c))).into(),
            ));
        }
        if is_in_name(first) {
            let name = self.take(length_while(self.rest, is_in_name));
            self.names.insert(name);
            return Ok(Kind::Name(name.into()));
        }
        if "\"'".contains(first)
            && let Some(length) = self.rest[1..].find([first, '\n'])
            && self.rest[1 + length..].starts_with(first)
        {
            return Ok(Kind::Text(self.take(length + 2)[1..=length].into()));
        }
        let symbol = SYMBOLS.into_iter().find(|symbol| self.rest.starts_with(symbol));
        self.take(symbol.map_or(first.len_utf8(), str::len));
        Ok(symbol.map_or(Kind::Stray, Kind::Symbol))
    }

    fn number(&mut self) -> Result<Kind> {
        let digits = self.take(length_of_number(self.rest));
        let suffix = self.take(length_while(self.rest, |c| is_in_name(c) || c == '°'));
        let mut number =
            Number::parse(digits).ok_or_else(|| ReadError::NotFinite(digits.into()))?;
        match suffix.trim_start_matches('_').to_lowercase().as_str() {
            "" | "u" | "l" | "i32" | "u32" => {}
            "f" | "d" | "f32" | "f64" => number.is_integer = false,
            name => match unit_named(name) {
                Some(unit) => {
                    number = Number { stated_unit: Some(unit), is_integer: false, ..number }
                }
                None => return Ok(Kind::Stray),
            },
        }
        Ok(Kind::Number(number))
    }
}

fn is_in_name(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}
