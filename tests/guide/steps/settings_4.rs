use notations::SchemaReader;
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

const PATH: &str = "settings.rod";

fn start_editor() -> notations::Result<()> {
    let first_text = || rod::to_string_commented(&Settings::default());
    let mut file = SettingsFile::<Settings>::open_or_create(PATH, first_text)?;
    let checked = SchemaReader::<Settings>::new()?.read_file(PATH)?;
    for warning in &checked.warnings {
        println!("warning: {warning}");
    }

    file.edit(|settings| settings.font_size = settings.font_size.saturating_add(2).min(72))?;
    println!("Font size {}", file.value().font_size);
    Ok(())
}

fn main() {
    if let Err(error) = start_editor() {
        println!("error: {error}");
    }
}
