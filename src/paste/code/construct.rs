//! The meanings that make a rotation of numbers.

use super::call::Call;
use super::pose::{Pose, Triple};
use super::sites::Site;
use super::value::{Value, values_of};
use crate::paste::context::{Context, UNIT_TOLERANCE};
use crate::paste::error::{ReadError, Result};
use crate::paste::euler::{Angles, Scheme, Sequence};
use crate::paste::matrix::{Layout, decompose};
use crate::paste::number::{Number, rounding};
use crate::paste::reading::{Reading, Written, direction};
use crate::paste::vocabulary::{Axis, Library, Look, Role, Type};
use crate::rotation::AngleUnit;
use glam::{DMat3, DQuat, DVec3};
use std::rc::Rc;

/// An engine that needs a unit axis is given the benefit of this much rounding.
const AXIS_TOLERANCE: f64 = 0.01;
const EULER_ROLES: [Role; 8] =
    [Role::Angles, Role::Numbers, Role::X, Role::Y, Role::Z, Role::Pitch, Role::Yaw, Role::Roll];

impl Call<'_> {
    pub fn parts(&mut self) -> Result<Pose> {
        let arguments = &self.arguments;
        let list = |role| {
            arguments
                .get(role)
                .and_then(Value::numbers)
                .and_then(|numbers| <[Number; 4]>::try_from(numbers).ok())
        };
        let is_w_first = arguments.is_set(Role::ScalarFirst)
            || arguments.has(Role::Wxyz)
            || arguments.0.first().is_some_and(|first| first.role == Role::W);
        let parts = if let Some(mut parts) = list(Role::Xyzw).or(list(Role::Wxyz)) {
            parts.rotate_left(usize::from(is_w_first));
            parts
        } else {
            let zero_or = |role| arguments.number(role).unwrap_or(Number::exact(0.0));
            let [x, y, z] = arguments
                .triple(Role::Imaginary)
                .unwrap_or([Role::X, Role::Y, Role::Z].map(zero_or));
            [x, y, z, arguments.number(Role::W).unwrap_or(Number::exact(1.0))]
        };
        if arguments.0.iter().all(|bound| bound.value.is_none()) {
            return Ok(self.identity());
        }
        if let Some(number) = parts.iter().find(|part| part.stated_unit.is_some()) {
            return Err(ReadError::MisplacedUnit(number.value));
        }
        if let [Some(x), Some(y), Some(z), Some(w)] = parts.map(|part| part.span) {
            let method = self.receiver.is_some().then_some(self.from_name);
            self.sites.push(Site::Parts { numbers: [x, y, z, w], call: self.span, method });
        }
        self.context.note_unused_modifier(
            self.context.from.given.w_first.is_some_and(|given| given != is_w_first),
        );
        let order = if is_w_first { "w x y z" } else { "x y z w" };
        let pose = self.quaternion_of(parts, &format!("{}, {order}", self.title()));
        if let Some(parts) = pose.parts {
            self.context.note_quaternion_length(parts.length());
        }
        Ok(self.placed(pose))
    }

    /// Its parts need not be of unit length, and can all be zero for now.
    pub fn quaternion_of(&self, parts: [Number; 4], read_as: &str) -> Pose {
        let (reading, length) =
            Reading::quaternion(parts, read_as).unwrap_or((Reading::identity(), 0.0));
        let raw = DQuat::from_array(parts.map(|part| part.value));
        Pose { parts: ((length - 1.0).abs() > UNIT_TOLERANCE).then_some(raw), ..self.made(reading) }
    }

    /// No turn at all, and so no step.
    pub fn identity(&self) -> Pose {
        Pose::new(self.result_kind(), self.entry.library, Reading::identity())
    }

    pub fn euler(&mut self, angles: Angles) -> Result<Pose> {
        let (scheme, order) = self.scheme(angles)?;
        let given = self.arguments.numbers(&EULER_ROLES);
        if given.len() != scheme.count {
            return Err(self.misfit());
        }
        let is_reordered = |(pose, _): (&Pose, _)| {
            pose.order.is_some()
                && pose.triple.as_ref().is_some_and(|own| own.scheme.turns != scheme.turns)
        };
        if self.arguments.poses().any(is_reordered) {
            self.context.note(format!(
                "{} takes the three numbers but not their order; that may be your bug",
                self.title()
            ));
        }
        let unit = self.unit(angles.unit);
        self.take_angles(&given, unit);
        self.context
            .note_unused_modifier(self.context.from.given.unit && self.context.from.unit() != unit);
        let numbers =
            [0, 1, 2].map(|index| given.get(index).copied().unwrap_or(Number::exact(0.0)));
        let mut pose = self.of_triple(Triple { scheme, numbers, unit }, order);
        if self.arguments.0.iter().all(|bound| bound.value.is_none()) {
            pose.reading.steps.clear();
        }
        Ok(pose)
    }

    pub fn of_triple(&self, triple: Triple, order: Option<Rc<str>>) -> Pose {
        let mut pose =
            Pose::new(self.result_kind(), self.entry.library, triple.reading(&self.title()));
        pose.triple = Some(triple);
        pose.order = order;
        pose.start_history(self.span);
        pose
    }

    /// The order is the call's own, or else that of the angles or the object that it is called on.
    pub fn scheme(&mut self, angles: Angles) -> Result<(Scheme, Option<Rc<str>>)> {
        let last = self.arguments.0.last();
        match self.arguments.order() {
            Some((_, span)) => self.sites.push(Site::Order(span)),
            None if last
                .is_some_and(|last| matches!(last.role, Role::Order | Role::NumberedOrder)) =>
            {
                let before =
                    self.arguments.0.iter().rev().nth(1).filter(|before| before.value.is_some());
                self.sites.extend(before.map(|before| Site::MissingOrder(before.span)));
            }
            None => {}
        }
        let inherited = self.receiver_pose().filter(|_| matches!(angles.sequence, Sequence::Of(_)));
        let order: Option<Rc<str>> = self.arguments.order().map(|(order, _)| order.into());
        let order = order.or_else(|| inherited?.order.clone());
        Ok((Scheme::new(self.context, angles.sequence, order.as_deref())?, order))
    }

    /// `unit`, unless the call is told that its angles are in degrees.
    pub fn unit(&self, unit: AngleUnit) -> AngleUnit {
        if self.arguments.is_set(Role::InDegrees) { AngleUnit::Degrees } else { unit }
    }

    /// Notes that these numbers are taken as angles in `unit`.
    pub fn take_angles(&mut self, angles: &[Number], unit: AngleUnit) {
        let title = self.title();
        self.context.note_unit_mismatch(angles, unit, &title);
        let numbers = angles.iter().filter_map(|angle| angle.span).collect();
        self.sites.push(Site::Angles(numbers));
    }

    pub fn axis_angle(&mut self, unit: AngleUnit, rule: Axis) -> Result<Pose> {
        let (axis, angle) = match self.arguments.get(Role::Wxyz).and_then(Value::numbers).as_deref()
        {
            Some(&[angle, x, y, z]) => ([x, y, z], angle),
            _ => self
                .arguments
                .triple(Role::Axis)
                .zip(self.arguments.number(Role::Angle))
                .ok_or_else(|| self.misfit())?,
        };
        self.take_angles(&[angle], unit);
        let mut reading = Reading::axis_angle(axis, angle, unit, &self.title())?;
        let length = values_of(axis).length();
        if let (true, Written::AxisAngle { axis, radians }) =
            (self.uses_raw(&[length], rule)?, reading.written)
        {
            let (sine, cosine) = (radians / 2.0).sin_cos();
            let parts = (axis * length * sine).extend(cosine).to_array().map(Number::exact);
            reading = Reading {
                tolerance: reading.tolerance,
                ..Reading::quaternion(parts, &reading.read_as)?.0
            };
        }
        Ok(self.made(reading))
    }

    /// Whether directions of these `lengths` are to be used as they are, and so give another turn.
    fn uses_raw(&mut self, lengths: &[f64], rule: Axis) -> Result<bool> {
        let worst = lengths
            .iter()
            .copied()
            .max_by(|a, b| (a - 1.0).abs().total_cmp(&(b - 1.0).abs()))
            .unwrap_or(1.0);
        let is_off = (worst - 1.0).abs() > AXIS_TOLERANCE;
        match rule {
            Axis::Normalised => Ok(false),
            Axis::Required if is_off => {
                Err(ReadError::NotUnit { name: self.title(), length: worst as f32 })
            }
            Axis::Required => Ok(false),
            Axis::Trusted => {
                if is_off {
                    self.context.note(format!(
                        "{} needs unit directions, but one has length {:?}; it was read as the engine would read it, which may be your bug",
                        self.title(),
                        worst as f32
                    ));
                }
                Ok((worst - 1.0).abs() > 1e-9)
            }
        }
    }

    pub fn about(&mut self, axis: usize, unit: AngleUnit) -> Result<Pose> {
        let angle = self.arguments.number(Role::Angle).ok_or_else(|| self.misfit())?;
        self.take_angles(&[angle], unit);
        let axis = DVec3::AXES[axis].to_array().map(Number::exact);
        Ok(self.made(Reading::axis_angle(axis, angle, unit, &self.title())?))
    }

    pub fn rotation_vector(&mut self) -> Result<Pose> {
        let parts = self.arguments.triple(Role::Vector).ok_or_else(|| self.misfit())?;
        let unit = self.unit(AngleUnit::Radians);
        self.take_angles(&parts, unit);
        Ok(self.made(Reading::rotation_vector(parts, unit, &self.title())?))
    }

    pub fn modified_rodrigues(&self) -> Result<Pose> {
        let vector = self.arguments.vector(Role::Vector).ok_or_else(|| self.misfit())?;
        let parts = (2.0 * vector).extend(1.0 - vector.length_squared()).to_array();
        if parts.iter().any(|part| !part.is_finite()) {
            return Err(ReadError::NotFinite("the vector's length".into()));
        }
        Ok(self.made(Reading::quaternion(parts.map(Number::exact), &self.title())?.0))
    }

    pub fn cells(&mut self, cells: &[Number], layout: Layout) -> Result<Pose> {
        let read_as = format!("{}, {}", self.title(), layout.describe());
        let mut pose = matrix_of(self.context, self.entry.library, cells, layout, read_as)?;
        pose.kind = self.result_kind();
        pose.start_history(self.span);
        Ok(self.placed(pose))
    }

    pub fn basis(&mut self) -> Result<Pose> {
        let mut cells = self.arguments.numbers(&[Role::Vector]);
        if cells.len() < 9 {
            cells.truncate(6);
            let axes = self.vectors();
            cells.extend(axes[0].cross(axes[1]).to_array().map(Number::exact));
        }
        self.cells(&cells, Layout::Axes)
    }

    /// At the position among the arguments, if there is one.
    pub fn placed(&self, mut pose: Pose) -> Pose {
        if let Some(position) = self.given_vector(Role::Position).or(self.given_vector(Role::Eye)) {
            pose.position = position;
        }
        pose
    }

    /// Nothing if no such argument is given, and then nothing if its value is not known.
    pub fn given_vector(&self, role: Role) -> Option<Option<DVec3>> {
        let value = self.arguments.get(role).filter(|value| !matches!(value, Value::Nothing))?;
        Some(value.triple().map(values_of))
    }

    pub fn look(&mut self, look: Look) -> Result<Pose> {
        let Look { mut nose, mut top, .. } = look;
        let receiver = self.receiver_pose();
        let up = self
            .arguments
            .vector(Role::Up)
            .or(receiver.and_then(|pose| pose.up))
            .unwrap_or(look.top);
        let eye = self
            .given_vector(Role::Eye)
            .unwrap_or(receiver.map_or(Some(DVec3::ZERO), |pose| pose.position));
        let scale = receiver.map_or(Some(DVec3::ONE), |pose| pose.scale);
        let is_camera = look.reverses_cameras && receiver.is_some_and(|pose| pose.is_camera);
        let way = match self.arguments.vector(Role::Target) {
            Some(target) => target - eye.ok_or_else(|| ReadError::UnknownPosition(self.title()))?,
            None => self
                .arguments
                .vector(Role::Direction)
                .or(self.vectors().pop())
                .ok_or_else(|| self.misfit())?,
        };
        if let Some(((track, _), (up, _))) =
            self.arguments.word(Role::TrackAxis).zip(self.arguments.word(Role::UpAxis))
        {
            (nose, top) = named_axis(track)
                .zip(named_axis(up))
                .filter(|(a, b)| a.dot(*b) == 0.0)
                .ok_or_else(|| self.misfit())?;
        }
        if is_camera || self.arguments.is_set(Role::ModelFront) {
            nose = -nose;
        }
        if look.reverses_cameras {
            self.context.note(match is_camera {
                true => "by its name the object is a camera or a light, so lookAt points its −Z; any other object points +Z",
                false => "lookAt points an object's +Z; for a camera or a light, which points −Z, call it camera",
            });
        }
        let rotation = match align([nose, top], [way, up]) {
            Err(ReadError::Parallel) if look.survives_poles => {
                DQuat::from_rotation_arc(nose, direction(way)?)
            }
            aligned => aligned?,
        };
        let pose = self.of_directions(rotation, "looking along a direction");
        let mut pose = self.placed(Pose { position: eye, scale, ..pose });
        if look.is_view {
            pose = pose.inverse()?;
            pose.start_history(self.span);
            self.context.note(format!(
                "{} is a view matrix, which is the inverse of the camera's own orientation",
                self.title()
            ));
        }
        Ok(pose)
    }

    pub fn arc(&mut self, from: DVec3, to: DVec3, rule: Axis) -> Result<Pose> {
        let units = [direction(from)?, direction(to)?];
        if units[0].dot(units[1]) < -1.0 + 1e-12 {
            return Err(ReadError::Parallel);
        }
        let [from, to] =
            if self.uses_raw(&[from.length(), to.length()], rule)? { [from, to] } else { units };
        // Half the turn from one to the other: (from × to, 1 + from · to).
        let parts = from.cross(to).extend(1.0 + from.dot(to)).to_array().map(Number::exact);
        let (reading, _) = Reading::quaternion(parts, "")?;
        Ok(self.of_directions(reading.rotation, "the shortest turn between two directions"))
    }

    pub fn aligned(&self) -> Result<Pose> {
        let [axis, way, second_axis, second_way] =
            self.vectors().try_into().map_err(|_| self.misfit())?;
        let pose = self.of_directions(
            align([axis, second_axis], [way, second_way])?,
            "two axes along two directions",
        );
        Ok(self
            .receiver_pose()
            .cloned()
            .map_or(pose.clone(), |receiver| receiver.with_rotation_of(pose)))
    }

    fn of_directions(&self, rotation: DQuat, how: &str) -> Pose {
        let numbers = self.arguments.numbers(&[
            Role::Direction,
            Role::Target,
            Role::From,
            Role::To,
            Role::Vector,
        ]);
        let tolerance = 2.0 * rounding(&numbers, 0.0).into_iter().fold(0.0, f64::max);
        self.made(Reading {
            tolerance,
            ..Reading::new(rotation, Written::Quaternion, format!("{}, {how}", self.title()))
        })
    }
}

/// The matrix that 9, 12 or 16 `cells` list.
pub fn matrix_of(
    context: &mut Context,
    library: &'static Library,
    cells: &[Number],
    layout: Layout,
    read_as: String,
) -> Result<Pose> {
    let values: Vec<f64> = cells.iter().map(|cell| cell.value).collect();
    let found = decompose(context, layout.transform(&values), cells, read_as)?;
    Ok(Pose {
        position: Some(found.translation),
        scale: Some(found.scale),
        ..Pose::new(Type::Matrix, library, found.reading)
    })
}

/// Takes the first of `axes` to the first of `ways`, and the second as near to the second as it can.
fn align(axes: [DVec3; 2], ways: [DVec3; 2]) -> Result<DQuat> {
    let frame = |[first, second]: [DVec3; 2]| {
        let first = direction(first)?;
        let side = direction(second)?.cross(first);
        if side.length() < 1e-9 {
            return Err(ReadError::Parallel);
        }
        Ok(DMat3::from_cols(side.normalize(), first.cross(side.normalize()), first))
    };
    Ok(DQuat::from_mat3(&(frame(ways)? * frame(axes)?.transpose())).normalize())
}

/// Blender's `'Y'` or `'-Z'`.
fn named_axis(name: &str) -> Option<DVec3> {
    let letter = name.strip_prefix('-');
    let axis =
        DVec3::AXES[["X", "Y", "Z"].iter().position(|own| *own == letter.unwrap_or(name))?];
    Some(if letter.is_some() { -axis } else { axis })
}
