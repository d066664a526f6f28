//! The loop around a language model: a prompt from the type, a reply that streams in, a repair and a retry.

use notations::{SchemaReader, toon};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

#[derive(Serialize)]
struct Review {
    id: u32,
    text: &'static str,
}

#[derive(Deserialize, JsonSchema, Debug)]
struct Rating {
    /// That of the review
    id: u32,
    #[schemars(range(min = 1, max = 5))]
    stars: u8,
    would_return: Option<bool>,
}

/// Stands in for a reasoning model that needs two attempts.
const SCRIPTED_REPLIES: [&str; 2] = [
    "<think>\nA draft:\n```toon\n[2]{id,stars}:\n  1,3\n  2,3\n```\nNo, they differ.\n</think>\n\
     ```toon\n[2]{id,stars,would_return}:\n  1,5,true\n  2,0,false\n```",
    "<think>From 1 to 5, then.</think>\n\
     ```toon\n[N]{id,stars,would_return}:\n  1,5,True\n  2,2,None\n```\nAnything else?",
];

/// Shows each rating as soon as it is final, and returns the whole reply.
fn receive(reader: &SchemaReader<Vec<Rating>>, scripted: &str) -> String {
    let (mut received, mut shown) = (String::new(), 0);
    for token in scripted.split_inclusive([' ', ',', '\n']) {
        received.push_str(token);
        let Ok(so_far) = reader.read_partial_reply(&received) else { continue };
        for Rating { id, stars, .. } in so_far.value.iter().skip(shown) {
            println!("[after {} bytes: review {id} has {stars} stars]", received.len());
        }
        shown = so_far.value.len();
    }
    received
}

/// The ratings, or what to tell the model.
fn read_ratings(reader: &SchemaReader<Vec<Rating>>, reply: &str) -> Result<Vec<Rating>, String> {
    let reply = reader.read_reply(reply).map_err(|error| error.to_string())?;
    for repair in &reply.repairs {
        println!("[repaired: {repair}]");
    }
    match reply.feedback() {
        Some(doubts) => Err(doubts),
        None => Ok(reply.value),
    }
}

fn main() -> notations::Result<()> {
    let reviews = [
        Review { id: 1, text: "Quiet, and the view is superb" },
        Review { id: 2, text: "Cold room" },
    ];
    let reader = SchemaReader::new()?;
    let mut prompt = format!(
        "Rate each review.\n\n{}\n\n{}",
        toon::to_string(&reviews)?,
        toon::template::<Vec<Rating>>()?.instructions()
    );
    for scripted in SCRIPTED_REPLIES {
        println!("--- Prompt\n{prompt}\n--- Reply\n{scripted}");
        match read_ratings(&reader, &receive(&reader, scripted)) {
            Err(problem) => {
                prompt = format!("Your reply has a problem: {problem}. Please send it again.")
            }
            Ok(ratings) => {
                for Rating { id, stars, would_return } in ratings {
                    println!("Review {id}: {stars} stars, would return: {would_return:?}");
                }
                break;
            }
        }
    }
    Ok(())
}
