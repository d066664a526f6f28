use notations::toon;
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

fn main() -> notations::Result<()> {
    let instructions = toon::template::<Vec<Item>>()?.instructions();
    println!("List the items in this order: {MESSAGE}\n\n{instructions}");
    Ok(())
}
