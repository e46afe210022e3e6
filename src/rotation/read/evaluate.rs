//! Works out expressions: names, variables, arithmetic and products of rotations.

use super::error::{ReadError, Result};
use super::fields::Contents;
use super::meaning::{Algebra, Call};
use super::number::Number;
use super::reading::{Reading, Written};
use super::table::{self, CALLS, plain};
use super::tree::{self, Gap, Item, Node};
use super::value::{Cell, Numbers, Value};
use super::{Form, MAX_DEPTH};
use crate::rotation::Convention;
use std::collections::HashMap;

const MAX_NOTES: usize = 12;

pub struct Reader {
    pub from: Convention,
    /// What bare numbers are, if the user said.
    pub form: Option<Form>,
    variables: HashMap<String, Value>,
    notes: Vec<String>,
    depth: usize,
}

impl Reader {
    pub fn new(from: Convention, form: Option<Form>) -> Self {
        Self { from, form, variables: HashMap::new(), notes: Vec::new(), depth: 0 }
    }

    pub fn note(&mut self, note: impl Into<String>) {
        let note = note.into();
        if self.notes.contains(&note) {
            return;
        }
        // What was left out matters least, and there can be any amount of it.
        if self.notes.len() < MAX_NOTES
            || (!note.starts_with("left out") && self.notes.len() < 2 * MAX_NOTES)
        {
            self.notes.push(note);
        }
    }

    pub fn into_notes(self) -> Vec<String> {
        self.notes
    }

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

    /// The whole text. A statement whose variable is used later only defines it.
    pub fn statements(&mut self, items: &[Item]) -> Result<Value> {
        let statements: Vec<&[Item]> =
            items.chunk_by(|_, next| next.gap != Gap::Statement).collect();
        let mut last_use = HashMap::new();
        for (index, statement) in statements.iter().enumerate() {
            if let Some(last) = statement.last() {
                names_in(&last.node, &mut |name| {
                    last_use.insert(name, index);
                });
            }
        }
        // A variable keeps its value until the end, so all that follows a definition waits for it.
        let mut rest = Vec::new();
        for (index, statement) in statements.into_iter().enumerate() {
            match self
                .defined_by(statement)
                .filter(|name| last_use.get(name).is_some_and(|&used| used > index))
            {
                Some(name) => {
                    let value = self.definition(statement)?;
                    self.variables.insert(name.into(), value);
                }
                None => rest.extend(statement),
            }
        }
        self.block(&rest)
    }

    /// The variable that a statement assigns, declares or calls a method of.
    fn defined_by<'a>(&self, statement: &'a [Item]) -> Option<&'a str> {
        let (last, before) = statement.split_last()?;
        let is_word = |item: &Item| matches!(item.node, Node::Label(_) | Node::Name(_));
        let label = before.iter().find_map(|item| {
            if let Node::Label(name) = &item.node { Some(name.as_str()) } else { None }
        });
        let mut root = &last.node;
        while let Node::Call { receiver: Some(receiver), .. } = root {
            root = receiver;
        }
        match (label, root) {
            _ if !before.iter().all(is_word) || matches!(root, Node::Label(_)) => None,
            (Some(name), _) => Some(name),
            (None, Node::Call { name, .. }) if before.is_empty() => name
                .split_once('.')
                .map(|(owner, _)| owner)
                .filter(|owner| self.variables.contains_key(*owner)),
            (None, Node::Call { name, .. }) => Some(name),
            _ => None,
        }
    }

    fn definition(&mut self, statement: &[Item]) -> Result<Value> {
        let node = &statement[statement.len() - 1].node;
        let has_label = statement.iter().any(|item| matches!(item.node, Node::Label(_)));
        let declares_rotation = matches!((&statement[0].node, node), (Node::Name(name), Node::List(_)) if self.is_rotation_type(name));
        // Its name says nothing here: what uses it decides what its numbers are.
        if (has_label && !declares_rotation) || statement.len() == 1 {
            return self.evaluate(node);
        }
        self.block(&statement.iter().collect::<Vec<_>>())
    }

    /// Whether a name by itself is a value, and not a word of running text.
    pub fn has_value(&self, name: &str) -> bool {
        let is_constant = |(_, call): &(_, Call)| {
            matches!(
                call,
                Call::Constant(_)
                    | Call::Direction(_)
                    | Call::Axis(_)
                    | Call::Identity
                    | Call::Normalize
            )
        };
        let is_not_finite = ["nan", "inf", "infinity"].contains(&plain(name).as_str());
        let root = name.split('.').next().unwrap_or(name);
        is_not_finite
            || self.variables.contains_key(name)
            || self.variables.contains_key(root)
            || (name.contains(['.', ':'])
                || !["unit", "normalized", "normalize"].contains(&plain(name).as_str()))
                && table::lookup(CALLS, &plain(name), &self.from).iter().any(is_constant)
    }

    pub fn evaluate(&mut self, node: &Node) -> Result<Value> {
        match node {
            Node::Number(number) => Ok((*number).into()),
            Node::Imaginary(number, part) => {
                let cells = vec![Cell { label: Some((*part).into()), number: *number }];
                Ok(Value::Numbers(Numbers { cells, shape: vec![1], ..Numbers::default() }))
            }
            Node::Name(path) => self.path(path, None),
            Node::Quoted(text) => self.quoted(text),
            Node::Label(name) => Err(ReadError::Unreadable(name.clone())),
            Node::Stray(symbol) => Err(ReadError::Unreadable(symbol.to_string())),
            Node::List(items) => {
                self.nested(|reader| reader.block(&items.iter().collect::<Vec<_>>()))
            }
            Node::Call { receiver: None, name, arguments } => self.path(name, Some(arguments)),
            Node::Call { receiver: Some(receiver), name, arguments } => {
                let receiver = self.evaluate(receiver)?;
                self.method(receiver, name, arguments)
            }
            Node::Negative(node) => match self.evaluate(node)? {
                Value::Numbers(numbers) => numbers.map(Number::negated).map(Value::Numbers),
                Value::Rotation(mut reading) if matches!(reading.written, Written::Quaternion) => {
                    reading.rotation = -reading.rotation;
                    Ok(Value::Rotation(reading))
                }
                _ => Err(ReadError::Operator {
                    operator: '-',
                    reason: "only numbers and quaternions can be negated",
                }),
            },
            Node::Chain(first, rest) => {
                let mut value = self.evaluate(first)?;
                let is_printed_quaternion = rest.len() == 3
                    && rest.iter().all(|(operator, _)| "+-".contains(*operator))
                    && rest.iter().filter(|(_, node)| is_imaginary(node)).count() >= 2;
                for (operator, node) in rest {
                    let right = self.evaluate(node)?;
                    value = match (value, right) {
                        (Value::Numbers(mut parts), Value::Numbers(part))
                            if is_printed_quaternion =>
                        {
                            parts.push(if *operator == '-' {
                                part.map(Number::negated)?
                            } else {
                                part
                            })?;
                            for cell in &mut parts.cells {
                                cell.label.get_or_insert("w".into());
                            }
                            Value::Numbers(parts)
                        }
                        (left, right) => self.operate(left, *operator, right)?,
                    };
                }
                Ok(value)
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
        let items = tree::parse(text, self.depth)?;
        self.nested(|reader| reader.block(&items.iter().collect::<Vec<_>>()))
    }

    /// A constant, a variable or a function, with any properties and a last method after it.
    fn path(&mut self, path: &str, arguments: Option<&[Item]>) -> Result<Value> {
        let key = plain(path);
        if ["nan", "inf", "infinity"].contains(&key.as_str()) {
            return Err(ReadError::NotFinite(key.replace("nan", "NaN")));
        }
        if let (Some(value), None) = (self.variables.get(path), arguments) {
            return Ok(value.clone());
        }
        if let Some((owner, name)) = path.rsplit_once('.')
            && self.has_value(owner)
        {
            let receiver = self.nested(|reader| reader.path(owner, None))?;
            return self.method(receiver, name, arguments.unwrap_or_default());
        }
        match arguments {
            Some(arguments) => {
                // Known before its arguments are, so that the outermost unknown call is named.
                if !table::is_in(CALLS, path) && self.field_named(path).is_none() {
                    return Err(ReadError::UnknownCall(path.into()));
                }
                let arguments = self.arguments(arguments)?;
                self.call_named(path, None, arguments)
            }
            None if self.has_value(path) => self.call_named(path, None, Contents::default()),
            None if super::angles::is_order(path) || matches!(key.as_str(), "true" | "false") => {
                Ok(Value::Words(vec![path.into()]))
            }
            None => Err(ReadError::UnknownName(path.into())),
        }
    }

    fn arguments(&mut self, items: &[Item]) -> Result<Contents> {
        self.nested(|reader| reader.contents(&items.iter().collect::<Vec<_>>(), true))
    }

    fn method(&mut self, receiver: Value, name: &str, arguments: &[Item]) -> Result<Value> {
        let type_name =
            if let Value::Rotation(reading) = &receiver { reading.type_name.as_str() } else { "" };
        let path = [format!("{name}()"), format!("{type_name}.{name}")]
            .into_iter()
            .find(|path| table::is_in(CALLS, path));
        let path = path.ok_or_else(|| ReadError::UnknownCall(name.into()))?;
        let arguments = self.arguments(arguments)?;
        self.call_named(&path, Some(receiver), arguments)
    }

    fn operate(&mut self, left: Value, operator: char, right: Value) -> Result<Value> {
        let refuse = |reason| Err(ReadError::Operator { operator, reason });
        let is_product = "*@".contains(operator);
        match (left, right) {
            (Value::Numbers(left), Value::Numbers(right)) if operator != '@' => {
                self.arithmetic(left, operator, right)
            }
            (Value::Rotation(_), Value::Numbers(numbers))
            | (Value::Numbers(numbers), Value::Rotation(_))
                if is_product && numbers.len() < 9 =>
            {
                refuse("a rotation times a number or a vector is no rotation")
            }
            (left, right) if is_product => {
                let (left, right) = (self.rotation(left)?, self.rotation(right)?);
                let algebra = left
                    .library
                    .or(right.library)
                    .map_or(Algebra::RightFirst, |library| library.algebra);
                let is_angles = |reading: &Reading| {
                    reading.library.is_none() && matches!(reading.written, Written::Angles { .. })
                };
                match algebra {
                    _ if is_angles(&left) || is_angles(&right) => {
                        refuse("bare angles have no product")
                    }
                    Algebra::Unconfirmed => refuse(
                        "the order in which this engine multiplies is unconfirmed; paste the result",
                    ),
                    Algebra::LeftFirst => product(right, left).map(Value::from),
                    Algebra::AtSign if operator == '*' => {
                        self.note("* was read as the product of rotations; since Blender 2.8 that is written @, and * multiplies part by part");
                        product(left, right).map(Value::from)
                    }
                    _ => product(left, right).map(Value::from),
                }
            }
            _ => refuse("rotations are combined by a product; paste the result"),
        }
    }

    fn arithmetic(&mut self, left: Numbers, operator: char, right: Numbers) -> Result<Value> {
        let apply = match operator {
            '+' => Number::plus,
            '-' => |a: Number, b: Number| a.plus(b.negated()),
            '*' => Number::times,
            _ => Number::over,
        };
        let result = match (left.scalar(), right.scalar()) {
            (Some(a), Some(b))
                if "+-".contains(operator)
                    && a.stated_unit.zip(b.stated_unit).is_some_and(|(a, b)| a != b) =>
            {
                return Err(ReadError::Operator {
                    operator,
                    reason: "the two angles have different units",
                });
            }
            (Some(a), Some(b)) => {
                if operator == '/'
                    && a.is_integer
                    && b.is_integer
                    && b.value != 0.0
                    && a.value % b.value != 0.0
                {
                    self.note(format!("{0}/{1} was read as a fraction; C, C#, Rust and GDScript would round it to a whole number", a.value, b.value));
                }
                left.map(|a| apply(a, b))
            }
            (None, Some(b)) if "*/".contains(operator) => left.map(|a| apply(a, b)),
            (Some(a), None) if operator == '*' => right.map(|b| apply(a, b)),
            (None, None)
                if "+-".contains(operator)
                    && left.len() == 3
                    && right.len() == 3
                    && left.labels().eq(right.labels()) =>
            {
                let sums =
                    left.numbers().into_iter().zip(right.numbers()).map(|(a, b)| apply(a, b));
                let mut sum = left;
                sum.cells.iter_mut().zip(sums).for_each(|(cell, number)| cell.number = number);
                sum.map(|number| number)
            }
            _ => Err(ReadError::Operator {
                operator,
                reason: "these lists of numbers do not say what they are",
            }),
        };
        result.map(Value::Numbers)
    }
}

/// Applies `first`, and `second` after it.
pub fn product(second: Reading, first: Reading) -> Result<Reading> {
    if second.is_stretched && !first.rotation.is_near_identity() {
        return Err(ReadError::Operator {
            operator: '*',
            reason: "an uneven scale after a turn makes shear",
        });
    }
    let read_as = format!("{}; then {}", first.read_as, second.read_as);
    let rotation = second.rotation * first.rotation;
    let mut product = second.derived(rotation, read_as);
    product.tolerance += first.tolerance;
    product.is_stretched |= first.is_stretched;
    product.library = product.library.or(first.library);
    Ok(product)
}

fn is_imaginary(node: &Node) -> bool {
    match node {
        Node::Negative(node) => is_imaginary(node),
        node => matches!(node, Node::Imaginary(..)),
    }
}

/// Visits each name in `node` that could be a variable.
fn names_in<'a>(node: &'a Node, visit: &mut impl FnMut(&'a str)) {
    let mut path = |path: &'a str| path.match_indices('.').for_each(|(at, _)| visit(&path[..at]));
    match node {
        Node::Name(name) => {
            path(name);
            visit(name);
        }
        Node::Call { receiver, name, arguments } => {
            path(name);
            receiver.iter().for_each(|receiver| names_in(receiver, visit));
            arguments.iter().for_each(|item| names_in(&item.node, visit));
        }
        Node::List(items) => items.iter().for_each(|item| names_in(&item.node, visit)),
        Node::Negative(node) => names_in(node, visit),
        Node::Chain(first, rest) => {
            names_in(first, visit);
            rest.iter().for_each(|(_, node)| names_in(node, visit));
        }
        _ => {}
    }
}
