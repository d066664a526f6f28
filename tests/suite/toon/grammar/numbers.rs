//! A grammar admits a numeral exactly if its number is in the range.

use std::num::NonZeroI32;

use notations::toon::{self, GrammarOptions};
use proptest::prelude::*;
use schemars::{JsonSchema, schema_for};
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use super::{check, of};
use crate::gbnf::Gbnf;

fn gbnf(schema: Value) -> Option<Gbnf> {
    of(schema, GrammarOptions::new()).ok().map(|grammar| Gbnf::parse(&grammar.to_gbnf()))
}

#[test]
fn each_integer_type_has_its_own_range() {
    fn check<T: JsonSchema + DeserializeOwned>() {
        let gbnf = gbnf(schema_for!(T).into()).unwrap();
        let powers = [0, 7, 8, 15, 16, 31, 32, 63, 64, 127].map(|bits| 1_u128 << bits);
        let near =
            powers.into_iter().flat_map(|power| [power - 1, power, power + 1]).chain([u128::MAX]);
        let numerals = near.flat_map(|number| [format!("{number}\n"), format!("-{number}\n")]);
        for numeral in
            numerals.filter(|numeral| numeral != "-0\n").chain([format!("{}0\n", u128::MAX)])
        {
            assert_eq!(gbnf.admits(&numeral), toon::from_str::<T>(&numeral).is_ok(), "{numeral}");
        }
    }
    let checks = [
        check::<u8>,
        check::<i8>,
        check::<u16>,
        check::<i16>,
        check::<u32>,
        check::<i32>,
        check::<u64>,
        check::<i64>,
        check::<u128>,
        check::<i128>,
        check::<NonZeroI32>,
    ];
    checks.iter().for_each(|check| check());
}

#[test]
fn numbers_are_finite() {
    let admitted = [
        "1.7976931348623157e308\n",
        "-1E+308\n",
        "5e-324\n",
        "1e-07\n",
        "0.5\n",
        "602214076000000000000000\n",
    ];
    check(
        schema_for!(f64),
        &admitted,
        &["1.8e308\n", "1e309\n", "1e-400\n", "01\n", "1.\n", ".5\n", "+1\n", "NaN\n"],
    );
    check(schema_for!(f32), &["3.4028235e38\n", "1e-45\n"], &["3.5e38\n", "1e-46\n"]);
}

#[test]
fn an_exclusive_bound_holds_after_rounding() {
    let open = json!({"type": "number", "exclusiveMinimum": 0, "exclusiveMaximum": 1});
    let refused = ["0\n", "0.0\n", "-0\n", "1\n", "0.99999999999999999\n", "8e-1\n"];
    check(open, &["0.9999999999999999\n", "0.000000001\n"], &refused);
    let single = json!({"type": "number", "format": "float", "exclusiveMaximum": 1});
    check(single, &["0.99999994\n"], &["0.99999999\n"]);
    let draft_4 =
        json!({"type": "integer", "minimum": 1, "exclusiveMinimum": true, "maximum": 2.5});
    check(draft_4, &["2\n"], &["1\n", "3\n", "2.0\n"]);
}

proptest! {
    #![proptest_config(crate::seeded::config(500))]

    #[test]
    fn a_bounded_numeral_is_admitted_if_it_is_inside(
        ends in prop::array::uniform2(prop_oneof![-30_000..30_000_i32, (-30..30).prop_map(|whole| whole * 100)]),
        is_exclusive: bool,
        is_integer: bool,
        others in prop::collection::vec(-40_000..40_000, 30),
    ) {
        // All numbers are in hundredths.
        let (least, most) = (ends[0].min(ends[1]), ends[0].max(ends[1]));
        let [min, max] = if is_exclusive { ["exclusiveMinimum", "exclusiveMaximum"] } else { ["minimum", "maximum"] };
        let kind = if is_integer { "integer" } else { "number" };
        let gbnf = gbnf(json!({"type": kind, min: f64::from(least) / 100.0, max: f64::from(most) / 100.0}));
        let near = ends.into_iter().flat_map(|end| [-100, -1, 0, 1, 100].map(|step| end + step));
        for number in near.chain(others).flat_map(|number| [number, number / 100 * 100]) {
            let is_inside = (least..=most).contains(&number) && !(is_exclusive && ends.contains(&number));
            let numeral = format!("{}\n", f64::from(number) / 100.0);
            let is_admitted = gbnf.as_ref().is_some_and(|gbnf| gbnf.admits(&numeral));
            prop_assert_eq!(is_admitted, is_inside && (!is_integer || number % 100 == 0), "{}", numeral);
        }
    }
}
