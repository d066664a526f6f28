use notations::roml;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

fn read<T: DeserializeOwned>(lines: &str) -> T {
    roml::from_str(&format!("~ROML~\n{lines}")).unwrap()
}

#[test]
fn a_bare_number_needs_javascripts_spelling_except_where_no_string_can_be() {
    assert_eq!(
        read::<Value>("a=3.50\nb=3.5\nc:3.50\n&d&3.50\n&id&3.50\ne[3.50]\nf||05||-0||1e+21||"),
        json!({"a": "3.50", "b": 3.5, "c": 3.5, "d": 3.5, "id": "3.50", "e": [3.5], "f": ["05", "-0", 1e21]})
    );
    let typed: std::collections::BTreeMap<String, (f64, u8, u64)> =
        read("v||3.50||05||505874924095815681||");
    assert_eq!(typed["v"], (3.5, 5, 505874924095815681));
}

#[test]
fn yes_and_no_are_bools_only_after_an_equals_sign() {
    assert_eq!(
        read::<Value>("a=yes\nb~yes\nc:no:no"),
        json!({"a": true, "b": "yes", "c": ["no", "no"]})
    );
    for word in ["yes", "no"] {
        let lines = "a:? a~? a#? a%? a$? a^? a+? a<?> a||?|| &a&? //a//? ::a::?:: @a@?@ _a_?_ ||a||?|| a=\"?\"";
        for line in lines.replace('?', word).split(' ') {
            assert_eq!(read::<Value>(line), json!({"a": word}), "{line}");
        }
        assert_eq!(read::<Value>(&format!("a={word}")), json!({"a": word == "yes"}));
    }
}

#[test]
fn trailing_spaces_are_data_only_in_a_bare_value_that_ends_its_line() {
    assert_eq!(
        read::<Value>("a=x \nb=\"x\" \nc<x> \nd{ \n\t} "),
        json!({"a": "x ", "b": "x", "c": "x", "d": {}})
    );
}

#[test]
fn json_style_has_jsons_escapes() {
    assert_eq!(
        read::<Value>(r#"a["\u00e9\ud83d\ude00\/", null, undefined]"#),
        json!({"a": ["é😀/", null, null]})
    );
    assert_eq!(read::<Value>(r#"a="\u00e9\n""#), json!({"a": "\\u00e9\n"}));
}

#[test]
fn a_damaged_json_style_array_is_an_error() {
    for line in [r#"a["x,"y","z"]"#, r#"a["x" "y"]"#, "a[[1,2],[3]]"] {
        assert!(roml::from_str::<Value>(&format!("~ROML~\n{line}")).is_err(), "{line}");
    }
}

#[test]
fn a_tag_inside_a_value_is_text() {
    let tag = "# ~META~ ROOT_PRIMITIVE";
    assert_eq!(read::<Value>(&format!("__roml_value__={tag}")), json!({"__roml_value__": tag}));
}
