//! Tries the grammars in llguidance, in both directions: each text that a grammar admits is right, and
//! each value has a text that it admits.
//!
//! `NOTATIONS_RECORDED` names the folder with `schemas.jsonl`. `NOTATIONS_SEED` asks for other cases.

#[macro_use]
#[path = "../suite/toon/template/types.rs"]
mod types;
#[macro_use]
mod edge_types;
mod cases;
mod engine;
#[path = "../support/gbnf.rs"]
mod gbnf;
mod schemas;
#[path = "../../src/fast_path_tests/size.rs"]
mod size;
mod spelling;
mod trial;
mod values;
