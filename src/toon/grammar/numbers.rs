//! Expressions that match the numerals in a range, digit by digit.
//!
//! The integers from 0 to 255 become `[0-9] | [1-9] [0-9] | "1" [0-9]{2} | "2" ([0-4] [0-9] | "5" [0-5])`.

use alloc::collections::BTreeSet;
use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::ops::RangeInclusive;

use super::ranges::{Integers, Numbers};
use super::rules::{EMPTY, Expr, NEVER, Rules, choice, range, sequence, text};
use crate::schema::Counts;

/// The writer gives an exponent to numbers of this size and above.
const LARGE: f64 = 1e21;

/// An integer in `integers` that is not one of `excluded`.
pub fn integer(rules: &mut Rules, integers: &Integers, excluded: &BTreeSet<i128>) -> Expr {
    let below_zero = excluded.range(..0).rev().map(|integer| integer.unsigned_abs());
    let negative = whole_except(rules, integers.negative.clone(), below_zero);
    let others = excluded.range(0..).map(|integer| integer.unsigned_abs());
    let others = whole_except(rules, integers.others.clone(), others);
    rules.named("integer", choice([others, sequence([text("-"), negative])]))
}

/// A whole number in `range` that is not one of `excluded`, which must be in rising order.
fn whole_except(
    rules: &mut Rules,
    range: RangeInclusive<u128>,
    excluded: impl Iterator<Item = u128>,
) -> Expr {
    let (mut parts, mut least) = (Vec::new(), *range.start());
    for gap in excluded.filter(|gap| range.contains(gap)) {
        parts.extend(gap.checked_sub(1).map(|most| least..=most));
        least = gap + 1;
    }
    parts.push(least..=*range.end());
    let part = |part: RangeInclusive<u128>| {
        whole(rules, &part.start().to_string(), &part.end().to_string())
    };
    choice(parts.into_iter().map(part))
}

/// A number in `numbers`, with or without a fraction.
pub fn number(rules: &mut Rules, Numbers { least, most, smallest }: Numbers) -> Expr {
    let mut unsigned = |least: f64, most: f64| {
        let expr = unsigned_number(rules, Numbers { least: least.max(0.0).abs(), most, smallest });
        rules.named("unsigned-number", expr)
    };
    let positive = unsigned(least, most + 0.0);
    let negative = if least < 0.0 { unsigned(-most, -least) } else { NEVER };
    if positive == negative {
        return rules.named("number", sequence([text("-").optional(), positive]));
    }
    rules.named("number", choice([positive, sequence([text("-"), negative])]))
}

/// A number with no sign, from `least` to `most`. It is a plain decimal, or has an exponent where the range
/// allows that.
fn unsigned_number(rules: &mut Rules, Numbers { least, most, smallest }: Numbers) -> Expr {
    if least > most || least.is_infinite() {
        return NEVER;
    }
    let (low, mut high) = (Decimal::of(least), Decimal::of(most));
    if most >= LARGE {
        // Numbers with as many digits as `most` are admitted only with an exponent. That saves a rule for
        // each of the 309 digits of `f64::MAX`.
        high = Decimal { whole: "9".repeat(high.whole.len() - 1), fraction: None };
    }
    let plain = decimal(rules, &low, &high);
    // If the range 0 to 1 had exponents, a model could start with `8` and would then be forced on to
    // `8e-1`. So a range gets exponents only if it includes all of 1 to 10, or reaches `LARGE`.
    if most < LARGE && (least > 1.0 || most < 10.0) {
        return plain;
    }
    choice([plain, scientific(rules, least.max(smallest), most)])
}

/// A number with no sign.
#[derive(Clone)]
struct Decimal {
    whole: String,
    /// The digits after the point, with no zero at their end. `None` in an upper bound allows any fraction,
    /// as in `9.999…`.
    fraction: Option<String>,
}

impl Decimal {
    fn of(number: f64) -> Self {
        // A reader compares an integer with the bound by all of its digits, but a float's shortest decimal
        // form has at most 17 significant ones. So the exact digits are printed.
        let is_long_integer = number.fract() == 0.0 && number < LARGE;
        Self::parse(&if is_long_integer { format!("{number:.0}") } else { number.to_string() })
    }

    fn parse(numeral: &str) -> Self {
        let (whole, fraction) = numeral.split_once('.').unwrap_or((numeral, ""));
        Self { whole: whole.into(), fraction: Some(fraction.into()) }
    }
}

/// `1.5e-7` and the like, from `least` to `most`.
fn scientific(rules: &mut Rules, least: f64, most: f64) -> Expr {
    let split = |number: f64| {
        let numeral = format!("{number:e}");
        let (mantissa, exponent) = numeral.split_once('e').unwrap_or((&numeral, "0"));
        (Decimal::parse(mantissa), exponent.parse().unwrap_or(0))
    };
    let ((low, first), (high, last)): ((_, i32), _) = (split(least), split(most));
    let (one, ten) = (Decimal::parse("1"), Decimal { whole: "9".into(), fraction: None });
    let mut part = |low: &Decimal, high: &Decimal, exponents| {
        let letter = choice([text("e"), text("E")]);
        sequence([decimal(rules, low, high), letter, exponent(rules, exponents)])
    };
    if first == last {
        return part(&low, &high, first..=last);
    }
    choice([
        part(&one, &ten, first + 1..=last - 1),
        part(&low, &ten, first..=first),
        part(&one, &high, last..=last),
    ])
}

/// An exponent in `range`. It may have a plus sign, and one zero before a single digit, as in `1e-07`.
fn exponent(rules: &mut Rules, range: RangeInclusive<i32>) -> Expr {
    let mut unsigned = |least: i32, most: i32| {
        let mut between = |most: i32| match least <= most {
            true => whole(rules, &least.to_string(), &most.to_string()),
            false => NEVER,
        };
        choice([between(most), sequence([text("0"), between(most.min(9))])])
    };
    let (first, last) = range.into_inner();
    choice([
        sequence([text("+").optional(), unsigned(first.max(0), last)]),
        sequence([text("-"), unsigned((-last).max(1), -first)]),
    ])
}

/// A numeral with no sign or exponent, from `low` to `high`.
fn decimal(rules: &mut Rules, low: &Decimal, high: &Decimal) -> Expr {
    let (least, most) = (low.fraction.as_deref().unwrap_or_default(), high.fraction.as_deref());
    let mut with_fraction = |whole: Expr, least: &str, most| {
        let point = sequence([text("."), fraction(rules, least, most)]);
        sequence([whole, if least.is_empty() { point.optional() } else { point }])
    };
    if low.whole == high.whole {
        return with_fraction(text(&low.whole), least, most);
    }
    if is_greater(&low.whole, &high.whole) {
        return NEVER;
    }
    // Only the first and the last whole part can have a limit on their fraction.
    let (mut first, mut last) = (low.whole.clone(), high.whole.clone());
    let mut edges = Vec::new();
    if !least.is_empty() {
        edges.push(with_fraction(text(&first), least, None));
        first = successor(&first);
    }
    if most.is_some() {
        edges.push(with_fraction(text(&last), "", most));
        last = predecessor(&last);
    }
    let any_fraction = with_fraction(EMPTY, "", None);
    choice([sequence([whole(rules, &first, &last), any_fraction])].into_iter().chain(edges))
}

/// One or more digits after a point. `least` and `most` are the bounds' digits after the point: `"25"` and
/// `Some("5")` give the fractions from .25 to .5. A `most` of `None` means that there is no upper bound.
fn fraction(rules: &mut Rules, least: &str, most: Option<&str>) -> Expr {
    let zeros = least.len() - least.trim_start_matches('0').len();
    match (least, most) {
        ("", None) => return digit().at_least(1),
        (_, Some("")) => return text("0").at_least(1),
        (_, None) if zeros > 1 => {
            let fewer = text("0").repeat(Counts { least: 0, most: Some(zeros - 1) });
            return choice([
                sequence([fewer, range('1'..='9'), digit().at_least(0)]),
                sequence([
                    text("0").repeat(Counts::exactly(zeros)),
                    fraction(rules, &least[zeros..], None),
                ]),
            ]);
        }
        _ => {}
    }
    let (low, least) = split_first(least);
    let (high, most) =
        most.map(split_first).map_or((b'9', None), |(high, most)| (high, Some(most)));
    let mut after = |digits: RangeInclusive<u8>, least: &str, most| {
        let rest = fraction(rules, least, most);
        sequence([digits_in(digits), if least.is_empty() { rest.optional() } else { rest }])
    };
    let expr = if low == high {
        after(low..=low, least, most)
    } else {
        let (has_floor, has_ceiling) = (!least.is_empty(), most.is_some());
        choice([
            after(low..=low, least, None).only_if(has_floor),
            after(low + u8::from(has_floor)..=high - u8::from(has_ceiling), "", None),
            after(high..=high, "", most).only_if(has_ceiling),
        ])
    };
    rules.named_if_deep("fraction", expr)
}

/// A whole number with no sign and no leading zero, from `least` to `most`.
fn whole(rules: &mut Rules, least: &str, most: &str) -> Expr {
    if is_greater(least, most) {
        return NEVER;
    }
    if least.len() == most.len() {
        return same_length(rules, least, most);
    }
    // The longest numbers need a rule of their own, unless all of that length are in the range.
    let has_ceiling = most.bytes().any(|digit| digit != b'9');
    let free = Counts { least: least.len(), most: Some(most.len() - 1 - usize::from(has_ceiling)) };
    let longest = same_length(rules, &format!("1{}", "0".repeat(most.len() - 1)), most);
    choice([
        same_length(rules, least, &"9".repeat(least.len())),
        sequence([range('1'..='9'), digit().repeat(free)]),
        longest.only_if(has_ceiling),
    ])
}

/// The digit strings from `least` to `most`, which must have the same length.
fn same_length(rules: &mut Rules, least: &str, most: &str) -> Expr {
    if least.is_empty() {
        return EMPTY;
    }
    let ((low, least), (high, most)) = (split_first(least), split_first(most));
    let (zeros, nines) = ("0".repeat(least.len()), "9".repeat(least.len()));
    let (has_floor, has_ceiling) = (least != zeros, most != nines);
    let mut after = |first: u8, least: &str, most: &str| {
        sequence([digits_in(first..=first), same_length(rules, least, most)])
    };
    let expr = if low == high && (has_floor || has_ceiling) {
        after(low, least, most)
    } else {
        let free = digits_in(low + u8::from(has_floor)..=high - u8::from(has_ceiling));
        choice([
            if has_floor { after(low, least, &nines) } else { NEVER },
            sequence([free, digit().repeat(Counts::exactly(least.len()))]),
            if has_ceiling { after(high, &zeros, most) } else { NEVER },
        ])
    };
    rules.named_if_deep("digits", expr)
}

fn digit() -> Expr {
    range('0'..='9')
}

fn digits_in(digits: RangeInclusive<u8>) -> Expr {
    range((*digits.start()).into()..=(*digits.end()).into())
}

/// The first digit and the remaining ones. An empty string gives the digit `0`.
fn split_first(digits: &str) -> (u8, &str) {
    digits.bytes().next().map_or((b'0', ""), |first| (first, &digits[1..]))
}

/// Compares two whole numbers that have no leading zeros.
fn is_greater(a: &str, b: &str) -> bool {
    (a.len(), a) > (b.len(), b)
}

/// `whole` plus one. Like [`predecessor`], it is only needed for numbers below [`LARGE`].
fn successor(whole: &str) -> String {
    whole.parse().map_or_else(|_| whole.into(), |whole: u128| (whole + 1).to_string())
}

fn predecessor(whole: &str) -> String {
    whole.parse().map_or_else(|_| whole.into(), |whole: u128| whole.saturating_sub(1).to_string())
}
