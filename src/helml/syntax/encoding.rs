//! The encodings of a token: Base64 (`-aGk`), hex (`%6869`), and quotes (`'hi'`, `"hi\n"`).
//!
//! A value can have any of them, and a key only Base64. Each decoder takes the token with its first
//! sign, and gives bytes or text.

use alloc::string::String;
use alloc::vec::Vec;

use base64::Engine;
use base64::alphabet::URL_SAFE;
use base64::engine::{DecodePaddingMode, GeneralPurpose, GeneralPurposeConfig};

use crate::common::de::Text;
use crate::common::hints;
use crate::error::{Error, Excerpt, Result, error};

const BASE64: GeneralPurpose = GeneralPurpose::new(
    &URL_SAFE,
    GeneralPurposeConfig::new()
        .with_encode_padding(false)
        .with_decode_padding_mode(DecodePaddingMode::Indifferent),
);

/// Appends `-` and the bytes in URL-safe Base64, without padding.
pub fn push_base64(out: &mut String, bytes: &[u8]) {
    out.push('-');
    BASE64.encode_string(bytes, out);
}

/// Decodes a token that starts with `-`, in the standard or the URL-safe alphabet.
pub fn decode_base64(token: &str, out: &mut Vec<u8>) -> Result<()> {
    let digits = &token[1..];
    out.clear();
    let decoded = if digits.contains(['+', '/']) {
        BASE64.decode_vec(digits.replace('+', "-").replace('/', "_"), out)
    } else {
        BASE64.decode_vec(digits, out)
    };
    decoded.map_err(|_| error!(Syntax, "{:?} starts with `-` but is not Base64", Excerpt(token)))
}

/// Decodes a token that starts with `%`. Spaces may stand between the bytes.
pub fn decode_hex(token: &str, out: &mut Vec<u8>) -> Result<()> {
    out.clear();
    for pair in token[1..].split(' ').flat_map(|run| run.as_bytes().chunks(2)) {
        let digit = |index| pair.get(index).and_then(|&byte| char::from(byte).to_digit(16));
        let (Some(high), Some(low)) = (digit(0), digit(1)) else {
            return Err(error!(
                Syntax,
                "{:?} starts with `%` but is not pairs of hex digits",
                Excerpt(token)
            ));
        };
        out.push((high << 4 | low) as u8);
    }
    Ok(())
}

/// The escapes that the reference reads, as the character after the backslash and its meaning.
pub const ESCAPES: [(char, char); 8] = [
    ('n', '\n'),
    ('r', '\r'),
    ('t', '\t'),
    ('\\', '\\'),
    ('0', '\0'),
    ('b', '\u{8}'),
    ('f', '\u{c}'),
    ('v', '\u{b}'),
];

/// Decodes a token that starts with a quote. The token must end with the same quote, and any quote in
/// between is text. Only double quotes have escapes, and an unknown escape keeps its backslash.
pub fn unquote<'de, 'a>(token: &'de str, scratch: &'a mut String) -> Result<Text<'de, 'a>> {
    let (quote, rest) = token.split_at(1);
    let unterminated = || {
        let error =
            error!(UnterminatedString, "unterminated string: the line does not end with `{quote}`");
        hints::for_open_string(rest).into_iter().fold(error, Error::with_hint)
    };
    let content = rest.strip_suffix(quote).ok_or_else(unterminated)?;
    if quote == "'" || !content.contains('\\') {
        return Ok(Text::Borrowed(content));
    }
    scratch.clear();
    let mut rest = content;
    while let Some((clean, escaped)) = rest.split_once('\\') {
        let letter = escaped.chars().next().ok_or_else(unterminated)?;
        scratch.push_str(clean);
        match ESCAPES.iter().chain(&[('"', '"')]).find(|(known, _)| *known == letter) {
            Some(&(_, meaning)) => scratch.push(meaning),
            None => scratch.extend(['\\', letter]),
        }
        rest = &escaped[letter.len_utf8()..];
    }
    scratch.push_str(rest);
    Ok(Text::Transient(scratch))
}
