//! The value of one item. Data has no variables, and its only sums are those of plain numbers.

use super::lookup;
use super::reader::Reader;
use super::tree::{self, Item, Node, Source};
use super::value::{Cell, Numbers, Value};
use crate::paste::code::{self, Outcome, Run};
use crate::paste::engines;
use crate::paste::error::{MAX_BYTES, MAX_DEPTH, ReadError, Result};
use crate::paste::euler::is_order;
use crate::paste::names::key;
use crate::paste::number::Number;
use crate::paste::reading::{Reading, Written};
use crate::paste::vocabulary::{Algebra, Field};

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
            Node::NotFinite(name) => Err(ReadError::NotFinite((*name).into())),
            Node::Code(source) => self.run(source),
            Node::Quoted(text) => self.quoted(text),
            Node::Label(name) => Err(ReadError::Unreadable(name.clone())),
            Node::Stray(symbol) => Err(ReadError::Unreadable(symbol.to_string())),
            Node::List(items) => self.nested(|reader| reader.block(items)),
            Node::Call { name, arguments, source } => self.call(name, arguments, source),
            Node::Property { owner, name, source } => self
                .run(source)
                .or_else(|error| self.adjusted(name, error, |reader| reader.evaluate(owner))),
            Node::Negative(node) => match self.evaluate(node)? {
                Value::Numbers(numbers) => numbers.map(Number::negated).map(Value::Numbers),
                Value::Rotation(reading) if matches!(reading.written, Written::Quaternion) => {
                    Ok(Reading { rotation: -reading.rotation, ..*reading }.into())
                }
                _ => Err(ReadError::Operator {
                    operator: "-",
                    reason: "only numbers and quaternions can be negated",
                }),
            },
            Node::Chain(first, rest, source) => {
                let has_call =
                    rest.iter().map(|(_, node)| node).chain([&**first]).any(Node::is_code);
                match has_call.then(|| self.run(source)) {
                    Some(Err(error)) if error.could_be_of_data() => {
                        self.chain(first, rest).map_err(|_| error)
                    }
                    Some(result) => result,
                    None => self.chain(first, rest),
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
        let run = code::attempt(text, &self.from)
            .run
            .or_else(|error| code::run_as_foreign(text, &self.from, error))?;
        self.result_of(run)
    }

    pub fn result_of(&mut self, run: Run) -> Result<Value> {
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

    fn chain(&mut self, first: &Node, rest: &[(&'static str, Node)]) -> Result<Value> {
        let mut value = self.evaluate(first)?;
        let is_printed_quaternion = rest.len() == 3
            && rest.iter().all(|(operator, _)| ["+", "-"].contains(operator))
            && rest.iter().filter(|(_, node)| node.is_imaginary()).count() >= 2;
        for &(operator, ref node) in rest {
            value = match (value, self.evaluate(node)?) {
                (Value::Numbers(mut parts), Value::Numbers(part)) if is_printed_quaternion => {
                    parts.push(if operator == "-" { part.map(Number::negated)? } else { part })?;
                    for cell in &mut parts.cells {
                        cell.label.get_or_insert("w".into());
                    }
                    Value::Numbers(parts)
                }
                (Value::Numbers(left), Value::Numbers(right)) if operator != "@" => {
                    Value::Numbers(arithmetic(left, operator, right)?)
                }
                (left, right) => self.product(left, operator, right)?.into(),
            };
        }
        Ok(value)
    }

    /// Of two printed quaternions or matrices, in the engine's own order.
    fn product(&mut self, left: Value, operator: &'static str, right: Value) -> Result<Reading> {
        let refuse = |reason| Err(ReadError::Operator { operator, reason });
        let is_short =
            |value: &Value| matches!(value, Value::Numbers(numbers) if numbers.len() < 4);
        if !["*", "@"].contains(&operator) || is_short(&left) || is_short(&right) {
            return refuse(
                "a rotation is combined only with another, by a product; paste the result",
            );
        }
        let are_bare = matches!((&left, &right), (Value::Numbers(_), Value::Numbers(_)));
        let (left, right) = (self.rotation(left)?, self.rotation(right)?);
        let library = engines::of(&self.foreign_engine.unwrap_or(self.from)).libraries[0];
        let (second, first) = match (left.written, right.written) {
            (Written::Angles { .. }, _) | (_, Written::Angles { .. }) => {
                return refuse("angles have no product");
            }
            _ if are_bare => (left, right),
            (written, _) => match if let Written::Matrix = written {
                library.matrix_product
            } else {
                library.quaternion_product
            } {
                Algebra::Unconfirmed => {
                    return refuse(
                        "the order in which this engine multiplies is unconfirmed; paste the result",
                    );
                }
                Algebra::LeftFirst => (right, left),
                Algebra::RightFirst | Algebra::AtSign | Algebra::Missing => (left, right),
            },
        };
        let read_as = format!("{}; then {}", first.read_as, second.read_as);
        let (rotation, tolerance) =
            (second.rotation * first.rotation, second.tolerance + first.tolerance);
        Ok(Reading { tolerance, ..second.derived(rotation, read_as) })
    }
}

fn arithmetic(left: Numbers, operator: &'static str, right: Numbers) -> Result<Numbers> {
    let refuse = |reason| Err(ReadError::Operator { operator, reason });
    let is_sum = ["+", "-"].contains(&operator);
    let apply = match operator {
        "+" => Number::plus,
        "-" => |a: Number, b: Number| a.plus(b.negated()),
        "*" => Number::times,
        _ => Number::over,
    };
    match (left.scalar(), right.scalar()) {
        (Some(a), Some(b))
            if is_sum && a.stated_unit.zip(b.stated_unit).is_some_and(|(a, b)| a != b) =>
        {
            refuse("the two angles have different units")
        }
        (a, Some(b)) if a.is_some() || !is_sum => left.map(|a| apply(a, b)),
        (Some(a), None) if operator == "*" => right.map(|b| apply(a, b)),
        (None, None)
            if is_sum
                && left.len() == 3
                && right.len() == 3
                && left.labels().eq(right.labels()) =>
        {
            let mut sum = left;
            for (cell, other) in sum.cells.iter_mut().zip(right.numbers()) {
                cell.number = apply(cell.number, other).finite()?;
            }
            Ok(sum)
        }
        _ => refuse("these lists of numbers do not say what they are"),
    }
}
