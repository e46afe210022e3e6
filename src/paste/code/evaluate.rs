//! Evaluates expressions: finds what each name refers to, and hands calls to the machine.

use super::arguments::Given;
use super::machine::{CallSpans, Held, Machine};
use super::operators::{Operand, negate, operate};
use super::pose::Pose;
use super::scope::Entry;
use super::sites::Site;
use super::syntax::{Argument, Expression, ExpressionKind, Operator};
use super::value::Value;
use crate::paste::error::{ReadError, Result};
use crate::paste::names::{excerpt, is_suspect, words_of};
use crate::paste::number::Number;
use crate::paste::reading::Reading;
use crate::paste::span::Span;
use crate::paste::vocabulary::{Op, Style, Type};
use std::collections::HashSet;

/// What a script calls its own object.
const SELVES: [&str; 3] = ["this", "self", "gameObject"];
/// three.js points these along −Z, and other objects along +Z.
const CAMERAS: [&str; 4] = ["camera", "cam", "light", "spotlight"];
/// How people end the names of variables of each type.
const TYPE_WORDS: [(Type, &[&str]); 3] = [
    (Type::Quaternion, &["quaternion", "quat", "q"]),
    (Type::Angles, &["euler", "rotation"]),
    (Type::Matrix, &["matrix", "m"]),
];
/// Real code has a few hundred expressions, and a few operators on rotations and vectors.
const MAX_EVALUATIONS: usize = 15_000;
const MAX_PRODUCTS: usize = 1000;

pub struct Evaluator<'a> {
    pub machine: Machine<'a>,
    /// What the statements assign to or call methods of. Only such an object starts at the identity;
    /// the rotation of any other is not known.
    pub subjects: HashSet<String>,
    /// The variables that were declared with a type.
    pub typed: HashSet<String>,
    /// The code of what the running statement assigns to.
    pub target: Option<&'a str>,
    /// The latest call that has no signature, but is known to leave the rotation alone.
    pub harmless: Option<Span>,
    /// How many expressions, and operators on more than numbers, have been worked out.
    pub evaluations: usize,
    pub products: usize,
}

impl Evaluator<'_> {
    pub fn evaluate(&mut self, expression: &Expression) -> Result<Held> {
        self.evaluations += 1;
        if self.evaluations > MAX_EVALUATIONS {
            return Err(ReadError::TooMuch("expressions"));
        }
        let span = expression.span;
        let mut held = match &expression.kind {
            ExpressionKind::Number(number) => Held::temporary(Value::Number(*number), span),
            ExpressionKind::Text(text) => {
                Held::temporary(Value::Word(text.as_str().into(), span), span)
            }
            ExpressionKind::Name(_) | ExpressionKind::Member { .. } => {
                self.access(expression, None, span)?
            }
            ExpressionKind::Call { callee, arguments } => {
                self.access(callee, Some(arguments), span)?
            }
            ExpressionKind::List(items) => {
                let items = items
                    .iter()
                    .map(|item| Ok(self.evaluate(item)?.value))
                    .collect::<Result<_>>()?;
                Held::temporary(Value::list(items)?, span)
            }
            ExpressionKind::Negative(operand) => {
                Held::temporary(negate(self.evaluate(operand)?.value)?, span)
            }
            ExpressionKind::Chain(first, rest) => self.chain(first, rest)?,
        };
        // What a call has changed is used at once, unless the call is the whole statement.
        if let (Some(place), ExpressionKind::Call { .. }) = (&held.place, &expression.kind)
            && span != self.machine.statement
        {
            self.machine.memory.mark_used(place.slot);
        }
        if let Value::Number(number) = &mut held.value {
            number.span = Some(span);
        }
        Ok(Held { span, ..held })
    }

    fn chain(&mut self, first: &Expression, rest: &[(Operator, Expression)]) -> Result<Held> {
        let mut left = self.evaluate(first)?;
        let mut factors: Vec<Span> = left.value.pose().map(|_| left.span).into_iter().collect();
        for (operator, operand) in rest {
            let right = self.evaluate(operand)?;
            factors.extend(right.value.pose().map(|_| right.span));
            let is_factor = |factor: Number| matches!(right.value, Value::Number(number) if number.value == factor.value);
            if *operator == Operator::Multiply
                && (is_factor(Number::TO_RADIANS) || is_factor(Number::TO_DEGREES))
            {
                self.machine.sites.push(Site::Conversion {
                    whole: left.span.through(right.span),
                    operand: left.span,
                });
            }
            left = self.operate(left, *operator, right)?;
        }
        if factors.len() > 1 {
            self.machine
                .sites
                .extend(left.value.pose().map(|pose| Site::Rotation(left.span, pose.kind)));
            self.machine.sites.push(Site::Factors(factors));
        }
        Ok(left)
    }

    pub fn operate(&mut self, left: Held, operator: Operator, right: Held) -> Result<Held> {
        self.products += usize::from(!matches!(
            (&left.value, &right.value),
            (Value::Number(_), Value::Number(_))
        ));
        if self.products > MAX_PRODUCTS {
            return Err(ReadError::TooMuch("operations"));
        }
        let span = left.span.min(right.span).through(left.span.max(right.span));
        let [left, right] = [left, right].map(|Held { value, span, .. }| Operand {
            value,
            span,
            is_target: self.target == Some(span.of(self.machine.text)),
        });
        let value =
            operate(&mut self.machine.context, self.machine.scope.first(), left, operator, right)?;
        Ok(Held::temporary(value, span))
    }

    /// A variable, a constant, a property, or with `arguments` a call.
    fn access(
        &mut self,
        named: &Expression,
        arguments: Option<&[Argument]>,
        span: Span,
    ) -> Result<Held> {
        let (owner, name, name_span) = match &named.kind {
            ExpressionKind::Member { owner, name, name_span } => {
                (Some(&**owner), name.as_str(), *name_span)
            }
            ExpressionKind::Name(name) => (None, name.as_str(), named.span),
            _ => return Err(ReadError::UnknownCall(self.quote(named.span))),
        };
        let spans = CallSpans { whole: span, name: name_span };
        if let Some(path) = named.path() {
            if let (Some(place), None) = (self.machine.memory.place_of(own_name(&path)), arguments)
                && !own_name(&path).is_empty()
            {
                return self.machine.load(&place, span);
            }
            let is_variable = owner.is_some()
                && named.root().is_some_and(|root| self.machine.memory.place_of(root).is_some());
            if let Some(held) = self.global(&path, is_variable, arguments, spans)? {
                return Ok(held);
            }
        }
        let receiver = match owner {
            Some(owner) => self.receiver(owner, name)?,
            None => self.implicit_self(name),
        };
        let is_known =
            receiver.as_ref().is_some_and(|held| held.value.kind().is_some() || held.is_property());
        let overwritten = (!is_known && arguments.is_some())
            .then(|| self.overwritten(owner, name, name_span))
            .flatten();
        let receiver = overwritten.or(receiver);
        let mut entries = receiver
            .as_ref()
            .map_or(Vec::new(), |receiver| self.machine.members(&receiver.value, name));
        if receiver.is_none() && arguments.is_some() {
            entries = self.machine.scope.constructors(name);
            if let Some(entry) = entries.first() {
                self.machine.context.note(format!("{name} was read as {}", entry.name));
            }
        }
        // A method that is named but not called changes nothing.
        if entries
            .first()
            .is_some_and(|entry| arguments.is_some() || entry.group.style != Style::Mutators)
        {
            let given = self.arguments(arguments)?;
            return self.machine.invoke(&entries, receiver, &given, spans);
        }
        self.unlisted(named, name, receiver, arguments, span)
    }

    /// What `path` is in the libraries, if anything. `is_variable` if it starts with a variable's name.
    fn global(
        &mut self,
        path: &str,
        is_variable: bool,
        arguments: Option<&[Argument]>,
        spans: CallSpans,
    ) -> Result<Option<Held>> {
        let constant = match path {
            "true" | "True" => Some(Value::Flag(true)),
            "false" | "False" => Some(Value::Flag(false)),
            "None" | "null" | "nil" | "nullptr" => Some(Value::Nothing),
            _ if self.machine.scope.is_enum(path) => Some(Value::Word(path.into(), spans.whole)),
            _ => None,
        };
        if let (Some(value), None) = (constant, arguments) {
            return Ok(Some(Held::temporary(value, spans.whole)));
        }
        let mut entries = self.machine.scope.functions(path);
        // `R = R.from_euler(…)` hides the type only from then on, and people rarely mean that.
        entries.retain(|entry| !is_variable || entry.name.contains('.'));
        entries.retain(|entry| arguments.is_some() || entry.is_constant());
        let Some(entry) = entries.first() else { return Ok(None) };
        if let (Style::Procedures, Some([first, rest @ ..])) = (entry.group.style, arguments) {
            let receiver = self.changed_argument(&first.value, *entry)?;
            let given = self.arguments(Some(rest))?;
            return self.machine.invoke(&entries, Some(receiver), &given, spans).map(Some);
        }
        let given = self.arguments(arguments)?;
        self.machine.invoke(&entries, None, &given, spans).map(Some)
    }

    /// The first argument of a procedure, which the text need not have set.
    fn changed_argument(&mut self, argument: &Expression, entry: Entry) -> Result<Held> {
        let held = self.evaluate(argument)?;
        if !matches!(held.value, Value::Unknown(_)) {
            return Ok(held);
        }
        if entry.group.receivers.contains(&Type::Object) {
            return Ok(self.object(&self.key_of(argument), entry, "", argument.span));
        }
        let value = Value::vector(glam::DVec3::ZERO)?;
        Ok(Held {
            place: Some(self.machine.memory.define(&self.key_of(argument), value.clone())),
            value,
            span: argument.span,
        })
    }

    /// The value of `owner`. If that is not known and objects have this `member`, it is an object.
    pub fn receiver(&mut self, owner: &Expression, member: &str) -> Result<Option<Held>> {
        let held = self.evaluate(owner)?;
        let key = self.key_of(owner);
        if let Value::Unknown(unknown) = &held.value
            && !held.is_property()
            && (key.is_empty() || key == "transform" || self.subjects.contains(&key))
            && let Some(&entry) = self.machine.scope.members(member, Type::Object, None).first()
        {
            return Ok(Some(self.object(&key, entry, &unknown.name, owner.span)));
        }
        Ok(Some(held))
    }

    /// A variable that the text has not declared, if `method` gives it a whole new rotation.
    fn overwritten(
        &mut self,
        owner: Option<&Expression>,
        method: &str,
        span: Span,
    ) -> Option<Held> {
        let key = owner.map_or(method.into(), |owner| self.key_of(owner));
        let overwrites = |entry: &Entry| {
            let meaning = entry.signature.meaning;
            entry.group.style == Style::Mutators
                && (meaning.is_made_of_numbers() || matches!(meaning, Op::Same | Op::ToAngles(_)))
        };
        // Vectors have methods such as `set` too, and then only the variable's name can tell.
        let is_shared = !self.machine.scope.members(method, Type::Vector, None).is_empty();
        let last_word = words_of(&key).pop().unwrap_or_default();
        let (kind, entry) = TYPE_WORDS
            .into_iter()
            .filter(|(_, words)| !is_shared || words.contains(&last_word.as_str()))
            .find_map(|(kind, _)| {
                Some((
                    kind,
                    self.machine.scope.members(method, kind, None).into_iter().find(overwrites)?,
                ))
            })?;
        let value = Value::from(Pose::new(kind, entry.library, Reading::identity()));
        Some(Held {
            place: Some(self.machine.memory.define(&key, value.clone())),
            value,
            span: owner.map_or(span, |owner| owner.span),
        })
    }

    /// The script's own object, if the language lets `member` stand for one of its members.
    pub fn implicit_self(&mut self, member: &str) -> Option<Held> {
        let scope = &self.machine.scope;
        let entry = *scope
            .members(member, Type::Object, None)
            .first()
            .filter(|_| scope.has_implicit_self())?;
        Some(self.object("", entry, "", Span::at(self.machine.statement.start)))
    }

    /// The object that the text calls `key`, which starts at the identity. `origin` is what made it.
    fn object(&mut self, key: &str, entry: Entry, origin: &str, span: Span) -> Held {
        let memory = &mut self.machine.memory;
        if let Some(place) = memory.place_of(key)
            && let value @ Value::Rotation(_) = memory.load(place.slot)
        {
            return Held { value, place: Some(place), span };
        }
        let is_camera = [key, origin]
            .iter()
            .any(|name| words_of(name).last().is_some_and(|word| CAMERAS.contains(&word.as_str())));
        let value = Value::from(Pose {
            is_camera,
            ..Pose::new(Type::Object, entry.library, Reading::identity())
        });
        Held { place: Some(memory.define(key, value.clone())), value, span }
    }

    /// A name or a call with no signature. It is refused if it could touch the rotation.
    fn unlisted(
        &mut self,
        named: &Expression,
        name: &str,
        receiver: Option<Held>,
        arguments: Option<&[Argument]>,
        span: Span,
    ) -> Result<Held> {
        let owner = receiver.as_ref().map(|held| &held.value);
        if let (Some(Value::List(items)), Ok(index)) = (owner, name.parse::<usize>())
            && let Some(item) = items.get(index)
        {
            return Ok(Held::temporary(item.clone(), span));
        }
        if let (Some(numbers), Ok(index @ 0..3)) =
            (owner.and_then(Value::triple), name.parse::<usize>())
        {
            return Ok(Held::temporary(Value::Number(numbers[index]), span));
        }
        // Conversions that keep the value, and Unity's way from an object to its transform.
        let is_object = owner.and_then(Value::kind) == Some(Type::Object);
        if let Some(receiver) = receiver.clone().filter(|held| held.value.kind().is_some())
            && (["into", "eval", "ToString", "unwrap"].contains(&name)
                || (is_object && name == "transform"))
        {
            return Ok(receiver);
        }
        let is_known = owner.is_some_and(|value| value.kind().is_some());
        let shown = if is_known { excerpt(name) } else { self.quote(named.span) };
        let unknown = Value::unknown(shown.clone(), arguments.is_some());
        if arguments.is_some() && self.machine.scope.is_printer(name) {
            let given = self.arguments(arguments)?;
            let shown = given
                .iter()
                .find_map(|given| given.value.find(|value| value.pose().map(|_| value)));
            return Ok(Held::temporary(shown.cloned().unwrap_or(Value::Nothing), span));
        }
        let sets_rotation = arguments
            .unwrap_or_default()
            .iter()
            .any(|argument| argument.name.as_deref().is_some_and(is_suspect));
        if arguments.is_some()
            && self.machine.scope.is_harmless(name)
            && !sets_rotation
            && (is_object || !is_known)
        {
            self.harmless = Some(span);
            return Ok(Held::temporary(unknown, span));
        }
        // What is left of a position that is not known stays so, whatever is done to it.
        if let Some(receiver) =
            receiver.clone().filter(|held| matches!(held.value, Value::Unknown(_)))
            && receiver.is_property()
        {
            return Ok(receiver);
        }
        let is_rotation = owner.is_some_and(|value| value.pose().is_some());
        let touches_rotation = match arguments {
            None => is_rotation && !is_object,
            Some(_) if is_known || is_suspect(name) => true,
            Some(_) => self
                .arguments(arguments)?
                .iter()
                .any(|given| given.value.find(Value::pose).is_some()),
        };
        match owner {
            Some(Value::Unknown(first))
                if touches_rotation && first.is_call && is_suspect(&first.name) =>
            {
                Err(first.error())
            }
            _ if touches_rotation => Err(ReadError::UnknownCall(shown)),
            _ => Ok(Held::temporary(unknown, span)),
        }
    }

    fn arguments(&mut self, arguments: Option<&[Argument]>) -> Result<Vec<Given>> {
        let given = |Argument { name, value }: &Argument| {
            Ok(Given { name: name.clone(), value: self.evaluate(value)?.value, span: value.span })
        };
        arguments.unwrap_or_default().iter().map(given).collect()
    }

    /// The name under which what `expression` refers to is kept. The script's own object has none.
    pub fn key_of(&self, expression: &Expression) -> String {
        key_in(self.machine.text, expression)
    }

    fn quote(&self, span: Span) -> String {
        excerpt(span.of(self.machine.text).trim_start_matches("new "))
    }
}

pub fn key_in(text: &str, expression: &Expression) -> String {
    own_name(&expression.path().unwrap_or_else(|| excerpt(expression.span.of(text)))).into()
}

/// `path` without the words for the script's own object that it starts with.
pub fn own_name(mut path: &str) -> &str {
    loop {
        let (first, rest) = path.split_once('.').unwrap_or((path, ""));
        if !SELVES.contains(&first) {
            return path;
        }
        path = rest;
    }
}
