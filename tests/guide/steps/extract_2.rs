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

fn main() -> notations::Result<()> {
    let grammar = toon::grammar::<Vec<Item>>()?;
    std::fs::write("items.gbnf", grammar.to_gbnf())?;
    println!("{}", grammar.instructions());
    println!("\nNot enforced: {:?}", grammar.unenforced());
    Ok(())
}
