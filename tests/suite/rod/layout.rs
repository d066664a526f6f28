use notations::ErrorKind;
use notations::rod::{self, WriteOptions};
use serde_json::json;

#[test]
fn a_container_that_fits_the_width_stays_on_one_line() {
    let value = json!({"at": [0, 0], "size": [1920, 1080]});
    let at_width = |columns| WriteOptions::new().width(columns).to_string(&value).unwrap();
    assert_eq!(at_width(36), "(\"at\": [0, 0], \"size\": [1920, 1080])");
    assert_eq!(at_width(35), "(\n\t\"at\": [0, 0],\n\t\"size\": [1920, 1080],\n)");
    assert_eq!(at_width(20), "(\n\t\"at\": [0, 0],\n\t\"size\": [\n\t\t1920,\n\t\t1080,\n\t],\n)");
    assert_eq!(at_width(0), rod::to_string_pretty(&value).unwrap());
}

#[test]
fn a_container_with_a_comment_is_spread() {
    let options = WriteOptions::new().width(80).indent(2);
    let pretty = options.reformat("{a: [\n0,\n0], b: [1, # One.\n2]}").unwrap();
    assert_eq!(pretty, "{\n  a: [0, 0],\n  b: [\n    1, # One.\n    2,\n  ],\n}");
    assert_eq!(options.reformat(&pretty).unwrap(), pretty);
}

#[test]
fn indent_gives_spaces_for_tabs_but_not_inside_a_string() {
    let text = WriteOptions::new().indent(3).to_string(&["a\n\tb"]).unwrap();
    assert_eq!(text, "[\n   \"a\n\tb\",\n]");
    let error = WriteOptions::new().indent(17).to_string(&1).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::InvalidOption);
}

#[test]
fn keep_order_writes_a_map_in_its_own_order() {
    let value = json!({"b": 1, "a": 2});
    assert_eq!(rod::to_string(&value).unwrap(), "(\"a\": 2, \"b\": 1)");
    assert_eq!(
        WriteOptions::new().keep_order(true).to_string(&value).unwrap(),
        "(\"b\": 1, \"a\": 2)"
    );
}
