use notations::SchemaReader;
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

const REPLY: &str = "Sure! Here are the items:

[N]{product,quantity,urgent}:
  ladder,3,True
  hinge,12,null";

fn main() -> notations::Result<()> {
    let reader = SchemaReader::<Vec<Item>>::new()?;
    let reply = reader.read_reply(REPLY)?;
    for repair in &reply.repairs {
        println!("Repaired: {repair}");
    }
    println!("Certain: {}", reply.is_certain());
    for Item { product, quantity, urgent } in reply.value {
        println!("{quantity} x {product}, urgent: {urgent:?}");
    }
    Ok(())
}
