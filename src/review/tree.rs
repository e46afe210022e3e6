//! Parses whatever expressions it can find among tokens. It never fails, but skips tokens that fit no expression.

use super::tokens::Tokens;
use crate::paste::lexer::Kind;
use crate::paste::vocabulary::Language;
use std::ops::Range;

/// The binary operators, from the lowest precedence to the highest.
const OPERATORS: [&[&str]; 5] = [
    &["=", ":=", "+=", "-=", "*=", "/=", "%="],
    &["||", "&&", "?"],
    &["<", ">", "<=", ">=", "==", "!="],
    &["+", "-"],
    &["*", "/", "%", "^", "**"],
];
const KEYWORDS: [&str; 22] = [
    "if", "elif", "elseif", "else", "for", "while", "return", "then", "do", "end", "in", "and",
    "or", "not", "var", "let", "const", "local", "mut", "function", "func", "match",
];
/// Brackets nested deeper than `MAX_DEPTH` are skipped, and chains longer than `MAX_CHAIN` are cut short.
const MAX_DEPTH: usize = 48;
const MAX_CHAIN: usize = 64;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Shape {
    Number(f64),
    Name,
    /// A member access, `a.b`. Its only child is the owner, and its last token is the member's name.
    Member,
    /// A call. Its children are the callee and then the arguments.
    Call,
    Negative,
    Operator(&'static str),
    /// A list, a block, an index, or anything else that holds expressions.
    Group,
}

/// A node of the syntax tree. Nodes are stored in post-order, so a node's descendants run from its `first` up to itself.
pub struct Node {
    pub shape: Shape,
    pub children: Vec<usize>,
    pub first: usize,
    pub parent: Option<usize>,
    pub tokens: Range<usize>,
    /// Whether the expression is a whole statement, so that nothing uses its value.
    pub is_statement: bool,
}

pub fn parse(tokens: &Tokens, language: &Language) -> Vec<Node> {
    let mut parser = Parser { tokens, language, nodes: Vec::new(), at: 0, depth: 0 };
    parser.items(tokens.list.len(), true);
    parser.nodes
}

struct Parser<'a> {
    tokens: &'a Tokens,
    language: &'a Language,
    nodes: Vec<Node>,
    at: usize,
    depth: usize,
}

impl Parser<'_> {
    fn add(&mut self, shape: Shape, children: Vec<usize>, start: usize) -> usize {
        let id = self.nodes.len();
        let first = children.first().map_or(id, |&child| self.nodes[child].first);
        children.iter().for_each(|&child| self.nodes[child].parent = Some(id));
        self.nodes.push(Node {
            shape,
            children,
            first,
            parent: None,
            tokens: start..self.at,
            is_statement: false,
        });
        id
    }

    /// Parses expressions up to the token at `end`. Outside a block, everything between two commas is one item.
    fn items(&mut self, end: usize, is_block: bool) -> Vec<usize> {
        let (mut items, mut parts, mut part_start) = (Vec::new(), Vec::new(), self.at);
        while self.at <= end {
            let start = self.at;
            if start == end || self.tokens.is(start, ",") {
                if parts.len() > 1 && !is_block {
                    parts = vec![self.add(Shape::Group, parts, part_start)];
                }
                items.append(&mut parts);
                part_start = start + 1;
            } else if let Some(item) = self.operators(0, end) {
                // A Lua function's body has no braces, so statements can appear even among a call's arguments.
                self.nodes[item].is_statement =
                    (is_block || self.language.has_floor_division) && self.stands_alone(start);
                parts.push(item);
                continue;
            }
            self.at = start + 1;
        }
        self.at = end;
        items
    }

    /// Whether the tokens from `start` to the cursor are a whole statement.
    fn stands_alone(&self, start: usize) -> bool {
        let tokens = self.tokens;
        let before = start.checked_sub(1).map(|before| &tokens.list[before]);
        let is_new_line = tokens.starts_line(start)
            && before.is_none_or(|before| {
                before.ends_operand() || (before.is(":") && self.language.ends_at_line_break)
            });
        let starts = is_new_line
            || before.is_none_or(|before| {
                before.is_any(";{})") || matches!(before.name(), Some("else" | "then" | "do"))
            });
        // A `(` straight after a `)` opens arguments and not a statement, as in `(0, make)(a)` or `make()(a)`.
        let is_arguments = tokens.is(start, "(") && before.is_some_and(|before| before.is(")"));
        let needs_semicolon = self.language.has_preprocessor;
        starts
            && !is_arguments
            && before.is_none_or(|before| before.name() != Some("return"))
            && (tokens.is(self.at, ";")
                || (!needs_semicolon
                    && !tokens.is(self.at, "{")
                    && (tokens.starts_line(self.at) || tokens.name(self.at) == "end")))
    }

    fn operators(&mut self, level: usize, end: usize) -> Option<usize> {
        let Some(symbols) = OPERATORS.get(level) else { return self.signed(end) };
        let start = self.at;
        let mut left = self.operators(level + 1, end)?;
        if level == 0 {
            left = self.declared(left, start, end);
        }
        for _ in 0..MAX_CHAIN {
            let is_continued = self.at < end
                && !(self.language.ends_at_line_break
                    && self.depth == 0
                    && self.tokens.starts_line(self.at));
            let Some(symbol) =
                symbols.iter().find(|symbol| is_continued && self.tokens.is(self.at, symbol))
            else {
                break;
            };
            self.at += 1;
            let right = self
                .operators(level + 1, end)
                .unwrap_or_else(|| self.add(Shape::Group, Vec::new(), self.at - 1));
            left = self.add(
                Shape::Operator(if *symbol == ":=" { "=" } else { symbol }),
                vec![left, right],
                start,
            );
        }
        Some(left)
    }

    /// Steps over the type in `var a: float = 1`, and gathers the names in Lua's `local a, b, c = f()`.
    fn declared(&mut self, name: usize, start: usize, end: usize) -> usize {
        let tokens = self.tokens;
        if !matches!(tokens.name(start.wrapping_sub(1)), "var" | "let" | "const" | "local" | "mut")
            || self.nodes[name].shape != Shape::Name
        {
            return name;
        }
        let mut line = (self.at..end)
            .take(24)
            .take_while(|&at| !tokens.starts_line(at) && !tokens.list[at].is_any(";()"));
        let Some(equals) = line.find(|&at| tokens.is(at, "=")) else { return name };
        let mut names = vec![name];
        while self.language.has_floor_division && tokens.is(self.at, ",") && self.at + 1 < equals {
            self.at += 2;
            names.push(self.add(Shape::Name, Vec::new(), self.at - 1));
        }
        let declared = if names.len() > 1 { self.add(Shape::Group, names, start) } else { name };
        if tokens.is(self.at, ":") {
            self.at = equals;
        }
        declared
    }

    fn signed(&mut self, end: usize) -> Option<usize> {
        let start = self.at;
        let mut is_negative = false;
        while self.at < end.min(start + 4)
            && (self.tokens.list[self.at].is_any("+-&*")
                || self.tokens.name(self.at) == "new"
                || self.is_cast())
        {
            is_negative ^= self.tokens.is(self.at, "-");
            self.at += if self.is_cast() { 3 } else { 1 };
        }
        let Some(operand) = self.postfix(end) else {
            self.at = start;
            return None;
        };
        Some(if is_negative { self.add(Shape::Negative, vec![operand], start) } else { operand })
    }

    fn is_cast(&self) -> bool {
        self.tokens.is(self.at, "(")
            && matches!(self.tokens.name(self.at + 1), "float" | "double")
            && self.tokens.is(self.at + 2, ")")
    }

    fn postfix(&mut self, end: usize) -> Option<usize> {
        let (tokens, start) = (self.tokens, self.at);
        let token = tokens.list.get(start).filter(|_| start < end)?;
        let mut node = match &token.kind {
            Kind::Symbol("(" | "[" | "{") => match self.bracket(end)[..] {
                [only] if token.is("(") => only,
                ref items => self.add(Shape::Group, items.to_vec(), start),
            },
            Kind::Name(name) if KEYWORDS.contains(&name.as_str()) => return None,
            Kind::Symbol(_) | Kind::Stray => return None,
            Kind::Name(_) => self.leaf(Shape::Name),
            Kind::Number(number) => self.leaf(Shape::Number(number.value)),
            Kind::Text(_) | Kind::Suffixed(..) => self.leaf(Shape::Group),
        };
        for _ in 0..if token.is("{") { 0 } else { MAX_CHAIN } {
            self.skip_type_arguments(end);
            let at = self.at;
            let is_lua_method =
                self.language.has_floor_division && tokens.is(at, ":") && tokens.is(at + 2, "(");
            let is_member =
                is_lua_method || [".", "::", "->"].iter().any(|symbol| tokens.is(at, symbol));
            let is_named = matches!(self.nodes[node].shape, Shape::Name | Shape::Member);
            if at >= end {
                break;
            } else if is_member && at + 1 < end && !tokens.name(at + 1).is_empty() {
                self.at += 2;
                node = self.add(Shape::Member, vec![node], start);
            } else if !tokens.starts_line(at)
                && ((tokens.is(at, "(") && is_named) || tokens.is(at, "["))
            {
                let children = [vec![node], self.bracket(end)].concat();
                node = self.add(
                    if tokens.is(at, "(") { Shape::Call } else { Shape::Group },
                    children,
                    start,
                );
            } else {
                break;
            }
        }
        Some(node)
    }

    fn leaf(&mut self, shape: Shape) -> usize {
        self.at += 1;
        self.add(shape, Vec::new(), self.at - 1)
    }

    /// Skips generic arguments, such as the `<Rigidbody>` of `GetComponent<Rigidbody>()` or Rust's `::<f32>`.
    fn skip_type_arguments(&mut self, end: usize) {
        let open = self.at + usize::from(self.tokens.is(self.at, "::"));
        if open + 3 < end
            && self.tokens.is(open, "<")
            && self.tokens.is(open + 2, ">")
            && self.tokens.is(open + 3, "(")
        {
            self.at = open + 3;
        }
    }

    fn bracket(&mut self, end: usize) -> Vec<usize> {
        let (open, partner) = (self.at, self.tokens.partners[self.at]);
        let is_closed = partner > open && self.tokens.partners[partner] == open;
        let close = if is_closed { partner.min(end) } else { end };
        self.at += 1;
        self.depth += 1;
        let items = if self.depth < MAX_DEPTH {
            self.items(close, self.tokens.is(open, "{"))
        } else {
            Vec::new()
        };
        self.depth -= 1;
        self.at = end.min(close + 1);
        items
    }
}
