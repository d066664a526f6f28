//! Fills a template in from its text alone, as a model that follows the instructions would.

use serde_json::{Value, json};

/// A line, and those that are indented below it.
struct Block {
    line: String,
    children: Vec<Block>,
}

pub struct Obedient<'a> {
    pub instructions: &'a str,
    pub delimiter: char,
    pub indent: usize,
    /// Decides every choice, and makes each value another.
    pub turn: usize,
}

/// Lines, and the values that were put in them. `None` if they would never end.
type Filled = Option<(Vec<String>, Vec<Value>)>;

impl Obedient<'_> {
    pub fn answer(&mut self) -> (String, Vec<Value>) {
        let outline =
            self.instructions.split("```toon\n").nth(1).unwrap().split("\n```").next().unwrap();
        let outline = outline.replace("# or, in place of all above", "");
        let mut forms: Vec<_> = outline.split("\n\n").collect();
        let first = self.choose(forms.len());
        forms.rotate_left(first);
        let filled = forms.iter().find_map(|form| self.fields(&self.parse(form)));
        let (lines, values) = filled.expect("some form ends");
        (lines.join("\n"), values)
    }

    fn choose(&mut self, count: usize) -> usize {
        self.turn += 1;
        (self.turn + self.turn / 3) % count
    }

    /// An item's first field becomes a child of its hyphen.
    fn parse(&self, text: &str) -> Vec<Block> {
        let mut root = Vec::new();
        for line in text.lines().filter(|line| !line.trim_start().starts_with('#')) {
            let content = line.trim_start_matches(' ');
            let depth = (line.len() - content.len()) / self.indent;
            let level = (0..depth).fold(&mut root, |level: &mut Vec<Block>, _| {
                &mut level.last_mut().unwrap().children
            });
            let block = |line: &str, children| Block { line: line.into(), children };
            level.push(match content.strip_prefix("- ") {
                Some(field) if field.contains(':') && !field.starts_with('[') => {
                    block("-", vec![block(field, vec![])])
                }
                _ => block(content, vec![]),
            });
        }
        root
    }

    fn fields(&mut self, blocks: &[Block]) -> Filled {
        let key = |block: &Block| block.line.split([':', '[']).next().unwrap().to_owned();
        let (mut lines, mut values) = (Vec::new(), Vec::new());
        for forms in blocks.chunk_by(|a, b| key(a) == key(b)) {
            let may_be_null =
                forms[0].line.ends_with(": <again>") && self.instructions.contains("may be null");
            for _ in 0..if key(&forms[0]) == "<key>" { 2 } else { 1 } {
                let null = may_be_null.then(|| (vec![format!("{}: null", key(&forms[0]))], vec![]));
                let filled = self.one_of(forms).or(null)?;
                lines.extend(filled.0);
                values.extend(filled.1);
            }
        }
        Some((lines, values))
    }

    fn one_of(&mut self, forms: &[Block]) -> Filled {
        let first = self.choose(forms.len());
        forms[first..].iter().chain(&forms[..first]).find_map(|form| self.block(form))
    }

    fn block(&mut self, Block { line, children }: &Block) -> Filled {
        let (mut line, mut below) = (line.clone(), Vec::new());
        let is_array = line.contains(']');
        if !line.contains("[N") {
            // An array of a fixed length has one child for each element.
            let each = children.iter().map(|child| self.block(child));
            below =
                if is_array { each.collect::<Option<_>>()? } else { vec![self.fields(children)?] };
        } else if children.is_empty() {
            let (header, item) = line.split_once("]: ").unwrap();
            line = format!("{}]: {item}{}{item}", header.replace("[N", "[2"), self.delimiter);
        } else {
            below.extend((0..3).filter_map(|_| self.one_of(children)));
            line = line.replace("[N", &format!("[{}", below.len()));
        }
        let mut values = Vec::new();
        let mut lines = vec![self.replace_placeholders(&line, &mut values)?];
        for (more_lines, more_values) in below {
            lines.extend(more_lines.iter().map(|line| " ".repeat(self.indent) + line));
            values.extend(more_values);
        }
        if line == "-" && lines.len() > 1 {
            lines[0] = format!("- {}", lines.remove(1).trim_start());
        }
        Some((lines, values))
    }

    fn replace_placeholders(&mut self, line: &str, values: &mut Vec<Value>) -> Option<String> {
        let Some((before, rest)) = line.split_once('<') else { return Some(line.into()) };
        let (placeholder, after) = rest.split_once('>').unwrap();
        let options: Vec<_> = placeholder.split(" or ").flat_map(|part| part.split('|')).collect();
        let (option, turn) = (options[self.choose(options.len())], self.turn);
        let token = match option {
            "again" => return None,
            "key" => format!("\"{turn}\""),
            "string" if turn % 2 == 0 => format!("word {turn}"),
            "string" | "any" => json!(format!("- a, b|\"c\": {turn}\n")).to_string(),
            "integer" => (1 + turn % 5).to_string(),
            "number" => format!("{turn}.5"),
            "boolean" => (turn % 2 == 0).to_string(),
            "choice" => {
                let listed = self
                    .instructions
                    .lines()
                    .find_map(|line| line.rsplit_once("one of "))
                    .unwrap()
                    .1;
                let listed: Vec<_> = listed.split(" | ").collect();
                listed[self.choose(listed.len())].into()
            }
            value => value.into(),
        };
        if option != "key" && option != "null" {
            values.push(serde_json::from_str(&token).unwrap_or_else(|_| json!(token)));
        }
        Some(format!("{before}{token}{}", self.replace_placeholders(after, values)?))
    }
}
