//! What a material makes of the picture.

use crate::files::*;
use crate::support::*;
use image::{ImageFormat, Rgba, RgbaImage};
use serde_json::{Value, json};

/// The triangle, with a texture of one green texel.
fn green(opacity: u8, format: ImageFormat) -> Value {
    let mut bytes = std::io::Cursor::new(Vec::new());
    RgbaImage::from_pixel(1, 1, Rgba([0, 255, 0, opacity])).write_to(&mut bytes, format).unwrap();
    let mut document = textured(&embedded(bytes.get_ref()));
    let uvs = add_accessor(&mut document, "VEC2", 5126, 3, &[0; 24]);
    document["meshes"][0]["primitives"][0]["attributes"]["TEXCOORD_0"] = uvs.into();
    document["materials"][0]["doubleSided"] = true.into();
    document
}

/// By how much green outweighs blue, summed over the quaternion pane.
fn greenness(document: &Value) -> f64 {
    let picture = rendered(tumble("render --size 560x320").arg(Folder::new().model(document)));
    let pane = picture.enumerate_pixels().filter(|&(x, ..)| x > 280);
    pane.map(|(.., pixel)| f64::from(pixel[1].saturating_sub(pixel[2]))).sum()
}

#[test]
#[ignore = "needs a graphics adapter"]
fn opacity_is_ignored_cut_off_or_blended_as_the_material_says() {
    let whole = greenness(&green(255, ImageFormat::Png));
    assert!(whole > 1e5);
    for (mode, opacity, share) in [
        ("OPAQUE", 0, 0.99..1.01),
        ("MASK", 140, 0.9..1.1),
        ("MASK", 110, 0.0..0.01),
        ("BLEND", 70, 0.2..0.7),
    ] {
        let mut document = green(opacity, ImageFormat::Png);
        document["materials"][0]["alphaMode"] = mode.into();
        let found = greenness(&document) / whole;
        assert!(share.contains(&found), "{mode} {opacity}: {found}");
    }
}

#[test]
#[ignore = "needs a graphics adapter"]
fn a_webp_texture_is_the_diffuse_colour_of_specular_glossiness() {
    let mut document = green(255, ImageFormat::WebP);
    document["textures"][0] = json!({ "extensions": { "EXT_texture_webp": { "source": 0 } } });
    document["materials"][0] = json!({
        "doubleSided": true,
        "extensions": { "KHR_materials_pbrSpecularGlossiness": { "diffuseTexture": { "index": 0 } } },
    });
    document["extensionsRequired"] =
        json!(["EXT_texture_webp", "KHR_materials_pbrSpecularGlossiness"]);
    assert!(greenness(&document) > 1e5);
}

#[test]
#[ignore = "needs a graphics adapter"]
fn a_map_has_coordinates_of_its_own_and_a_broken_one_only_warns() {
    // Green is the right half of the picture, which only the second set reaches, once it is moved.
    let halves = RgbaImage::from_fn(8, 1, |x, _| Rgba([0, if x < 4 { 0 } else { 255 }, 0, 255]));
    let mut bytes = std::io::Cursor::new(Vec::new());
    halves.write_to(&mut bytes, ImageFormat::Png).unwrap();
    let mut document = green(255, ImageFormat::Png);
    document["images"][0]["uri"] = embedded(bytes.get_ref()).into();
    let quarter = [0.25_f32.to_le_bytes(); 6].concat();
    let uvs = add_accessor(&mut document, "VEC2", 5126, 3, &quarter);
    document["meshes"][0]["primitives"][0]["attributes"]["TEXCOORD_1"] = uvs.into();
    let material = &mut document["materials"][0];
    material["pbrMetallicRoughness"]["baseColorFactor"] = json!([0, 0, 0, 1]);
    material["emissiveFactor"] = json!([1, 1, 1]);
    material["emissiveTexture"] = json!({ "index": 0, "texCoord": 1 });
    assert!(greenness(&document) < 1e4);
    document["materials"][0]["emissiveTexture"]["extensions"] =
        json!({ "KHR_texture_transform": { "scale": [2, 1], "offset": [0.25, 0] } });
    assert!(greenness(&document) > 1e5);

    document["materials"][0]["normalTexture"] = json!({ "index": 7 });
    let report = crate::support::json(tumble("inspect --json").arg(Folder::new().model(&document)));
    assert!(report["warnings"].to_string().contains("texture 7 is not drawn"), "{report}");
}

#[test]
#[ignore = "needs a graphics adapter"]
fn an_image_is_decoded_only_when_it_is_drawn() {
    // Its header is sound, so only a decoder can find that its pixels are missing.
    let mut bytes = std::io::Cursor::new(Vec::new());
    let noise = |x: u32, y: u32| Rgba((x * 64 + y).wrapping_mul(0x9e37_79b9).to_le_bytes());
    RgbaImage::from_fn(64, 64, noise).write_to(&mut bytes, ImageFormat::Png).unwrap();
    let mut document = green(255, ImageFormat::Png);
    document["images"][0]["uri"] = embedded(&bytes.get_ref()[..200]).into();
    let folder = Folder::new();
    let model = folder.model(&document);
    let warns = |words: &str| {
        let mut command = tumble(words);
        let (_, warnings) = succeeds(command.arg(&model).current_dir(model.parent().unwrap()));
        warnings.contains("is drawn plain")
    };
    assert!(!warns("inspect") && !warns("trace --duration 0 --inside wood --figure"));
    assert!(warns("render --size 64x64 --out a.png"));
}
