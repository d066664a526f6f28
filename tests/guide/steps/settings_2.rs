use notations::rod::{self, SettingsFile};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

#[derive(Serialize, Deserialize, JsonSchema)]
#[serde(default)]
struct Settings {
    /// The height of the text, in points.
    #[schemars(range(min = 6, max = 72))]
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
    let first_text = || rod::to_string_commented(&Settings::default());
    let file = SettingsFile::<Settings>::open_or_create("settings.rod", first_text)?;
    for warning in file.warnings() {
        println!("warning: {warning}");
    }
    println!("Font size {}, wrap {}", file.value().font_size, file.value().wrap);
    Ok(())
}
