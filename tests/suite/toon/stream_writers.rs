use std::collections::BTreeMap;
use std::io;

use notations::ErrorKind;
use notations::toon::stream::{ItemWriter, ObjectWriter, RowWriter};
use notations::toon::{self, Delimiter, Spec, WriteOptions};
use serde_json::{Value, json};

use crate::input::Broken;

#[test]
fn rows_are_written_as_to_string_writes_them() {
    let nested =
        vec![json!({"a": "x|y", "p": {"q": 1, "r": 2}}), json!({"p": {"r": 3, "q": 4}, "a": null})];
    for (options, rows) in [
        (WriteOptions::new().delimiter(Delimiter::Pipe).indent(4), nested),
        (WriteOptions::new().spec(Spec::V1_1).length_marker(true), vec![json!({"a": 1}); 12]),
        (WriteOptions::new(), vec![]),
    ] {
        let mut writer = options.row_writer(Vec::new(), rows.len());
        rows.iter().for_each(|row| writer.write(row).unwrap());
        assert_eq!(writer.finish().unwrap(), options.to_vec(&rows).unwrap());
    }
}

#[test]
fn a_row_of_another_shape_is_refused_and_leaves_no_trace() {
    let mut writer = RowWriter::new(Vec::new(), 2);
    let mut write = |row: Value| writer.write(&row).map_err(|error| error.kind());
    assert_eq!(write(json!({"a": [1]})), Err(ErrorKind::Unsupported));
    assert_eq!(write(json!({"a": 1, "b": 2})), Ok(()));
    for row in
        [json!({"a": 1}), json!({"a": 1, "b": 2, "c": 3}), json!({"a": 1, "b": {"c": 1}}), json!(5)]
    {
        assert_eq!(write(row), Err(ErrorKind::Unsupported));
    }
    assert_eq!(write(json!({"b": 3, "a": 4})), Ok(()));
    assert_eq!(write(json!({"a": 5, "b": 6})), Err(ErrorKind::CountMismatch));
    assert_eq!(writer.finish().unwrap(), b"[2]{a,b}:\n  1,2\n  4,3");
}

#[test]
fn a_short_table_and_a_broken_writer_are_errors() {
    let error = RowWriter::new(Vec::new(), 2).finish().unwrap_err();
    assert!(error.is_data());
    assert_eq!(error.to_string(), "the header declares 2 rows, but 0 were written");

    let mut writer = RowWriter::new(Broken, 1);
    let error = writer.write(&json!({"a": 1})).unwrap_err();
    assert_eq!(io::Error::from(error).kind(), io::ErrorKind::ConnectionReset);
    assert_eq!(writer.finish().err().map(|error| error.kind()), Some(ErrorKind::Io));
}

fn versions() -> [WriteOptions; 4] {
    [
        WriteOptions::new(),
        WriteOptions::new().delimiter(Delimiter::Tab).indent(3),
        WriteOptions::new().spec(Spec::V3_0),
        WriteOptions::new().spec(Spec::V1_1).length_marker(true),
    ]
}

fn mixed_items() -> Vec<Value> {
    let table = json!([{"x": 1, "y": "a,b"}, {"x": 2, "y": null}]);
    vec![
        json!({"a": {"b": {"c": 1}}, "t": table}),
        json!("- x"),
        json!({"t": table, "k": {"p": {"q": 1}, "r": {"q": 2}}}),
        json!([[], [1], table]),
        json!({}),
        json!({"a": {"b": 1}, "a.b": 2, "c": {"d": [{"e": {"f": 1}}, 2]}}),
    ]
}

#[test]
fn items_are_written_as_to_string_writes_a_list() {
    let folding = WriteOptions::new().spec(Spec::V3_0).key_folding(true);
    for options in versions().into_iter().chain([folding.clone().flatten_depth(2), folding]) {
        for items in [mixed_items(), vec![]] {
            let mut writer = options.item_writer(Vec::new(), items.len());
            items.iter().for_each(|item| writer.write(item).unwrap());
            let text = String::from_utf8(writer.finish().unwrap()).unwrap();
            assert_eq!(text, options.to_string(&items).unwrap());
        }
    }
}

#[test]
fn items_that_could_be_a_table_or_a_line_read_back() {
    for items in [json!([1, "a"]), json!([{"a": 1}, {"a": 2}])] {
        let mut writer = ItemWriter::new(Vec::new(), 2);
        items.as_array().unwrap().iter().for_each(|item| writer.write(item).unwrap());
        assert_eq!(toon::from_slice::<Value>(&writer.finish().unwrap()).unwrap(), items);
    }
}

#[test]
fn an_object_is_written_as_to_string_writes_it() {
    let (rows, items) = ([json!({"a": 1, "b": 2}), json!({"b": 3, "a": 4})], mixed_items());
    let keyed = json!({"p": {"q": 1}, "r": {"q": 2}});
    let whole = json!({"a b": rows, "k": keyed, "items": items, "none": [], "no": [], "": "last"});
    for options in versions() {
        let mut object = options.object_writer(Vec::new());
        let mut table = object.rows("a b", 2).unwrap();
        rows.iter().for_each(|row| table.write(row).unwrap());
        table.finish().unwrap();
        object.field("k", &keyed).unwrap();
        let mut list = object.items("items", items.len()).unwrap();
        items.iter().for_each(|item| list.write(item).unwrap());
        list.finish().unwrap();
        object.rows("none", 0).unwrap().finish().unwrap();
        object.items("no", 0).unwrap().finish().unwrap();
        object.field("", "last").unwrap();
        let text = String::from_utf8(object.finish().unwrap()).unwrap();
        assert_eq!(text, options.to_string(&whole).unwrap());
    }
    assert_eq!(ObjectWriter::new(Vec::new()).finish().unwrap(), b"");
}

#[test]
fn a_refused_field_or_item_leaves_no_trace() {
    let unwritable = (1, BTreeMap::from([([1], 2)]));
    let mut object = ObjectWriter::new(Vec::new());
    assert_eq!(object.field("a", &unwritable).unwrap_err().path(), Some("a[1]"));
    object.field("a", &json!({"x": 1})).unwrap();
    for error in [object.field("a", &2).unwrap_err(), object.rows("a", 1).unwrap_err()] {
        assert_eq!(error.to_string(), "duplicate key \"a\"");
    }
    let mut items = object.items("b", 2).unwrap();
    for index in 0..2 {
        assert_eq!(items.write(&unwritable).unwrap_err().path(), Some(&*format!("b[{index}][1]")));
        items.write(&index).unwrap();
    }
    assert_eq!(items.write(&2).unwrap_err().to_string(), "the list already has its 2 items at `b`");
    items.finish().unwrap();
    assert_eq!(object.items("b", 1).unwrap_err().kind(), ErrorKind::DuplicateKey);
    assert_eq!(object.finish().unwrap(), b"a:\n  x: 1\nb[2]:\n  - 0\n  - 1");
}

#[test]
fn an_unfinished_array_ends_the_object() {
    let endings: [fn(ItemWriter<&mut Vec<u8>>); 3] = [
        |items| drop(items),
        |items| std::mem::forget(items),
        |items| {
            let error = items.finish().unwrap_err().to_string();
            assert_eq!(error, "the header declares 2 items, but 1 were written at `a`");
        },
    ];
    for end in endings {
        let mut object = ObjectWriter::new(Vec::new());
        let mut items = object.items("a", 2).unwrap();
        items.write(&1).unwrap();
        end(items);
        for error in [object.field("b", &1).unwrap_err(), object.finish().unwrap_err()] {
            assert_eq!((error.message(), error.path()), ("the array is unfinished", Some("a")));
        }
    }
}

#[test]
fn an_object_keeps_the_limits_of_a_whole_document() {
    let folding = WriteOptions::new().spec(Spec::V3_0).key_folding(true);
    let error = folding.object_writer(io::sink()).field("a", &1).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::InvalidOption);

    let mut shallow = WriteOptions::new().max_depth(2).object_writer(io::sink());
    shallow.field("a", &[1]).unwrap();
    let error = shallow.items("b", 1).unwrap().write(&[1]).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::DepthLimit);

    let mut broken = ObjectWriter::new(Broken);
    assert!(broken.field("a", &1).unwrap_err().is_io() && broken.finish().is_err());
}
