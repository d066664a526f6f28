//! A ROML writer that looks for primes and containers before it writes, and shares no code with
//! ours. It takes only numbers that Rust and JavaScript spell alike.

use notations::roml::Dialect;
use serde_json::Value;

use super::{is_js_space, is_scalar};

/// What stands before the key, between key and value, and after the value.
type Style = [&'static str; 3];

const QUOTED: Style = ["", "=", ""];
const AMPERSAND: Style = ["&", "&", ""];
const BRACKETS: Style = ["", "<", ">"];
const PIPES: Style = ["||", "||", "||"];
const DOUBLE_COLON: Style = ["::", "::", "::"];
const FAKE_COMMENT: Style = ["//", "//", ""];
const AT_SANDWICH: Style = ["@", "@", "@"];

const KEYWORDS: [(&str, Style); 6] = [
    ("name first_name last_name email phone address username", QUOTED),
    ("active enabled valid working online disabled inactive", BRACKETS),
    ("tags items list array elements values data", PIPES),
    ("id uuid hash checksum token key secret", AMPERSAND),
    ("salary price cost amount total balance fee", FAKE_COMMENT),
    ("date time created updated timestamp expires", AT_SANDWICH),
];
const QUOTED_KEYS: &str = "special url E integer real true false null object array zero space quote \
    backslash slash alpha ALPHA digit hex comment address compact";
const SPECIAL: [&str; 4] = ["", "__NULL__", "__EMPTY__", "__UNDEFINED__"];

pub fn write(root: &Value, dialect: Dialect) -> String {
    let is_guide = dialect == Dialect::Guide;
    let mut writer = Writer { out: "~ROML~".into(), line: 1 + usize::from(is_guide), is_guide };
    let (tag, wrapper) = match root {
        Value::Object(fields) if fields.is_empty() => return writer.out + "\n",
        Value::Object(_) => (None, None),
        Value::Array(_) => (Some("ROOT_ARRAY"), Some("__roml_items__")),
        _ => (Some("ROOT_PRIMITIVE"), Some("__roml_value__")),
    };
    let is_one_line =
        is_scalar(root) || root.as_array().is_some_and(|items| items.iter().all(is_scalar));
    let has_marker = !is_guide && has_prime(root) && !is_one_line;
    for tag in tag.into_iter().chain(has_marker.then_some("SIEVE_OF_ERATOSTHENES_INVOKED")) {
        writer.push_line(0, &format!("# ~META~ {tag}"));
    }
    match wrapper {
        Some(key) => writer.entry(key, key, root, 0),
        None => writer.content(root, 0),
    }
    writer.out
}

struct Writer {
    out: String,
    line: usize,
    is_guide: bool,
}

impl Writer {
    fn push_line(&mut self, depth: usize, line: &str) {
        self.out += &format!("\n{}{line}", "  ".repeat(depth));
        self.line += 1;
    }

    fn content(&mut self, container: &Value, depth: usize) {
        let fields = container.as_object().into_iter().flatten();
        let fields = fields.map(|(key, value)| (key.clone(), spell_key(key), value));
        let elements =
            container.as_array().into_iter().flatten().enumerate().map(|(index, value)| {
                let key = format!("[{index}]");
                (key.clone(), if value.is_object() { key } else { quoted(&key) }, value)
            });
        for (key, spelled, value) in fields.chain(elements) {
            let is_marked = !self.is_guide && !value.is_object() && has_prime(value);
            self.entry(
                &key,
                &format!("{}{spelled}", if is_marked { "!" } else { "" }),
                value,
                depth,
            );
        }
    }

    fn entry(&mut self, key: &str, spelled: &str, value: &Value, depth: usize) {
        let (opener, closer) = match value {
            Value::Array(items) if items.iter().all(is_scalar) && (self.is_guide || depth == 0) => {
                return self.push_line(depth, &format!("{spelled}{}", self.inline(key, items)));
            }
            Value::Array(_) => ("[", "]"),
            Value::Object(_) => ("{", "}"),
            scalar => {
                let ([before, between, after], token) = self.scalar(key, scalar);
                return self.push_line(depth, &format!("{before}{spelled}{between}{token}{after}"));
            }
        };
        self.push_line(depth, &format!("{spelled}{opener}"));
        let first_line = self.line;
        self.content(value, depth + 1);
        if self.line == first_line {
            self.out.push('\n');
            self.line += usize::from(self.is_guide);
        }
        self.push_line(depth, closer);
    }

    fn scalar(&self, key: &str, value: &Value) -> (Style, String) {
        let is_odd = self.line % 2 == 1;
        let either = |odd, even| if is_odd { odd } else { ["", even, ""] };
        let keyword = KEYWORDS
            .iter()
            .find(|(words, _)| words.split(' ').any(|word| word.eq_ignore_ascii_case(key)));
        let keyword = keyword.map(|&(_, style)| style).filter(|_| is_odd);
        let guide_keyword = keyword.filter(|&style| self.is_guide && style != QUOTED);
        let text = match value {
            Value::Null => return (either(FAKE_COMMENT, "$"), "__NULL__".into()),
            Value::Bool(flag) if is_odd => {
                return (guide_keyword.unwrap_or(BRACKETS), flag.to_string());
            }
            Value::Bool(flag) => return (["", "=", ""], if *flag { "yes" } else { "no" }.into()),
            Value::String(text) => text.as_str(),
            number => {
                return (guide_keyword.unwrap_or(either(AMPERSAND, ":")), spell_number(number));
            }
        };
        if SPECIAL.contains(&text) {
            let token = match text {
                "" if self.is_guide => "__EMPTY__".into(),
                "" if key.starts_with('[') && key.ends_with(']') => String::new(),
                _ => quoted(text),
            };
            return (either(FAKE_COMMENT, "$"), token);
        }
        let has_rival_sign = text.contains(|c| "=:~#%$^+".contains(c)) && !is_ambiguous(text);
        let gives_way =
            |style| !self.is_guide && (style == PIPES || style == BRACKETS && has_rival_sign);
        let length = if self.is_guide { text.chars().count() } else { text.encode_utf16().count() };
        let style = match keyword {
            Some(style) if !gives_way(style) => style,
            _ if key.starts_with(|c| "aeiouAEIOU".contains(c)) => either(QUOTED, "~"),
            _ if length > 10 => either(DOUBLE_COLON, "#"),
            _ => either(FAKE_COMMENT, "="),
        };
        let is_enclosed = [FAKE_COMMENT, DOUBLE_COLON, AT_SANDWICH, PIPES].contains(&style);
        let resembles_array =
            text.contains("><") && (style == BRACKETS || !is_enclosed && text.ends_with('>'));
        let needs_quotes = is_ambiguous(text) || resembles_array || is_odd && style == QUOTED;
        (style, if needs_quotes { quoted(text) } else { text.into() })
    }

    fn inline(&self, key: &str, items: &[Value]) -> String {
        let hash = key
            .encode_utf16()
            .fold(0_i32, |hash, unit| hash.wrapping_mul(31).wrapping_add(unit.into()));
        let is_wrapper = matches!(key, "__roml_items__" | "__roml_value__");
        let styles = [["||", "||", "||"], ["<", "><", ">"], ["[", ",", "]"], [":", ":", ""]];
        let [opener, separator, closer] =
            styles[if is_wrapper { 0 } else { hash.unsigned_abs() as usize % 4 }];
        let is_json = separator == ",";
        let mut has_bare_double_bracket = false;
        let mut item = |item: &Value| match item {
            Value::Number(_) => spell_number(item),
            _ if is_json && !self.is_guide => item.to_string(),
            Value::Null => "__NULL__".into(),
            Value::String(text) if text.is_empty() => "__EMPTY__".into(),
            Value::String(text) if !is_json => {
                let has_double_bracket = has_bare_double_bracket || text.contains("><");
                let may_mislead = separator == ":" && has_double_bracket && text.ends_with('>');
                if may_mislead
                    || is_ambiguous(text)
                    || text.contains(|c| c == '"' || separator.contains(c))
                {
                    return quoted(text);
                }
                has_bare_double_bracket = has_double_bracket;
                text.clone()
            }
            other => other.to_string(),
        };
        match items {
            [] => "||||".into(),
            [only] => format!("{opener}{}{separator}{closer}", item(only)),
            _ => format!(
                "{opener}{}{closer}",
                items.iter().map(item).collect::<Vec<_>>().join(separator)
            ),
        }
    }
}

fn has_prime(value: &Value) -> bool {
    match value {
        Value::Array(items) => items.iter().any(has_prime),
        Value::Object(fields) => fields.values().any(has_prime),
        Value::Number(_) => spell_number(value).parse().is_ok_and(|number: u64| {
            number > 1 && (2..=number.isqrt()).all(|factor| number % factor != 0)
        }),
        _ => false,
    }
}

fn spell_number(number: &Value) -> String {
    number.as_f64().unwrap().to_string()
}

fn spell_key(key: &str) -> String {
    let needs_quotes = key.is_empty()
        || key.starts_with(is_js_space)
        || key.contains(|c| "=:~#%$^+&<>|[]{}/@!\"\\ \t\n\r".contains(c))
        || QUOTED_KEYS.split(' ').any(|word| word == key);
    if needs_quotes { quoted(key) } else { key.into() }
}

fn is_ambiguous(text: &str) -> bool {
    let visible = text.trim_end_matches(is_js_space);
    let is_number = text.parse().is_ok_and(|n: f64| n.is_finite() && (n + 0.0).to_string() == text);
    is_number
        || SPECIAL.contains(&text)
        || matches!(text, "true" | "false" | "null" | "yes" | "no" | "Infinity" | "-Infinity")
        || text.starts_with('"')
        || text.ends_with('"')
        || text.contains(['\n', '\r'])
        || visible.is_empty()
        || visible.ends_with(['[', ']', '{', '}'])
}

fn quoted(text: &str) -> String {
    let escape = |c: char| match c {
        '"' | '\\' | '\n' | '\r' | '\t' => c.escape_default().to_string(),
        _ => c.to_string(),
    };
    format!("\"{}\"", text.chars().map(escape).collect::<String>())
}
