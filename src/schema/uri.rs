//! Resolves the URIs in `$id` and `$ref` (RFC 3986). They only serve as names, so any text is taken.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

/// A URI without its fragment. Each part has its delimiter and may be empty: `https:`, `//host`, `/a`, `?b`.
struct Parts<'a> {
    scheme: &'a str,
    authority: &'a str,
    path: &'a str,
    query: &'a str,
}

impl<'a> Parts<'a> {
    fn of(uri: &'a str) -> Self {
        let (rest, query) = uri.split_at(uri.find('?').unwrap_or(uri.len()));
        let colon = rest.find(':').filter(|&colon| !rest[..colon].contains('/'));
        let (scheme, rest) = rest.split_at(colon.map_or(0, |colon| colon + 1));
        let host = rest.strip_prefix("//").map(|host| host.find('/').unwrap_or(host.len()));
        let (authority, path) = rest.split_at(host.map_or(0, |length| length + 2));
        Self { scheme, authority, path, query }
    }
}

/// The URI that `reference` stands for in the document at `base` (§5.2.2). Neither may have a fragment.
pub fn resolve(base: &str, reference: &str) -> String {
    let (base, mut target) = (Parts::of(base), Parts::of(reference));
    let mut directory = "";
    if target.scheme.is_empty() {
        target.scheme = base.scheme;
        if target.authority.is_empty() {
            target.authority = base.authority;
            if target.path.is_empty() {
                target.path = base.path;
                if target.query.is_empty() {
                    target.query = base.query;
                }
            } else if !target.path.starts_with('/') {
                directory = base.path.rfind('/').map_or("/", |slash| &base.path[..=slash]);
            }
        }
    }
    let path = without_dot_segments(&[directory, target.path].concat());
    let origin = [target.scheme, target.authority].concat().to_ascii_lowercase();
    format!("{origin}{path}{}", target.query)
}

/// Turns `/a/b/../c/./d` into `/a/c/d` (§5.2.4).
fn without_dot_segments(path: &str) -> String {
    let mut segments = Vec::new();
    for segment in path.split('/') {
        match segment {
            "." => {}
            // The first segment is the empty one before the leading slash.
            ".." => segments.truncate(segments.len().saturating_sub(1).max(1)),
            _ => segments.push(segment),
        }
    }
    if path.ends_with("/.") || path.ends_with("/..") {
        segments.push("");
    }
    segments.join("/")
}

/// The parts of `uri` before and after its `#`.
pub fn split_fragment(uri: &str) -> (&str, &str) {
    uri.split_once('#').unwrap_or((uri, ""))
}

pub fn percent_decoded(fragment: &str) -> String {
    let mut pieces = fragment.split('%');
    let mut bytes = Vec::from(pieces.next().unwrap_or_default());
    for piece in pieces {
        match piece.get(..2).and_then(|hex| u8::from_str_radix(hex, 16).ok()) {
            Some(byte) => bytes.extend([byte].into_iter().chain(piece.bytes().skip(2))),
            None => bytes.extend("%".bytes().chain(piece.bytes())),
        }
    }
    String::from_utf8_lossy(&bytes).into()
}
