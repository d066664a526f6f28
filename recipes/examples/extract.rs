use std::error::Error;

use async_openai::Client;
use async_openai::types::chat::{
    ChatCompletionRequestAssistantMessage as Assistant, ChatCompletionRequestUserMessage as User,
    CreateChatCompletionRequest, FinishReason,
};
use notations::{SchemaReader, toon};

#[derive(serde::Deserialize, schemars::JsonSchema)]
struct Order {
    items: Vec<Item>,
}

#[derive(serde::Deserialize, schemars::JsonSchema)]
struct Item {
    name: String,
    #[schemars(range(min = 1, max = 20))]
    quantity: u32,
}

async fn extract(model: String, text: &str) -> Result<Order, Box<dyn Error>> {
    let (client, reader) = (Client::new(), SchemaReader::<Order>::new()?);
    let instructions = toon::template::<Order>()?.instructions();
    let prompt = format!("List the items of this order: {text}\n\n{instructions}");
    let messages = vec![User::from(prompt).into()];
    let mut request = CreateChatCompletionRequest { model, messages, ..Default::default() };

    for _ in 0..3 {
        let response = client.chat().create(request.clone()).await?;
        let choice = response.choices.into_iter().next().ok_or("the server gave no answer")?;
        // A reply that was cut off can look complete, so only the server can tell.
        if choice.finish_reason != Some(FinishReason::Stop) {
            return Err(format!("the model stopped early: {:?}", choice.finish_reason).into());
        }
        let answer = choice.message.content.unwrap_or_default();
        let feedback = match reader.read_reply(&answer) {
            Ok(reply) => match reply.feedback() {
                None => return Ok(reply.value),
                Some(doubts) => doubts,
            },
            Err(faults) => format!("Please correct this:\n{faults}"),
        };
        request.messages.extend([Assistant::from(answer).into(), User::from(feedback).into()]);
    }
    Err("the model gave no usable answer in three attempts".into())
}

#[tokio::main]
async fn main() -> Result<(), Box<dyn Error>> {
    let model = std::env::args().nth(1).ok_or("give the model's name as an argument")?;
    for item in extract(model, "Two teas and a scone, please.").await?.items {
        println!("{} x {}", item.quantity, item.name);
    }
    Ok(())
}
