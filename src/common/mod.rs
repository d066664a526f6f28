//! What the formats share, including everything that touches serde's traits.
//!
//! A format implements [`ser::Emit`] and [`de::Reader`], and [`api`] turns the two into its
//! public module.
//!
//! # One value, written and read
//!
//! Take `Stop { name: "Harbour", minutes: 4 }` in TOON. All paths are under `src/`.
//!
//! | Step of `toon::to_string(&stop)` | Where | Text so far |
//! |---|---|---|
//! | Makes a `Document` that holds a TOON `Writer`, and calls `Document::write`. | `common/api/write.rs` | |
//! | The derived code calls `Encoder::serialize_struct`. `Document::begin_struct` checks the depth. | `common/ser/encoder.rs`, `mod.rs` | |
//! | `Writer::begin_map` calls `open_object`, which pushes a frame. | `toon/ser/mod.rs`, `containers.rs` | |
//! | For `name`, `Compound::field` calls `Document::begin_field`. `Shapes` checks that the key is no duplicate. | `common/ser/compound.rs`, `per_format.rs` | |
//! | `Writer::begin_field` starts the line, and `field_name` writes the key. | `toon/ser/mod.rs` | `name` |
//! | `Writer::text` finds that the string needs no quotes. `scalar` writes what goes before it. | `toon/ser/mod.rs`, `toon/syntax/quoting.rs` | `name: Harbour` |
//! | The same happens for `minutes`, with `Writer::unsigned`. | | `…⏎minutes: 4` |
//! | `Document::end_entries` closes the object, and `Writer::finish` gives the text. | `common/ser/per_format.rs` | |
//!
//! | Step of `toon::from_str::<Stop>(text)` | Where |
//! |---|---|
//! | Makes a `TextParser`, and calls `Root::read_whole`. | `common/api/read.rs`, `common/de/root.rs` |
//! | `Parser::start` looks at the first line, and finds that the root is an object. | `toon/de/mod.rs` |
//! | The derived code calls `Decoder::deserialize_struct`, which opens an `EntryAccess` and hands it to the visitor. | `common/de/decoder/mod.rs`, `access.rs` |
//! | `EntryAccess::next_key_seed` tries the fast paths. `try_field` finds the expected key `name`, and notes where its value stands. A line that no fast path takes goes to `next_field`. | `toon/de/fast/fields.rs`, `toon/de/object.rs` |
//! | `Decoder::deserialize_str` asks for a token with `Want::Text`. `try_text` gives `Harbour` as a slice of the input. For `minutes`, `try_unsigned` gives 4. | `toon/de/fast/scalars.rs` |
//! | `Root::finish` checks that no line is left. After an error, `Reader::locate` turns its range into a line and column. | `common/de/root.rs` |

pub mod api;
pub mod de;
pub mod details;
pub mod hints;
pub mod input;
pub mod key;
pub mod limits;
pub mod number;
pub mod output;
pub mod scan;
pub mod ser;
pub mod shapes;
pub mod sort;
pub mod text;
