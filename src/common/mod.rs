//! What the formats share, including everything that touches serde's traits.
//!
//! A format implements [`ser::Emit`] and [`de::Reader`], and [`api`] turns the two into its
//! public module.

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
