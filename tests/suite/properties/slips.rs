//! No writer's text passes for a slip.

use notations::NoticeKind;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use serde::Deserialize;
use serde::de::IgnoredAny;
use serde_json::{Value, json};

use super::{config, generate};
use crate::codec::Codec;

#[rustfmt::skip]
const SLIPS: &[&str] = &[
    "port", "port", "port", " ", " = ", "=", ".=", "80", "-500", "\u{200b}", "\u{a0}", "{\"", "\"", "'", "`",
    "~", " # ", "C:\\", "temp", "new", "\n", "\t", "yes", "True", "null", "http://x", "12:30", "--", "“",
];

/// Ignores every entry, in the root and one level down.
#[derive(Deserialize)]
#[allow(dead_code)]
struct Settings {
    port: Option<IgnoredAny>,
    inner: Option<Box<Settings>>,
    rows: Option<Vec<Settings>>,
}

fn slip() -> impl Strategy<Value = String> + Clone {
    vec(select(SLIPS), 1..4).prop_map(|pieces| pieces.concat())
}

fn near_settings() -> impl Strategy<Value = Value> {
    let value = prop_oneof![
        3 => slip().prop_map(Value::from),
        1 => vec(slip(), 0..3).prop_map(Value::from),
        1 => select(vec![json!([]), json!({}), json!(80), json!(null)]),
    ];
    vec((slip(), value), 1..5).prop_map(|entries| {
        let flat: Value = entries.into_iter().collect();
        let mut settings = flat.clone();
        settings["inner"] = flat.clone();
        settings["rows"] = json!([flat, flat]);
        settings
    })
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn what_we_write_gets_no_warning_and_no_error(
        settings in near_settings(),
        other in generate::container(generate::any_number()),
    ) {
        for codec in Codec::all() {
            for end in ["", "\n"] {
                let [settings, other] = [&settings, &other].map(|value| codec.write(value).unwrap() + end);
                for text in [&settings, &other] {
                    let mut found = with_options!(&codec, |_, read| read.validate(text));
                    found.warnings.retain(|warning| warning.kind() != NoticeKind::TrailingNewline || end.is_empty());
                    prop_assert!(found.errors.is_empty() && found.warnings.is_empty(), "{text:?}: {found:?}");
                }
                let error = codec.read::<Settings>(&settings).err();
                prop_assert!(error.is_none(), "{settings:?}: {error:?}");
            }
        }
    }
}
