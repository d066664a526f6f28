//! Takes a numeric form and gives the range that it allows, from its bounds and from the type that its
//! `format` names. `{"format": "uint8", "minimum": 3}` gives 3 to 255.

use crate::schema::{Bound, Form, Schema, Width};

/// A range of integers. It may reach from `i128::MIN` to `u128::MAX`, which no one type holds. So it is
/// kept as two ranges, and either may be empty.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Integers {
    /// The negative integers, without their sign.
    pub negative: core::ops::RangeInclusive<u128>,
    /// Zero and the positive integers.
    pub others: core::ops::RangeInclusive<u128>,
}

/// The numbers from `least` to `most`, both included and both finite.
#[derive(Clone, Copy)]
pub struct Numbers {
    pub least: f64,
    pub most: f64,
    /// The smallest number above zero that the type can hold.
    pub smallest: f64,
}

impl Integers {
    pub fn between(least: i128, most: u128) -> Self {
        Self {
            negative: 1..=least.min(0).unsigned_abs(),
            others: least.max(0).unsigned_abs()..=most,
        }
    }

    /// The integers that `form` allows. On a side with neither a bound nor a `format`, the range ends at
    /// `i64::MIN` or `u64::MAX`. A reader with no target type would round an integer beyond that.
    pub fn of(schema: &Schema, form: &Form) -> Self {
        let widths = || schema.values(form, "format").filter_map(|name| Width::of(name.as_str()?));
        let lower = schema.lower_bounds(form).into_iter().map(|bound| whole(bound, Side::Lower));
        let upper =
            schema.upper_bounds(form).into_iter().map(|bound| whole(bound, Side::Upper)).min();
        let least = lower.chain(widths().map(Width::least)).max().unwrap_or(i64::MIN.into());
        let most = upper
            .map(|most| most.max(0).unsigned_abs())
            .into_iter()
            .chain(widths().map(Width::most));
        let range = Self::between(least, most.min().unwrap_or(u64::MAX.into()));
        match upper {
            #[expect(clippy::reversed_empty_ranges, reason = "all of the range is negative")]
            Some(most @ ..0) => {
                Self { negative: most.unsigned_abs()..=*range.negative.end(), others: 1..=0 }
            }
            _ => range,
        }
    }
}

impl Numbers {
    pub fn of(schema: &Schema, form: &Form) -> Self {
        let is_f32 = schema.values(form, "format").any(|format| format == "float");
        let precision = if is_f32 { Precision::Single } else { Precision::Double };
        // The largest and the smallest `f32`, as their shortest decimal forms read.
        let (largest, smallest) = if is_f32 { (3.402_823_5e38, 1e-45) } else { (f64::MAX, 5e-324) };
        let lower = schema.lower_bounds(form).into_iter();
        let upper = schema.upper_bounds(form).into_iter();
        Self {
            least: lower
                .map(|bound| closed(bound, Side::Lower, precision))
                .fold(-largest, f64::max),
            most: upper.map(|bound| closed(bound, Side::Upper, precision)).fold(largest, f64::min),
            smallest,
        }
    }
}

/// Which end of a range a bound is. The discriminant is the direction from that end into the range.
#[derive(Clone, Copy, PartialEq)]
enum Side {
    Lower = 1,
    Upper = -1,
}

#[derive(Clone, Copy, PartialEq)]
enum Precision {
    Single,
    Double,
}

/// The integer that is nearest to `bound` and inside it.
fn whole(bound: Bound, side: Side) -> i128 {
    let float = bound.number.as_f64().unwrap_or_default();
    let rounded = if side == Side::Lower { float.ceil() } else { float.floor() };
    let step = if bound.is_exclusive && rounded == float { side as i128 } else { 0 };
    bound.number.as_i128().unwrap_or(rounded as i128).saturating_add(step)
}

/// The float that is nearest to `bound` and inside it. For "under 1" that is 0.9999999999999999. A numeral
/// with more nines is under 1 too, but is read as 1.
fn closed(bound: Bound, side: Side, precision: Precision) -> f64 {
    let float = bound.number.as_f64().unwrap_or_default();
    // A large integer may have been rounded to a float that is outside it.
    let excess = bound.number.as_i128().map_or(0, |exact| (exact - float as i128) * side as i128);
    let is_away_from_zero = (float > 0.0) == (side == Side::Lower);
    let step = if float == 0.0 || is_away_from_zero { 1 } else { -1 };
    let sign = if float == 0.0 { f64::from(side as i8) } else { float.signum() };
    if !bound.is_exclusive && excess <= 0 {
        return float;
    }
    match precision {
        Precision::Single => {
            let next = f32::from_bits((float.abs() as f32).to_bits().saturating_add_signed(step));
            // Widen the `f32` through its shortest spelling, since that is what the writer writes.
            sign * alloc::format!("{next}").parse().unwrap_or(f64::from(next))
        }
        Precision::Double => {
            sign * f64::from_bits(float.abs().to_bits().saturating_add_signed(step.into()))
        }
    }
}
