use notations::{SchemaReader, toon};
use schemars::JsonSchema;
use serde::Deserialize;

#[derive(Deserialize, JsonSchema, Debug)]
struct Item {
    /// In the singular
    product: String,
    #[schemars(range(min = 1))]
    quantity: u32,
    urgent: Option<bool>,
}

const MESSAGE: &str = "We need three ladders by tomorrow, and a dozen hinges at some point.";

/// Stands in for the model. A real program sends `prompt` to one, and returns its answer.
fn ask_model(_prompt: &str, attempt: usize) -> &'static str {
    match attempt {
        1 => "[N]{product,quantity,urgent}:\n  ladder,0,true\n  hinge,a dozen,null",
        2 => "[N]{product,quantity,urgnt}:\n  ladder,3,true\n  hinge,12,null",
        _ => "[N]{product,quantity,urgent}:\n  ladder,3,true\n  hinge,12,null",
    }
}

/// Gives the items, or the message to send back to the model.
fn read_items(reader: &SchemaReader<Vec<Item>>, text: &str) -> Result<Vec<Item>, String> {
    let reply = reader.read_reply(text).map_err(|error| error.to_string())?;
    match reply.feedback() {
        Some(doubts) => Err(doubts),
        None => Ok(reply.value),
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let reader = SchemaReader::new()?;
    let instructions = toon::template::<Vec<Item>>()?.instructions();
    let mut prompt = format!("List the items in this order: {MESSAGE}\n\n{instructions}");
    for attempt in 1..=3 {
        let text = ask_model(&prompt, attempt);
        match read_items(&reader, text) {
            Ok(items) => {
                for Item { product, quantity, urgent } in items {
                    println!("{quantity} x {product}, urgent: {urgent:?}");
                }
                return Ok(());
            }
            Err(problem) => {
                println!("Attempt {attempt}:\n{problem}\n");
                prompt += &format!("\n\nYou wrote:\n{text}\n\n{problem}");
            }
        }
    }
    Err("the model gave no usable reply".into())
}
