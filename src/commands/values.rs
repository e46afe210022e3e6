//! Parsers for the values of flags. Each says what it wanted.

pub use crate::scenes::shared::values::*;
use crate::sim::Mode;

const MAX_SIDE: u32 = 8192;

pub fn size(text: &str) -> Result<[u32; 2], String> {
    let (width, height) =
        text.split_once(['x', 'X', '×']).ok_or("expected WIDTHxHEIGHT, such as 1280x720")?;
    Ok([between(width, 1, MAX_SIDE, "a width")?, between(height, 1, MAX_SIDE, "a height")?])
}

pub fn mode() -> impl clap::builder::TypedValueParser<Value = Mode> {
    one_of(Mode::ALL.map(|mode| (mode.name(), mode)))
}

pub fn scene() -> impl clap::builder::TypedValueParser<Value = usize> {
    one_of::<_, { crate::scenes::SCENES.len() }>(std::array::from_fn(|index| {
        (crate::scenes::SCENES[index].name, index)
    }))
}

fn one_of<T: Copy + Send + Sync + 'static, const N: usize>(
    choices: [(&'static str, T); N],
) -> impl clap::builder::TypedValueParser<Value = T> {
    use clap::builder::{PossibleValuesParser, TypedValueParser};
    PossibleValuesParser::new(choices.map(|(name, _)| name)).try_map(move |typed| {
        choices
            .into_iter()
            .find(|(name, _)| name.eq_ignore_ascii_case(&typed))
            .map(|(_, value)| value)
            .ok_or("unknown")
    })
}
