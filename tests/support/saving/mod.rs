//! The promise of `rod::update`, `rod::patch` and `rod::Document`: the result reads as the new value,
//! and each line that the change did not touch is still there, byte for byte.

mod file;
pub mod two_sides;
pub mod types;

use std::net::Ipv6Addr;

use notations::rod::{self, Document, Value};

use self::file::File;
use self::types::{Host, Settings};
use crate::choices::Choices;

/// Makes each change twice: to the value, and by path to the document.
struct Program {
    file: File,
    value: Settings,
    document: Document,
    /// The owners of the lines that have changed, and the starts of those that were removed.
    changed: Vec<String>,
    removed: Vec<String>,
    /// The keys that were renamed, as their old and new text.
    renamed: Vec<[String; 2]>,
    /// Whether a new element has a password, which the type cannot write.
    has_new_password: bool,
}

pub fn check(bytes: &[u8]) {
    let choices = &mut Choices(bytes);
    let kinds: Vec<_> = (0..=choices.below(4)).map(|_| choices.below(14)).collect();
    let file = File::generate(choices);
    let text = file.text();
    let old: Settings = rod::from_str(&text).unwrap();
    let mut program = Program {
        file,
        value: old.clone(),
        document: text.parse().unwrap(),
        changed: Vec::new(),
        removed: Vec::new(),
        renamed: Vec::new(),
        has_new_password: false,
    };
    // An account that is both renamed and changed is a new one, so each field gets one kind of change.
    for (index, &kind) in kinds.iter().enumerate() {
        if !kinds[..index].iter().any(|&earlier| field_of(earlier) == field_of(kind)) {
            program.change(kind, choices);
        }
    }
    program.check(&text, &program.document.to_string());

    // The number of threads comes from a flag, so a patch must not save it.
    let [mut before, mut after] = [old, program.value.clone()];
    (before.limits.threads, after.limits.threads) = (7, 7);
    for saved in [rod::update(&text, &program.value), rod::patch(&text, &before, &after)] {
        match saved {
            Ok(saved) => program.check(&text, &saved),
            Err(error) => assert!(
                program.has_new_password && error.path().unwrap().ends_with(".password"),
                "{text}\n{:?}\n{error}",
                program.value
            ),
        }
    }
}

fn field_of(kind: usize) -> &'static str {
    match kind {
        0 => "port",
        1 => "range",
        2 => "limits",
        3..=5 => "accounts",
        6..=10 => "hosts",
        11 => "plugins",
        12 => "tags",
        _ => "peers",
    }
}

impl Program {
    fn check(&self, old: &str, saved: &str) {
        let read = rod::from_str::<Settings>(saved);
        assert_eq!(read.as_ref().ok(), Some(&self.value), "{old}\n{saved}");
        assert!(!saved.contains("***") && !saved.contains("secret-"), "{old}\n{saved}");
        for line in &self.file.lines {
            let comment = &line.text[line.text.find('#').unwrap()..];
            let rename = |text: String, [from, to]: &[String; 2]| text.replace(from, to);
            let is_right = if self.removed.iter().any(|start| line.owner.starts_with(start)) {
                !saved.contains(comment)
            } else if self.changed.contains(&line.owner) {
                saved.contains(comment)
            } else {
                saved.contains(&self.renamed.iter().fold(line.text.clone(), rename))
            };
            assert!(is_right, "the line {:?} of\n{old}\nin\n{saved}", line.text);
        }
    }

    fn change(&mut self, kind: usize, choices: &mut Choices) {
        let number = self.file.number();
        match field_of(kind) {
            "port" => {
                self.value.port = number;
                self.set("port", "/port/", number);
            }
            "range" => {
                // The old upper end becomes the lower one, and its comment must not go along.
                self.value.range = (self.value.range.1, number);
                match self.document.get::<Value>("range").unwrap() {
                    Some(_) => {
                        self.set("range[0]", "/range/0/", self.value.range.0);
                        self.set("range[1]", "/range/1/", number);
                    }
                    None => self.document.set("range", &self.value.range).unwrap(),
                }
            }
            "limits" => {
                self.value.limits.files = number;
                self.set("limits.files", "/limits/files/", number);
            }
            "accounts" => self.change_account(kind, number, choices),
            "hosts" => self.change_hosts(kind, number, choices),
            "plugins" => {
                let plugins = &mut self.value.plugins;
                let gone =
                    (!plugins.is_empty()).then(|| plugins.remove(choices.below(plugins.len())));
                match gone {
                    Some(gone) => self.remove_element("plugins", &gone.to_string(), gone.into()),
                    None => {
                        self.value.plugins.push(number);
                        self.document.insert("plugins[0]", &number).unwrap();
                    }
                }
            }
            "tags" => {
                if let Some(gone) = self.value.tags.iter().min().cloned() {
                    self.value.tags.remove(&gone);
                    self.remove_element("tags", &gone, gone.as_str().into());
                }
                self.value.tags.insert(format!("t{number}"));
                self.document.insert("tags[0]", &format!("t{number}")).unwrap();
            }
            _ => {
                if let Some(gone) = self.value.peers.pop_last().map(|gone| gone.to_string()) {
                    self.remove_element(
                        "peers",
                        &gone,
                        gone.replace("::", "0:0:0:0:0:0:0:").into(),
                    );
                }
                let peer = Ipv6Addr::new(1, 0, 0, 0, 0, 0, 0, number);
                self.value.peers.insert(peer);
                self.document.insert("peers[0]", &peer).unwrap();
            }
        }
    }

    fn change_account(&mut self, kind: usize, number: u16, choices: &mut Choices) {
        let accounts = &mut self.value.accounts;
        let key = accounts.keys().nth(choices.below(accounts.len().max(1))).cloned();
        let Some((key, mut account)) = key.and_then(|key| accounts.remove_entry(&key)) else {
            return;
        };
        let path = format!("accounts.{key}");
        match kind {
            3 => {
                let new = format!("a{number}");
                accounts.insert(new.clone(), account);
                self.document.rename(&path, &new).unwrap();
                self.renamed.push([key, new].map(|key| format!("\"{key}\":")));
            }
            4 => {
                account.quota = number;
                accounts.insert(key.clone(), account);
                self.set(&format!("{path}.quota"), &format!("/accounts/{key}/quota/"), number);
            }
            _ => {
                assert!(self.document.remove(&path).unwrap());
                self.removed.push(format!("/accounts/{key}/"));
            }
        }
    }

    fn change_hosts(&mut self, kind: usize, number: u16, choices: &mut Choices) {
        let hosts = &mut self.value.hosts;
        let at = choices.below(hosts.len().max(1));
        if let (6 | 7, Some(host)) = (kind, hosts.get_mut(at)) {
            host.port = number;
            let owner = format!("/hosts/{}/port/", host.name);
            self.set(&format!("hosts[{at}].port"), &owner, number);
        }
        if matches!(kind, 7..=9) && !self.value.hosts.is_empty() {
            self.removed.push(format!("/hosts/{}/", self.value.hosts.remove(0).name));
            assert!(self.document.remove("hosts[0]").unwrap());
        }
        if matches!(kind, 9 | 10) {
            self.has_new_password = choices.one_in(3);
            let password = if self.has_new_password { format!("p{number}") } else { String::new() };
            let (name, at) = (format!("h{number}"), choices.below(self.value.hosts.len() + 1));
            // In the place of a removed host and with its port, it would be that host with a new name.
            let port = if at == 0 && !self.has_new_password { number } else { 80 };
            let host = serde_json::json!({"name": name, "port": port, "password": password});
            self.document.insert(&format!("hosts[{at}]"), &host).unwrap();
            self.value.hosts.insert(at, Host { name, port, password });
        }
    }

    fn set(&mut self, path: &str, owner: &str, number: u16) {
        self.document.set(path, &number).unwrap();
        self.changed.push(owner.into());
    }

    /// Removes the element that the file has `written` and calls `name`.
    fn remove_element(&mut self, list: &str, name: &str, written: Value) {
        let elements: Vec<Value> = self.document.get(list).unwrap().unwrap();
        let at = elements.iter().position(|element| *element == written).unwrap();
        assert!(self.document.remove(&format!("{list}[{at}]")).unwrap());
        self.removed.push(format!("/{list}/{name}/"));
    }
}
