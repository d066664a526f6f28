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
    SettingsFile::<Settings>::open_or_create("settings.rod", first_text)?;
    println!("{}", std::fs::read_to_string("settings.rod")?);
    Ok(())
}
