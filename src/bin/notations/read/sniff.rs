//! Guesses the format of a text. The guess is used only for a hint, after reading the text has failed.

use notations::{helml, rod, toon};
use serde::de::IgnoredAny;

use super::settings::Settings;
use crate::args::DEFAULT_MAX_DEPTH;
use crate::syntax::Syntax;

pub fn sniff(text: &str) -> Option<Syntax> {
    let text = text.trim_start_matches('\u{feff}');
    let is_content = |line: &&str| !line.is_empty() && !line.starts_with('#');
    let lines = || text.lines().map(str::trim).filter(is_content);
    let first = lines().next()?;
    let has_settings = |syntax| {
        Settings::read("", text, syntax, DEFAULT_MAX_DEPTH).is_ok_and(|read| read.is_container())
    };
    // TOON, HELML and YAML take almost any text, and would take broken JSON for a key and a value.
    let has_keys = !first.starts_with(['{', '[', '`', '/']);

    let mut json = serde_json::Deserializer::from_str(text).into_iter::<IgnoredAny>();
    if let Ok(values) = json.try_fold(0, |count, value| value.map(|_| count + 1)) {
        Some(if values == 1 { Syntax::Json } else { Syntax::Jsonl })
    } else if first.starts_with("~ROML~") {
        Some(Syntax::Roml)
    } else if ["---", "%YAML"].iter().any(|start| first.starts_with(start)) {
        Some(Syntax::Yaml)
    } else if rod::from_str::<IgnoredAny>(text).is_ok() {
        Some(Syntax::Rod)
    } else if text.contains('=') && has_settings(Syntax::Toml) {
        Some(Syntax::Toml)
    } else if !first.starts_with(['{', '`']) && lines().any(is_toon_header) {
        Some(Syntax::Toon)
    } else if !has_keys {
        None
    } else if lines().any(has_helml_sign) && is_plain(helml::validate(text)) {
        Some(Syntax::Helml)
    } else if first.contains(':') && is_plain(toon::validate(text)) {
        Some(Syntax::Toon)
    } else {
        has_settings(Syntax::Yaml).then_some(Syntax::Yaml)
    }
}

/// Whether a line starts like `key[2]:` or `[2]{`.
fn is_toon_header(line: &str) -> bool {
    let Some((key, rest)) = line.split_once('[') else { return false };
    let length = rest.trim_start_matches('#');
    let rest = length.trim_start_matches(|c: char| c.is_ascii_digit());
    let closer = rest.trim_start_matches([':', '|', '\t']);
    !key.contains(':')
        && rest.len() < length.len()
        && (closer.starts_with("]:") || closer.starts_with("]{"))
}

/// Whether a line has something typical of HELML: a colon at its start, two spaces before a typed value, or
/// a `~` before another entry.
fn has_helml_sign(line: &str) -> bool {
    line.starts_with(':')
        || line.contains(":  ")
        || line.split_once('~').is_some_and(|(_, rest)| rest.contains(": "))
}

/// Whether a text has been read with no error and no uncertain warning.
fn is_plain(report: notations::Report) -> bool {
    report.errors.is_empty() && report.warnings.iter().all(|warning| warning.is_certain())
}
