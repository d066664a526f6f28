//! JSON and JSON Lines, as values that can be serialized.

mod causes;
mod lines;
mod records;
mod text;

pub use causes::fault;
pub use lines::{JsonLines, check_for_array};
pub use records::Records;
pub use text::{AsJson, JsonText};
