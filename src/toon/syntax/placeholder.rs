//! Recognizes placeholders such as `<string>` and `<low|high>`. A template has them in place of values,
//! so a reply that still has one was not filled in.

/// The words that stand alone between `<` and `>`.
pub const WORDS: [&str; 8] =
    ["string", "integer", "number", "boolean", "any", "choice", "again", "key"];

/// Whether `token` is simple enough to be listed as a choice in a placeholder, like `low` in
/// `<low|high>`.
pub fn is_plain_choice(token: &str) -> bool {
    !token.is_empty() && token.chars().all(|c| c.is_alphanumeric() || "_-.+".contains(c))
}

/// Whether `text` is `<` and `>` around one of the [`WORDS`], or around several choices with `|` or
/// ` or ` between them.
pub fn is_placeholder(text: &str) -> bool {
    let Some(inside) = text.strip_prefix('<').and_then(|rest| rest.strip_suffix('>')) else {
        return false;
    };
    let choices = || inside.split(" or ").flat_map(|part| part.split('|'));
    WORDS.contains(&inside) || choices().nth(1).is_some() && choices().all(is_plain_choice)
}
