//! What holds for every ROD text that is updated or reformatted.

use notations::rod::{self, Value};

/// The comments of a well-formed text, in order.
pub fn comments(mut text: &str) -> Vec<&str> {
    let mut comments = Vec::new();
    while let Some(start) = text.find(['#', '<', '"']) {
        text = &text[start..];
        let mut is_escaped = true;
        let closes_string = |c| (c == '"' && !is_escaped, is_escaped = c == '\\' && !is_escaped).0;
        let end = match text.as_bytes() {
            [b'"', ..] => text.find(closes_string).unwrap() + 1,
            [b'<', ..] | [b'#', b'<', ..] => text.find('>').unwrap() + 1,
            _ => text.find('\n').unwrap_or(text.len()),
        };
        comments.extend(text.starts_with('#').then(|| text[..end].trim_end_matches('\r')));
        text = &text[end..];
    }
    comments
}

pub fn reformatting(text: &str) {
    let Ok(value) = rod::from_str::<Value>(text) else {
        return assert!(rod::reformat(text).is_err());
    };
    let pretty = rod::reformat(text).unwrap();
    assert_eq!(rod::from_str::<Value>(&pretty).expect(&pretty), value, "{text}\n{pretty}");
    assert_eq!(comments(&pretty), comments(text), "{text}\n{pretty}");
    assert_eq!(rod::reformat(&pretty).unwrap(), pretty, "{text}");
}

/// Returns the updated text. `text` is well formed.
pub fn updating(text: &str, value: &Value) -> String {
    let old: Value = rod::from_str(text).unwrap();
    // An annotation may hold what no writer can write.
    if rod::to_string(&(&old, value)).is_err() {
        return text.into();
    }
    assert_eq!(rod::update(text, &old).unwrap(), text);
    let updated =
        rod::update(text, value).unwrap_or_else(|error| panic!("{text}\n{value:?}\n{error}"));
    assert_eq!(&rod::from_str::<Value>(&updated).unwrap(), value, "{text}\n{updated}");
    updated
}
