//! A settings type whose parts do more than copy: they mask, expand, skip and reorder.

use std::collections::{BTreeMap, BTreeSet, HashSet};
use std::net::Ipv6Addr;

use notations::rod::Value;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

#[derive(Serialize, Deserialize, Clone, PartialEq, Debug, Default)]
#[serde(default)]
pub struct Settings {
    pub port: u16,
    pub range: (u16, u16),
    pub limits: Limits,
    pub accounts: BTreeMap<String, Account>,
    pub hosts: Vec<Host>,
    #[serde(deserialize_with = "only_numbers")]
    pub plugins: Vec<u16>,
    pub tags: HashSet<String>,
    pub peers: BTreeSet<Ipv6Addr>,
}

#[derive(Serialize, Deserialize, Clone, PartialEq, Debug, Default)]
#[serde(default)]
pub struct Limits {
    pub files: u16,
    pub threads: u16,
}

#[derive(Serialize, Deserialize, Clone, PartialEq, Debug)]
pub struct Account {
    pub quota: u16,
    #[serde(serialize_with = "masked")]
    pub password: String,
    #[serde(deserialize_with = "expanded")]
    pub token: String,
}

#[derive(Serialize, Deserialize, Clone, PartialEq, Debug)]
pub struct Host {
    pub name: String,
    pub port: u16,
    #[serde(serialize_with = "masked", default, skip_serializing_if = "String::is_empty")]
    pub password: String,
}

fn masked<S: Serializer>(_: &str, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_str("***")
}

/// Reads `$A` as `secret-A`, as if from the environment.
pub fn expanded<'de, D: Deserializer<'de>>(deserializer: D) -> Result<String, D::Error> {
    Ok(String::deserialize(deserializer)?.replace('$', "secret-"))
}

/// Skips each element that is no number.
fn only_numbers<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Vec<u16>, D::Error> {
    let elements = Vec::<Value>::deserialize(deserializer)?;
    let number = |element| notations::rod::to_string(element).ok()?.parse().ok();
    Ok(elements.iter().filter_map(number).collect())
}
