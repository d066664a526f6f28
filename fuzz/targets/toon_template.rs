//! A schema gives an error of bounded length, or instructions that hold the outline and a grammar
//! within the limits of llama.cpp.

#![no_main]

#[allow(dead_code)]
#[path = "../../tests/support/gbnf.rs"]
mod gbnf;

use notations::toon::{Delimiter, GrammarOptions, Spec, WriteOptions};

// The first byte chooses the options, and the rest is a JSON Schema.
libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let Some((&choice, json)) = input.split_first() else { return };
    let Ok(schema) = serde_json::from_slice(json) else { return };
    let options = WriteOptions::new()
        .spec([Spec::V4_4, Spec::V3_0, Spec::V1_1][usize::from(choice % 3)])
        .delimiter(
            [Delimiter::Comma, Delimiter::Tab, Delimiter::Pipe][usize::from(choice / 3 % 3)],
        );
    match options.template_of(&schema) {
        Ok(template) => assert!(template.instructions().contains(&template.to_string())),
        Err(error) => assert!(error.to_string().len() < 100_000, "{error}"),
    }
    let options =
        GrammarOptions::new().bare_strings(choice >= 128).recursion(3).write_options(options);
    match options.grammar_of(&schema) {
        Ok(grammar) => {
            gbnf::Gbnf::parse(&grammar.to_gbnf());
            assert!(grammar.to_lark().len() < 10 << 20);
        }
        Err(error) => assert!(error.to_string().len() < 100_000, "{error}"),
    }
});
