//! The tokens of a whole file, and which brackets belong together.

use crate::paste::ReadError;
use crate::paste::code::SYMBOLS;
use crate::paste::lexer::{Lexer, Token, length_of_string, split};
use crate::paste::vocabulary::Language;

pub struct Tokens {
    pub list: Vec<Token>,
    /// For each bracket, the index of its partner, or of the last token if it is never closed. Other tokens map to themselves.
    pub partners: Vec<usize>,
}

impl Tokens {
    pub fn new(text: &str, language: &Language) -> Result<Self, ReadError> {
        let list = split(text, &SYMBOLS, |lexer| {
            Ok(language.comment(lexer.rest).or_else(|| noise(lexer, language)))
        })?;
        let mut partners: Vec<usize> = (0..list.len()).collect();
        let mut open = Vec::new();
        for (at, token) in list.iter().enumerate() {
            if token.is_any("([{") {
                open.push(at);
                partners[at] = list.len() - 1;
            } else if let Some(start) = open.pop_if(|_| token.is_any(")]}")) {
                (partners[start], partners[at]) = (at, start);
            }
        }
        Ok(Self { list, partners })
    }

    pub fn is(&self, at: usize, symbol: &str) -> bool {
        self.list.get(at).is_some_and(|token| token.is(symbol))
    }

    /// The identifier at this index, or an empty string if the token is not an identifier.
    pub fn name(&self, at: usize) -> &str {
        self.list.get(at).and_then(Token::name).unwrap_or_default()
    }

    /// Whether the token at this index is the first on its line. The end of the text counts as a new line.
    pub fn starts_line(&self, at: usize) -> bool {
        self.list.get(at).is_none_or(|token| token.starts_line)
    }
}

/// The length of any text to skip because it could hide a quote or a bracket: a preprocessor directive, a template string,
/// a regular expression, or a quote that opens no string, as in Rust's `'a` or in HTML text.
fn noise(lexer: &Lexer, language: &Language) -> Option<usize> {
    let rest = lexer.rest;
    let is_script = language.has_references;
    match rest.chars().next()? {
        '#' if language.has_preprocessor && lexer.starts_line => Some(lexer.line().len()),
        '`' if rest.starts_with("```") => Some(3),
        '`' => length_of_string(rest, "`"),
        '<' if rest.starts_with("<!--") => Some(lexer.through("-->")),
        '/' if is_script
            && lexer.tokens.last().is_none_or(|last| !last.ends_operand() && !last.is("<")) =>
        {
            length_of_string(lexer.line(), "/")
        }
        '\'' if language.has_preprocessor
            && length_of_string(lexer.line(), "'").is_none_or(|length| length > 4) =>
        {
            Some(1)
        }
        '"' if rest.starts_with("\"\"\"") || !language.has_increments => None,
        quote @ ('\'' | '"') => {
            length_of_string(lexer.line(), &quote.to_string()).is_none().then_some(1)
        }
        '\\' => Some(1),
        _ => None,
    }
}
