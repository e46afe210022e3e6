//! What each type, constructor and field means.
//!
//! Names are in lower case with no underscores, and with `.` for `::`. A name matches the end of a
//! path. Every vector type is written `vector`. The row of the engine being read wins, then one
//! of a library that any engine may use, then another engine's.

use super::meaning::Call::{self, *};
use super::meaning::QuaternionOrder::{Eigen, Unknown, WFirst, WLast};
use super::meaning::{Algebra, Angles, Field, Layout, Sequence};
use super::number::Number;
use crate::rotation::AngleUnit::{self, Degrees, Radians, Rotator};
use crate::rotation::{Convention as Engine, Spelling};
use std::f64::consts::{FRAC_1_SQRT_2, PI, SQRT_2};

#[derive(Debug)]
pub struct Library {
    pub title: &'static str,
    /// Those it belongs to, or none if any engine may use it.
    pub engines: &'static [&'static str],
    pub algebra: Algebra,
    /// What anyone who pastes from it should know.
    pub caveat: &'static str,
}

macro_rules! libraries {
    ($($id:ident $title:literal [$($engine:literal)*] $algebra:ident $($caveat:literal)?;)*) => {$(
        const $id: &Library = &Library { title: $title, engines: &[$($engine),*], algebra: Algebra::$algebra, caveat: concat!($($caveat)?) };
    )*};
}

libraries! {
    ANY           ""               []                         RightFirst;
    UNITY         "Unity"          ["unity"]                  RightFirst;
    UNREAL        "Unreal"         ["unreal" "unrealscript"]  RightFirst;
    UNREAL_MATRIX "Unreal"         ["unreal" "unrealscript"]  LeftFirst;
    UNREALSCRIPT  "UnrealScript"   ["unrealscript"]           Unconfirmed;
    GODOT         "Godot"          ["godot"]                  RightFirst;
    BLENDER       "Blender"        ["blender"]                AtSign;
    THREE         "three.js"       ["threejs"]                RightFirst;
    GLTF          "glTF"           ["threejs"]                RightFirst;
    XNA           "XNA"            ["xna"]                    RightFirst;
    XNA_MATRIX    "XNA"            ["xna"]                    LeftFirst;
    MAX           "3ds Max"        ["3dsmax"]                 Unconfirmed;
    MAX_QUAT      "3ds Max"        ["3dsmax"]                 Unconfirmed
        "in 3ds Max, $.rotation and its controller's value are inverses; if the result turns the wrong way, paste $.transform or the angles";
    MAX_MATRIX    "3ds Max"        ["3dsmax"]                 LeftFirst;
    GLAM          "glam"           ["bevy"]                   RightFirst;
    ROBLOX        "Roblox"         ["roblox"]                 RightFirst;
    QUAKE         "Quake"          ["quake"]                  Unconfirmed;
    IRRLICHT      "Irrlicht"       ["irrlicht"]               Unconfirmed;
    ROS           "ROS"            ["ros"]                    RightFirst;
    OPENCV        "OpenCV"         ["opencv"]                 RightFirst;
    RODRIGUES     "OpenCV"         []                         RightFirst
        "solvePnP's rvec takes the world to the camera; the camera's own orientation is its inverse";
    MUJOCO        "MuJoCo"         []                         RightFirst;
    EIGEN         "Eigen"          []                         RightFirst;
    GLM           "glm"            []                         RightFirst;
    SCIPY         "SciPy"          []                         RightFirst;
}

pub const VECTOR_TYPES: &str = "vector vector3 vector4 vector3d vector3f vector4d vector4f vector3df \
    fvector fvector3d fvector3f fvector4 vec vec3 vec4 vec3a vec3d vec3f vec4d vec4f vec3t vec4t dvec3 \
    dvec4 dir3 float3 float4 point3 point3d point3f vect";

const fn euler(sequence: Sequence, unit: AngleUnit) -> Call {
    Euler(Angles { sequence, unit })
}

const fn angles(engine: Engine, unit: AngleUnit) -> Call {
    euler(Sequence::Of(engine), unit)
}

const fn fixed(engine: Engine, unit: AngleUnit) -> Call {
    euler(Sequence::Fixed(engine), unit)
}

const fn rotation(sequence: Sequence, unit: AngleUnit) -> Field {
    Field::Rotation(Some(Angles { sequence, unit }))
}

const fn half_turns(count: f64) -> Call {
    Constant(Number::constant(PI * count, Some(Radians)))
}

const AXIS_RADIANS: Call = AxisAngle { unit: Radians, is_angle_first: false };
const RADIANS_AXIS: Call = AxisAngle { unit: Radians, is_angle_first: true };
const DEGREES_AXIS: Call = AxisAngle { unit: Degrees, is_angle_first: true };
const X: Call = About(0, Radians);
const Y: Call = About(1, Radians);
const Z: Call = About(2, Radians);
const LOOK_ALONG_Z: Call = Look([0.0, 0.0, 1.0]);
const LOOK_DOWN_Z: Call = Look([0.0, 0.0, -1.0]);

#[rustfmt::skip]
pub static CALLS: &[(&Library, &str, Call)] = &[
    // Arithmetic.
    (ANY, "pi π mpi mpif uepi xmpi", half_turns(1.0)),
    (ANY, "tau twopi uetwopi xm2pi", half_turns(2.0)),
    (ANY, "halfpi uehalfpi piover2 fracpi2 mpi2 xmpidiv2", half_turns(1.0 / 2.0)),
    (ANY, "fracpi3", half_turns(1.0 / 3.0)),
    (ANY, "quarterpi piover4 fracpi4 mpi4 xmpidiv4", half_turns(1.0 / 4.0)),
    (ANY, "fracpi6", half_turns(1.0 / 6.0)),
    (ANY, "fracpi8", half_turns(1.0 / 8.0)),
    (ANY, "frac1sqrt2 sqrt12 msqrt12", Constant(Number::exact(FRAC_1_SQRT_2))),
    (ANY, "sqrt2 msqrt2", Constant(Number::exact(SQRT_2))),
    (ANY, "deg2rad degtorad", Constant(Number::TO_RADIANS)),
    (ANY, "rad2deg radtodeg", Constant(Number::TO_DEGREES)),
    (ANY, "deg2rad degtorad toradians radians math.rad degreestoradians xmconverttoradians", Function(|n| n.times(Number::TO_RADIANS))),
    (ANY, "rad2deg radtodeg todegrees degrees math.deg radianstodegrees xmconverttodegrees", Function(|n| n.times(Number::TO_DEGREES))),
    (ANY, "sqrt sqrtf", Function(|n| Number::exact(n.value.sqrt()))),
    (ANY, "sin sinf", Function(|n| Number::exact(n.value.sin()))),
    (ANY, "cos cosf", Function(|n| Number::exact(n.value.cos()))),

    // Vectors, and calls that change nothing.
    (ANY, "vector vector.new array asarray float float32 float64 double float32array float64array tensor \
           tuple list vector.splat np.matrix staticcast", Same),
    (ANY, "print println printf console.log debug.log console.writeline clone copy into eval tostring \
           toquaternion tomatrix to3x3 to4x4 toeuler asquat asmatrix torotationmatrix matrix() quaternion() \
           rotator() euler() eulerangles() geteuler aseuler asrotvec toquat getrotation getrotationquaternion rotation() basis() orthonormalized", Same),
    (ANY, "normalize normalized getnormalized getsafenormal unit", Normalize),
    (ANY, "vector.right vector.rightvector", Direction([1.0, 0.0, 0.0])),
    (ANY, "vector.left vector.leftvector", Direction([-1.0, 0.0, 0.0])),
    (ANY, "vector.up vector.upvector", Direction([0.0, 1.0, 0.0])),
    (ANY, "vector.down vector.downvector", Direction([0.0, -1.0, 0.0])),
    (ANY, "vector.forward vector.forwardvector", Direction([0.0, 0.0, 1.0])),
    (ANY, "vector.back vector.backward vector.backwardvector", Direction([0.0, 0.0, -1.0])),
    (ANY, "vector.x vector.unitx vector.xaxis vector.xaxisvector xaxis vector.modelleft", Axis([1.0, 0.0, 0.0])),
    (ANY, "vector.y vector.unity vector.yaxis vector.yaxisvector yaxis vector.modeltop", Axis([0.0, 1.0, 0.0])),
    (ANY, "vector.z vector.unitz vector.zaxis vector.zaxisvector zaxis vector.modelfront", Axis([0.0, 0.0, 1.0])),
    (ANY, "vector.negx vector.modelright", Axis([-1.0, 0.0, 0.0])),
    (ANY, "vector.negy vector.modelbottom", Axis([0.0, -1.0, 0.0])),
    (ANY, "vector.negz vector.modelrear", Axis([0.0, 0.0, -1.0])),
    (ANY, "vector.zero vector.zerovector", Axis([0.0; 3])),
    (ANY, "vector.one vector.onevector", Axis([1.0; 3])),

    // What most libraries share.
    (ANY, "identity zerorotator", Identity),
    (ANY, "inverse inverted invert conjugate conjugated transpose transposed inv affineinverse getinverse t()", Inverse),
    (ANY, "multiply mul mulquat multiplyquaternions multiplymatrices quatmul quaternionmultiply dot matmul", Product { is_reversed: false }),
    (ANY, "premultiply concatenate", Product { is_reversed: true }),
    (ANY, "slerp slerpquaternions", Slerp),
    (ANY, "quaternion quat", Quaternion(Unknown)),

    (UNITY, "quaternion quaternion.set", Quaternion(WLast)),
    (UNITY, "quaternion.euler euler transform.rotate", fixed(Engine::UNITY, Degrees)),
    (UNITY, "quaternion.eulerzxy", fixed(Engine::UNITY, Radians)),
    (UNITY, "quaternion.eulerxyz", euler(Sequence::Product("ZYX"), Radians)),
    (UNITY, "quaternion.angleaxis angleaxis", DEGREES_AXIS),
    (UNITY, "transform.rotate", DEGREES_AXIS),
    (UNITY, "quaternion.axisangle", AXIS_RADIANS),
    (UNITY, "quaternion.rotatex", X), (UNITY, "quaternion.rotatey", Y), (UNITY, "quaternion.rotatez", Z),
    (UNITY, "lookrotation", LOOK_ALONG_Z),
    (UNITY, "fromtorotation", Arc),
    (UNITY, "matrix4x4 matrix4x4.rotate", Matrix(Layout::Axes)),
    (UNITY, "matrix4x4.trs setpositionandrotation", Transform(Layout::Axes)),
    (UNITY, "matrix4x4.translate", Translation),
    (UNITY, "matrix4x4.scale", Scale),

    (UNREALSCRIPT, "rot makerotator", fixed(Engine::UNREALSCRIPT, Rotator)),
    (UNREAL, "frotator frotator3d frotator3f r", fixed(Engine::UNREAL, Degrees)),
    (UNREAL, "rotator makerotator makefromeuler", euler(Sequence::UnrealPanel, Degrees)),
    (UNREAL, "fquat fquat4d fquat4f quat", Quaternion(WLast)),
    (UNREAL, "fquat fquat4d fquat4f quatfromaxisandangle", AXIS_RADIANS),
    (UNREAL, "makefromrotationvector", RotationVector),
    (UNREAL, "findbetween findbetweenvectors findbetweennormals", Arc),
    (UNREAL, "makefromx makefromxz makerotfromx makerotfromxz", Look([1.0, 0.0, 0.0])),
    (UNREAL_MATRIX, "fmatrix frotationmatrix fquatrotationmatrix", Matrix(Layout::Axes)),
    (UNREAL_MATRIX, "fplane", Same),
    (UNREAL_MATRIX, "ftransform unreal.transform", Transform(Layout::Axes)),

    (GODOT, "quaternion quat", Quaternion(WLast)),
    (GODOT, "quaternion quat basis", AXIS_RADIANS),
    (GODOT, "quaternion", Arc),
    (GODOT, "quaternion.fromeuler", fixed(Engine::GODOT, Radians)),
    (GODOT, "basis.fromeuler", angles(Engine::GODOT, Radians)),
    (GODOT, "basis", Matrix(Layout::Godot)),
    (GODOT, "quat basis", fixed(Engine::GODOT, Radians)),
    (GODOT, "transform3d transform", Transform(Layout::Godot)),
    (GODOT, "basis.lookingat", LOOK_DOWN_Z),
    (GODOT, "basis.fromscale", Scale),
    (GODOT, "rotate", AXIS_RADIANS),
    (GODOT, "rotated", Turn { by: &AXIS_RADIANS, is_local: false }),
    (GODOT, "rotatedlocal", Turn { by: &AXIS_RADIANS, is_local: true }),
    (GODOT, "rotatex", X), (GODOT, "rotatey", Y), (GODOT, "rotatez", Z),

    (BLENDER, "quaternion mathutils.quaternion", Quaternion(WFirst)),
    (BLENDER, "quaternion mathutils.quaternion", AXIS_RADIANS),
    (BLENDER, "quaternion mathutils.quaternion", RotationVector),
    (BLENDER, "euler mathutils.euler", angles(Engine::BLENDER, Radians)),
    (BLENDER, "matrix mathutils.matrix", Matrix(Layout::Rows)),
    (BLENDER, "matrix.rotation", RADIANS_AXIS),
    (BLENDER, "matrix.locrotscale", Transform(Layout::Rows)),
    (BLENDER, "matrix.translation", Translation),

    (THREE, "quaternion three.quaternion quaternion.set quaternion.fromarray", Quaternion(WLast)),
    (THREE, "euler three.euler euler.set rotation.set setfromeuler makerotationfromeuler setrotationfromeuler", angles(Engine::THREEJS, Radians)),
    (THREE, "setfromaxisangle makerotationaxis setrotationfromaxisangle", AXIS_RADIANS),
    (THREE, "setfromunitvectors", Arc),
    (THREE, "matrix3 matrix4 three.matrix3 three.matrix4 matrix3.set matrix4.set matrix.set setfromrotationmatrix \
             setfromquaternion makerotationfromquaternion", Matrix(Layout::Rows)),
    (THREE, "matrix3.fromarray matrix4.fromarray matrix.fromarray makebasis", Matrix(Layout::Axes)),
    (THREE, "compose", Transform(Layout::Axes)),
    (THREE, "maketranslation position.set", Translation),
    (THREE, "makescale scale.set", Scale),
    (THREE, "makerotationx rotatex", X), (THREE, "makerotationy rotatey", Y), (THREE, "makerotationz rotatez", Z),

    (XNA, "quaternion", Quaternion(WLast)),
    (XNA, "quaternion.createfromyawpitchroll", fixed(Engine::XNA, Radians)),
    (XNA, "quaternion.createfromaxisangle", AXIS_RADIANS),
    (XNA, "quaternion.createfromrotationmatrix", Matrix(Layout::Axes)),
    (XNA_MATRIX, "matrix matrix4x4 createfromquaternion", Matrix(Layout::Axes)),
    (XNA_MATRIX, "createfromyawpitchroll", fixed(Engine::XNA, Radians)),
    (XNA_MATRIX, "createfromaxisangle", AXIS_RADIANS),
    (XNA_MATRIX, "createrotationx", X), (XNA_MATRIX, "createrotationy", Y), (XNA_MATRIX, "createrotationz", Z),
    (XNA_MATRIX, "createtranslation", Translation),
    (XNA_MATRIX, "createscale", Scale),

    (MAX, "eulerangles", fixed(Engine::MAX, Degrees)),
    (MAX_QUAT, "angleaxis", DEGREES_AXIS),
    (MAX_QUAT, "quat", Quaternion(WLast)),
    (MAX_QUAT, "quat", DEGREES_AXIS),
    (MAX_MATRIX, "matrix3", Matrix(Layout::Axes)),
    (MAX_MATRIX, "rotatexmatrix", About(0, Degrees)),
    (MAX_MATRIX, "rotateymatrix", About(1, Degrees)),
    (MAX_MATRIX, "rotatezmatrix", About(2, Degrees)),

    (GLAM, "quat dquat fromxyzw quat.fromarray quat.fromslice quat.fromvec4", Quaternion(WLast)),
    (GLAM, "quat.fromeuler dquat.fromeuler mat3.fromeuler mat4.fromeuler", euler(Sequence::Spelled(Spelling::OutermostFirst), Radians)),
    (GLAM, "fromaxisangle", AXIS_RADIANS),
    (GLAM, "fromscaledaxis", RotationVector),
    (GLAM, "fromrotationx", X), (GLAM, "fromrotationy", Y), (GLAM, "fromrotationz", Z),
    (GLAM, "fromrotationarc", Arc),
    (GLAM, "mat3 mat3a mat4 dmat3 dmat4 affine3a fromcols fromcolsarray fromcolsarray2d frommat3 frommat4 \
            fromquat fromrotation withrotation", Matrix(Layout::Axes)),
    (GLAM, "transform globaltransform transform.default", Transform(Layout::Axes)),
    (GLAM, "transform.fromxyz fromtranslation", Translation),
    (GLAM, "fromscale", Scale),
    (GLAM, "withtranslation", Turn { by: &Translation, is_local: true }),
    (GLAM, "withscale", Turn { by: &Scale, is_local: true }),

    (ROBLOX, "cframe.angles cframe.fromeuleranglesxyz", euler(Sequence::Product("XYZ"), Radians)),
    (ROBLOX, "cframe.fromeulerangles", euler(Sequence::Product("XYZ"), Radians)),
    (ROBLOX, "cframe.fromorientation cframe.fromeuleranglesyxz", fixed(Engine::ROBLOX, Radians)),
    (ROBLOX, "cframe.fromaxisangle", AXIS_RADIANS),
    (ROBLOX, "cframe.fromrotationbetweenvectors", Arc),
    (ROBLOX, "cframe cframe.new cframe.frommatrix cframe.lookat", CFrame),
    (ROBLOX, "toworldspace", Product { is_reversed: false }),

    (QUAKE, "qangle", fixed(Engine::QUAKE, Degrees)),
    (IRRLICHT, "quaternion core.quaternion", Quaternion(WLast)),
    (IRRLICHT, "quaternion core.quaternion", fixed(Engine::IRRLICHT, Radians)),
    (IRRLICHT, "setrotation setrotationdegrees", fixed(Engine::IRRLICHT, Degrees)),
    (IRRLICHT, "setrotationradians", fixed(Engine::IRRLICHT, Radians)),
    (IRRLICHT, "fromangleaxis", RADIANS_AXIS),

    (ROS, "tf.quaternion tf2.quaternion msg.quaternion", Quaternion(WLast)),
    (ROS, "tf.quaternion tf2.quaternion", AXIS_RADIANS),
    (ROS, "setrpy createquaternionfromrpy createquaternionmsgfromrollpitchyaw rotation.rpy", fixed(Engine::ROS, Radians)),
    (ROS, "quaternionfromeuler eulermatrix", euler(Sequence::Spelled(Spelling::StaticOrRotating), Radians)),
    (ROS, "createquaternionfromyaw createquaternionmsgfromyaw", Z),
    (ROS, "quaternionaboutaxis", RADIANS_AXIS),
    (ROS, "quaternioninverse quaternionconjugate", Inverse),
    (ROS, "matrix3x3", Matrix(Layout::Rows)),
    (ROS, "point", Same),
    (ROS, "pose posestamped transform transformstamped", Transform(Layout::Rows)),
    (OPENCV, "cv.quatd cv.quatf", Quaternion(WFirst)),
    (OPENCV, "matx33d matx33f matx44d matx44f", Matrix(Layout::Rows)),
    (OPENCV, "createfromangleaxis", RADIANS_AXIS),
    (OPENCV, "createfromeulerangles", euler(Sequence::Spelled(Spelling::ByCase), Radians)),
    (RODRIGUES, "rodrigues createfromrvec", RotationVector),
    (RODRIGUES, "rodrigues", Matrix(Layout::Rows)),

    (EIGEN, "quaterniond quaternionf eigen.quaternion", Quaternion(Eigen)),
    (EIGEN, "angleaxisd angleaxisf eigen.angleaxis", RADIANS_AXIS),
    (EIGEN, "fromtwovectors", Arc),
    (EIGEN, "matrix3d matrix3f matrix4d matrix4f", Matrix(Layout::Rows)),
    (GLM, "glm.quat glm.dquat glm.fquat", Quaternion(WFirst)),
    (GLM, "glm.quat glm.dquat glm.fquat", euler(Sequence::Product("ZYX"), Radians)),
    (GLM, "glm.angleaxis", RADIANS_AXIS),
    (GLM, "glm.rotate", Turn { by: &RADIANS_AXIS, is_local: true }),
    (GLM, "glm.rotate", RADIANS_AXIS),
    (GLM, "glm.yawpitchroll", fixed(Engine::XNA, Radians)),
    (GLM, "mat3 mat4 mat3x3 mat4x4 dmat3x3 dmat4x4 mat3cast mat4cast quatcast tomat3 tomat4", Matrix(Layout::Axes)),
    (SCIPY, "rotation.fromeuler r.fromeuler", euler(Sequence::Spelled(Spelling::ByCase), Radians)),
    (SCIPY, "rotation.fromquat r.fromquat", Quaternion(WLast)),
    (SCIPY, "fromrotvec", RotationVector),
    (SCIPY, "rotation.frommatrix r.frommatrix", Matrix(Layout::Rows)),
    (SCIPY, "np.quaternion pyquaternion.quaternion", Quaternion(WFirst)),
];

/// A leading `m_`, `local`, `relative`, `world`, `global` or `actor` is left off.
#[rustfmt::skip]
pub static FIELDS: &[(&Library, &str, Field)] = &[
    (ANY, "rotation orientation rot attitude", Field::Rotation(None)),
    (ANY, "euler eulers eulerangles angles rotator", Field::Euler),
    (ANY, "quaternion quat", Field::Quaternion),
    (ANY, "axisangle", Field::AxisAngle),
    (ANY, "matrix rotationmatrix rmat basis transform cframe", Field::Matrix),
    (ANY, "rotationvector rotvec", Field::As(RotationVector)),
    (ANY, "position pos location loc translation translate origin xyz tvec setpos", Field::Translation),
    (ANY, "scale scale3d lossyscale", Field::Scale),
    (ANY, "order rotationorder rotationmode eulerorder axes seq", Field::Order),
    (ANY, "unit units", Field::Unit),
    (ANY, "degrees", Field::InDegrees),
    (ANY, "scalarfirst", Field::ScalarFirst),
    (ANY, "name type id uuid guid fileid parent father children mesh skin camera weights dtype isquaternion \
           iseuler ismatrix3 ismatrix4 onchangecallback objecthideflags correspondingsourceobject prefabinstance \
           prefabasset gameobject serializedversion rootorder constrainproportionsscale header stamp sec secs \
           nanosec nsecs frameid childframeid covariance twist linear angular velocity angularvelocity \
           linearacceleration orientationcovariance angularvelocitycovariance linearaccelerationcovariance \
           classname targetname model visible script material size forward up right", Field::Harmless),

    (UNITY, "eulerangleshint", Field::EulerHint),
    (UNREAL, "rotator", Field::As(fixed(Engine::UNREAL, Degrees))),
    (UNREALSCRIPT, "rotator", Field::As(fixed(Engine::UNREALSCRIPT, Rotator))),
    (GODOT, "rotation setrotation", rotation(Sequence::Of(Engine::GODOT), Radians)),
    (GODOT, "rotationdegrees", Field::As(angles(Engine::GODOT, Degrees))),
    (BLENDER, "rotationeuler", Field::As(angles(Engine::BLENDER, Radians))),
    (BLENDER, "rotationquaternion", Field::As(Quaternion(WFirst))),
    (BLENDER, "rotationaxisangle", Field::As(RADIANS_AXIS)),
    (BLENDER, "matrixworld matrixlocal matrixbasis", Field::As(Matrix(Layout::Rows))),
    (THREE, "elements", Field::As(Matrix(Layout::Axes))),
    (GLTF, "matrix", Field::As(Matrix(Layout::Axes))),
    (MAX_MATRIX, "matrix3", Field::As(Matrix(Layout::Axes))),
    (MAX_QUAT, "angleaxis", Field::As(DEGREES_AXIS)),
    (MAX_QUAT, "quat", Field::As(Quaternion(WLast))),
    (GLAM, "matrix3", Field::As(Matrix(Layout::Axes))),
    (ROBLOX, "orientation", rotation(Sequence::Fixed(Engine::ROBLOX), Degrees)),
    (ROBLOX, "rotation", rotation(Sequence::Product("XYZ"), Degrees)),
    (QUAKE, "angles setang", Field::As(fixed(Engine::QUAKE, Degrees))),
    (ROS, "rpy", Field::As(fixed(Engine::ROS, Radians))),
    (ROS, "pose", Field::Pose),
    (RODRIGUES, "rvec rvecs", Field::As(RotationVector)),
];

/// In an XML attribute, these names mean more than they do elsewhere.
pub static ATTRIBUTES: &[(&Library, &str, Field)] = &[
    (MUJOCO, "quat", Field::As(Quaternion(WFirst))),
    (MUJOCO, "euler", Field::As(euler(Sequence::Product("XYZ"), Degrees))),
    (MUJOCO, "axisangle", Field::As(AxisAngle { unit: Degrees, is_angle_first: false })),
];

/// An unknown field or word with one of these in its name could change the rotation.
pub const SUSPECT: [&str; 20] = [
    "rot",
    "angle",
    "euler",
    "quat",
    "order",
    "axis",
    "axes",
    "inver",
    "conj",
    "transpos",
    "negat",
    "flip",
    "mirror",
    "hand",
    "unit",
    "yaw",
    "pitch",
    "roll",
    "intrinsic",
    "extrinsic",
];

/// A path as the tables write it.
pub fn plain(path: &str) -> String {
    // Unity.Mathematics differs from UnityEngine by its lower case, and takes radians.
    let path = if path.ends_with("quaternion.Euler") { "quaternion.eulerzxy" } else { path };
    let path =
        path.to_lowercase().replace("::", ".").replace("->", ".").replace(['_', '$', ' '], "");
    let is_vector = |part: &str| VECTOR_TYPES.split_whitespace().any(|name| name == part);
    path.split('.')
        .map(|part| if is_vector(part) { "vector" } else { part })
        .collect::<Vec<_>>()
        .join(".")
}

/// Whether any engine has a row for `path`.
pub fn is_in<T: Copy>(table: &[(&'static Library, &str, T)], path: &str) -> bool {
    !lookup(table, &plain(path), &Engine::QUAKE).is_empty()
}

/// The rows that `path` may mean, best first.
pub fn lookup<T: Copy>(
    table: &[(&'static Library, &str, T)],
    path: &str,
    from: &Engine,
) -> Vec<(&'static Library, T)> {
    let ends_path = |name: &&str| {
        path.strip_suffix(name).is_some_and(|rest| rest.is_empty() || rest.ends_with('.'))
    };
    let mut rows = Vec::new();
    for &(library, names, meaning) in table {
        let Some(length) = names.split_whitespace().filter(ends_path).map(str::len).max() else {
            continue;
        };
        let distance = match library.engines {
            engines if engines.contains(&from.name()) => 0,
            [] => 1,
            _ => 2,
        };
        rows.push(((usize::MAX - length, distance), library, meaning));
    }
    rows.sort_by_key(|&(rank, ..)| rank);
    let best = rows.first().map(|&(rank, ..)| rank);
    rows.into_iter()
        .filter(|&(rank, ..)| Some(rank) == best)
        .map(|(_, library, meaning)| (library, meaning))
        .collect()
}
