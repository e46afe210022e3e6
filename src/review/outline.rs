//! Where a script's functions and conditions begin and end, and how often each function runs.

use super::dialect::Dialect;
use super::tokens::Tokens;
use crate::paste::names::is_listed;
use crate::paste::vocabulary::Language;
use std::collections::HashMap;
use std::ops::Range;

const CONTROL: [&str; 12] = [
    "if", "for", "foreach", "while", "switch", "catch", "using", "lock", "match", "loop", "with",
    "else",
];
/// The search for a function's header or a condition's end gives up after this many tokens.
const REACH: usize = 200;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Cadence {
    Unknown,
    EveryFrame,
    FixedRate,
}

/// A function of the script. Its ranges are of token indices.
pub struct Function {
    pub name: String,
    pub parameters: Range<usize>,
    pub body: Range<usize>,
    pub cadence: Cadence,
}

pub struct Condition {
    /// The tokens of the condition's test. The range is empty for an `else`.
    pub test: Range<usize>,
    pub body: Range<usize>,
    /// The index of the enclosing condition.
    pub outer: Option<usize>,
}

pub struct ScriptOutline {
    /// The script's functions. The first entry stands for the code outside any function.
    pub functions: Vec<Function>,
    pub conditions: Vec<Condition>,
    /// For each token, the index of the innermost function, and of the innermost condition, that contains it.
    pub function_of: Vec<usize>,
    pub condition_of: Vec<Option<usize>>,
}

impl ScriptOutline {
    pub fn new(text: &str, tokens: &Tokens, language: &Language, dialect: &Dialect) -> Self {
        let count = tokens.list.len();
        let finder = Finder {
            tokens,
            ends: if language.ends_at_line_break {
                indented_ends(text, tokens)
            } else {
                keyword_ends(tokens)
            },
            language,
        };
        let mut functions = vec![Function {
            name: String::new(),
            parameters: 0..0,
            body: 0..count,
            cadence: Cadence::Unknown,
        }];
        functions.extend((0..count).filter_map(|at| finder.function_at(at)));
        let mut conditions: Vec<Condition> =
            (0..count).filter_map(|at| finder.condition_at(at)).collect();
        let function_of: Vec<usize> =
            innermost(count, functions.iter().map(|function| function.body.clone()))
                .into_iter()
                .map(Option::unwrap_or_default)
                .collect();
        let condition_of =
            innermost(count, conditions.iter().map(|condition| condition.body.clone()));
        for (index, condition) in conditions.iter_mut().enumerate() {
            condition.outer = condition_of[condition.test.start - 1].filter(|&outer| outer < index);
        }
        let mut outline = Self { functions, conditions, function_of, condition_of };
        outline.find_cadences(tokens, dialect);
        outline
    }

    /// Works out how often each function runs, from its name, the call that registers it, or the functions that call it.
    fn find_cadences(&mut self, tokens: &Tokens, dialect: &Dialect) {
        let cadence_of = |name: &str| {
            let is_it = |own: &str| own == name || (own.starts_with('_') && is_listed(name, own));
            match name {
                _ if dialect.drawn.split(' ').any(is_it) => Cadence::EveryFrame,
                _ if !name.is_empty() && is_listed(name, dialect.fixed) => Cadence::FixedRate,
                _ => Cadence::Unknown,
            }
        };
        let mut by_name: HashMap<String, Cadence> = HashMap::new();
        let mut handed = Vec::new();
        for at in (0..tokens.list.len()).filter(|&at| !tokens.name(at).is_empty()) {
            // Find callbacks, as in `requestAnimationFrame(…)`, `Heartbeat:Connect(…)` or `add_systems(Update, …)`.
            let open =
                [at + 1, at + 3, at.wrapping_sub(1)].into_iter().find(|&open| tokens.is(open, "("));
            let Some(open) = open.filter(|&open| {
                open != at + 3 || tokens.name(at + 2).eq_ignore_ascii_case("connect")
            }) else {
                continue;
            };
            let is_header = open > at && tokens.is(tokens.partners[open] + 1, "{");
            if !is_header
                && tokens.name(at) != "animate"
                && cadence_of(tokens.name(at)) != Cadence::Unknown
            {
                handed.push((open + 1..tokens.partners[open], cadence_of(tokens.name(at))));
            }
        }
        let handed_of = innermost(tokens.list.len(), handed.iter().map(|(own, _)| own.clone()));
        let handed_at = |at: usize| Some(&handed[(*handed_of.get(at)?)?]);
        for at in 0..tokens.list.len() {
            if let Some((arguments, cadence)) = handed_at(at)
                && self.function_of[at] == self.function_of[arguments.start - 1]
            {
                // A Bevy system with `run_if` may run only now and then, so it does not count as running in every frame.
                let cadence =
                    if tokens.name(at + 2) == "run_if" { Cadence::FixedRate } else { *cadence };
                let known = by_name.entry(tokens.name(at).into()).or_insert(cadence);
                *known = cadence.max(*known);
            }
        }
        let has_schedule = !handed.is_empty()
            || tokens.list.iter().any(|token| token.name() == Some("add_systems"));
        for function in &mut self.functions[1..] {
            let anonymous = handed_at(function.body.start).filter(|_| function.name.is_empty());
            // A Bevy system that is pasted without its `add_systems` is assumed to run in every frame.
            let mut parameters = function.parameters.clone().map(|at| tokens.name(at));
            let is_system = !has_schedule
                && parameters.clone().any(|name| matches!(name, "Query" | "Single"))
                && !parameters.any(|name| matches!(name, "On" | "Trigger" | "Commands" | "Fixed"));
            let listed = by_name.get(&function.name).filter(|_| !function.name.is_empty()).copied();
            let by_use = listed
                .or(anonymous.map(|(_, cadence)| *cadence))
                .or(is_system.then_some(Cadence::EveryFrame));
            function.cadence = by_use.unwrap_or(cadence_of(&function.name));
        }
        let mut named: HashMap<String, Vec<usize>> = HashMap::new();
        for (index, function) in
            self.functions.iter().enumerate().filter(|(_, function)| !function.name.is_empty())
        {
            named.entry(function.name.clone()).or_default().push(index);
        }
        for _depth in 0..2 {
            for at in (1..tokens.list.len())
                .filter(|&at| tokens.is(at + 1, "(") && self.condition_of[at].is_none())
            {
                let cadence = self.functions[self.function_of[at]].cadence;
                let is_own = !tokens.is(at - 1, ".")
                    || matches!(tokens.name(at.wrapping_sub(2)), "this" | "self");
                if let Some(&[callee]) =
                    named.get(tokens.name(at)).filter(|_| is_own).map(Vec::as_slice)
                {
                    self.functions[callee].cadence = self.functions[callee].cadence.max(cadence);
                }
            }
        }
    }
}

struct Finder<'a> {
    tokens: &'a Tokens,
    language: &'a Language,
    /// In a language without braces, where the block that starts at each token ends.
    ends: Vec<usize>,
}

impl Finder<'_> {
    fn has_braces(&self) -> bool {
        !self.language.ends_at_line_break && !self.language.has_floor_division
    }

    fn function_at(&self, at: usize) -> Option<Function> {
        let tokens = self.tokens;
        let (open, body) = if self.has_braces() {
            let end = tokens.is(at, "{").then(|| tokens.partners[at] + 1)?;
            // Find the `)` that ends the parameters. An arrow or a return type may lie between it and the brace.
            let close = (at.saturating_sub(12)..at)
                .rev()
                .find(|&before| tokens.list[before].is_any(");{}=(,"))?;
            let is_header = tokens.is(close, ")")
                && (close + 1 == at
                    || [":", "->", "=>"].iter().any(|symbol| tokens.is(close + 1, symbol))
                    || matches!(tokens.name(close + 1), "const" | "override"));
            (is_header.then(|| tokens.partners[close])?, at..end)
        } else {
            let open = matches!(tokens.name(at), "func" | "function")
                .then(|| (at..at + 8).find(|&open| tokens.is(open, "(")))??;
            (open, tokens.partners[open] + 1..self.ends[at])
        };
        let mut name = tokens.name(open.wrapping_sub(1));
        let mut line = (open.saturating_sub(REACH)..open).rev().take_while(|&before| {
            !tokens.list[before].is_any(";{}(") && !tokens.starts_line(before + 1)
        });
        if CONTROL.contains(&name)
            || (self.has_braces() && line.any(|before| CONTROL.contains(&tokens.name(before))))
        {
            return None;
        }
        if matches!(name, "" | "function" | "func" | "async") {
            let equals = open.wrapping_sub(1 + usize::from(!name.is_empty()));
            name = if tokens.is(equals, "=") { tokens.name(equals.wrapping_sub(1)) } else { "" };
        }
        Some(Function {
            name: name.into(),
            parameters: open..tokens.partners[open].min(open + REACH),
            body,
            cadence: Cadence::Unknown,
        })
    }

    fn condition_at(&self, at: usize) -> Option<Condition> {
        let tokens = self.tokens;
        let word = tokens.name(at);
        if !matches!(word, "if" | "elif" | "elseif" | "else" | "match" | "switch")
            || tokens.is(at.wrapping_sub(1), ".")
        {
            return None;
        }
        let mut steps = std::iter::successors(Some(at + 1), |&step| {
            Some(tokens.partners.get(step)?.max(&step) + 1)
        })
        .take(REACH);
        let start = match word {
            "else" => at + 1,
            _ if !self.has_braces() => steps.find(|&step| {
                tokens.name(step) == "then"
                    || (tokens.is(step, ":") && self.language.ends_at_line_break)
            })?,
            _ if self.language.has_increments => tokens.partners.get(at + 1)? + 1,
            _ => steps.find(|&step| tokens.is(step, "{"))?,
        };
        let end = match self.has_braces() {
            true if tokens.is(start, "{") => tokens.partners[start],
            true => (start..tokens.list.len())
                .take(REACH)
                .find(|&step| tokens.is(step, ";") || (step > start && tokens.starts_line(step)))?,
            false => self.ends[at],
        };
        Some(Condition { test: at + 1..start, body: start..end, outer: None })
    }
}

/// For each token that starts a line, where its indented block ends: at the next line that is indented no further.
fn indented_ends(text: &str, tokens: &Tokens) -> Vec<usize> {
    let count = tokens.list.len();
    let mut ends: Vec<usize> = (1..=count).collect();
    let mut open: Vec<(usize, usize)> = Vec::new();
    for (at, token) in tokens
        .list
        .iter()
        .enumerate()
        .filter(|(_, token)| token.starts_line && !token.is_any(")]}"))
    {
        let column =
            token.span.start - text[..token.span.start].trim_end_matches([' ', '\t']).len();
        while let Some((start, _)) = open.pop_if(|(_, indent)| *indent >= column) {
            ends[start] = at;
        }
        // The block of a GDScript `static func` is recorded at `func`, its second word.
        let start = at + usize::from(token.name() == Some("static") && at + 1 < count);
        ends[start] = count;
        open.push((start, column));
    }
    ends
}

/// For each Lua keyword that opens a block, the index of the keyword that closes the block.
fn keyword_ends(tokens: &Tokens) -> Vec<usize> {
    let mut ends = vec![tokens.list.len(); tokens.list.len()];
    let mut open = Vec::new();
    for at in 0..tokens.list.len() {
        // Luau's `x = if a then b else c` has no `end`.
        let is_expression = || {
            (at.saturating_sub(12)..at)
                .rev()
                .take_while(|&before| !tokens.starts_line(before + 1))
                .any(|before| {
                    tokens.name(before + 1) == "if"
                        && (tokens.list[before].is_any("=(,") || tokens.name(before) == "return")
                })
        };
        let word = tokens.name(at);
        if matches!(word, "if" | "else" | "elseif") && is_expression() {
            ends[at] = at;
            continue;
        }
        if let Some(start) = open.pop_if(|_| matches!(word, "end" | "until" | "else" | "elseif")) {
            ends[start] = at;
        }
        if matches!(word, "function" | "if" | "do" | "repeat" | "else" | "elseif") {
            open.push(at);
        }
    }
    ends
}

/// For each of `count` tokens, the index of the innermost of the `ranges` that contains it.
fn innermost(count: usize, ranges: impl Iterator<Item = Range<usize>>) -> Vec<Option<usize>> {
    let mut waiting: Vec<_> = ranges.enumerate().collect();
    waiting.sort_by_key(|(index, range)| std::cmp::Reverse((range.start, *index)));
    let mut open: Vec<(usize, Range<usize>)> = Vec::new();
    let owner = |at: usize| {
        while let Some(next) = waiting.pop_if(|(_, range)| range.start <= at) {
            open.push(next);
        }
        while open.pop_if(|(_, range)| range.end <= at).is_some() {}
        open.last().map(|(index, _)| *index)
    };
    (0..count).map(owner).collect()
}
