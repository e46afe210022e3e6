//! Texts as engines and people write them. Each rotation is spelled out as turns, and built by glam.

use super::*;
use glam::DVec3;

/// "y30 x-10" is Ry(30°) · Rx(−10°).
pub fn spelled_turns(spelled: &str) -> DQuat {
    let turn = |word: &str| {
        let axis = DVec3::AXES["xyz".find(&word[..1]).unwrap()];
        DQuat::from_axis_angle(axis, word[1..].parse::<f64>().unwrap().to_radians())
    };
    spelled.split_whitespace().map(turn).product()
}

#[rustfmt::skip]
const READABLE: &[(&str, &str, &str)] = &[
    ("unity", "Quaternion.AngleAxis(30f, new Vector3(0f, 1f, 0f))", "y30"),
    ("unity", "transform.localRotation = Quaternion.Euler (10, 20, 30); // face the door", "y20 x10 z30"),
    ("unity", "Quaternion.Euler(new Vector3(0,90, 0))", "y90"),
    ("unity", "transform.eulerAngles = new Vector3(10f, 20f, 30f);", "y20 x10 z30"),
    ("unity", "Quaternion q = Quaternion.Inverse(Quaternion.Euler(10, 20, 30));", "z-30 x-10 y-20"),
    ("unity", "Quaternion.AngleAxis(Mathf.PI / 6 * Mathf.Rad2Deg, -Vector3.forward)", "z-30"),
    ("unity", "Quaternion.AngleAxis(axis: Vector3.left, angle: 30)", "x-30"),
    ("unity", "Quaternion.LookRotation(Vector3.right)", "y90"),
    ("unity", "Quaternion.LookRotation(new Vector3(0, 0, 1), Vector3.right)", "z-90"),
    ("unity", "Quaternion.FromToRotation(Vector3.up, Vector3.forward)", "x90"),
    ("unity", "Quaternion.Slerp(Quaternion.identity, Quaternion.Euler(0, 90, 0), 0.25f)", "y22.5"),
    ("unity", "Quaternion.identity", ""),
    ("unity", "Matrix4x4.TRS(Vector3.zero, Quaternion.Euler(0, 30, 0), Vector3.one * 2)", "y30"),
    ("unity", "Rotation: (0.00000, 0.70711, 0.00000, 0.70711)\nUnityEngine.Debug:Log (object)\nA:Update () (at Assets/A.cs:12)", "y90"),
    ("unity", "[12:01:33] Player rot (10.00, 20.00, 30.00)", "y20 x10 z30"),
    ("unity", "Frame 12: (10.00, 20.00, 30.00)", "y20 x10 z30"),
    ("unity", "Position X 1 Y 2 Z 3\nRotation X 10 Y 20 Z 30\nScale X 1 Y 1 Z 1", "y20 x10 z30"),
    ("unity", "--- !u!4 &1234\nTransform:\n  m_ObjectHideFlags: 0\n  m_GameObject: {fileID: 77}\n  m_LocalRotation: {x: 0, y: 0.7071068, z: 0, w: 0.7071068}\n  m_LocalPosition: {x: 0, y: 1, z: -10}\n  m_LocalScale: {x: 1, y: 1, z: 1}\n  m_Children: []\n  m_RootOrder: 0\n  m_LocalEulerAnglesHint: {x: 0, y: 45, z: 0}", "y90"),
    ("unity", "float yaw = 20f;\nfloat pitch = 10f;\ntransform.rotation = Quaternion.Euler(pitch, yaw, 0);", "y20 x10"),
    ("unity", "var q = Quaternion.Euler(0, 20, 0);\nq *= Quaternion.Euler(10, 0, 0);", "y20 x10"),
    ("unity", "Quaternion(0,0.707106829,0,0.707106829)", "y90"),
    ("unity", "e00: 0\ne01: -1\ne02: 0\ne03: 5\ne10: 1\ne11: 0\ne12: 0\ne13: 0\ne20: 0\ne21: 0\ne22: 1\ne23: 0\ne30: 0\ne31: 0\ne32: 0\ne33: 1", "z90"),
    ("unity", "new Matrix4x4(new Vector4(0,1,0,0), new Vector4(-1,0,0,0), new Vector4(0,0,1,0), new Vector4(0,0,0,1))", "z90"),
    ("unity", "Quaternion.Euler(0, 30, 0).eulerAngles", "y30"),
    ("unity", "quaternion.Euler(0, math.radians(30), 0)", "y30"),
    ("unity", "transform.Rotate(Vector3.up, 30);", "y30"),
    ("unity", "rotation: Quaternion [0, 0.7071068, 0, 0.7071068]", "y90"),
    ("unity", "0 1 0 90", "y90"),
    ("unreal", "FRotator Rot(10.f, 20.f, 30.f);", "z20 y-10 x-30"),
    ("unreal", "FRotator Rot = {10, 20, 30};", "z20 y-10 x-30"),
    ("unreal", "Actor->SetActorRotation(FRotator(10, 20, 30).Quaternion());", "z20 y-10 x-30"),
    ("unreal", "FQuat(FVector::UpVector, FMath::DegreesToRadians(30))", "z30"),
    ("unreal", "FQuat(FRotator(0, 20, 0)) * FQuat(FVector(1, 0, 0), PI / 2)", "z20 x90"),
    ("unreal", "FTransform(FRotator(0, 20, 0)) * FTransform(FQuat(FVector::XAxisVector, HALF_PI), FVector(1, 2, 3))", "x90 z20"),
    ("unreal", "FQuat::MakeFromEuler(FVector(30, 10, 20))", "z20 y-10 x-30"),
    ("unreal", "[2024.01.01-12.00.00:123][  7]LogTemp: Warning: [BP_Door_C_0] P=10.000000 Y=20.000000 R=30.000000", "z20 y-10 x-30"),
    ("unreal", "Translation: X=1.0 Y=2.0 Z=3.0 Rotation: P=10.0 Y=20.0 R=30.0 Scale X=1.0 Y=1.0 Z=1.0", "z20 y-10 x-30"),
    ("unreal", "X=0.000000000 Y=0.000000000 Z=0.707106781 W=0.707106781", "z90"),
    ("unreal", "<Struct 'Rotator' (0x000001F3A2B4C5D0) {pitch: 10.0, yaw: 20.0, roll: 30.0}>", "z20 y-10 x-30"),
    ("unreal", "unreal.Rotator(yaw=20, pitch=10)", "z20 y-10"),
    ("unreal", "R(0)", ""),
    ("unreal", "[0 1 0 0] [-1 0 0 0] [0 0 1 0] [0 0 0 1]", "z90"),
    ("unrealscript", "Rotation=(Pitch=0,Yaw=16384,Roll=0)", "z90"),
    ("blender", "Euler((0.0, 0.0, 1.5707963))", "z90"),
    ("blender", ">>> C.object.rotation_euler\nEuler((0.0, 0.0, 1.5707963), 'XYZ')", "z90"),
    ("blender", "obj.rotation_euler = (radians(10), math.radians(20), pi / 6)", "z30 y20 x10"),
    ("blender", "obj.rotation_mode = 'ZYX'\nobj.rotation_euler = (radians(10), radians(20), 0)", "x10 y20"),
    ("blender", "bpy.data.objects[\"Cube\"].rotation_quaternion = (0.7071068, 0.7071068, 0, 0)", "x90"),
    ("blender", "bones[3].rotation_euler[2] = radians(30)", "z30"),
    ("blender", "obj.rotation_axis_angle = (pi/2, 0, 1, 0)", "y90"),
    ("blender", "Quaternion((0.0, 1.0, 0.0), math.radians(30.0))", "y30"),
    ("blender", "Matrix.Translation((1, 2, 3)) @ Matrix.Rotation(radians(30), 4, 'Z') @ Matrix.Rotation(pi/2, 4, Vector((1, 0, 0)))", "z30 x90"),
    ("blender", "Matrix(((0, -1, 0), (1, 0, 0), (0, 0, 1))).inverted()", "z-90"),
    ("blender", "Euler((0, 0, pi/2)).to_matrix().to_4x4()", "z90"),
    ("blender", "X 90° Y 0° Z 30°", "z30 x90"),
    ("blender,wxyz", "0.7071068 0.7071068 0 0", "x90"),
    ("godot", "rotation = Vector3(0, PI / 2, 0)", "y90"),
    ("godot", "$Arm.rotation_degrees.y = 30", "y30"),
    ("godot", "var b: Basis = Basis(Vector3.UP, deg_to_rad(30))", "y30"),
    ("godot", "Quaternion(Vector3.FORWARD, TAU / 12)", "z-30"),
    ("godot", "Quaternion(Vector3.UP, Vector3.BACK)", "x90"),
    ("godot", "Basis.from_euler(Vector3(PI/2, PI/6, 0), EULER_ORDER_XYZ)", "x90 y30"),
    ("godot", "Basis.IDENTITY.rotated(Vector3.RIGHT, PI/2).rotated(Vector3.UP, PI/6)", "y30 x90"),
    ("godot", "Basis(0, -1, 0, 1, 0, 0, 0, 0, 1)", "z90"),
    ("godot", "Basis.looking_at(Vector3.LEFT)", "y90"),
    ("godot", "Transform3D(Basis(Vector3.UP, PI), Vector3(1, 2, 3))", "y180"),
    ("godot", "[X: (0, 2, 0), Y: (-2, 0, 0), Z: (0, 0, 2), O: (1, 2, 3)]", "z90"),
    ("godot", "[node name=\"Door\" type=\"Node3D\" parent=\".\"]\ntransform = Transform3D(0, -1, 0, 1, 0, 0, 0, 0, 1, 4, 5, 6)\nmesh = SubResource(\"BoxMesh_1\")", "z90"),
    ("godot", "bones/0/rotation = Quaternion(0, 0.707107, 0, 0.707107)", "y90"),
    ("godot,radians", "0 1.5707963 0", "y90"),
    ("threejs", "mesh.rotation.set(Math.PI / 2, 0, Math.PI / 6, 'ZYX');", "z30 x90"),
    ("threejs", "mesh.rotation.x = -Math.PI / 2;\nmesh.rotation.z = 30 * Math.PI / 180;", "x-90 z30"),
    ("threejs", "const q = new THREE.Quaternion().setFromAxisAngle(new THREE.Vector3(0, 1, 0), Math.PI / 6);", "y30"),
    ("threejs", "const q = new THREE.Quaternion();\nq.setFromEuler(new THREE.Euler(0, 0, Math.PI / 6));\nq.invert();", "z-30"),
    ("threejs", "new THREE.Matrix4().set(0,-1,0,0, 1,0,0,0, 0,0,1,0, 0,0,0,1)", "z90"),
    ("threejs", "new THREE.Matrix4().makeRotationX(Math.PI / 2).multiply(new THREE.Matrix4().makeRotationY(Math.PI / 6))", "x90 y30"),
    ("threejs", "main.js:42 _Euler {isEuler: true, _x: 1.5707963, _y: 0, _z: 0.5235988, _order: 'ZYX', _onChangeCallback: ƒ, …}", "z30 x90"),
    ("threejs", "<mesh position={[0, 1, 0]} rotation={[-Math.PI / 2, 0, 0]} />", "x-90"),
    ("threejs", "glm::angleAxis(glm::radians(30.0f), glm::vec3(0.f, 1.f, 0.f))", "y30"),
    ("threejs", "glm::rotate(glm::mat4(1.0f), glm::radians(30.0f), glm::vec3(0, 0, 1))", "z30"),
    ("threejs", "glm::quat q(0.7071068f, 0.7071068f, 0, 0);", "x90"),
    ("threejs", "[1.5707963, 0, 0.5235988, 'ZYX']", "z30 x90"),
    ("threejs", "elements: (9) [0, 1, 0, -1, 0, 0, 0, 0, 1]", "z90"),
    ("threejs,YXZ", "1.5707963 0.5235988 0", "y30 x90"),
    ("gltf", "{ \"name\": \"Arm 2\", \"mesh\": 0, \"children\": [1, 2, 3], \"rotation\": [0.7071068, 0, 0, 0.7071068], \"scale\": [2, 2, 2] }", "x90"),
    ("xna", "MathHelper.ToRadians(90), 0, 0", "y90"),
    ("xna", "Matrix.CreateRotationX(MathHelper.PiOver2) * Matrix.CreateRotationY(MathF.PI / 6)", "y30 x90"),
    ("xna", "Quaternion.CreateFromAxisAngle(Vector3.Forward, (float)Math.PI / 6) * Quaternion.CreateFromYawPitchRoll(MathHelper.PiOver2, 0, 0)", "z-30 y90"),
    ("xna", "Quaternion.Concatenate(Quaternion.CreateFromAxisAngle(Vector3.UnitX, MathHelper.PiOver2), Quaternion.CreateFromAxisAngle(Vector3.Up, MathHelper.PiOver4))", "y45 x90"),
    ("xna", "{X:0 Y:0.7071068 Z:0 W:0.7071068}", "y90"),
    ("xna", "30 0 0 degrees", "y30"),
    ("xna,transposed", "0 1 0 -1 0 0 0 0 1", "z90"),
    ("3dsmax", "(eulerAngles 10 -20 30)", "z30 y-20 x10"),
    ("3dsmax", "$.transform = matrix3 [0,1,0] [-1,0,0] [0,0,1] [0,0,0] -- turned", "z90"),
    ("3dsmax", "(angleAxis 30 [0,0,1])", "z30"),
    ("3dsmax", "(quat 0 0 0.707107 0.707107)", "z90"),
    ("3dsmax", "inverse (quat 0 0 0.707107 0.707107)", "z-90"),
    ("irrlicht", "node->setRotation(core::vector3df(10, 20, 30));", "z30 y20 x10"),
    ("source", "setpos 1.0 2.0 3.0;setang 10.0 20.0 30.0", "z20 y10 x30"),
    ("source", "QAngle( 10, 20, 30 )", "z20 y10 x30"),
    ("quake", "{\n\"classname\" \"light\"\n\"origin\" \"1 2 3\"\n\"angles\" \"10 20 30\"\n}", "z20 y10 x30"),
    ("ros", "At time 1700000000.5\n- Translation: [1.000, 2.000, 3.000]\n- Rotation: in Quaternion (xyzw) [0.000, 0.000, 0.707, 0.707]\n- Rotation: in RPY (radian) [0.000, -0.000, 1.571]\n- Rotation: in RPY (degree) [0.000, -0.000, 90.000]\n- Matrix:\n  0.000 -1.000  0.000  1.000\n  1.000  0.000  0.000  2.000\n  0.000  0.000  1.000  3.000\n  0.000  0.000  0.000  1.000", "z90"),
    ("ros", "header:\n  stamp:\n    sec: 5\n    nanosec: 9\n  frame_id: map\npose:\n  position:\n    x: 1.0\n    y: 2.0\n    z: 0.0\n  orientation:\n    x: 0.0\n    y: 0.0\n    z: 0.7071068\n    w: 0.7071068\n---", "z90"),
    ("ros", "[INFO] [1700000000.123456789] [node]: geometry_msgs.msg.Quaternion(x=0.0, y=0.0, z=0.7071068, w=0.7071068)", "z90"),
    ("ros", "tf2::Quaternion q;\nq.setRPY(M_PI_2, 0, M_PI / 6);", "z30 x90"),
    ("ros", "quaternion_from_euler(pi/2, 0, pi/6)", "z30 x90"),
    ("ros", "quaternion_from_euler(pi/6, 0, pi/2, axes='rzyx')", "z30 x90"),
    ("ros", "goal.pose.orientation.z = 0.7071068;\ngoal.pose.orientation.w = 0.7071068;\ngoal.pose.orientation.x = 0;\ngoal.pose.orientation.y = 0;", "z90"),
    ("ros", "<pose>1 2 3 0 0 1.5707963</pose>", "z90"),
    ("ros", "<body name=\"arm\" pos=\"0 0 1\" euler=\"90 30 0\">", "x90 y30"),
    ("ros", "Eigen::AngleAxisd(M_PI / 6, Eigen::Vector3d::UnitZ()) * Eigen::AngleAxisd(0.5 * M_PI, Eigen::Vector3d::UnitX())", "z30 x90"),
    ("ros", "R.from_euler('ZXZ', [10, 20, 30], degrees=True).inv()", "z-30 x-20 z-10"),
    ("ros", "R.from_euler('z', 30, degrees=True)", "z30"),
    ("ros", "Rotation.from_quat([0.7071068, 0.7071068, 0, 0], scalar_first=True)", "x90"),
    ("ros", "R.from_rotvec(np.pi / 2 * np.array([0, 0, 1]))", "z90"),
    ("ros", "Eigen::Quaterniond(Eigen::Vector4d(0, 0, 0.7071068, 0.7071068))", "z90"),
    ("ros", "tf2::Quaternion(tf2::Vector3(0, 0, 1), M_PI / 6)", "z30"),
    ("ros,xyz", "1.5707963 0 0.5235988", "z30 x90"),
    ("opencv", "R = [0, -1, 0;\n 1, 0, 0;\n 0, 0, 1]", "z90"),
    ("opencv", "[[ 0. -1.  0.]\n [ 1.  0.  0.]\n [ 0.  0.  1.]]", "z90"),
    ("opencv", "np.array([[0, -1, 0], [1, 0, 0], [0, 0, 1]]).T", "z-90"),
    ("opencv", "rvec: [[0.        ]\n [0.        ]\n [1.5707963]]", "z90"),
    ("opencv", "cv2.Rodrigues(np.array([0., 0., 1.5707963]))", "z90"),
    ("bevy", "Quat::from_rotation_y(30_f32.to_radians()) * Quat::from_rotation_x(-std::f32::consts::FRAC_PI_2)", "y30 x-90"),
    ("bevy", "let q = Quat::from_axis_angle(Vec3::NEG_Z, 30.0f32.to_radians()).inverse();", "z30"),
    ("bevy", "Transform::from_xyz(1.0, 2.0, 3.0).with_rotation(Quat::from_rotation_z(PI / 6.0)).with_scale(Vec3::splat(2.0))", "z30"),
    ("bevy", "Transform { rotation: Quat::from_euler(EulerRot::XYZEx, PI / 2., 0., PI / 6.), ..default() }", "z30 x90"),
    ("bevy", "2024-05-01T10:00:00.123456Z  INFO game: Quat(0.0, 0.70710677, 0.0, 0.70710677)", "y90"),
    ("bevy", "GlobalTransform(Affine3A { matrix3: Mat3A { x_axis: Vec3A(0.0, 1.0, 0.0), y_axis: Vec3A(-1.0, 0.0, 0.0), z_axis: Vec3A(0.0, 0.0, 1.0) }, translation: Vec3A(1.0, 2.0, 3.0) })", "z90"),
    ("bevy,XYZ", "1.5707963 0.5235988 0", "x90 y30"),
    ("roblox", "part.CFrame = CFrame.new(0, 5, 0) * CFrame.Angles(math.pi / 2, math.rad(30), 0) -- tilt", "x90 y30"),
    ("roblox", "CFrame.fromOrientation(math.pi / 2, math.rad(30), 0):Inverse()", "x-90 y-30"),
    ("roblox", "part.Orientation = Vector3.new(10, 20, 30)", "y20 x10 z30"),
    ("roblox", "CFrame.fromAxisAngle(Vector3.yAxis, math.rad(30))", "y30"),
    ("roblox", "CFrame.lookAt(Vector3.new(1, 0, 0), Vector3.new(0, 0, 0))", "y90"),
];

#[test]
fn everyday_texts_are_read_as_their_engines_mean_them() {
    let mut faults = Vec::new();
    for &(from, text, expected) in READABLE {
        match read(text, None, &engine(from)) {
            Ok(read)
                if exact_angle_between(read.rotation, spelled_turns(expected)).to_degrees()
                    < 0.001 => {}
            other => faults.push(format!(
                "{from} {text}: {:?}",
                other.map(|read| (read.rotation, read.read_as))
            )),
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

pub fn readable() -> impl Iterator<Item = (Convention, &'static str)> {
    READABLE.iter().map(|&(from, text, _)| (engine(from), text))
}

#[test]
fn what_could_change_the_rotation_is_refused_by_name() {
    let mut faults = Vec::new();
    for (from, text, cause) in [
        ("unity", "Flip(Quaternion.Euler(0, 90, 0))", "\"Flip\""),
        ("unity", "MyMath.Turn (0, 90, 0)", "\"MyMath.Turn\""),
        ("unity", "Quaternion.Euler(0, 90, 0).Mirrored()", "\"Mirrored\""),
        ("unity", "Quaternion.Euler(0, heading, 0)", "\"heading\""),
        ("unity", "(0, heading, 0, 1)", "\"heading\""),
        ("unity", "parent.rotation * Quaternion.Euler(0, 90, 0)", "\"parent.rotation\""),
        ("unity", "Quaternion.AngleAxis(30, other.up)", "\"other.up\""),
        ("unity", "Quaternion.Euler(0, 90, 0) * Vector3.forward", "no rotation"),
        ("unity", "Quaternion.Euler(0, 90)", "three angles"),
        ("unity", "Quaternion.Euler(0, 90, 0) inverted", "\"inverted\""),
        ("unity", "the inverse of 0 0.6 0 0.8", "\"inverse\""),
        ("unity", "a = Quaternion.Euler(0, 90, 0); b = Quaternion.Euler(0, 91, 0);", "1.00° apart"),
        ("unity", "{x: 0, y: 0, z: 0, w: 1, extra: 3}", "\"extra\""),
        ("unity", "rotation: [0, 0, 0, 1], preRotation: [0, 90, 0]", "\"preRotation\""),
        ("unity", "inverse: true, rotation: [0, 0.6, 0, 0.8]", "\"inverse\""),
        ("unity", "m_LocalPosition: {x: 1, y: 2, z: 3}", "no rotation"),
        ("unity", "spawnPosition = new Vector3(1, 2, 3);", "no rotation"),
        ("unity", "rotation: [0, 0, 0, 1], scale: [-1, 1, 1]", "mirrored"),
        ("unity", "1 1 0 0  0 1 0 0  0 0 1 0  0 0 0 1", "shear"),
        ("unity", "1 0 0 0  0 1 0 0  0 0 -2 0  0 0 0 1", "mirrored"),
        ("unity", "1 0 0 0  0 1 0 0  0 0 1 -1  0 0 -1 0", "projection"),
        ("unreal", "FQuat(0, 0, 0, 1) + FQuat(1, 0, 0, 0)", "\"+\""),
        ("godot", "Euler(0, 1, 0)", "different things"),
        ("blender", "Euler((0, 0, 1), 'XYQ')", "\"XYQ\""),
        ("blender", "Matrix.Shear('XY', 4, (1, 0))", "\"Matrix.Shear\""),
        ("ros", "R.from_euler('xyz', [0, 0, 1], fancy=True)", "\"fancy\""),
        ("ros", "R.from_euler('xYz', [0, 0, 1])", "\"xYz\""),
        ("opencv", "[0 -1 0; 1 0 0; 0 0 1]'", "'"),
        ("3dsmax", "(quat 0 0.6 0 0.8) * (quat 0.6 0 0 0.8)", "unconfirmed"),
        ("threejs", "BABYLON.Quaternion.FromEulerAngles(0, 1, 0)", "Babylon"),
        ("threejs", "entity.setEulerAngles(0, 90, 0);", "PlayCanvas"),
        ("godot", "transform.Rotate(0, 40, 0); transform.Rotate(20, 0, 0);", "Rotate"),
        ("unity", "transform.Rotate(0, 40 * Time.deltaTime, 0);", "\"Time.deltaTime\""),
        ("unity", "if (open) transform.Rotate(0, 40, 0);", "\"if\""),
        ("unity", "transform.position = start; transform.LookAt(Vector3.one);", "position"),
        ("unity", "Vector3 direction = new Vector3(1, 2, 3);", "no rotation"),
        (
            "unity",
            "first transform.Rotate(0, 40, 0); and then transform.Rotate(0, 40, 0);",
            "line 1",
        ),
        ("godot", "scale = Vector3(2, 3, 4); rotate_object_local(Vector3.RIGHT, 0.4)", "shear"),
        ("godot", "Quaternion(Vector3(1, 0, 1), 0.5)", "unit direction"),
        ("xna", "Matrix.CreateRotationX(1) * Matrix.CreateScale(1, 2, 3)", "shear"),
    ] {
        match read(text, None, &engine(from)) {
            Err(error) if error.to_string().contains(cause) => {}
            other => faults.push(format!("{from} {text}: {:?}", other.map(|read| read.read_as))),
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn what_could_mean_something_else_gets_a_note() {
    let mut faults = Vec::new();
    for (from, text, note) in [
        ("blender", "0 0 0.6 0.8", "blender,wxyz"),
        ("blender", "0 0 1.5708", "blender,radians"),
        ("godot", "Vector3(0, 1.57, 0)", "godot,radians"),
        ("threejs", "0 90 0", "threejs,degrees"),
        ("xna", "0 1 0 -1 0 0 0 0 1", "xna,transposed"),
        ("threejs", "0,1,0,0,-1,0,0,0,0,0,1,0,0,0,0,1", "threejs,transposed"),
        ("unreal", "10 20 30", "Roll="),
        ("opencv", "0.1 0.2 0.3", "rvec"),
        ("ros", "Quaternion(0.6, 0, 0, 0.8)", "ros,wxyz"),
        ("3dsmax", "(quat 0 0 0.6 0.8)", "inverses"),
        ("unity", "FRotator(10, 20, 30)", "--from unreal"),
        ("unity", "Quaternion.Euler(0, 90 * Mathf.Deg2Rad, 0)", "takes degrees"),
        ("unity", "Quaternion.Euler(0, 45 / 2, 0)", "fraction"),
        ("godot", "var q = Quaternion(0, 0.6, 0, 0.8)\nq.inverse()\nq", "thrown away"),
        ("unreal", "FRotator(0, 10, 0) + FRotator(10, 0, 0)", "angle by angle"),
        ("threejs", "mesh.lookAt(1, 2, 3)", "camera"),
        (
            "threejs",
            "group.rotation.y = 1; group.add(mesh); mesh.rotation.x = 1;",
            "several objects",
        ),
        ("unity", "transform.Rotate(0, 9, 0); transform.rotation.Normalize();", "only a copy"),
        ("ros", "rot=(0.6, 0, 0, 0.8)", "Isaac"),
        ("xna", "90°, 1, 0", "no unit of their own"),
        ("blender,degrees", "Euler((0, 0, 1))", "wins over"),
        ("unity", "0 -2 0 5  3 0 0 6  0 0 4 7  0 0 0 1", "translation (5, 6, 7)"),
        ("unity", "0 -2 0 5  3 0 0 6  0 0 4 7  0 0 0 1", "scale (3, 2, 4)"),
        ("unity", "health: 3, rotation: [0, 0, 0, 1]", "\"health\""),
    ] {
        match read(text, None, &engine(from)) {
            Ok(read) if read.notes.iter().any(|given| given.contains(note)) => {}
            other => faults.push(format!("{from} {text}: {:?}", other.map(|read| read.notes))),
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
    for (from, text) in
        [("blender,radians", "0 0 1"), ("unity", "0 90 0"), ("unreal", "P=1 Y=2 R=3")]
    {
        assert_eq!(read(text, None, &engine(from)).unwrap().notes, [""; 0], "{text}");
    }
    let reading = read("Euler((0.0, 0.0, 1.5708))", None, &Convention::BLENDER).unwrap();
    assert_eq!(reading.read_as, "Blender Euler, radians, order XYZ");
}
