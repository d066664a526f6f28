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

const PATH: &str = "settings.rod";

fn main() -> notations::Result<()> {
    let text = match std::fs::read_to_string(PATH) {
        Err(error) if error.kind() == std::io::ErrorKind::NotFound => {
            rod::to_string_commented(&Settings::default())?
        }
        other => other?,
    };
    let checked = rod::from_str_checked::<Settings>(&text)?;
    for warning in &checked.warnings {
        println!("warning: {warning}");
    }

    let mut settings = checked.value;
    settings.font_size += 2;
    settings.recent.push("notes.txt".into());

    let changed = rod::update(&text, &settings)?;
    // If the program stops while it writes, the old file is still whole.
    std::fs::write("settings.rod.new", &changed)?;
    std::fs::rename("settings.rod.new", PATH)?;
    println!("{changed}");
    Ok(())
}
