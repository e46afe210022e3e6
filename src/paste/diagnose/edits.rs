//! The small edits of code that undo the usual mistakes, at the sites that the interpreter lists.

use super::mistake::{Kind, PERMUTATIONS};
use crate::paste::code::{Run, Site};
use crate::paste::names::excerpt;
use crate::paste::span::Span;
use crate::paste::vocabulary::{Engine, Library, Twin};
use crate::paste::writing::{apply, fill};

/// Only this many factors of one product, or turns of one text, are swapped with each other.
const MAX_SWAPPED: usize = 8;
/// Nobody looks for one mistake in more places than this.
const MAX_SITES: usize = 200;
const HALVES: [&str; 6] = ["/2", "/2.0", "/2f", "/2.0f", "*0.5", "*0.5f"];

#[derive(Clone)]
pub struct Edit {
    pub kind: Kind,
    /// What was wrong, as a clause.
    pub fault: String,
    /// Each stretch of the text, and what takes its place.
    pub changes: Vec<(Span, String)>,
}

struct Editor<'a> {
    text: &'a str,
    library: &'static Library,
    engine: &'static Engine,
    edits: Vec<Edit>,
}

/// For the `run` of `text`. Most will give the wrong rotation, and some no code at all.
pub fn edits(text: &str, run: &Run, engine: &'static Engine) -> Vec<Edit> {
    let mut editor = Editor { text, library: run.library, engine, edits: Vec::new() };
    let sites = &run.sites[run.sites.len().saturating_sub(MAX_SITES)..];
    sites.iter().for_each(|site| editor.edit(site));
    editor.edit_together(sites);
    editor.edits
}

impl Editor<'_> {
    fn add(
        &mut self,
        kind: Kind,
        fault: impl Into<String>,
        changes: impl IntoIterator<Item = (Span, String)>,
    ) {
        let mut changes: Vec<_> =
            changes.into_iter().filter(|(span, new)| span.of(self.text) != new).collect();
        changes.sort();
        changes.dedup();
        let are_apart = changes.windows(2).all(|pair| !pair[0].0.overlaps(pair[1].0));
        if are_apart && !changes.is_empty() && self.edits.iter().all(|edit| edit.changes != changes)
        {
            self.edits.push(Edit { kind, fault: fault.into(), changes });
        }
    }

    fn code(&self, span: Span) -> String {
        span.of(self.text).into()
    }

    fn quote(&self, span: Span) -> String {
        format!("{:?}", excerpt(span.of(self.text)))
    }

    fn edit(&mut self, site: &Site) {
        match *site {
            Site::Angles(ref numbers) => self.angles(numbers),
            Site::Conversion { whole, operand } => {
                self.add(
                    Kind::AngleUnit,
                    "an angle is converted to a unit that the call does not take",
                    [(whole, self.code(operand))],
                );
                for template in [self.library.to_radians, self.library.to_degrees] {
                    self.add(
                        Kind::AngleUnit,
                        "an angle is converted the wrong way",
                        [(whole, apply(template, operand.of(self.text)))],
                    );
                }
            }
            Site::Inversion { whole, operand } => {
                let change = self
                    .statement_at(whole)
                    .map_or((whole, self.code(operand)), |statement| (statement, String::new()));
                self.add(
                    Kind::Inverse,
                    format!("there should be no inverse of {}", self.quote(operand)),
                    [change],
                );
                self.add(
                    Kind::Inverse,
                    format!("there should be no inverse of {}", self.quote(operand)),
                    [(whole, self.code(operand))],
                );
            }
            Site::Rotation(span, kind)
                if !self.library.inverse.is_empty() && self.library.invertible.contains(&kind) =>
            {
                let fault = format!("the inverse of {} is wanted", self.quote(span));
                self.add(
                    Kind::Inverse,
                    fault,
                    [(span, apply(self.library.inverse, span.of(self.text)))],
                );
            }
            Site::Parts { numbers, call, method } => self.parts(numbers, call, method),
            Site::Order(span) => {
                for order in other_orders(span.of(self.text)) {
                    self.add(
                        Kind::EulerOrder,
                        format!("the order of the turns should be {order}"),
                        [(span, order)],
                    );
                }
            }
            Site::MissingOrder(before) => self.orders(self.library.order_argument, |order| {
                (Span::at(before.end), format!(", {order}"))
            }),
            Site::ObjectAngles { statement, object } => {
                let owner = if object.start == object.end {
                    String::new()
                } else {
                    self.code(object) + "."
                };
                let line = &self.text[self.text[..statement.start]
                    .rfind('\n')
                    .map_or(0, |at| at + 1)..statement.start];
                let indent = line[..line.len() - line.trim_start().len()].to_owned();
                self.orders(self.library.set_order, |setting| {
                    (Span::at(statement.start), format!("{owner}{setting}\n{indent}"))
                });
            }
            Site::Space(span) => {
                let other = if span.of(self.text).ends_with("World") {
                    "Space.Self"
                } else {
                    "Space.World"
                };
                self.add(Kind::LocalWorld, OTHER_SPACE, [(span, other.into())]);
            }
            Site::Twin { twin, call, arguments } => {
                let (kind, fault, template) = match twin {
                    Twin::OtherSpace(_, template) => (Kind::LocalWorld, OTHER_SPACE, template),
                    Twin::OtherOrder(_, template) => (Kind::ProductOrder, OTHER_SIDE, template),
                };
                self.add(kind, fault, [(call, template.replace("{}", arguments.of(self.text)))]);
            }
            Site::Factors(ref factors) => {
                self.swaps(factors, "factors");
                let reversed = factors
                    .iter()
                    .zip(factors.iter().rev())
                    .map(|(&span, &other)| (span, self.code(other)));
                self.add(
                    Kind::ProductOrder,
                    "the factors are in the reverse order",
                    reversed.collect::<Vec<_>>(),
                );
            }
            Site::CompoundProduct { statement, target, operator, value } => {
                let [target, value] = [target, value].map(|span| self.code(span));
                self.add(
                    Kind::ProductOrder,
                    OTHER_SIDE,
                    [(statement, format!("{target} = {value} {operator} {target}"))],
                );
            }
            Site::Discarded { call, variable, is_inverse } => {
                let fault = format!("the result of {} is thrown away", self.quote(call));
                let kind = if is_inverse { Kind::Inverse } else { Kind::DiscardedResult };
                self.add(kind, fault, [(Span::at(call.start), self.code(variable) + " = ")]);
            }
            Site::Rotation(..) | Site::Turn(_) | Site::TrigonometryArgument(_) => {}
        }
    }

    /// Edits that take several sites, since one misunderstanding shows at them all.
    fn edit_together(&mut self, sites: &[Site]) {
        let (mut turns, mut sines, mut angles, mut conversions) =
            (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        for site in sites {
            match *site {
                Site::Turn(statement) => turns.push(statement),
                Site::TrigonometryArgument(span) => sines.push(span),
                Site::Angles(ref numbers) => angles.extend(numbers),
                Site::Conversion { whole, operand } => {
                    conversions.push((whole, self.code(operand)))
                }
                _ => {}
            }
        }
        self.swaps(&turns, "turns");
        self.add(
            Kind::AngleUnit,
            "the angles are converted to a unit that the call does not take",
            conversions,
        );
        self.units(&angles);
        self.units(&sines);
        let halved: Vec<_> =
            sines.iter().map(|&span| (span, apply("{} / 2", span.of(self.text)))).collect();
        self.add(
            Kind::HalfAngle,
            "a quaternion holds the sine and the cosine of half its angle",
            halved,
        );
        self.unhalve(&sines, "the angle is halved twice");
    }

    fn angles(&mut self, numbers: &[Span]) {
        self.units(numbers);
        for &number in numbers {
            self.units(&[number]);
            let fault = format!("the angle {} has the wrong sign", self.quote(number));
            self.add(Kind::AngleSign, fault, [(number, negated(number.of(self.text)))]);
        }
        self.unhalve(numbers, "the call takes the whole angle, and halves it itself");
        if let Ok(numbers) = <[Span; 3]>::try_from(numbers) {
            for places in PERMUTATIONS {
                let moved =
                    [0, 1, 2].map(|place| (numbers[place], self.code(numbers[places[place]])));
                self.add(
                    Kind::EulerOrder,
                    "the angles are passed in another order than the call takes them",
                    moved,
                );
            }
        }
    }

    fn units(&mut self, numbers: &[Span]) {
        let ways = [
            (self.library.to_radians, "degrees", "radians"),
            (self.library.to_degrees, "radians", "degrees"),
        ];
        for (template, given, taken) in ways {
            let converted =
                numbers.iter().map(|&span| (span, in_unit(template, span.of(self.text))));
            self.add(
                Kind::AngleUnit,
                format!("an angle in {given} is passed where {taken} are taken"),
                converted.collect::<Vec<_>>(),
            );
        }
    }

    fn unhalve(&mut self, numbers: &[Span], fault: &str) {
        let whole = |&span: &Span| {
            let code = span.of(self.text);
            let (before, half) = code.split_at(code.rfind(['/', '*'])?);
            HALVES
                .contains(&half.replace(' ', "").as_str())
                .then(|| (span, before.trim_end().to_owned()))
        };
        self.add(Kind::HalfAngle, fault, numbers.iter().filter_map(whole).collect::<Vec<_>>());
    }

    fn orders(&mut self, template: &str, change: impl Fn(String) -> (Span, String)) {
        for order in other_orders("XYZ")
            .into_iter()
            .take(PERMUTATIONS.len())
            .filter(|_| !template.is_empty())
        {
            let fault = format!("the order of the turns should be {order}");
            self.add(Kind::EulerOrder, fault, [change(template.replace("{}", &order))]);
        }
    }

    fn swaps(&mut self, spans: &[Span], what: &str) {
        let spans = &spans[spans.len().saturating_sub(MAX_SWAPPED)..];
        for (index, &first) in spans.iter().enumerate() {
            for &second in &spans[index + 1..] {
                let fault = format!(
                    "the {what} {} and {} are in the wrong order",
                    self.quote(first),
                    self.quote(second)
                );
                self.add(
                    Kind::ProductOrder,
                    fault,
                    [(first, self.code(second)), (second, self.code(first))],
                );
            }
        }
    }

    /// `numbers` are a quaternion's x, y, z and w.
    fn parts(&mut self, numbers: [Span; 4], call: Span, method: Option<Span>) {
        for (shift, fault) in [
            (1, "w is passed first, but is taken last"),
            (3, "w is passed last, but is taken first"),
        ] {
            let moved =
                [0, 1, 2, 3].map(|place| (numbers[place], self.code(numbers[(place + shift) % 4])));
            self.add(Kind::WOrder, fault, moved);
        }
        let habits = &self.engine.habits;
        let [x, y, z, w] = numbers.map(|span| self.code(span));
        let about_axes = self
            .engine
            .convention
            .turns()
            .axes
            .map(|axis| [&x, &y, &z][axis.abs().max_position()].clone());
        for template in ["{}", self.library.to_radians, self.library.to_degrees] {
            let euler = |angles: &[String; 3]| {
                fill(habits.euler, "abc", &angles.each_ref().map(|angle| in_unit(template, angle)))
            };
            let parts = [x.clone(), y.clone(), z.clone()];
            let axis_angle = fill(
                habits.axis_angle,
                "av",
                &[in_unit(template, &w), fill(habits.vector, "xyz", &parts)],
            );
            for (what, new) in [
                ("three angles", euler(&about_axes)),
                ("three angles", euler(&parts)),
                ("an axis and an angle", axis_angle),
            ] {
                // `q.set(…)` becomes the method that the new expression calls on a fresh quaternion.
                let change = match method {
                    Some(method) => {
                        new.split_once("().").map(|(_, rest)| (method, rest.to_owned()))
                    }
                    None => Some((self.with_new(call), new)),
                };
                self.add(
                    Kind::AnglesAsComponents,
                    format!("{what} are passed as a quaternion's four parts, which are no angles"),
                    change,
                );
            }
        }
    }

    /// `call` with the `new` before it, if there is one.
    fn with_new(&self, call: Span) -> Span {
        let before = self.text[..call.start].trim_end().strip_suffix("new");
        Span { start: before.map_or(call.start, str::len), ..call }
    }

    /// `span` with its semicolon and its line break, if it is a whole statement that others precede.
    fn statement_at(&self, span: Span) -> Option<Span> {
        let before = self.text[..span.start].trim_end_matches([' ', '\t']);
        let after = &self.text[span.end..];
        let is_whole = before.ends_with(['\n', ';'])
            && (after.is_empty() || after.starts_with([';', '\r', '\n']));
        is_whole.then(|| Span {
            start: before.trim_end().len(),
            end: span.end + usize::from(after.starts_with(';')),
        })
    }
}

const OTHER_SPACE: &str =
    "a turn is about the wrong axes: the object's own in place of the world's, or the reverse";
const OTHER_SIDE: &str = "a rotation is multiplied on the wrong side";

/// Zero is the same in every unit.
fn in_unit(template: &str, code: &str) -> String {
    if is_zero(code) { code.into() } else { apply(template, code) }
}

fn is_zero(code: &str) -> bool {
    code.trim_end_matches('f').parse() == Ok(0.0)
}

fn negated(code: &str) -> String {
    let negative = apply("-{}", code);
    match negative.strip_prefix("--") {
        _ if is_zero(code) => code.into(),
        Some(positive) => positive.into(),
        None => negative,
    }
}

/// Every order of the same three axes, spelled as `code` is. Then those with the other kind of axes,
/// fixed or moving, as each library spells that.
fn other_orders(code: &str) -> Vec<String> {
    if code.parse::<u8>().is_ok() {
        return (0..PERMUTATIONS.len()).map(|number| number.to_string()).collect();
    }
    let are_axes = |letters: &[u8]| {
        ["xyz", "XYZ"]
            .iter()
            .any(|axes| letters.iter().all(|letter| axes.as_bytes().contains(letter)))
    };
    let Some(at) = code.as_bytes().windows(3).rposition(are_axes) else { return Vec::new() };
    let (before, letters, after) = (&code[..at], &code[at..at + 3], &code[at + 3..]);
    let other_case = if letters.contains(char::is_uppercase) {
        letters.to_lowercase()
    } else {
        letters.to_uppercase()
    };
    let swap = |a: &str, b: &str| {
        Some(before.strip_suffix(a)?.to_owned() + b)
            .or(before.strip_suffix(b).map(|rest| rest.to_owned() + a))
    };
    let other_kind = match swap("s", "r").or(swap("INT_", "EXT_")) {
        Some(other) => (other, letters.to_owned()),
        None => (before.to_owned(), other_case),
    };
    let spell = |(before, letters): (String, String)| {
        PERMUTATIONS.map(|places| {
            format!("{before}{}{after}", places.map(|place| &letters[place..=place]).concat())
        })
    };
    [(before.to_owned(), letters.to_owned()), other_kind].into_iter().flat_map(spell).collect()
}
