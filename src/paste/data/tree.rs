//! Builds a tree from tokens, by the shapes that printouts have.

use super::tokens::{Kind, Token, clean, split};
use super::{commas, lookup};
use crate::paste::code::is_constant;
use crate::paste::error::{MAX_DEPTH, ReadError, Result};
use crate::paste::names::unit_named;
use crate::paste::number::Number;
use crate::paste::span::Span;
use crate::paste::vocabulary::Printed;
use crate::rotation::Convention;
use std::cell::RefCell;
use std::collections::HashMap;
use std::rc::Rc;

const OPERATORS: [&str; 5] = ["+", "-", "*", "/", "@"];

#[derive(Clone, Debug)]
pub enum Node {
    Number(Number),
    /// One part of a quaternion printed as a sum.
    Imaginary(Number, &'static str),
    Name(String),
    Quoted(String),
    /// A name before `:` or `=`.
    Label(String),
    List(Vec<Item>),
    Call {
        name: String,
        arguments: Vec<Item>,
        source: Source,
    },
    /// A property, or a method with no arguments.
    Property {
        owner: Box<Node>,
        name: String,
        source: Source,
    },
    /// What only the interpreter can work out: a constant, or a method with arguments.
    Code(Source),
    Negative(Box<Node>),
    /// Operators of one precedence, from left to right. It is flat so that a long one is not deep.
    Chain(Box<Node>, Vec<(&'static str, Node)>, Source),
    /// A symbol that means nothing here. It is an error only if its value is needed.
    Stray(char),
    /// The same for NaN and infinity.
    NotFinite(&'static str),
}

impl Node {
    /// Whether it calls anything.
    pub fn is_code(&self) -> bool {
        match self {
            Self::Negative(node) => node.is_code(),
            node => matches!(node, Self::Call { .. } | Self::Property { .. }),
        }
    }

    pub fn is_imaginary(&self) -> bool {
        match self {
            Self::Negative(node) => node.is_imaginary(),
            node => matches!(node, Self::Imaginary(..)),
        }
    }
}

/// The text of a node.
#[derive(Clone, Debug)]
pub struct Source(Rc<str>, Span);

impl Source {
    pub fn text(&self) -> &str {
        self.1.of(&self.0)
    }
}

/// What comes before an item.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Gap {
    Space,
    Comma,
    Bar,
    /// As in "frame 12: ".
    Colon,
    /// A line break or a semicolon.
    Statement,
}

#[derive(Clone, Debug)]
pub struct Item {
    pub gap: Gap,
    pub node: Node,
}

/// `depth` is that of the quotes that `text` was found in.
pub fn parse(text: &str, depth: usize, from: &Convention) -> Result<Vec<Item>> {
    let text: Rc<str> = clean(text).into();
    let mut parser = Parser {
        tokens: commas::resolve(split(&text)?)?,
        text,
        from: *from,
        constants: RefCell::default(),
        at: 0,
        depth,
    };
    let mut items = parser.items()?;
    // A selection can begin inside a bracket.
    while parser.next().is_some() {
        items.extend(parser.items()?);
    }
    Ok(items)
}

struct Parser {
    text: Rc<str>,
    from: Convention,
    /// Whether each name met so far is one.
    constants: RefCell<HashMap<String, bool>>,
    tokens: Vec<Token>,
    at: usize,
    depth: usize,
}

impl Parser {
    fn peek(&self, ahead: usize) -> Option<&Token> {
        self.tokens.get(self.at + ahead)
    }

    fn sees(&self, ahead: usize, symbols: &str) -> bool {
        self.peek(ahead).is_some_and(|token| token.is(symbols))
    }

    fn next(&mut self) -> Option<Kind> {
        let kind = self.peek(0)?.kind.clone();
        self.at += 1;
        Some(kind)
    }

    /// From the token at `first` through the last that was taken.
    fn source(&self, first: usize) -> Source {
        let last = self.at.min(self.tokens.len()) - 1;
        Source(self.text.clone(), self.tokens[first].span.through(self.tokens[last].span))
    }

    fn is_constant(&self, name: &str) -> bool {
        *self
            .constants
            .borrow_mut()
            .entry(name.into())
            .or_insert_with(|| is_constant(name, &self.from))
    }

    fn is_type(&self, name: &str) -> bool {
        !lookup::types(name, &self.from).is_empty()
    }

    fn descend(&mut self) -> Result<()> {
        self.depth += 1;
        if self.depth > MAX_DEPTH { Err(ReadError::TooDeep) } else { Ok(()) }
    }

    /// Up to a closing bracket of any kind, or the end.
    fn items(&mut self) -> Result<Vec<Item>> {
        let mut items = Vec::new();
        let mut gap = Gap::Statement;
        while let Some(token) = self.peek(0).filter(|token| !token.is(")]}>")) {
            if token.starts_line {
                gap = Gap::Statement;
            }
            let separator = match token.kind {
                Kind::Symbol(',') => Gap::Comma,
                Kind::Symbol('|') => Gap::Bar,
                Kind::Symbol(';') => Gap::Statement,
                Kind::Symbol(':') if self.follows_count() => Gap::Colon,
                Kind::Symbol(':' | '=') => Gap::Space,
                Kind::Word(_) if self.sees(1, "*/+-@") && self.sees(2, "=") => {
                    return Err(ReadError::Statements);
                }
                _ => {
                    let node = match self.label() {
                        Some(name) => Node::Label(name),
                        None => self.sum()?,
                    };
                    items.push(Item { gap, node });
                    gap = Gap::Space;
                    continue;
                }
            };
            gap = gap.max(separator);
            self.at += 1;
        }
        Ok(items)
    }

    fn follows_count(&self) -> bool {
        let before = self.at.checked_sub(1).map(|at| &self.tokens[at].kind);
        matches!(before, Some(Kind::Number(_)))
            && self.peek(1).is_some_and(|next| next.follows_space)
    }

    fn label(&mut self) -> Option<String> {
        let (Kind::Word(name) | Kind::Quoted(name)) = self.peek(0)?.kind.clone() else {
            return None;
        };
        let next = self.peek(1)?.clone();
        // A key of a Quake map has only a space before its value.
        let is_map_key =
            [&self.peek(0)?.kind, &next.kind].iter().all(|kind| matches!(kind, Kind::Quoted(_)))
                && !next.starts_line;
        if !next.is(":=") && !is_map_key {
            return None;
        }
        self.at += 1;
        Some(name)
    }

    fn sum(&mut self) -> Result<Node> {
        // In `30 -40 50` the minus starts a value, and in `30 - 40` or `30-40` it does not.
        let continues = |parser: &Self| {
            let Some(sign) = parser.peek(0).filter(|token| token.is("+-")) else { return false };
            !sign.starts_line
                && (!sign.follows_space || parser.peek(1).is_some_and(|next| next.follows_space))
        };
        self.chain(continues, Self::product)
    }

    fn product(&mut self) -> Result<Node> {
        self.chain(|parser| parser.sees(0, "*/@"), Self::signed)
    }

    fn chain(
        &mut self,
        continues: fn(&Self) -> bool,
        operand: fn(&mut Self) -> Result<Node>,
    ) -> Result<Node> {
        let start = self.at;
        let first = operand(self)?;
        let mut rest = Vec::new();
        while continues(self)
            && let Some(operator) = OPERATORS.into_iter().find(|operator| self.sees(0, operator))
        {
            self.at += 1;
            rest.push((operator, operand(self)?));
        }
        Ok(if rest.is_empty() {
            first
        } else {
            Node::Chain(first.into(), rest, self.source(start))
        })
    }

    fn signed(&mut self) -> Result<Node> {
        let mut is_negative = false;
        while self.sees(0, "+-") {
            is_negative ^= self.next() == Some(Kind::Symbol('-'));
        }
        let node = self.methods()?;
        Ok(if is_negative { Node::Negative(node.into()) } else { node })
    }

    fn methods(&mut self) -> Result<Node> {
        let (start, outer_depth) = (self.at, self.depth);
        let mut node = self.atom()?;
        // Lua calls a method with a colon.
        while (self.sees(0, ".")
            || (self.sees(0, ":") && self.sees(2, "(") && !self.tokens[self.at + 1].follows_space))
            && let Some(Token { kind: Kind::Word(path), follows_space: false, .. }) =
                self.peek(1).cloned()
        {
            self.at += 2;
            let mut names = path.split('.').peekable();
            while let Some(name) = names.next() {
                self.descend()?;
                let is_called =
                    names.peek().is_none() && (self.opens_arguments() || self.opens_after_space());
                let arguments = if is_called { self.bracket()? } else { Vec::new() };
                let source = self.source(start);
                node = match arguments[..] {
                    [] => Node::Property { owner: node.into(), name: name.into(), source },
                    _ => Node::Code(source),
                };
            }
        }
        self.depth = outer_depth;
        Ok(node)
    }

    fn opens_arguments(&self) -> bool {
        self.peek(0).is_some_and(|token| token.is("({[") && !token.follows_space)
    }

    fn opens_after_space(&self) -> bool {
        self.peek(0).is_some_and(|token| token.is("(") && !token.starts_line)
    }

    /// `Quaternion.Euler (0, 90, 0)` is a call, but `rotation (0, 90, 0)` and `RPY (degree)` are
    /// headings. `name` has just been taken.
    fn is_spaced_call(&self, name: &str) -> bool {
        if !self.opens_after_space() && !self.sees(0, "{") {
            return false;
        }
        let starts_words = matches!(self.peek(1).map(|token| &token.kind), Some(Kind::Word(word)) if !self.is_type(word))
            && !self.sees(2, "=:(");
        let follows = |symbols| self.at >= 2 && self.tokens[self.at - 2].is(symbols);
        let is_type = self.is_type(name);
        let is_heading = lookup::field(name, &self.from).is_some()
            && !(is_type && name.starts_with(char::is_uppercase));
        if self.sees(0, "{") {
            // A struct inside another.
            return is_type && (follows("(") || (self.depth > 0 && follows(":")));
        }
        follows("=*@") || (!is_heading && (name.contains(['.', ':']) || (is_type && !starts_words)))
    }

    /// The name of a call that is inside its bracket: `<Euler (0, 0, 1)>` and `(quat 0 0 0 1)`.
    fn name_inside(&self) -> Option<String> {
        let Kind::Word(name) = &self.peek(1)?.kind else { return None };
        let next = self.peek(2)?;
        let is_signed = next.is("-") && !self.peek(3)?.follows_space;
        let starts_value = is_signed || next.is("[") || matches!(next.kind, Kind::Number(_));
        let is_printed = self.sees(0, "<") && (starts_value || next.is("("));
        let is_maxscript = self.sees(0, "(")
            && name.starts_with(char::is_lowercase)
            && name.len() > 3
            && !name.contains('.')
            && (starts_value || next.is("("));
        if (is_printed || is_maxscript) && next.follows_space && self.is_type(name) {
            Some(name.clone())
        } else {
            None
        }
    }

    fn group(&mut self) -> Result<Node> {
        let Some(name) = self.name_inside() else { return self.bracket().map(Node::List) };
        let start = self.at;
        self.at += 1;
        Ok(Node::Call { name, arguments: self.bracket()?, source: self.source(start) })
    }

    fn atom(&mut self) -> Result<Node> {
        if self.sees(0, "([{<") {
            return self.group();
        }
        if self.sees(0, ")]}>") {
            return Ok(Node::Stray('-'));
        }
        let start = self.at;
        Ok(match self.next() {
            Some(Kind::Number(mut number)) => {
                if let Some(Token { kind: Kind::Word(word), starts_line: false, .. }) = self.peek(0)
                    && let Some(unit) = unit_named(word).filter(|_| !self.sees(1, ":=("))
                {
                    number.stated_unit = Some(unit);
                    self.at += 1;
                }
                Node::Number(number)
            }
            Some(Kind::Imaginary(number, part)) => Node::Imaginary(number, part),
            Some(Kind::Word(name)) if self.opens_arguments() || self.is_spaced_call(&name) => {
                let arguments = match self.name_inside() {
                    Some(_) => vec![Item { gap: Gap::Space, node: self.group()? }],
                    None => self.bracket()?,
                };
                Node::Call { name, arguments, source: self.source(start) }
            }
            Some(Kind::Word(name)) if self.is_constant(&name) => Node::Code(self.source(start)),
            Some(Kind::Word(name))
                if matches!(lookup::types(&name, &self.from)[..], [(_, Printed::Identity)]) =>
            {
                Node::Call { name, arguments: Vec::new(), source: self.source(start) }
            }
            Some(Kind::NotFinite(name)) => Node::NotFinite(name),
            Some(Kind::Word(name)) => Node::Name(name),
            Some(Kind::Quoted(text)) => Node::Quoted(text),
            Some(Kind::Symbol(symbol)) => Node::Stray(symbol),
            None => Node::Stray(match self.tokens.last().map(|token| &token.kind) {
                Some(Kind::Symbol(operator)) => *operator,
                _ => ' ',
            }),
        })
    }

    fn bracket(&mut self) -> Result<Vec<Item>> {
        self.descend()?;
        self.at += 1;
        let items = self.items()?;
        self.next();
        self.depth -= 1;
        Ok(items)
    }
}
