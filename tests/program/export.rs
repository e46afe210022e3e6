//! `tumble export`. ./scripts/exports runs its files in the validator and in real engines.

use crate::files::*;
use crate::reference_models::reference;
use crate::support::*;
use glam::{DAffine3, DQuat, DVec3};
use serde_json::{Value, json};
use std::path::Path;

/// A .glb that has been exported.
struct Exported {
    json: Value,
    binary: Vec<u8>,
}

impl Exported {
    fn to(path: &Path, words: &str, figure: &Path) -> Self {
        succeeds(tumble(&format!("export {words} --figure")).arg(figure).arg("--out").arg(path));
        Self::read(path)
    }

    fn read(path: &Path) -> Self {
        let bytes = std::fs::read(path).unwrap();
        let glb = gltf::Glb::from_slice(&bytes).unwrap();
        Self { json: serde_json::from_slice(&glb.json).unwrap(), binary: glb.bin.unwrap().into() }
    }

    fn list(&self, name: &str) -> &[Value] {
        self.json[name].as_array().unwrap()
    }

    fn at(&self, list: &str, index: &Value) -> &Value {
        &self.list(list)[index.as_u64().unwrap() as usize]
    }

    /// Of an accessor or an image.
    fn bytes(&self, item: &Value) -> &[u8] {
        let view = self.at("bufferViews", &item["bufferView"]);
        &self.binary[view["byteOffset"].as_u64().unwrap() as usize..]
            [..view["byteLength"].as_u64().unwrap() as usize]
    }

    fn floats(&self, accessor: &Value) -> Vec<f32> {
        self.bytes(self.at("accessors", accessor))
            .as_chunks()
            .0
            .iter()
            .map(|&bytes| f32::from_le_bytes(bytes))
            .collect()
    }
}

fn bounds(path: &Path, words: &str) -> [DVec3; 2] {
    let summary = json(tumble(&format!("inspect --json {words}")).arg(path));
    ["min", "max"].map(|end| DVec3::from_slice(&numbers(&summary[end])))
}

#[test]
fn the_burst_starts_at_rest_has_no_sign_flips_and_ends_on_the_floor() {
    let folder = Folder::new();
    let path = folder.write("soldier.glb", "");
    let mut bursts = Vec::new();
    for words in ["", "--mode euler", "--mode rigid", "--seed 2"] {
        let file = Exported::to(&path, words, Path::new("builtin"));
        let clip = &file.list("animations")[0];
        assert_eq!((&clip["name"], file.list("nodes").len()), (&json!("burst"), 12));
        let times = file.floats(&clip["samplers"][0]["input"]);
        assert!(
            times.iter().enumerate().all(|(key, time)| (time * 60.0 - key as f32).abs() < 1e-3)
        );
        for channel in clip["channels"]
            .as_array()
            .unwrap()
            .iter()
            .filter(|channel| channel["target"]["path"] == "rotation")
        {
            let keys = file
                .floats(&clip["samplers"][channel["sampler"].as_u64().unwrap() as usize]["output"]);
            let keys: Vec<_> =
                keys.as_chunks().0.iter().map(|&key| glam::Quat::from_array(key)).collect();
            assert!(
                keys[0].is_near_identity() && keys.array_windows().all(|[a, b]| a.dot(*b) > 0.0)
            );
        }
        let [rest, start, end] =
            ["", "--time 0", &format!("--time {}", times[times.len() - 1] - 1e-3)]
                .map(|time| bounds(&path, time));
        assert!(rest[0].abs_diff_eq(start[0], 1e-4) && rest[1].abs_diff_eq(start[1], 1e-4));
        // The soldier is about as tall as a person, and ends as a low heap that is far wider.
        assert!(
            (1.7..2.1).contains(&rest[1].y) && (end[0].y - rest[0].y).abs() < 0.01,
            "{words}: {rest:?} {end:?}"
        );
        assert!(end[1].y < 0.7 && end[1].x - end[0].x > 3.0, "{words}: {end:?}");
        assert!(!bursts.contains(&file.binary));
        bursts.push(file.binary);
    }
}

#[test]
fn without_blood_a_model_has_its_bloodless_variant_and_a_broken_variant_is_only_a_warning() {
    let folder = Folder::new();
    let with_variant = |names: &[&str], material: usize| {
        let mut document = triangle();
        let variants = Vec::from_iter(names.iter().map(|name| json!({ "name": name })));
        let mappings = json!([{ "material": material, "variants": [names.len() - 1] }]);
        document["materials"] = json!([{ "name": "skin" }, { "name": "steel" }]);
        document["extensions"] = json!({ "KHR_materials_variants": { "variants": variants } });
        let primitive = &mut document["meshes"][0]["primitives"][0];
        primitive["material"] = 0.into();
        primitive["extensions"] = json!({ "KHR_materials_variants": { "mappings": mappings } });
        folder.model(&document)
    };
    for (names, material, without_blood, warning) in [
        (&["bloodless"][..], 1, "steel", None),
        (&["gold", "Bloodless"], 1, "steel", Some("only the default materials and")),
        (&["gold"], 1, "skin", Some("only the default materials and")),
        (&["bloodless"], 7, "skin", Some("material index 7 is out of range")),
    ] {
        let model = with_variant(names, material);
        for (words, name) in [("", "skin"), ("--no-blood", without_blood)] {
            let file = Exported::to(&folder.write("gibs.glb", ""), words, &model);
            assert_eq!(file.list("materials")[0]["name"], name, "{names:?} {words}");
        }
        let (_, said) = succeeds(tumble("inspect").arg(&model));
        assert!(warning.map_or(said.is_empty(), |text| said.contains(text)), "{said}");
    }
}

#[test]
fn caps_have_their_own_material_which_follows_the_inside_and_the_blood() {
    let folder = Folder::new();
    let cap_of = |words: &str, figure: &Path| {
        let file = Exported::to(&folder.write("gibs.glb", ""), words, figure);
        let cap = file.list("materials").iter().find(|material| material["name"] == "cap");
        let pbr = cap.unwrap()["pbrMetallicRoughness"].clone();
        (file, pbr)
    };
    let is_red = |colour: &[f64]| colour[0] > 2.0 * colour[1];
    for (words, name) in [("", "soldier"), ("--no-blood", "robot")] {
        let (file, _) = cap_of(words, Path::new("builtin"));
        let names = Vec::from_iter(file.list("materials").iter().map(|material| &material["name"]));
        assert_eq!(names, [name, "cap"]);
    }

    let prop = folder.write("prop.glb", triangle_glb());
    let texels = [
        "",
        "--inside flesh",
        "--inside flesh --no-blood",
        "--inside metal",
        "--inside wood",
        "--inside stone",
    ]
    .map(|words| {
        let (file, pbr) = cap_of(words, &prop);
        let image =
            file.at("images", &file.at("textures", &pbr["baseColorTexture"]["index"])["source"]);
        image::load_from_memory(file.bytes(image))
            .unwrap()
            .into_rgb8()
            .get_pixel(9, 9)
            .0
            .map(f64::from)
    });
    assert_eq!(texels.map(|texel| is_red(&texel)), [false, true, false, false, false, false]);
    assert!(texels[2] == texels[3] && texels[3] != texels[4] && texels[4] != texels[5]);
}

#[test]
fn the_pieces_form_a_tree_whose_caps_face_each_other() {
    let folder = Folder::new();
    let file = Exported::to(
        &folder.write("gibs.glb", ""),
        "--pieces 9",
        &folder.write("prop.glb", triangle_glb()),
    );
    let nodes = file.list("nodes");
    assert_eq!(nodes.len(), 9);
    assert_eq!(nodes.iter().filter(|node| node["extras"]["parent"].is_null()).count(), 1);
    for (index, node) in
        nodes.iter().enumerate().filter(|(_, node)| node["extras"]["parent"].is_u64())
    {
        let parent = node["extras"]["parent"].as_u64().unwrap() as usize;
        for (own, other) in [(index, parent), (parent, index)] {
            let cap = nodes[own]["extras"]["caps"]
                .as_array()
                .unwrap()
                .iter()
                .find(|cap| cap["meets"] == other)
                .unwrap();
            let primitive = &file.at("meshes", &nodes[own]["mesh"])["primitives"]
                [cap["primitive"].as_u64().unwrap() as usize];
            assert_eq!(file.at("materials", &primitive["material"])["name"], "cap");
            assert!(
                primitive["attributes"]["TEXCOORD_0"].is_u64() && cap["count"].as_u64() > Some(0)
            );
        }
    }
}

#[test]
fn options_for_a_cut_work_in_every_command_and_bad_ones_name_their_cause() {
    let folder = Folder::new();
    let prop = folder.model(&changed(&[("nodes/0", json!({ "mesh": 0, "name": "Lid" }))]));
    let run = |words: &str| {
        let mut command = tumble(words);
        command.arg("--figure").arg(&prop).current_dir(prop.parent().unwrap());
        command
    };
    let (trace, _) = succeeds(&mut run("trace --duration 1.5 --pieces 7 --inside wood"));
    assert_eq!(trace.matches(r#""kind":"gib""#).count(), 7);
    assert!(
        succeeds(&mut run("export --out a.glb --pieces 7 --keep-whole lid"))
            .1
            .contains("came apart in 1 piece, not 7")
    );
    fails(&mut run("export --out a.glb --leave-out Lid"), 1, "no triangles left");
    fails(&mut run("trace --duration 1 --leave-out Lod"), 2, "the nearest names are Lid");
    fails(&mut run("trace --duration 1 --cut-at Lid"), 1, "has no joints to cut at");
    fails(&mut run("trace --duration 1 --vital Lod"), 2, "for --vital");
    fails(&mut run("export --out a.glb --pieces 129"), 2, "from 2 to 128");
    assert!(succeeds(&mut tumble("trace --duration 0 --pieces 5")).1.contains("ignores --pieces"));

    for (change, cause) in [
        (("nodes/0", json!({ "mesh": 0, "scale": [1e20, 1e20, 1e20] })), "would overflow"),
        // Indices with no buffer are all zero, so a small file can have this many.
        (
            (
                "accessors/1",
                json!({ "componentType": 5125, "count": 15_000_000, "type": "SCALAR" }),
            ),
            "it has 5000000 triangles",
        ),
    ] {
        let model = folder.model(&changed(&[change]));
        fails(
            tumble("export --out").arg(folder.write("b.glb", "")).arg("--figure").arg(model),
            1,
            cause,
        );
    }
}

#[test]
fn every_map_keeps_its_image_and_its_coordinates_and_names_stay_text() {
    let folder = Folder::new();
    let mut png = std::io::Cursor::new(Vec::new());
    image::RgbImage::new(2, 2).write_to(&mut png, image::ImageFormat::Png).unwrap();
    folder.write("maps/skin.png", png.get_ref());
    let name = "../\"; {{gravity}} </script>\n";
    let mut document = textured("maps/skin.png");
    let moved = json!({ "KHR_texture_transform": { "offset": [0.5, 0.25], "scale": [2.0, 2.0] } });
    document["asset"]["copyright"] = json!("© the model's maker");
    document["nodes"][0]["name"] = json!(name);
    document["materials"][0] = json!({
        "pbrMetallicRoughness": { "baseColorTexture": { "index": 0, "texCoord": 1, "extensions": moved } },
        "normalTexture": { "index": 0, "scale": 0.5 },
        "occlusionTexture": { "index": 0, "texCoord": 2 },
        "extensions": { "KHR_materials_clearcoat": { "clearcoatTexture": { "index": 0, "texCoord": 1 } } },
    });
    for (set, value) in [(0, 0.125_f32), (1, 0.75)] {
        let uvs = add_accessor(&mut document, "VEC2", 5126, 3, bytemuck::cast_slice(&[value; 6]));
        document["meshes"][0]["primitives"][0]["attributes"][format!("TEXCOORD_{set}")] =
            json!(uvs);
    }
    let model = folder.model(&document);
    let out = folder.write("gibs.glb", "");
    let file = Exported::to(&out, "", &model);

    assert_eq!(file.json["asset"]["copyright"], document["asset"]["copyright"]);
    assert_eq!(
        (&file.list("nodes")[0]["name"], &file.list("nodes")[1]["extras"]["joint"]),
        (&json!(name), &json!(name))
    );
    let primitive = &file.list("meshes")[0]["primitives"][0];
    let material = file.at("materials", &primitive["material"]);
    let base = &material["pbrMetallicRoughness"]["baseColorTexture"];
    let clearcoat = &material["extensions"]["KHR_materials_clearcoat"]["clearcoatTexture"];
    for (map, value) in [(base, 0.75), (clearcoat, 0.75), (&material["normalTexture"], 0.125)] {
        let uvs = file.floats(&primitive["attributes"][format!("TEXCOORD_{}", map["texCoord"])]);
        assert!(uvs.iter().all(|uv| (uv - value).abs() < 1e-5), "{map}: {uvs:?}");
        assert_eq!(
            file.bytes(file.at("images", &file.at("textures", &map["index"])["source"])),
            png.get_ref()
        );
    }
    assert_eq!(base["extensions"]["KHR_texture_transform"]["offset"], json!([0.5, 0.25]));

    let project = out.with_file_name("project");
    let (_, notes) =
        succeeds(tumble("export --to godot --figure").arg(&model).arg("--out").arg(&project));
    assert!(notes.contains("occlusionTexture"), "{notes}");
    let texts = std::fs::read_dir(&project)
        .unwrap()
        .filter_map(|entry| std::fs::read_to_string(entry.unwrap().path()).ok());
    assert_eq!(texts.filter(|text| !text.contains("</script>") && !text.contains("{{")).count(), 8);
}

#[test]
fn a_folder_keeps_its_other_files_and_an_earlier_export_needs_force() {
    let folder = Folder::new();
    let own = folder.write("game/notes.txt", "mine");
    let game = own.parent().unwrap();
    let export = |words: &str| {
        let mut command = tumble(&format!("export {words} --out"));
        command.arg(game);
        command
    };
    for (target, script) in
        [("godot", "gibs.gd"), ("unity", "Gibs.cs"), ("c", "gibs.h"), ("threejs", "gibs.js")]
    {
        succeeds(&mut export(&format!("--to {target} --force --mode euler")));
        let text = std::fs::read_to_string(game.join(script)).unwrap();
        assert!(text.contains("20.32") && !text.contains("{{"), "{script}");
        fails(&mut export(&format!("--to {target}")), 1, "earlier export");
    }
    assert_eq!(std::fs::read_to_string(&own).unwrap(), "mine");

    // The list as version 1 wrote it, from an export that had no page.
    std::fs::remove_dir_all(game).unwrap();
    folder.write(
        "game/tumble-export.json",
        r#"{ "version": 1, "files": ["casings.glb", "gibs.glb", "gibs.h"] }"#,
    );
    let [page, header] =
        ["GIBS.md", "gibs.h"].map(|name| folder.write(&format!("game/{name}"), "edited"));
    fails(&mut export("--to c --force"), 1, "GIBS.md that no export wrote");
    assert_eq!(std::fs::read_to_string(&header).unwrap(), "edited");
    std::fs::remove_file(page).unwrap();
    succeeds(&mut export("--to c --force"));
    assert_ne!(std::fs::read_to_string(&header).unwrap(), "edited");
    assert_eq!(std::fs::read_to_string(game.join("gibs.h.1.bak")).unwrap(), "edited");
    fails(&mut export(""), 2, ".glb");
}

#[test]
fn the_files_of_version_1_open_as_models_and_can_be_exported_over() {
    let folder = Folder::new();
    let data = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/data/export-version-1");
    let read = |path: &Path| std::fs::read(path).unwrap();
    let [_, pieces, character] = ["tumble-export.json", "gibs.glb", "character.glb"]
        .map(|name| folder.write(&format!("game/{name}"), read(&data.join(name))));
    // They are of the tetrahedron from the origin to 1 on each axis.
    for path in [&pieces, &character] {
        let [min, max] = bounds(path, "");
        assert!(min.abs_diff_eq(DVec3::ZERO, 1e-4) && max.abs_diff_eq(DVec3::ONE, 1e-4));
        let again = Exported::to(&folder.write("again.glb", read(&pieces)), "--pieces 3", path);
        assert_eq!(again.list("nodes").len(), 3);
    }

    let game = pieces.parent().unwrap();
    fails(tumble("export --to threejs --out").arg(game), 1, "earlier export");
    succeeds(tumble("export --to threejs --force --out").arg(game));
    assert_eq!(read(&game.join("gibs.glb.1.bak")), read(&data.join("gibs.glb")));
    assert_eq!(Exported::read(&pieces).json["asset"]["extras"]["tumble"], 2);
}

#[test]
fn a_folders_pieces_are_skinned_and_have_only_thumbnails_of_the_textures() {
    let folder = Folder::new();
    let noise =
        |x: u32, y: u32| image::Rgb([(x * y).wrapping_mul(0x9e37_79b9).to_be_bytes()[0]; 3]);
    let mut png = std::io::Cursor::new(Vec::new());
    image::RgbImage::from_fn(512, 256, noise).write_to(&mut png, image::ImageFormat::Png).unwrap();
    folder.write("skin.png", png.get_ref());
    let mut document = textured("skin.png");
    let uvs = add_accessor(&mut document, "VEC2", 5126, 3, bytemuck::cast_slice(&[0.5_f32; 6]));
    document["meshes"][0]["primitives"][0]["attributes"]["TEXCOORD_0"] = json!(uvs);
    let model = folder.model(&document);
    let game = model.with_file_name("game");
    succeeds(tumble("export --to c --figure").arg(&model).arg("--out").arg(&game));

    let [pieces, character] =
        ["gibs.glb", "character.glb"].map(|it| Exported::read(&game.join(it)));
    let widths = [&pieces, &character]
        .map(|file| image::load_from_memory(file.bytes(&file.list("images")[0])).unwrap().width());
    assert_eq!(widths, [64, 512]);
    let mut parts = pieces.list("nodes").iter().filter(|node| node["mesh"].is_u64());
    assert!(parts.clone().count() > 1 && parts.all(|node| node["skin"].is_u64()));
    let attributes =
        character.list("meshes")[0]["primitives"][0]["attributes"].as_object().unwrap();
    assert_eq!(Vec::from_iter(attributes.keys()), ["NORMAL", "POSITION", "TEXCOORD_0"]);
}

#[test]
fn a_figure_that_is_turned_round_faces_the_other_way_in_its_project() {
    let folder = Folder::new();
    let tree = folder.write("tree.gltf", include_bytes!("../../assets/tree.gltf"));
    let [as_it_came, turned] = ["", "--turn-round"].map(|flag| {
        let words = format!("export --figure tree.gltf {flag} --to threejs --force --out game");
        succeeds(tumble(&words).current_dir(tree.parent().unwrap()));
        let demo = std::fs::read_to_string(tree.with_file_name("game/gibs-demo.js")).unwrap();
        let (_, rest) = demo.split_once("model.rotation.y = ").unwrap();
        rest.split_once(';').unwrap().0.parse::<f64>().unwrap()
    });
    assert!((turned - as_it_came).cos() < -0.9999, "{as_it_came} {turned}");
}

#[test]
#[ignore = "needs the characters in ../shared/reference"]
fn reference_models_go_out_as_they_came() {
    let folder = Folder::new();
    let out = folder.write("gibs.glb", "");
    let paths = ["characters", "clips"]
        .into_iter()
        .flat_map(|name| std::fs::read_dir(reference(name)).unwrap());
    let is_figure = |path: &std::path::PathBuf| {
        path.extension().is_some_and(|end| end == "glb" || end == "vrm")
            && !path.ends_with("skeleton_only.glb")
    };
    let paths: Vec<_> = paths.map(|entry| entry.unwrap().path()).filter(is_figure).collect();
    assert_eq!(paths.len(), 19);
    for path in paths {
        let file = Exported::to(&out, "", &path);
        let ([min, max], exported) = (bounds(&path, ""), bounds(&out, ""));
        let tolerance = 0.001 * (max - min).max_element();
        // A flat sheet is given a back, a little behind it.
        let back = if (max - min).y == 0.0 { exported[0].y } else { 0.0 };
        assert!((-20.0 * tolerance..=0.0).contains(&back));
        assert!(
            (min + DVec3::Y * back).abs_diff_eq(exported[0], tolerance)
                && max.abs_diff_eq(exported[1], tolerance),
            "{path:?} {exported:?}"
        );
        let mass: f64 =
            file.list("nodes").iter().map(|node| node["extras"]["mass"].as_f64().unwrap()).sum();
        assert!((mass - 1.0).abs() < 1e-4, "{path:?}");

        // Its joint's place in the source, and its pose on that joint, must put each piece where it is.
        let source = json(tumble("inspect --json").arg(&path));
        let source = source["nodes"].as_array().unwrap();
        let transform = |of: &Value, rotation: &str| {
            let [scale, translation] =
                ["scale", "translation"].map(|key| DVec3::from_slice(&numbers(&of[key])));
            DAffine3::from_scale_rotation_translation(
                scale,
                DQuat::from_slice(&numbers(&of[rotation])),
                translation,
            )
        };
        for node in file.list("nodes") {
            let is_joint = |joint: &&Value| {
                [&joint["name"], &json!(format!("node {}", joint["index"]))]
                    .contains(&&node["extras"]["joint"])
            };
            let puts_it_there = |joint| {
                let chain = std::iter::successors(Some(joint), |below: &&Value| {
                    source.iter().find(|above| above["index"] == below["parent"])
                });
                let pose = chain
                    .fold(transform(&node["extras"]["pose"], "rotation"), |pose, above| {
                        transform(above, "quat") * pose
                    });
                pose.translation
                    .abs_diff_eq(DVec3::from_slice(&numbers(&node["translation"])), tolerance)
                    && pose.matrix3.abs_diff_eq(glam::DMat3::IDENTITY, 0.01)
            };
            assert!(source.iter().filter(is_joint).any(puts_it_there), "{path:?} {}", node["name"]);
        }
    }
}
