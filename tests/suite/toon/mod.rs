mod compact;
mod fixtures;
#[cfg(feature = "schemars")]
mod grammar;
mod messages;
mod reading;
mod reply;
#[cfg(feature = "schemars")]
mod schemas;
mod stream;
mod stream_writers;
#[cfg(feature = "schemars")]
mod template;
mod validate;
mod writing;

use notations::toon::ReadOptions;

use crate::support::Report;
use crate::vectors::{self, Check, Vector};

/// Runs `check` on the text of each case that has one, with the case's options.
fn check_texts(cases: Vec<(String, Vector)>, check: fn(&ReadOptions, &str) -> Result<(), String>) {
    let mut report = Report::default();
    for (place, case) in cases.into_iter().filter(|(_, case)| case.check != Check::RoundTrip) {
        report.add(place, check(&vectors::toon_options(&case.options).1, &case.text));
    }
    report.finish();
}

fn all_vectors() -> Vec<(String, Vector)> {
    vectors::TOON_FILES.into_iter().flat_map(vectors::load).collect()
}
