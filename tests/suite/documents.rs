//! Real documents. `NOTATIONS_DATA` names a folder of JSON files.

use serde_json::Value;

use crate::codec::Codec;
use crate::support::{Report, folder_from};
use crate::vectors::{Check, Vector};

#[test]
#[ignore = "needs NOTATIONS_DATA"]
fn real_documents_round_trip() {
    let mut report = Report::default();
    for entry in folder_from("NOTATIONS_DATA").read_dir().unwrap() {
        let path = entry.unwrap().path();
        let value: Value = serde_json::from_slice(&std::fs::read(&path).unwrap()).unwrap();
        let vector = Vector { check: Check::RoundTrip, value, ..Vector::default() };
        for codec in Codec::all() {
            let outcome = vector.run(&codec).map_err(|failure| failure.chars().take(200).collect());
            report.add(format!("{} with {codec:?}", path.display()), outcome);
        }
    }
    report.finish();
}
