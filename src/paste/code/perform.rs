//! Carries out the meaning of a signature.

use super::call::Call;
use super::construct::matrix_of;
use super::pose::{Mode, Pose, Triple};
use super::sites::Site;
use super::value::{Value, values_of};
use crate::paste::error::{ReadError, Result};
use crate::paste::euler::Angles;
use crate::paste::matrix::Layout;
use crate::paste::reading::{Reading, direction};
use crate::paste::steps::Space;
use crate::paste::vocabulary::{Axis, Op, Role, Stored, Style, Type};
use glam::DVec3;

impl Call<'_> {
    /// Its result, or for a call that changes its receiver, what that becomes.
    pub fn perform(&mut self) -> Result<Value> {
        self.note_caveat();
        self.read_arrays()?;
        let meaning = self.entry.signature.meaning;
        let value = self.apply(meaning)?;
        let Value::Rotation(pose) = value else { return Ok(value) };
        if !pose.reading.rotation.is_finite() {
            return Err(ReadError::NotFinite("the rotation".into()));
        }
        let Some(receiver) = self.receiver_pose().filter(|_| self.changes_receiver()).cloned()
        else {
            if self.rotations().is_empty() && !pose.reading.steps.is_empty() {
                self.sites.push(Site::Rotation(self.span, self.result_kind()));
            }
            let kind = self.result_kind();
            let lists_w_first = self.receiver.is_some() && self.arguments.is_set(Role::ScalarFirst);
            return Ok(self
                .as_kind(Pose { library: self.entry.library, lists_w_first, ..*pose }, kind)?
                .into());
        };
        let earlier = receiver.reading.steps.clone();
        let kind = receiver.kind;
        let mut changed = match (kind, pose.kind) {
            (Type::Object, Type::Object) if keeps_object(meaning) => *pose,
            (Type::Object, _) if self.arguments.has(Role::Eye) => {
                Pose { position: pose.position, ..receiver.with_rotation_of(*pose) }
            }
            (Type::Object | Type::Angles, _) => receiver.with_rotation_of(*pose),
            (Type::Transform, _) if matches!(meaning, Op::Same) => receiver.with_rotation_of(*pose),
            _ => Pose { library: receiver.library, ..*pose },
        };
        changed.continue_history(&earlier, self.span);
        Ok(self.as_kind(changed, kind)?.into())
    }

    /// The value of a property.
    pub fn read_property(&mut self) -> Result<Value> {
        let meaning = match self.entry.signature.meaning {
            Op::Store(_, meaning) => *meaning,
            meaning => meaning,
        };
        if let Op::Component(index) = meaning {
            return self.component(index);
        }
        let [(pose, _)] = self.last_rotations()?;
        match (meaning, self.entry.signature.required) {
            (Op::With, [Role::Position]) => self.vector_if_known(pose.position),
            (Op::With, [Role::Scale]) => self.vector_if_known(pose.scale),
            (Op::UpHint, _) => self.vector_if_known(pose.up.or(Some(DVec3::Y))),
            (Op::Look(look), _) => Value::vector(pose.rotation()? * look.nose),
            (Op::OwnAxis(axis), _) => Value::vector(pose.rotation()? * axis),
            (Op::Euler(angles) | Op::ToAngles(angles), _) => {
                Ok(self.angles_of(pose, angles)?.into())
            }
            (Op::Order(_) | Op::Reorder(_) | Op::Mode(_) | Op::AxisAngle(..), _) => {
                self.vector_if_known(None)
            }
            _ => Ok(pose.into_kind(self.result_kind()).into()),
        }
    }

    fn note_caveat(&mut self) {
        if let Some(caveat) = self.entry.library.caveat(self.entry.name) {
            self.context.note(caveat);
        }
    }

    /// Makes rotations of the arrays that stand for them.
    fn read_arrays(&mut self) -> Result<()> {
        let library = self.entry.library;
        let arguments = self.arguments.0.iter_mut().filter(|bound| bound.role == Role::Array);
        let arguments = arguments.filter_map(|bound| Some((bound.value.as_mut()?, bound.span)));
        let receiver = self.receiver.iter_mut().map(|(value, span)| (value, *span));
        for (value, span) in
            receiver.filter(|(value, _)| value.kind() == Some(Type::List)).chain(arguments)
        {
            let Some(numbers) = value.numbers().filter(|_| value.pose().is_none()) else {
                continue;
            };
            let mut pose = match numbers[..] {
                [x, y, z, w] => {
                    let (reading, length) = Reading::quaternion([x, y, z, w], "an array, x y z w")?;
                    self.context.note_quaternion_length(length);
                    Pose::new(Type::Quaternion, library, reading)
                }
                _ if [9, 16].contains(&numbers.len()) => matrix_of(
                    self.context,
                    library,
                    &numbers,
                    Layout::Rows,
                    "an array, by rows".into(),
                )?,
                _ => continue,
            };
            pose.start_history(span);
            *value = pose.into();
        }
        Ok(())
    }

    /// Angles must have their three numbers, so they are read back if a change has outdated them.
    fn as_kind(&mut self, pose: Pose, kind: Type) -> Result<Pose> {
        if kind != Type::Angles || pose.triple.is_some() {
            return Ok(pose.into_kind(kind));
        }
        self.angles_of(pose, self.entry.library.angles.ok_or_else(|| self.misfit())?)
    }

    fn apply(&mut self, meaning: Op) -> Result<Value> {
        let pose = match meaning {
            Op::Constant(_)
            | Op::Compute(_)
            | Op::OfAngle(..)
            | Op::ToAngle(..)
            | Op::Convert(_)
            | Op::ToFloat
            | Op::ToInteger => {
                return self.compute(meaning);
            }
            Op::OwnAxis(axis) if self.entry.group.style == Style::Properties => {
                self.arc(axis, self.two_vectors()?[0], Axis::Normalised)?
            }
            Op::Normalize if self.rotations().is_empty() => {
                return Value::vector(direction(self.two_vectors()?[0])?);
            }
            Op::Direction(_)
            | Op::Collect
            | Op::OfVectors(_)
            | Op::Measure(_)
            | Op::Stretch
            | Op::Mix { .. }
            | Op::AngleBetween(_) => {
                return self.work_on_vectors(meaning);
            }
            Op::Apply
            | Op::ApplyInverse
            | Op::OwnAxis(_)
            | Op::ToRotationVector
            | Op::ToAxis
            | Op::ToTurnedAngle
            | Op::ToAxisAndAngle
            | Op::Decompose
            | Op::Apart(_) => {
                return self.measure_rotation(meaning);
            }
            Op::TurnVector(by) => {
                let Value::Rotation(turn) = self.apply(*by)? else { return Err(self.misfit()) };
                return Value::vector(turn.rotation()? * self.two_vectors()?[0]);
            }
            Op::Component(index) if self.changes_receiver() => return self.set_component(index),
            Op::Component(index) => return self.component(index),

            Op::Identity => self.identity(),
            Op::Parts => self.parts()?,
            Op::Euler(angles) => self.euler(angles)?,
            Op::AxisAngle(unit, rule) => self.axis_angle(unit, rule)?,
            Op::About(axis, unit) => self.about(axis, unit)?,
            Op::RotationVector => self.rotation_vector()?,
            Op::ModifiedRodrigues => self.modified_rodrigues()?,
            Op::Cells(layout) => self.cells(&self.arguments.numbers(&[Role::Cells]), layout)?,
            Op::Basis => self.basis()?,
            Op::Look(look) => self.look(look)?,
            Op::Arc(rule) => self.two_vectors().and_then(|[from, to]| self.arc(from, to, rule))?,
            Op::Align => self.aligned()?,
            Op::Compose => self.with_arguments(self.identity()),

            Op::Same => self.last_rotations().map(|[(pose, _)]| pose)?,
            Op::Normalize => {
                let [(pose, _)] = self.last_rotations()?;
                pose.rotation()?;
                Pose {
                    parts: None,
                    scale: if pose.kind == Type::Object { pose.scale } else { Some(DVec3::ONE) },
                    ..pose
                }
            }
            Op::Inverse => self.inverse()?,
            Op::Product(space) => self.product(space)?,
            Op::Difference => self.difference()?,
            Op::Interpolate(blend) => self.interpolate(blend)?,
            Op::Towards(unit) => self.towards(unit)?,
            Op::ToAngles(angles) => match self.last_rotations()? {
                [(pose, _)]
                    if pose.kind == Type::Angles && self.entry.group.style == Style::Properties =>
                {
                    pose
                }
                [(pose, _)] => self.angles_of(pose, angles)?,
            },

            Op::Turn(space, by) => self.turn(space, *by)?,
            Op::Move(space) => self.moved(space)?,
            Op::With => self.with_arguments(self.subject()?),
            Op::Order(angles) => self.with_order(angles, true)?,
            Op::Reorder(angles) => self.with_order(angles, false)?,
            Op::UpHint => Pose { up: self.arguments.vector(Role::Up), ..self.subject()? },
            Op::Mode(angles) => self.with_mode(angles)?,
            Op::Store(stored, by) => self.store(stored, *by)?,
        };
        Ok(pose.into())
    }

    /// The rotation, transform or object that is being changed.
    fn subject(&self) -> Result<Pose> {
        self.rotations().into_iter().next().map(|(pose, _)| pose).ok_or_else(|| self.misfit())
    }

    /// `pose` with the rotation, the position and the scale that are among the arguments.
    fn with_arguments(&self, mut pose: Pose) -> Pose {
        if let Some((given, _)) = self.arguments.poses().last() {
            if matches!(given.kind, Type::Matrix | Type::Transform)
                && self.entry.signature.required != [Role::Quat]
            {
                pose.position = given.position;
                pose.scale = given.scale;
            }
            let earlier = std::mem::take(&mut pose.reading.steps);
            pose = pose.with_rotation_of(given.clone());
            if !earlier.is_empty() {
                pose.continue_history(&earlier, self.from_name);
            }
        }
        if let Some(scale) = self.given_vector(Role::Scale) {
            pose.scale = scale;
        }
        self.placed(pose)
    }

    fn turn(&mut self, space: Space, by: Op) -> Result<Pose> {
        let subject = self.subject()?;
        let space = self.space(space)?;
        // In `glm::rotate(m, …)` the first argument is what is turned, and no part of the turn.
        let turned = self.receiver.is_none().then(|| self.arguments.0.remove(0));
        let turn = self.apply(by);
        self.arguments.0.splice(..0, turned);
        let Value::Rotation(mut turn) = turn? else { return Err(self.misfit()) };
        turn.attribute_to(if self.receiver.is_some() { self.from_name } else { self.span });
        if subject.kind != Type::Object {
            return subject.turned(*turn, space);
        }
        // An object turns where it stands, unless it circles a point. Its scale comes before all turns.
        let position = match self.given_vector(Role::Position) {
            Some(centre) => centre
                .zip(subject.position)
                .map(|(centre, at)| centre + turn.reading.rotation * (at - centre)),
            None => subject.position,
        };
        let scale = subject.scale;
        let turned = Pose {
            scale: if subject.library.scales_basis { scale } else { Some(DVec3::ONE) },
            ..subject
        }
        .turned(turn.into_kind(Type::Quaternion), space)?;
        Ok(Pose { position, scale, ..turned })
    }

    /// The space that the call names, or else its `default`.
    fn space(&mut self, default: Space) -> Result<Space> {
        let Some((name, span)) = self.arguments.word(Role::Space) else { return Ok(default) };
        self.sites.push(Site::Space(span));
        match name {
            "Space.World" => Ok(Space::World),
            "Space.Self" => Ok(Space::Local),
            _ => Err(self.misfit()),
        }
    }

    fn moved(&mut self, space: Space) -> Result<Pose> {
        let pose = self.subject()?;
        let is_local = self.space(space)? == Space::Local;
        let offset = self.arguments.triple(Role::Position).map(values_of);
        let offset =
            offset.map(|offset| if is_local { pose.reading.rotation * offset } else { offset });
        Ok(Pose {
            position: pose.position.zip(offset).map(|(position, offset)| position + offset),
            ..pose
        })
    }

    /// The receiver in the order that the call gives. It keeps either its numbers or its rotation.
    fn with_order(&mut self, angles: Angles, keeps_numbers: bool) -> Result<Pose> {
        let subject = self.subject()?;
        let (scheme, order) = self.scheme(angles)?;
        if !keeps_numbers || subject.reading.steps.is_empty() {
            let triple = self.angles_of(Pose { triple: None, ..subject.clone() }, angles)?.triple;
            return Ok(Pose { triple, order, ..subject });
        }
        let arguments = std::mem::take(&mut self.arguments);
        let before =
            self.angles_of(subject.clone(), angles)?.triple.ok_or_else(|| self.misfit())?;
        self.arguments = arguments;
        Ok(subject.with_rotation_of(self.of_triple(Triple { scheme, ..before }, order)))
    }

    fn with_mode(&mut self, angles: Angles) -> Result<Pose> {
        let subject = self.subject()?;
        let stored = match self.arguments.order() {
            Some(("QUATERNION", _)) => Stored::Quaternion,
            Some(("AXIS_ANGLE", _)) => Stored::AxisAngle,
            _ => Stored::Euler,
        };
        let pose = match subject.mode.map(|mode| (mode.stored, mode.is_stated)) {
            None | Some((Stored::Euler, _)) if stored == Stored::Euler => {
                self.with_order(angles, true)?
            }
            Some((Stored::Quaternion | Stored::AxisAngle, false)) => {
                self.context.note("setting rotation_mode overwrites the rotation with the one that counted before, so set it first");
                subject.with_rotation_of(self.made(Reading::identity()))
            }
            _ if stored == Stored::Euler => self.with_order(angles, false)?,
            _ => subject,
        };
        Ok(Pose { mode: Some(Mode { stored, is_stated: true }), ..pose })
    }

    fn store(&mut self, stored: Stored, by: Op) -> Result<Pose> {
        let subject = self.subject()?;
        let name = self.entry.name;
        if subject.mode.is_some_and(|mode| mode.stored != stored) {
            self.context.note(format!("setting {name} changes nothing, because rotation_mode chooses another of the object's rotations"));
            return Ok(subject);
        }
        if subject.mode.is_none() && stored != Stored::Euler {
            self.context.note(format!(
                "{name} counts only if the object's rotation_mode chooses it; that was assumed"
            ));
        }
        let Value::Rotation(rotation) = self.apply(by)? else { return Err(self.misfit()) };
        let mode = subject.mode.or(Some(Mode { stored, is_stated: false }));
        Ok(Pose { mode, ..subject.with_rotation_of(*rotation) })
    }
}

/// Whether this meaning gives the whole object, and not only a rotation for it.
fn keeps_object(meaning: Op) -> bool {
    matches!(
        meaning,
        Op::Turn(..)
            | Op::Move(_)
            | Op::With
            | Op::Order(_)
            | Op::Reorder(_)
            | Op::UpHint
            | Op::Mode(_)
            | Op::Store(..)
    )
}
