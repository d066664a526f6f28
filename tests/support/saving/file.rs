//! Generates a settings file in which each line has a comment of its own.

use crate::choices::Choices;

/// A line, and the path of the item that it belongs to. The path names an element by its content, as
/// in `/hosts/h3/port/`.
pub struct Line {
    pub owner: String,
    pub text: String,
}

pub struct File {
    pub lines: Vec<Line>,
    /// The last number that was given out. No two scalars are alike.
    count: u16,
    path: Vec<String>,
}

impl File {
    pub fn generate(choices: &mut Choices) -> Self {
        let mut file = Self { lines: Vec::new(), count: 100, path: Vec::new() };
        let mut fields = vec![
            "port", "range", "limits", "accounts", "hosts", "plugins", "tags", "peers", "unknown",
        ];
        file.line("{");
        while !fields.is_empty() {
            let field = fields.remove(choices.below(fields.len()));
            if !choices.one_in(6) {
                file.field(field, choices);
            }
        }
        file.line("}");
        file
    }

    pub fn text(&self) -> String {
        self.lines.iter().map(|line| &*line.text).collect()
    }

    pub fn number(&mut self) -> u16 {
        self.count += 1;
        self.count
    }

    fn field(&mut self, name: &str, choices: &mut Choices) {
        let (count, number) = (choices.below(5), self.number());
        let [opener, closer] = match name {
            "port" | "unknown" => return self.scalar(name, &format!("{name}: <n> +0{number}")),
            "limits" => ["{", "}"],
            "accounts" => ["(", ")"],
            _ => ["[", "]"],
        };
        self.container(name, &format!("{name}: {opener}"), closer, |file| match name {
            "range" => ["0", "1"].iter().for_each(|end| file.numbered(end, "")),
            "limits" => file.numbered("files", "files: "),
            _ => (0..count).for_each(|_| file.element(name, choices)),
        });
    }

    fn element(&mut self, list: &str, choices: &mut Choices) {
        // The first digit puts the elements in no order.
        let id = 1000 * choices.below(9) as u16 + self.number();
        match list {
            "accounts" => {
                self.container(&format!("a{id}"), &format!("\"a{id}\": {{"), "}", |file| {
                    file.numbered("quota", "quota: ");
                    file.scalar("password", &format!("password: \"p{id}\""));
                    file.scalar("token", &format!("token: \"$T{id}\""));
                    file.numbered("unknown", "unknown: ");
                })
            }
            "hosts" => self.container(&format!("h{id}"), "{", "}", |file| {
                file.numbered("unknown", "unknown: ");
                file.scalar("name", &format!("name: \"h{id}\""));
                file.scalar("port", &format!("port: {}", choices.pick(&[80, 443])));
                if choices.one_in(2) {
                    file.scalar("password", &format!("password: \"p{id}\""));
                }
            }),
            "plugins" if choices.one_in(3) => self.scalar("skipped", &format!("{{later: {id}}}")),
            "plugins" => self.scalar(&id.to_string(), &id.to_string()),
            "tags" => self.scalar(&format!("t{id}"), &format!("\"t{id}\"")),
            _ => self.scalar(&format!("::{id}"), &format!("\"0:0:0:0:0:0:0:{id}\"")),
        }
    }

    fn container(&mut self, name: &str, opener: &str, closer: &str, items: impl FnOnce(&mut Self)) {
        self.path.push(name.into());
        self.line("");
        self.line(opener);
        items(self);
        self.line(&format!("{closer},"));
        self.path.pop();
    }

    fn numbered(&mut self, name: &str, key: &str) {
        let number = self.number();
        self.scalar(name, &format!("{key}{number}"));
    }

    fn scalar(&mut self, name: &str, item: &str) {
        self.path.push(name.into());
        self.line(&format!("{item},"));
        self.path.pop();
    }

    /// With no `content`, the line is only a comment.
    fn line(&mut self, content: &str) {
        let margin = "  ".repeat(self.path.len());
        let gap = if content.is_empty() { "" } else { "  " };
        let text = format!("{margin}{content}{gap}# Line {}.\n", self.lines.len());
        let owner = self.path.iter().flat_map(|step| ["/", step]).collect::<String>() + "/";
        self.lines.push(Line { owner, text });
    }
}
