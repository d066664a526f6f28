//! The typed workloads. They are generated from a fixed seed, so every run times the same values.

use serde::{Deserialize, Serialize};

struct Random(u64);

impl Random {
    fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (self.0 >> 33) as usize % bound
    }

    fn words(&mut self, count: usize) -> String {
        const WORDS: [&str; 16] = [
            "amber", "bridge", "cedar", "delta", "engine", "field", "granite", "harbour", "iron",
            "juniper", "kettle", "lantern", "meadow", "north", "orchard", "pine",
        ];
        (0..count).map(|_| WORDS[self.below(WORDS.len())]).collect::<Vec<_>>().join(" ")
    }

    fn email(&mut self) -> String {
        format!("{}{}@example.com", self.words(1), self.below(1000))
    }

    fn price(&mut self) -> f64 {
        self.below(100_000) as f64 / 100.0
    }
}

#[derive(Serialize, Deserialize, PartialEq)]
pub struct Row {
    id: u64,
    name: String,
    email: String,
    age: u8,
    score: f64,
    active: bool,
}

/// A flat table with text, integers, floats and bools.
pub fn table() -> Vec<Row> {
    let mut random = Random(1);
    let row = |id| Row {
        id,
        name: random.words(2),
        email: random.email(),
        age: 18 + random.below(60) as u8,
        score: random.price(),
        active: random.below(2) == 0,
    };
    (0..20_000).map(row).collect()
}

#[derive(Serialize, Deserialize, PartialEq)]
pub struct Order {
    id: u64,
    customer: Customer,
    items: Vec<Item>,
    tags: Vec<String>,
    status: Status,
    note: Option<String>,
}

#[derive(Serialize, Deserialize, PartialEq)]
struct Customer {
    name: String,
    email: String,
    vip: bool,
}

#[derive(Serialize, Deserialize, PartialEq)]
struct Item {
    sku: String,
    quantity: u32,
    price: f64,
}

#[derive(Serialize, Deserialize, Clone, Copy, PartialEq)]
enum Status {
    Pending,
    Shipped,
    Delivered,
}

/// Records with a nested customer, line items, tags, an enum and an option.
pub fn orders() -> Vec<Order> {
    let mut random = Random(2);
    let item = |random: &mut Random| Item {
        sku: format!("SKU-{:05}", random.below(100_000)),
        quantity: 1 + random.below(9) as u32,
        price: random.price(),
    };
    let order = |id| Order {
        id,
        customer: Customer {
            name: random.words(2),
            email: random.email(),
            vip: random.below(9) == 0,
        },
        items: (0..1 + random.below(5)).map(|_| item(&mut random)).collect(),
        tags: (0..random.below(4)).map(|_| random.words(1)).collect(),
        status: [Status::Pending, Status::Shipped, Status::Delivered][random.below(3)],
        note: (random.below(3) == 0).then(|| random.words(6)),
    };
    (100_000..105_000).map(order).collect()
}

#[derive(Serialize, Deserialize, PartialEq)]
pub struct Event {
    time: u64,
    level: String,
    service: String,
    message: String,
    millis: u32,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    error: Option<Failure>,
}

#[derive(Serialize, Deserialize, PartialEq)]
struct Failure {
    code: u16,
    reason: String,
}

/// Log events that are uniform until an optional nested field appears in the last tenth.
pub fn events() -> Vec<Event> {
    let mut random = Random(3);
    let event = |index: u64| Event {
        time: 1_790_000_000_000 + index * 250 + random.below(250) as u64,
        level: ["debug", "info", "warn"][random.below(3)].into(),
        service: random.words(1),
        message: random.words(5),
        millis: random.below(2000) as u32,
        error: (index >= 18_000 && random.below(2) == 0)
            .then(|| Failure { code: 500 + random.below(4) as u16, reason: random.words(3) }),
    };
    (0..20_000).map(event).collect()
}

#[derive(Serialize, Deserialize, PartialEq)]
pub struct Config {
    name: String,
    version: String,
    debug: bool,
    workers: u16,
    timeout_seconds: f64,
    listen: Endpoint,
    database: Database,
    upstreams: Vec<Endpoint>,
    features: Vec<String>,
}

#[derive(Serialize, Deserialize, PartialEq)]
struct Endpoint {
    host: String,
    port: u16,
    tls: bool,
}

#[derive(Serialize, Deserialize, PartialEq)]
struct Database {
    url: String,
    pool_size: u32,
    replica: Option<String>,
}

/// About 500 bytes as JSON.
pub fn config() -> Config {
    let endpoint = |host: &str, port| Endpoint { host: host.into(), port, tls: port == 443 };
    Config {
        name: "inventory service".into(),
        version: "2.14.1".into(),
        debug: false,
        workers: 8,
        timeout_seconds: 2.5,
        listen: endpoint("0.0.0.0", 8080),
        database: Database {
            url: "postgres://db.example.com/inventory".into(),
            pool_size: 20,
            replica: None,
        },
        upstreams: vec![
            endpoint("pricing.example.com", 443),
            endpoint("search.example.com", 9200),
            endpoint("mail.example.com", 2525),
        ],
        features: ["audit", "metrics", "tracing"].map(String::from).into(),
    }
}

#[derive(Serialize, Deserialize, PartialEq)]
pub struct Wrapped {
    config: Config,
}

/// The name of the workload that is left out of the geometric means.
pub const OUTSIDE_MEAN: &str = "wrapped";

/// A struct whose first field is a struct. In TOON it starts as a keyed table does, and is none.
pub fn wrapped() -> Wrapped {
    Wrapped { config: config() }
}

/// The JSON documents in the folder that `NOTATIONS_DATA` names, each with its name, if `is_wanted`.
pub fn documents(is_wanted: impl Fn(&str) -> bool) -> Vec<(String, serde_json::Value)> {
    let Some(folder) = std::env::var_os("NOTATIONS_DATA") else { return Vec::new() };
    let files = std::fs::read_dir(folder).expect("NOTATIONS_DATA names a folder");
    let mut paths: Vec<_> = files.flatten().map(|file| file.path()).collect();
    paths.sort();
    let document = |path: &std::path::PathBuf| {
        let name = path.file_stem()?.to_str().filter(|name| is_wanted(name))?;
        let value = serde_json::from_slice(&std::fs::read(path).expect(name)).expect(name);
        Some((name.to_owned(), value))
    };
    paths.iter().filter_map(document).collect()
}
