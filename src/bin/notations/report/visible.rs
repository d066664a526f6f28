//! Makes text from an input safe to print, so that its escape sequences cannot control the terminal.

/// Replaces each control character with one visible character, so that columns stay right.
pub fn visible(text: &str) -> String {
    const CONTROL_PICTURES: u32 = 0x2400;
    let replace = |c: char| match c {
        '\0'..='\x1F' => char::from_u32(CONTROL_PICTURES + u32::from(c)).unwrap_or(c),
        // Delete, the C1 controls and the overrides of writing direction.
        '\x7F'..='\u{9F}' | '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}' => {
            char::REPLACEMENT_CHARACTER
        }
        _ => c,
    };
    text.chars().map(replace).collect()
}
