//! What a template has in place of a value, and so what a reply must not have.

/// The words that stand alone between `<` and `>`.
pub const WORDS: [&str; 8] =
    ["string", "integer", "number", "boolean", "any", "choice", "again", "key"];

/// Whether a value can be named between `<` and `>`.
pub fn is_plain_choice(token: &str) -> bool {
    !token.is_empty() && token.chars().all(|c| c.is_alphanumeric() || "_-.+".contains(c))
}

/// One of the [`WORDS`], or several words and values with `|` or ` or ` between them.
pub fn is_placeholder(text: &str) -> bool {
    let Some(inside) = text.strip_prefix('<').and_then(|rest| rest.strip_suffix('>')) else {
        return false;
    };
    let choices = || inside.split(" or ").flat_map(|part| part.split('|'));
    WORDS.contains(&inside) || choices().nth(1).is_some() && choices().all(is_plain_choice)
}
