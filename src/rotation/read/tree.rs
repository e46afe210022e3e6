//! Builds a tree from tokens. It knows the shape of code and of printouts. It asks the table only
//! whether a name with a space after it is being called.

use super::MAX_DEPTH;
use super::error::{ReadError, Result};
use super::number::Number;
use super::table::{CALLS, FIELDS, is_in};
use super::tokens::{Kind, Token, split, unit_named};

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
    /// A property is a method with no arguments.
    Call {
        receiver: Option<Box<Node>>,
        name: String,
        arguments: Vec<Item>,
    },
    Negative(Box<Node>),
    /// Operators of one precedence, from left to right. It is flat so that a long one is not deep.
    Chain(Box<Node>, Vec<(char, Node)>),
    /// A symbol that means nothing here. It is an error only if its value is needed.
    Stray(char),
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
pub fn parse(text: &str, depth: usize) -> Result<Vec<Item>> {
    let mut parser = Parser { tokens: split(text)?, at: 0, depth };
    let mut items = parser.items()?;
    // A selection can begin inside a bracket.
    while parser.next().is_some() {
        items.extend(parser.items()?);
    }
    Ok(items)
}

struct Parser {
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
        if next.is("*/+-@") && self.sees(2, "=") {
            // `q *= r` is `q = q * r`.
            self.at += 1;
            self.tokens[self.at + 1] = Token { follows_space: false, ..next };
            self.tokens[self.at].kind = Kind::Word(name.clone());
        } else if next.is(":=") || is_map_key {
            self.at += 1;
        } else {
            return None;
        }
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
        let first = operand(self)?;
        let mut rest = Vec::new();
        while continues(self)
            && let Some(Kind::Symbol(operator)) = self.next()
        {
            rest.push((operator, operand(self)?));
        }
        Ok(if rest.is_empty() { first } else { Node::Chain(first.into(), rest) })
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
        let outer_depth = self.depth;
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
                node = Node::Call { receiver: Some(node.into()), name: name.into(), arguments };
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
        let starts_words = matches!(self.peek(1).map(|token| &token.kind), Some(Kind::Word(word)) if !is_in(CALLS, word))
            && !self.sees(2, "=:(");
        let is_operand = self.at >= 2 && self.tokens[self.at - 2].is("=*@");
        let is_heading =
            is_in(FIELDS, name) && !(is_in(CALLS, name) && name.starts_with(char::is_uppercase));
        let is_code = name.contains(['.', ':']) && !is_heading;
        let is_inner_struct = self.sees(0, "{")
            && self.at >= 2
            && (self.tokens[self.at - 2].is("(")
                || self.depth > 0 && self.tokens[self.at - 2].is(":"))
            && is_in(CALLS, name);
        is_inner_struct
            || self.opens_after_space()
                && (is_operand || is_code || (is_in(CALLS, name) && !is_heading && !starts_words))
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
        if (is_printed || is_maxscript) && next.follows_space && is_in(CALLS, name) {
            Some(name.clone())
        } else {
            None
        }
    }

    fn group(&mut self) -> Result<Node> {
        let Some(name) = self.name_inside() else { return self.bracket().map(Node::List) };
        self.at += 1;
        Ok(Node::Call { receiver: None, name, arguments: self.bracket()? })
    }

    fn atom(&mut self) -> Result<Node> {
        if self.sees(0, "([{<") {
            return self.group();
        }
        if self.sees(0, ")]}>") {
            return Ok(Node::Stray('-'));
        }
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
                Node::Call { receiver: None, name, arguments }
            }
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
