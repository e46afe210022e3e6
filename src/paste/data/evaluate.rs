//! The value of one item. Printed types are read here, and every expression goes to the interpreter.

use super::tree::{self, Item, Node, Source};
use super::{Cell, Numbers, Reader, Value, lookup};
use crate::paste::code::{self, Execution, Operator, Outcome, Quantity};
use crate::paste::names::key;
use crate::paste::vocabulary::Field;
use crate::paste::{MAX_BYTES, MAX_DEPTH, Number, ReadError, Reading, Result, is_order};

/// Each piece of code costs its bytes and this many more, out of [`MAX_BYTES`] for them all.
const CODE_OVERHEAD: usize = 200;
/// What people write round or after a printout, whatever its engine.
const INVERSES: [&str; 8] =
    ["inverse", "inverted", "inv", "conjugate", "conjugated", "transpose", "transposed", "t"];
const NORMALISERS: [&str; 3] = ["normalize", "normalized", "orthonormalized"];

impl Reader {
    pub fn rotation(&mut self, value: Value) -> Result<Reading> {
        match value {
            Value::Rotation(reading) => Ok(*reading),
            Value::Numbers(numbers) => self.bare(numbers, self.form),
            Value::Other(what) => Err(ReadError::NoRotation(what)),
            Value::Words(words) => match words.into_iter().next() {
                Some(word) => Err(ReadError::Unreadable(word)),
                None => self.bare(Numbers::default(), self.form),
            },
        }
    }

    pub fn evaluate(&mut self, node: &Node) -> Result<Value> {
        match node {
            Node::Number(number) => Ok((*number).into()),
            Node::Imaginary(number, part) => {
                let cells = vec![Cell { label: Some((*part).into()), number: *number }];
                Ok(Value::Numbers(Numbers { cells, shape: vec![1], ..Numbers::default() }))
            }
            Node::Name(name) if is_order(name) || key(name).parse::<bool>().is_ok() => {
                Ok(Value::Words(vec![name.clone()]))
            }
            Node::Name(name) => Err(ReadError::UnknownName(name.clone())),
            Node::Code(source) => self.run(source),
            Node::Quoted(text) => self.quoted(text),
            Node::Label(name) => Err(ReadError::Unreadable(name.clone())),
            Node::Unreadable(error) => Err(error.clone()),
            Node::List(items) => self.nested(|reader| reader.block(items)),
            Node::Call { name, arguments, source } => self.call(name, arguments, source),
            Node::Property { owner, name, source } => self
                .run(source)
                .or_else(|error| self.adjusted(name, error, |reader| reader.evaluate(owner))),
            Node::Negative(node) => match self.evaluate(node)? {
                Value::Numbers(numbers) => numbers.map(Number::negated).map(Value::Numbers),
                value => code::negated_printout(self.rotation(value)?).map(Value::from),
            },
            Node::Expression(first, rest, source) => {
                let has_call =
                    rest.iter().map(|(_, node)| node).chain([&**first]).any(Node::is_code);
                match has_call.then(|| self.run(source)) {
                    Some(Err(error)) if error.is_unrecognised() => {
                        self.expression(first, rest).map_err(|_| error)
                    }
                    Some(result) => result,
                    None => self.expression(first, rest),
                }
            }
        }
    }

    fn nested<T>(&mut self, work: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        self.depth += 1;
        let result = if self.depth > MAX_DEPTH { Err(ReadError::TooDeep) } else { work(self) };
        self.depth -= 1;
        result
    }

    /// Numbers in quotes are numbers, as in XML and in Quake's maps. Anything else is a word.
    fn quoted(&mut self, text: &str) -> Result<Value> {
        let starts_value =
            text.trim_start().starts_with(|c: char| c.is_ascii_digit() || "+-.([{<".contains(c))
                || text.contains(['(', '=']);
        if !starts_value {
            return Ok(Value::Words(vec![text.into()]));
        }
        let items = tree::parse(text, self.depth, &self.from)?;
        self.nested(|reader| reader.block(&items))
    }

    /// A printed type, or else code, or else a field with its numbers in brackets.
    fn call(&mut self, name: &str, arguments: &[Item], source: &Source) -> Result<Value> {
        let rows = lookup::types(name, &self.from);
        if !rows.is_empty() {
            let printed = self
                .nested(|reader| reader.contents(arguments, true))
                .and_then(|found| self.printed(name, &rows, found));
            return match printed {
                Err(error @ (ReadError::Arguments { .. } | ReadError::UnknownName(_))) => {
                    self.run(source).map_err(|_| error)
                }
                printed => printed,
            };
        }
        let inside = |reader: &mut Self| reader.nested(|reader| reader.block(arguments));
        match (self.run(source), lookup::exact_field(name, &self.from)) {
            (Err(_), Some((_, Field::Translation | Field::Scale | Field::Harmless))) => {
                Ok(Value::Other(format!("its {name:?}")))
            }
            (Err(ReadError::UnknownCall(_) | ReadError::Syntax { .. }), Some((library, field))) => {
                match inside(self)? {
                    Value::Numbers(numbers) => {
                        self.field(name, library, field, numbers).map(Value::from)
                    }
                    value => Ok(value),
                }
            }
            (Err(error), _) => self.adjusted(name, error, inside),
            (value, _) => value,
        }
    }

    /// The inverse of a printout or the printout itself, if `name` asks for that. Otherwise the `error`.
    fn adjusted(
        &mut self,
        name: &str,
        error: ReadError,
        operand: impl FnOnce(&mut Self) -> Result<Value>,
    ) -> Result<Value> {
        let is_inverse = INVERSES.contains(&key(name).as_str());
        if !(is_inverse || NORMALISERS.contains(&key(name).as_str()))
            || matches!(error, ReadError::TooMuch(_))
        {
            return Err(if let ReadError::Syntax { .. } = error {
                ReadError::UnknownCall(name.into())
            } else {
                error
            });
        }
        match operand(self)? {
            Value::Numbers(numbers) if numbers.len() < 4 => Err(error),
            value => self
                .rotation(value)
                .map(|reading| if is_inverse { reading.inverse() } else { reading }.into()),
        }
    }

    /// Hands a piece of code to the interpreter.
    fn run(&mut self, source: &Source) -> Result<Value> {
        let text = source.text();
        self.code_cost += CODE_OVERHEAD + text.len();
        if self.code_cost > MAX_BYTES {
            return Err(ReadError::TooMuch("code among its data"));
        }
        self.result_of(code::run_or_borrow(text, &self.from)?)
    }

    pub fn result_of(&mut self, run: Execution) -> Result<Value> {
        self.turns_object |= run.turns_object();
        let has_rotations = run.has_rotations();
        run.notes.into_iter().for_each(|note| self.note(note));
        match run.outcome {
            Outcome::Rotation(reading) => {
                self.foreign_engine = self.foreign_engine.or(reading.foreign_engine);
                Ok(Value::Rotation(reading))
            }
            Outcome::Computed(numbers) | Outcome::Numbers { numbers, .. }
                if has_rotations && numbers.len() < 4 =>
            {
                Err(ReadError::NoRotation(
                    if numbers.len() == 1 { "a number" } else { "a vector" }.into(),
                ))
            }
            Outcome::Computed(numbers) | Outcome::Numbers { numbers, .. } => {
                Ok(Value::Numbers(Numbers::of(numbers)))
            }
        }
    }

    /// Reads each operand as a printout, and has the interpreter combine them.
    fn expression(&mut self, first: &Node, rest: &[(Operator, Node)]) -> Result<Value> {
        let nodes = [first].into_iter().chain(rest.iter().map(|(_, node)| node));
        let values = nodes.map(|node| self.evaluate(node)).collect::<Result<Vec<_>>>()?;
        let operators: Vec<Operator> = rest.iter().map(|(operator, _)| *operator).collect();
        let lists: Vec<&Numbers> = values
            .iter()
            .filter_map(|value| if let Value::Numbers(list) = value { Some(list) } else { None })
            .collect();
        if lists.len() == 4 && rest.iter().filter(|(_, node)| node.is_imaginary()).count() >= 2 {
            return printed_sum(&lists, &operators).map(Value::Numbers);
        }
        // The result is labelled and bracketed as its longest operand is.
        let longest =
            lists.iter().rev().copied().max_by_key(|list| list.len()).cloned().unwrap_or_default();
        if lists
            .iter()
            .any(|list| list.len() > 1 && list.len() < 4 && !list.labels().eq(longest.labels()))
        {
            return Err(ReadError::Operator(
                operators[0].symbol(),
                "these lists of numbers do not say what they are",
            ));
        }
        let are_bare = lists.len() == values.len();
        let are_rotations = values.len() - lists.iter().filter(|list| list.len() < 4).count() > 1;
        let quantity = |value| match value {
            Value::Numbers(list) if list.len() < 4 || !are_rotations => {
                Ok(Quantity::Numbers(list.numbers()))
            }
            value => self.rotation(value).map(|reading| Quantity::Rotation(reading.into())),
        };
        let operands = values.into_iter().map(quantity).collect::<Result<Vec<_>>>()?;
        let engine = self.foreign_engine.or(Some(self.from)).filter(|_| !are_bare);
        Ok(match code::calculate(&mut self.context, engine.as_ref(), operands, &operators)? {
            Quantity::Rotation(reading) => Value::Rotation(reading),
            Quantity::Numbers(numbers) => {
                let mut result = longest;
                result
                    .cells
                    .iter_mut()
                    .zip(numbers)
                    .for_each(|(cell, number)| cell.number = number);
                Value::Numbers(result)
            }
        })
    }
}

/// A quaternion that is printed as `1 + 2i - 3j + 4k`.
fn printed_sum(parts: &[&Numbers], operators: &[Operator]) -> Result<Numbers> {
    let mut sum = Numbers::default();
    for (&part, operator) in parts.iter().zip([&Operator::Add].into_iter().chain(operators)) {
        match operator {
            Operator::Add => sum.push(part.clone())?,
            Operator::Subtract => sum.push(part.clone().map(Number::negated)?)?,
            other => return Err(ReadError::Unreadable(other.symbol().into())),
        }
    }
    for cell in &mut sum.cells {
        cell.label.get_or_insert("w".into());
    }
    Ok(sum)
}
