//! Writes the same structs in each format and reads them back. Then writes irregular rows as compact TOON.

use notations::{helml, rod, roml, toon};
use serde::{Deserialize, Serialize};

#[derive(Serialize, Deserialize, PartialEq, Debug)]
struct Route {
    name: String,
    night_service: bool,
    days: Vec<Day>,
    stops: Vec<Stop>,
}

#[derive(Serialize, Deserialize, PartialEq, Debug)]
enum Day {
    Friday,
    Saturday,
}

#[derive(Serialize, Deserialize, PartialEq, Debug)]
struct Stop {
    name: String,
    minutes: u16,
    fare: Option<f64>,
}

fn main() -> notations::Result<()> {
    let route = Route {
        name: "Coast line".into(),
        night_service: true,
        days: vec![Day::Friday, Day::Saturday],
        stops: vec![
            Stop { name: "Harbour".into(), minutes: 0, fare: None },
            Stop { name: "Old Town, north".into(), minutes: 11, fare: Some(2.5) },
        ],
    };

    let text = toon::to_string(&route)?;
    println!("--- TOON\n{text}\n");
    assert_eq!(toon::from_str::<Route>(&text)?, route);

    let text = rod::to_string_pretty(&route)?;
    println!("--- ROD\n{text}\n");
    assert_eq!(rod::from_str::<Route>(&text)?, route);

    let text = helml::to_string_pretty(&route)?;
    println!("--- HELML\n{text}\n");
    assert_eq!(helml::from_str::<Route>(&text)?, route);

    let text = roml::to_string(&route)?;
    println!("--- ROML\n{text}\n");
    assert_eq!(roml::from_str::<Route>(&text)?, route);

    // These rows differ in their keys and hold arrays, so plain TOON would write them as a long list.
    let departures = serde_json::json!([
        {"line": 4, "stop": "Harbour", "time": "08:15", "via": ["Old Town"]},
        {"line": 4, "stop": "Harbour", "time": "08:45", "via": [], "note": "Express"},
        {"line": 12, "stop": "Harbour", "time": "08:50", "via": ["Zoo", "Airport"]},
    ]);
    println!("--- Compact TOON\n{}\n", toon::to_string_compact(&departures)?);

    let damaged = toon::to_string(&route)?.replace("11", "soon");
    if let Err(error) = toon::from_str::<Route>(&damaged) {
        println!("--- An error\n{error}");
    }
    Ok(())
}
