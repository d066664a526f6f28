use notations::rod;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

#[derive(Serialize, Deserialize, JsonSchema)]
#[serde(default)]
struct Settings {
    /// The height of the text, in points.
    font_size: u8,
    /// Whether long lines are wrapped.
    wrap: bool,
    /// The files that were opened last.
    recent: Vec<String>,
}

impl Default for Settings {
    fn default() -> Self {
        Self { font_size: 12, wrap: false, recent: Vec::new() }
    }
}

fn main() -> notations::Result<()> {
    let text = std::fs::read_to_string("settings.rod")?;
    let checked = rod::from_str_checked::<Settings>(&text)?;
    for warning in &checked.warnings {
        println!("warning: {warning}");
    }
    println!("Font size {}, wrap {}", checked.value.font_size, checked.value.wrap);
    Ok(())
}
