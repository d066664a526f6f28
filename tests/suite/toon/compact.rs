//! Compact TOON: its rules, choosing fields, and budgets.

use std::cell::Cell;
use std::collections::BTreeMap;

use notations::ErrorKind;
use notations::toon::{self, CompactOptions, Delimiter, Spec, WriteOptions};
use proptest::prelude::*;
use proptest::test_runner::TestRunner;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use crate::compact::{Rules, check, look_alike, undo};
use crate::support::folder_from;
use crate::{seeded, size};

fn compact(value: Value) -> String {
    toon::to_string_compact(&value).unwrap()
}

fn issues() -> Value {
    json!({"issues": [
        {"id": 1, "repo": "acme/app", "title": "Crash on start", "user": {"login": "kim", "admin": false}, "labels": ["bug", "p1"], "closed": "2026-03-01"},
        {"id": 2, "repo": "acme/app", "title": "Slow, then stuck", "user": {"login": "lee", "admin": false}, "labels": [], "milestone": "v2"},
        {"id": 3, "repo": "acme/app", "title": "Typo", "user": null, "labels": ["docs"], "closed": "2026-03-04"},
        {"id": 4, "repo": "acme/app", "title": "Add export", "user": {"login": "kim", "admin": true}, "labels": ["idea"], "closed": "2026-03-09"}
    ]})
}

/// A list of `count` rows, of which the first ten are open.
fn page(count: usize) -> Value {
    let row = |id| json!({"id": id, "title": format!("Issue {id}"), "repository": "acme/app", "state": if id < 10 { "open" } else { "closed" }});
    json!({"total": count, "items": (0..count).map(row).collect::<Value>(), "cursor": "c".repeat(200)})
}

#[test]
fn rows_may_have_only_nulls_beside_their_common_values() {
    let row = json!({"closed": null, "created_by_user": "Kim from the harbour office"});
    let value: Value = ('a'..='f').map(|key| (key, row.clone())).collect();
    let text = compact(value.clone());
    assert!(text.starts_with("common_to_all:\n"), "{text}");
    let rules = Rules { inline_values: true, common_values: true };
    assert!(look_alike(&undo(toon::from_str(&text).unwrap(), Some(&value), rules), &value));
}

#[test]
fn irregular_rows_become_a_table() {
    assert_eq!(
        compact(issues()),
        r#"issues:
  common_to_all:
    repo: acme/app
  rows[4]{id,title,user{login,admin},labels,closed,other_fields}:
    1,Crash on start,kim,false,"[bug,p1]",2026-03-01,null
    2,"Slow, then stuck",lee,false,"[]",null,"{milestone: v2}"
    3,Typo,null,null,"[docs]",2026-03-04,null
    4,Add export,kim,true,"[idea]",2026-03-09,null"#
    );
}

#[test]
fn older_versions_write_objects_in_cells_inline() {
    for spec in [Spec::V3_0, Spec::V1_1] {
        let write = WriteOptions::new().spec(spec).delimiter(Delimiter::Pipe);
        let text = CompactOptions::new().write_options(write).to_string(&issues()).unwrap();
        assert!(
            text.contains("\n    1|Crash on start|\"{login: kim,admin: false}\"|\"[bug,p1]\"|"),
            "{text}"
        );
    }
}

#[test]
fn with_both_switches_off_the_text_reads_back() {
    #[derive(Serialize, Deserialize, PartialEq, Debug)]
    struct Stop {
        name: String,
        #[serde(skip_serializing_if = "Option::is_none")]
        fare: Option<f32>,
    }
    let stops = [Some(0.1), None, None].map(|fare| Stop { name: "[A]".into(), fare });
    let plain = CompactOptions::new().inline_values(false).common_values(false);
    let text = plain.to_string(&stops).unwrap();
    assert_eq!(text, "[3]{name,fare}:\n  \"[A]\",0.1\n  \"[A]\",null\n  \"[A]\",null");
    assert_eq!(toon::from_str::<[Stop; 3]>(&text).unwrap(), stops);
    assert_eq!(plain.to_string(&issues()).unwrap(), toon::to_string(&issues()).unwrap());
}

#[test]
fn maps_tables_in_lists_and_arrays_of_arrays() {
    let map = json!({"kim": {"age": 30, "city": "Oslo"}, "lee": {"age": 41}});
    assert_eq!(compact(map), "[2:]{age,city}:\n  kim: 30,Oslo\n  lee: 41,null");
    let table: Value = (1..4).map(|id| json!({"id": id, "size": id * 2})).collect();
    assert_eq!(
        compact(json!([table, 1])),
        "[2]:\n  - rows[3]{id,size}:\n      1,2\n      2,4\n      3,6\n  - 1"
    );
    assert_eq!(compact(json!({"line": [[1, 2.5], [3, 4]]})), "line: \"[[1,2.5],[3,4]]\"");
}

#[test]
fn inline_strings_get_the_quotes_that_they_need() {
    let strings = json!([["a b", "no", "7", "it's", "a,b", "it's, so", "a\nb", "http://a/b", ""]]);
    let text: String = toon::from_str(&compact(strings)).unwrap();
    assert_eq!(text, r#"[[a b,'no','7',it's,'a,b','it''s, so',"a\nb",http://a/b,'']]"#);
    assert_eq!(compact(json!({"a": "[x]", "b": "[Bug] x"})), "a: \"'[x]'\"\nb: \"[Bug] x\"");

    let long_key = json!([[{"k".repeat(2000): 1}], [2]]);
    let rules = Rules { inline_values: true, common_values: true };
    assert_eq!(undo(toon::from_str(&compact(long_key.clone())).unwrap(), None, rules), long_key);
}

#[test]
fn a_key_of_ours_in_the_data_turns_its_rule_off() {
    let rows = json!([{"a": 1, "other_fields": 2}, {"a": 2}, {"a": 3, "b": 4}]);
    assert!(compact(rows).starts_with("[3]{a,other_fields,b}:"));
    let row = |id| json!({"id": id, "text": "the same long text in each of the rows"});
    assert!(compact(json!({"a": row(1), "b": row(2), "c": row(3)})).starts_with("common_to_all:"));
    assert!(
        compact(json!({"a": row(1), "b": row(2), "rows": row(3)})).starts_with("[3:]{id,text}:")
    );
}

#[test]
fn nothing_is_lost() {
    let seen = ["common_to_all:", "other_fields}", "- rows[", ":]{", "\"[", "\"'["]
        .map(|mark| (mark, Cell::new(0)));
    TestRunner::new(seeded::config(50_000))
        .run(&prop::collection::vec(any::<u8>(), 100..600), |bytes| {
            let text = check(&bytes);
            seen.iter().for_each(|(mark, count)| {
                count.set(count.get() + usize::from(text.contains(mark)))
            });
            Ok(())
        })
        .unwrap();
    assert!(seen.iter().all(|(_, count)| count.get() >= 10), "a rule is hardly tried: {seen:?}");
}

#[test]
#[ignore = "needs NOTATIONS_DATA"]
fn nothing_is_lost_of_real_documents() {
    let files: Vec<_> = folder_from("NOTATIONS_DATA").read_dir().unwrap().collect();
    assert!(!files.is_empty());
    for file in files {
        let path = file.unwrap().path();
        let value: Value = serde_json::from_slice(&std::fs::read(&path).unwrap()).unwrap();
        let read = toon::from_str(&compact(value.clone())).unwrap();
        let undone = undo(read, Some(&value), Rules { inline_values: true, common_values: true });
        assert!(look_alike(&undone, &value), "{}", path.display());
    }
}

#[test]
fn rows_that_share_no_key_stay_a_list() {
    let rows: Value = (0..size::scaled(20_000)).map(|id| json!({format!("key{id}"): id})).collect();
    for inline_values in [true, false] {
        let text = CompactOptions::new().inline_values(inline_values).to_string(&rows).unwrap();
        assert_eq!(text, toon::to_string(&rows).unwrap());
    }
}

#[test]
fn the_text_stays_within_the_depth_limit() {
    let value = json!({"page": page(50)["items"]});
    let options = CompactOptions::new().write_options(WriteOptions::new().max_depth(3));
    assert!(options.to_string(&value).unwrap().starts_with("page[50]{id,title,repository,state}:"));
    assert_eq!(options.fit(&value, 200, str::len).unwrap_err().kind(), ErrorKind::SizeLimit);
}

#[test]
fn bad_input_gets_the_errors_of_to_string() {
    let rows = [
        BTreeMap::from([("a", BTreeMap::new())]),
        BTreeMap::from([("a", BTreeMap::from([((1, 2), 3)]))]),
    ];
    let deep = (0..200).fold(json!(1), |inner, _| json!({"a": [inner]}));
    let messages = [
        (toon::to_string_compact(&rows), toon::to_string(&rows)),
        (toon::to_string_compact(&deep), toon::to_string(&deep)),
    ];
    for (compact, plain) in messages {
        assert_eq!(compact.unwrap_err().to_string(), plain.unwrap_err().to_string());
    }
    let scalars =
        (u128::MAX, f64::NAN, 0.1_f32, serde_bytes::Bytes::new(b"a"), BTreeMap::from([(1, 'x')]));
    assert_eq!(toon::to_string_compact(&scalars).unwrap(), toon::to_string(&scalars).unwrap());
}

#[test]
fn patterns_choose_fields() {
    let value = json!({"a.b": 1, "*": 2, "none": [], "items": [
        {"id": 1, "html_url": "u", "owner": {"login": "kim", "avatar_url": "v"}, "tags": []},
        {"id": 2, "owner": null, "note": ""}, "text",
    ]});
    let chosen = |options: CompactOptions| {
        let text = options.inline_values(false).to_string(&value).unwrap();
        toon::from_str::<Value>(&text).unwrap()
    };
    let only = |pattern| chosen(CompactOptions::new().only([pattern]));
    assert_eq!(
        only("items.owner.login"),
        json!({"items": [{"owner": {"login": "kim"}}, {}, null]})
    );
    assert_eq!(
        only("**.*_url"),
        json!({"items": [{"html_url": "u", "owner": {"avatar_url": "v"}}, {}, null]})
    );
    assert_eq!(only(r"a\.b"), json!({"a.b": 1}));
    assert_eq!(only(r"\*"), json!({"*": 2}));
    assert_eq!(only("n*n*.id"), json!({"none": []}));
    assert_eq!(only("absent"), json!({}));
    assert_eq!(only("**"), value);
    assert_eq!(
        chosen(
            CompactOptions::new()
                .only(["items"])
                .omit(["**.*_url"])
                .omit(["*.*.login"])
                .drop_empty(true)
        ),
        json!({"items": [{"id": 1}, {"id": 2}, "text"]})
    );
}

#[test]
fn a_malformed_pattern_says_what_to_write() {
    for (pattern, hint) in [
        ("", "single dots"),
        ("a..b", "single dots"),
        (".a", "single dots"),
        ("a\\", "escapes"),
        ("**_url", "`**.*_url`"),
    ] {
        let error = CompactOptions::new().omit([pattern]).to_string(&1).unwrap_err();
        assert!(
            error.kind() == ErrorKind::InvalidOption && error.hint().unwrap().contains(hint),
            "{error}"
        );
    }
}

#[test]
fn fit_keeps_the_most_whole_rows_and_the_short_fields() {
    let (value, calls) = (page(2000), Cell::new(0));
    let count = |text: &str| {
        calls.set(calls.get() + 1);
        text.len()
    };
    for limit in [400, 500, 5000] {
        calls.set(0);
        let fitted = CompactOptions::new().fit(&value, limit, count).unwrap();
        assert!(
            calls.get() <= 30 && (limit - 40..=limit).contains(&fitted.text.len()),
            "{fitted:?}"
        );
        let (read, [cut]) = (toon::from_str::<Value>(&fitted.text).unwrap(), &fitted.cuts[..])
        else {
            panic!("{fitted:?}")
        };
        assert_eq!((&*cut.path, cut.total), ("items", 2000));
        assert_eq!(read["items"]["rows"].as_array().unwrap().len(), cut.kept);
        assert_eq!(read["items"]["rows_left_out"], 2000 - cut.kept);
        assert_eq!((&read["total"], &read["cursor"]), (&value["total"], &value["cursor"]));
        // The first rows are all open, which is not true of those left out.
        assert!(read["items"]["common_to_all"].get("state").is_none(), "{fitted:?}");
    }
    let whole = CompactOptions::new().fit(&value, usize::MAX, count).unwrap();
    assert_eq!((whole.text, whole.cuts), (compact(value), vec![]));
}

#[test]
fn fit_cuts_strings_maps_and_a_huge_row() {
    let fit = |value: Value, limit| CompactOptions::new().fit(&value, limit, str::len).unwrap();
    let text = fit(json!({"id": 7, "body": "é".repeat(1000)}), 50);
    assert_eq!(text.text, "id: 7\nbody: \"éééé…[996 characters left out]\"");
    assert_eq!((&*text.cuts[0].path, text.cuts[0].kept, text.cuts[0].total), ("body", 4, 1000));

    let map = fit((0..500).map(|id| (format!("k{id}"), id)).collect(), 40);
    assert_eq!(map.text, "rows:\n  k0: 0\n  k1: 1\nrows_left_out: 498");

    let posts = fit(json!([{"id": 1, "body": "a"}, {"id": 2, "body": "b".repeat(100_000)}]), 1000);
    assert_eq!((posts.text.len(), &*posts.cuts[0].path), (1000, "[1].body"));
}

#[test]
fn a_budget_that_nothing_fits_says_what_to_change() {
    let error =
        CompactOptions::new().fit(&json!({"total": 100, "ids": [1, 2]}), 5, str::len).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::SizeLimit);
    assert_eq!(
        error.to_string(),
        "nothing fits the limit of 5: the shortest text takes 22; \
         raise the limit, or choose fewer fields with `only` or `omit`"
    );
}
