//! A parsed script, and what can be asked of an expression in it without running anything.

use super::dialect::Dialect;
use super::outline::{Cadence, Function, ScriptOutline};
use super::tokens::Tokens;
use super::tree::{self, Node, Shape};
use crate::paste::code::{Overload, Scope, may_be_listed};
use crate::paste::names::{cased_words_of, is_listed, words_of};
use crate::paste::vocabulary::{Library, OnNumbers, Op, Role, Style, Type};
use crate::paste::{ReadError, Span, engines};
use std::cell::OnceCell;
use std::collections::{HashMap, HashSet};
use std::ops::Range;

/// A name is followed back through at most this many assignments.
const MAX_HOPS: usize = 5;
/// A query about an expression examines only this many of the nearest assignments or enclosing conditions.
const MAX_NEARBY: usize = 16;
/// The types whose variable declarations are recorded in `Script::types`.
const TYPES: [&str; 9] =
    ["float", "double", "f32", "Vector3", "Vec3", "FVector", "FRotator", "Transform", "Rigidbody"];
const RECEIVERS: [Type; 7] = [
    Type::Object,
    Type::Quaternion,
    Type::Transform,
    Type::Matrix,
    Type::Angles,
    Type::Vector,
    Type::Number,
];

pub struct Script<'t> {
    pub text: &'t str,
    pub dialect: &'static Dialect,
    pub library: &'static Library,
    pub tokens: Tokens,
    pub outline: ScriptOutline,
    scope: Scope,
    nodes: Vec<Node>,
    /// For each variable's path, the nodes that assign to it, in order.
    assignments: HashMap<String, Vec<usize>>,
    /// Pairs of a variable's name and its declared type.
    types: HashSet<(String, String)>,
    /// For each node, the engine's signature that it matches, looked up on first use.
    overloads: Vec<OnceCell<Option<Overload>>>,
}

/// A handle to one node of a script's syntax tree.
#[derive(Clone, Copy)]
pub struct Expression<'a> {
    pub script: &'a Script<'a>,
    pub id: usize,
}

/// A call or a property access, matched to one of the engine's signatures.
#[derive(Clone)]
pub struct Meaning<'a> {
    pub overload: Overload,
    /// The object that the member is called on. It is `None` for a free function, or for the script's own object.
    pub receiver: Option<Expression<'a>>,
    /// Each argument with its role. Three numbers can share the role of one vector.
    pub arguments: Vec<(Role, Expression<'a>)>,
}

impl<'t> Script<'t> {
    pub fn new(text: &'t str, dialect: &'static Dialect) -> Result<Self, ReadError> {
        let engine = engines::of(&dialect.convention);
        // Godot's second library is its C# API. No other engine has a second library for whole scripts.
        let is_csharp = engine.libraries.len() > 1
            && (text.contains("using Godot") || text.contains("override void _"));
        let library = engine.libraries[usize::from(is_csharp)];
        let tokens = Tokens::new(text, library.language)?;
        let nodes = tree::parse(&tokens, library.language);
        // The variable's name and its type, in a declaration written as `Type name` or `name: Type`.
        let declaration = |at: usize| {
            let is_after = tokens.is(at.wrapping_sub(1), ":");
            (
                tokens.name(if is_after { at.wrapping_sub(2) } else { at + 1 }).into(),
                tokens.name(at).into(),
            )
        };
        let types = (0..tokens.list.len()).filter(|&at| TYPES.contains(&tokens.name(at)));
        let types =
            types.map(declaration).filter(|(name, _): &(String, _)| !name.is_empty()).collect();
        let mut script = Self {
            outline: ScriptOutline::new(text, &tokens, library.language, dialect),
            overloads: vec![OnceCell::new(); nodes.len()],
            scope: Scope::of(library),
            assignments: HashMap::new(),
            text,
            dialect,
            library,
            tokens,
            nodes,
            types,
        };
        let mut assignments: HashMap<String, Vec<usize>> = HashMap::new();
        for node in script.all() {
            let Some(target) =
                node.assignment().map(|(target, ..)| target).or_else(|| node.overwritten())
            else {
                continue;
            };
            let is_unpacked = target.shape() == Shape::Group
                && target.children().all(|name| name.shape() == Shape::Name);
            for name in target.children().filter(|_| is_unpacked).chain([target]) {
                assignments.entry(name.path()).or_default().push(node.id);
            }
        }
        assignments.remove("");
        script.assignments = assignments;
        Ok(script)
    }

    pub fn all(&self) -> impl Iterator<Item = Expression<'_>> {
        (0..self.nodes.len()).map(|id| Expression { script: self, id })
    }

    pub fn assignments_to(
        &self,
        path: &str,
    ) -> impl ExactSizeIterator<Item = Expression<'_>> + use<'_, 't> {
        let ids = self.assignments.get(path).map_or(&[][..], Vec::as_slice);
        ids.iter().map(|&id| Expression { script: self, id })
    }

    /// The identifiers among these tokens, split into lower-case words.
    pub fn words(&self, tokens: Range<usize>) -> impl Iterator<Item = String> {
        tokens.flat_map(|at| words_of(self.tokens.name(at)))
    }

    /// For each function, the index of its first token that passes `is_it`. This is computed once, because
    /// a search for each finding would take quadratic time.
    pub fn first_in_functions(&self, is_it: impl Fn(usize) -> bool) -> Vec<Option<usize>> {
        let mut first = vec![None; self.outline.functions.len()];
        for at in (0..self.tokens.list.len()).filter(|&at| is_it(at)) {
            first[self.outline.function_of[at]].get_or_insert(at);
        }
        first
    }

    pub fn members(&self, name: &str, receiver: Type) -> Vec<Overload> {
        let mut overloads = self.scope.members(name, receiver, None);
        // Godot's C# has GDScript's calls in PascalCase. In every other library, names are case-sensitive.
        overloads
            .retain(|overload| overload.name == name || !self.library.is(self.dialect.library()));
        overloads
    }
}

impl PartialEq for Expression<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.id == other.id
    }
}

/// Queries of an expression's syntax.
impl<'a> Expression<'a> {
    fn node(self) -> &'a Node {
        &self.script.nodes[self.id]
    }

    fn with(self, id: usize) -> Self {
        Self { id, ..self }
    }

    pub fn shape(self) -> Shape {
        self.node().shape
    }

    pub fn tokens(self) -> Range<usize> {
        self.node().tokens.clone()
    }

    pub fn span(self) -> Span {
        let list = &self.script.tokens.list;
        list[self.tokens().start].span.through(list[self.tokens().end - 1].span)
    }

    pub fn is_statement(self) -> bool {
        self.node().is_statement
    }

    pub fn children(self) -> impl Iterator<Item = Self> {
        self.node().children.iter().map(move |&id| self.with(id))
    }

    pub fn parent(self) -> Option<Self> {
        Some(self.with(self.node().parent?))
    }

    /// This expression and all its subexpressions.
    pub fn parts(self) -> impl Iterator<Item = Self> {
        (self.node().first..=self.id).map(move |id| self.with(id))
    }

    /// The whole assignment or call that contains this expression.
    pub fn statement(self) -> Self {
        let above =
            self.parent().filter(|above| above.shape() != Shape::Group && !self.is_statement());
        above.map_or(self, Self::statement)
    }

    /// The name of a variable, a member or a called function. Any other expression gives an empty name.
    pub fn name(self) -> &'a str {
        match self.shape() {
            Shape::Name | Shape::Member => self.script.tokens.name(self.tokens().end - 1),
            Shape::Call => self.callee().name(),
            Shape::Number(_) | Shape::Negative | Shape::Operator(_) | Shape::Group => "",
        }
    }

    fn callee(self) -> Self {
        if self.shape() == Shape::Call { self.with(self.node().children[0]) } else { self }
    }

    /// The expression before the dot of a member or a method: `a` in `a.b` or `a.b()`.
    pub fn owner(self) -> Option<Self> {
        self.callee().children().next().filter(|_| self.callee().shape() == Shape::Member)
    }

    pub fn arguments(self) -> impl Iterator<Item = Self> {
        self.children().skip(1).filter(move |_| self.shape() == Shape::Call)
    }

    /// The expression's text, with `.` for `->` and `::`, and without a leading `this`, `self` or `gameObject`.
    pub fn path(self) -> String {
        let Script { tokens, text, .. } = self.script;
        let written = |at: usize| {
            if tokens.is(at, "->") || tokens.is(at, "::") {
                "."
            } else {
                tokens.list[at].span.of(text)
            }
        };
        let is_own = matches!(tokens.name(self.tokens().start), "this" | "self" | "gameObject");
        self.tokens().skip(if is_own { 2 } else { 0 }).take(32).map(written).collect()
    }

    pub fn operation(self) -> Option<(Self, &'static str, Self)> {
        let (Shape::Operator(symbol), &[left, right]) = (self.shape(), &self.node().children[..])
        else {
            return None;
        };
        Some((self.with(left), symbol, self.with(right)))
    }

    pub fn assignment(self) -> Option<(Self, &'static str, Self)> {
        self.operation().filter(|(_, symbol, _)| {
            symbol.ends_with('=') && !matches!(*symbol, "==" | "!=" | "<=" | ">=")
        })
    }

    /// The target and the amount of `a += b`, `a -= b` or `a = a + b`.
    pub fn increment(self) -> Option<(Self, Self)> {
        match self.assignment()? {
            (target, "+=" | "-=", amount) => Some((target, amount)),
            (target, "=", value) => match value.operation()? {
                (left, "+" | "-", amount) if left.path() == target.path() => Some((target, amount)),
                _ => None,
            },
            _ => None,
        }
    }

    /// The two sides of `<`, `>` or `==`, each way round.
    pub fn comparisons(self) -> impl Iterator<Item = (Self, Self)> {
        let compared = self
            .operation()
            .filter(|(_, symbol, _)| matches!(*symbol, "<" | ">" | "<=" | ">=" | "=="));
        compared.into_iter().flat_map(|(left, _, right)| [(left, right), (right, left)])
    }

    /// The factors and divisors of a product, without their minus signs.
    pub fn factors(self) -> Vec<Self> {
        match (self.shape(), self.operation()) {
            (_, Some((left, "*" | "/", right))) => [left.factors(), right.factors()].concat(),
            (Shape::Negative, _) => self.children().flat_map(Self::factors).collect(),
            _ => vec![self],
        }
    }

    /// The `a`, `b` and `t` of a call such as `lerp(a, b, t)` or `a.lerp(b, t)`.
    pub fn blended(self) -> Option<[Self; 3]> {
        match self.arguments().collect::<Vec<_>>()[..] {
            [from, to, share] => Some([from, to, share]),
            [to, share] => Some([self.owner()?, to, share]),
            _ => None,
        }
    }

    /// Whether the expression is in a test's assertion, where odd values are deliberate.
    pub fn is_asserted(self) -> bool {
        let tokens = &self.script.tokens;
        let first = (0..=self.tokens().start).rev().take(200).find(|&at| tokens.starts_line(at));
        let word = first.map(|at| tokens.name(at).to_lowercase()).unwrap_or_default();
        word.starts_with("assert") || word.starts_with("expect")
    }

    pub fn is_clamp(self) -> bool {
        self.shape() == Shape::Call && self.name().to_lowercase().starts_with("clamp")
    }

    pub fn function_index(self) -> usize {
        self.script.outline.function_of[self.tokens().start]
    }

    pub fn function(self) -> &'a Function {
        &self.script.outline.functions[self.function_index()]
    }

    /// Whether the expression comes after the token that [`Script::first_in_functions`] found in its function.
    pub fn follows(self, first: &[Option<usize>]) -> bool {
        first[self.function_index()].is_some_and(|at| at < self.tokens().start)
    }

    /// The token range of each `if` test around the expression in its function, innermost first. An `else` has an empty range.
    pub fn tests(self) -> impl Iterator<Item = Range<usize>> {
        let outline = &self.script.outline;
        let innermost =
            outline.condition_of[self.tokens().start].map(|index| &outline.conditions[index]);
        let all = std::iter::successors(innermost, |inner| Some(&outline.conditions[inner.outer?]));
        all.map(|condition| condition.test.clone())
            .take(MAX_NEARBY)
            .take_while(move |test| test.start >= self.function().body.start)
    }
}

/// Queries that follow variables back through their assignments.
impl<'a> Expression<'a> {
    fn is_parameter(self) -> bool {
        let mut names = self.function().parameters.clone().map(|at| self.script.tokens.name(at));
        self.shape() == Shape::Name && names.any(|name| name == self.name())
    }

    /// The assignments to this variable earlier in its function, nearest first.
    pub fn earlier_assignments(self) -> impl Iterator<Item = Self> {
        let is_variable = matches!(self.shape(), Shape::Name | Shape::Member);
        self.assignments_before(&if is_variable { self.path() } else { String::new() })
    }

    /// The assignments to the variable at `path` that precede this expression in its function, nearest first.
    pub fn assignments_before(self, path: &str) -> impl Iterator<Item = Self> + use<'a> {
        let ids = self.script.assignments.get(path).map_or(&[][..], Vec::as_slice);
        let earlier = ids[..ids.partition_point(|&id| id < self.id)].iter().rev().take(MAX_NEARBY);
        let earlier = earlier.map(move |&id| self.with(id));
        earlier.filter(move |earlier| earlier.function_index() == self.function_index())
    }

    /// The nearest earlier assignment to this variable in its function, or else its only assignment in the script.
    pub fn definition(self) -> Option<Self> {
        if !matches!(self.shape(), Shape::Name | Shape::Member) || self.meaning().is_some() {
            return None;
        }
        self.earlier_assignments().next().or_else(|| {
            let mut all = self.script.assignments_to(&self.path());
            all.next().filter(|only| {
                all.next().is_none()
                    && !self.is_parameter()
                    && !(only.node().first..only.id).contains(&self.id)
            })
        })
    }

    /// The value of a variable, followed back through plain assignments. Any other expression resolves to itself.
    pub fn resolved(self) -> Self {
        let value = |variable: &Self| {
            let definition = variable.definition()?;
            match definition.assignment() {
                Some((target, "=", value)) if target.shape() != Shape::Group => Some(value),
                Some(_) => None,
                None => Some(definition),
            }
        };
        std::iter::successors(Some(self), value).take(MAX_HOPS).last().unwrap_or(self)
    }

    /// Whether any subexpression passes `is_it`, here or in the values last assigned to this expression's variables.
    pub fn mentions(self, is_it: &impl Fn(Self) -> bool) -> bool {
        let mut seen = vec![self];
        let mut next = 0;
        while let Some(&expression) = seen.get(next).filter(|_| next < 4 * MAX_HOPS) {
            for part in expression.parts().take(400) {
                if is_it(part) {
                    return true;
                }
                let values = part.definition().map(|definition| {
                    definition.assignment().map_or(definition, |(.., value)| value)
                });
                seen.extend(values.filter(|value| !seen.contains(value)));
            }
            next += 1;
        }
        false
    }

    /// Whether the expression [mentions](Self::mentions) a name that contains one of these `words`.
    pub fn mentions_word(self, words: &str) -> bool {
        self.mentions(&|part| cased_words_of(part.name()).any(|word| is_listed(word, words)))
    }

    /// The expression's value, if it resolves to a number literal.
    pub fn literal(self) -> Option<f64> {
        let (mut value, mut sign) = (self.resolved(), 1.0);
        if value.shape() == Shape::Negative {
            (value, sign) = (value.children().next()?.resolved(), -1.0);
        }
        if let Shape::Number(number) = value.shape() { Some(sign * number) } else { None }
    }

    pub fn is_negative(self) -> bool {
        self.literal().map_or(self.shape() == Shape::Negative, |number| number < 0.0)
    }

    pub fn has_type(self, names: &str) -> bool {
        names.split(' ').any(|name| self.script.types.contains(&(self.name().into(), name.into())))
    }

    /// Whether the value is the same in every frame. A field that is never assigned counts if it is a float or is named as a speed.
    pub fn is_constant(self) -> bool {
        let varies = |part: Self| match part.shape() {
            Shape::Number(_) | Shape::Negative | Shape::Operator(_) => false,
            _ if part.is_key_axis() || part.parent().is_some_and(Self::is_key_axis) => false,
            Shape::Group => true,
            Shape::Call => part.meaning().is_none(),
            Shape::Name | Shape::Member => {
                let is_inside_name = part != self
                    && part.parent().is_some_and(|parent| {
                        parent.children().next() == Some(part)
                            && matches!(parent.shape(), Shape::Member | Shape::Call)
                    });
                let count = part.script.assignments_to(&part.path()).len();
                let is_setting = !part.is_parameter()
                    && (part.has_type("float double f32")
                        || is_listed(
                            cased_words_of(part.name()).last().unwrap_or_default(),
                            "speed rate",
                        ));
                match part.definition() {
                    _ if is_inside_name => false,
                    Some(definition) => {
                        count > 1
                            && (definition.tests().next().is_some()
                                || definition.increment().is_some())
                    }
                    None if let Some(meaning) = part.meaning() => {
                        meaning.overload.group.style == Style::Properties
                    }
                    None => count > 0 || !is_setting && !part.script.scope.is_enum(&part.path()),
                }
            }
        };
        !self.mentions(&varies) && !self.uses_frame_time()
    }

    /// Whether the expression reads a held key or stick, as opposed to the mouse's movement in this frame.
    fn is_key_axis(self) -> bool {
        let is_key = |name: Self| matches!(&*name.path(), "\"Horizontal\"" | "\"Vertical\"");
        self.owner().is_some_and(|owner| owner.name() == "Input")
            && (self.arguments().any(is_key)
                || self.arguments().count() == 2 && is_listed(self.name(), "get_axis"))
    }

    pub fn uses_frame_time(self) -> bool {
        self.mentions_word("delta dt elapsed")
    }

    /// Whether the expression is evaluated in every frame or fixed step, or uses the delta time.
    pub fn is_repeated(self) -> bool {
        self.function().cadence != Cadence::Unknown || self.uses_frame_time()
    }

    /// Whether the value oscillates, as a sine or noise does, so that it does not accumulate.
    pub fn is_shaken(self) -> bool {
        let starts = |name: String| {
            ["sin", "cos", "noise", "rand"].iter().any(|word| name.starts_with(word))
        };
        self.resolved().parts().any(|part| starts(part.name().to_lowercase()))
    }

    /// Whether the value depends on player input, judged by its names and by the conditions that enclose it.
    pub fn follows_input(self) -> bool {
        const INPUT: &str = "input mouse relative movement motion drag pointer touch stick joystick gamepad key keys keyboard pressed look sensitivity event axes";
        let mut tested = self.tests().flat_map(|test| self.script.words(test));
        let is_tested = tested.any(|word| is_listed(&word, INPUT));
        let is_axis = |part: Self| {
            part.is_parameter()
                && (part.has_type("float")
                    && !part.uses_frame_time()
                    && self.function().cadence == Cadence::Unknown)
        };
        is_tested || self.mentions_word(INPUT) || self.mentions(&is_axis)
    }
}

/// Queries that look an expression up in the engine's signatures.
impl<'a> Expression<'a> {
    pub fn meaning(self) -> Option<Meaning<'a>> {
        let overload = (*self.script.overloads[self.id].get_or_init(|| self.find_overload()))?;
        let receiver = self.owner().filter(|_| overload.group.style != Style::Functions);
        Some(Meaning { overload, receiver, arguments: self.bind(overload).unwrap_or_default() })
    }

    fn find_overload(self) -> Option<Overload> {
        let (script, name, is_call) = (self.script, self.name(), self.shape() == Shape::Call);
        let is_callee = self
            .parent()
            .is_some_and(|parent| parent.shape() == Shape::Call && parent.callee() == self);
        if name.is_empty() || is_callee || !may_be_listed(name) {
            return None;
        }
        let mut overloads = script.scope.functions(&self.callee().path());
        overloads.retain(|overload| is_call || overload.is_constant());
        let is_other_namespace = self
            .owner()
            .is_some_and(|owner| is_listed(owner.name(), "Vector2 Vec2 Color Math Mathf FMath"));
        if overloads.is_empty()
            && !is_other_namespace
            && (self.owner().is_some() || script.library.has_implicit_self)
        {
            // The owner's type matters: `mesh.rotation.set` sets Euler angles, and `mesh.position.set` no rotation at all.
            let of_owner = self.owner().and_then(|owner| owner.meaning());
            let known =
                of_owner.map(|Meaning { overload: Overload { signature, group, .. }, .. }| {
                    let changed =
                        group.receivers.first().filter(|_| group.style != Style::Properties);
                    signature.result.or(changed.copied()).unwrap_or(Type::Vector)
                });
            let receivers = match known {
                _ if self.owner().is_none() => &RECEIVERS[..1],
                Some(Type::Angles) => &[Type::Angles, Type::Vector],
                Some(_) => known.as_slice(),
                None => &RECEIVERS,
            };
            overloads =
                receivers.iter().flat_map(|&receiver| script.members(name, receiver)).collect();
            overloads.retain(|overload| {
                if is_call {
                    overload.group.style != Style::Properties || name.starts_with("Get")
                } else {
                    overload.group.style != Style::Mutators
                }
            });
            // With an owner of unknown type, `a.set(x, y, z)` could set a vector or Euler angles.
            let is_shared = known.is_none()
                && overloads.iter().any(|overload| {
                    overload.group.style == Style::Mutators
                        && overload.group.receivers.contains(&Type::Vector)
                });
            overloads.retain(|_| !is_shared);
        }
        overloads.into_iter().find(|&overload| !is_call || self.bind(overload).is_some())
    }

    /// Matches a call's arguments to the roles of an `overload` by their count, since their types are not known.
    fn bind(self, overload: Overload) -> Option<Vec<(Role, Self)>> {
        let mut rest: Vec<Self> = self.arguments().collect();
        let is_space = |given: &Self| self.script.library.space_named(&given.path()).is_some();
        let mut bound = Vec::new();
        for (index, &role) in
            overload.signature.required.iter().chain(overload.signature.optional).enumerate()
        {
            let takes_three = matches!(role, Role::Angles | Role::Target | Role::Position)
                && rest.len() >= 3
                && !is_space(&rest[2])
                && (role == Role::Angles || overload.signature.required.len() == 1);
            let count = if takes_three { 3 } else { rest.len().min(1) };
            if (count == 0
                && index < overload.signature.required.len()
                && overload.group.style != Style::Properties)
                || (count == 1 && (role == Role::Space) != is_space(&rest[0]))
            {
                return None;
            }
            bound.extend(rest.drain(..count).map(|given| (role, given)));
        }
        rest.is_empty().then_some(bound)
    }

    /// The variable that a statement such as `q.setFromAxisAngle(…)` gives a whole new value.
    fn overwritten(self) -> Option<Self> {
        let meaning =
            (self.is_statement() && self.shape() == Shape::Call).then(|| self.meaning())??;
        let is_new = matches!(meaning.op(), Op::Construct(_)) || meaning.op().angles().is_some();
        meaning.receiver.filter(|_| {
            is_new && meaning.overload.group.style == Style::Mutators && !meaning.is_of_object()
        })
    }

    /// For a member such as `v.x` or `r.Pitch`, its owner and the component's index.
    pub fn component(self) -> Option<(Self, usize)> {
        let owner = self.owner().filter(|_| self.shape() == Shape::Member)?;
        let mut overloads = [Type::Angles, Type::Vector]
            .into_iter()
            .flat_map(|kind| self.script.members(self.name(), kind));
        overloads.find_map(|overload| match overload.signature.meaning {
            Op::Number(OnNumbers::Component(index)) => Some((owner, index)),
            _ => None,
        })
    }

    /// The path of the game object that a member belongs to. The script's own object has an empty path.
    pub fn object(self) -> String {
        let is_part = self.component().is_some()
            || self.name() == "transform"
            || self
                .meaning()
                .is_some_and(|meaning| meaning.overload.group.style != Style::Functions);
        match self.owner() {
            Some(owner) if is_part => owner.object(),
            None if is_part
                && (self.script.library.has_implicit_self
                    || self.script.library.language.copies_properties) =>
            {
                String::new()
            }
            _ => self.path(),
        }
    }
}

impl<'a> Meaning<'a> {
    pub fn op(&self) -> Op {
        self.overload.signature.meaning
    }

    pub fn is_of_object(&self) -> bool {
        self.overload.group.receivers.contains(&Type::Object)
    }

    pub fn given(&self, roles: &[Role]) -> Vec<Expression<'a>> {
        let wanted = self.arguments.iter().filter(|(role, _)| roles.contains(role));
        wanted.map(|&(_, given)| given).collect()
    }
}
