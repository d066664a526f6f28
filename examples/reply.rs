//! The loop around a language model: prompt, reply, and an error fit to send back.

use notations::toon::{self, NoticeKind};
use serde::{Deserialize, Serialize};

#[derive(Serialize)]
struct Review {
    id: u32,
    text: &'static str,
}

#[derive(Deserialize)]
struct Rating {
    id: u32,
    stars: u8,
}

/// Stands in for a model that needs three attempts.
const SCRIPTED_REPLIES: [&str; 3] = [
    "Here you go:\n\n```toon\n[2]{id,stars}:\n  1,five\n  2,2\n```",
    "Sorry about that!\n\n```toon\n[2]{id,stars}:\n  1,5",
    "```toon\n[2]{id,stars}:\n    1,5\n    2,2\n```\nAnything else?",
];

/// The ratings, or what to tell the model.
fn read_ratings(reply: &str) -> Result<Vec<Rating>, String> {
    let reply = toon::from_reply(reply).map_err(|error| error.to_string())?;
    for repair in &reply.repairs {
        println!("[repaired: {repair}]");
    }
    // Most repairs are harmless, but a wrong count may mean that rows are missing.
    match reply.repairs.iter().find(|repair| repair.kind() == NoticeKind::Count) {
        Some(miscount) => Err(miscount.to_string()),
        None => Ok(reply.value),
    }
}

fn main() -> notations::Result<()> {
    let reviews = [
        Review { id: 1, text: "Quiet, and the view is superb" },
        Review { id: 2, text: "Cold room" },
    ];
    let mut prompt = format!(
        "Rate each review from 1 to 5. Reply with a TOON table of {{id,stars}}.\n\n{}",
        toon::to_string(&reviews)?
    );
    for reply in SCRIPTED_REPLIES {
        println!("--- Prompt\n{prompt}\n--- Reply\n{reply}");
        match read_ratings(reply) {
            Err(problem) => {
                prompt = format!("Your reply has a problem: {problem}. Please send it again.")
            }
            Ok(ratings) => {
                ratings
                    .iter()
                    .for_each(|rating| println!("Review {} has {} stars", rating.id, rating.stars));
                break;
            }
        }
    }
    Ok(())
}
