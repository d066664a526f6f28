//! The manual. It is the repository's `docs` folder, and exists only in the documentation.

// A link to another page has a label, defined at the foot of its page and again in `links.md`. A test checks
// both. Of two definitions the first counts, so `links.md` overrides those that lead to files.
macro_rules! pages {
    ($($page:ident: $summary:literal)+) => {$(
        #[doc = $summary]
        #[doc = ""]
        #[doc = include_str!("links.md")]
        #[doc = include_str!(concat!("../../docs/", stringify!($page), ".md"))]
        pub mod $page {}
    )+};
}

pages! {
    guide: "Two small programs, step by step: a model's reply, and a settings file."
    recipes: "Whole programs with `async-openai`, `rmcp`, `axum` and `figment`."
    toon: "TOON: versions, options, validation and streams."
    compact: "Fewer tokens for real data: tables from irregular rows, chosen fields and a budget."
    replies: "Templates for a model's prompt, and what is repaired in its reply."
    grammars: "Grammars that let a model write only TOON that fits a type."
    rod: "ROD: types, layout, annotations and `Value`."
    configuration: "A first file, warnings of typos, and saving with comments."
    helml: "HELML: the whole format, layouts and layers."
    roml: "ROML: the whole format, and both dialects."
    serde: "Switching from `serde_json`, how types map, and what does not round-trip."
    errors: "Messages, slips, encodings and limits."
    command: "The `notations` command."
    comparison: "Other crates, token counts, and when not to use this one."
    performance: "Speed, build cost, growth and memory."
    architecture: "How the crate is built, and how to add a format."
    testing: "Properties, fuzzing and outside data."
}

#[cfg(doctest)]
#[doc = include_str!("../../README.md")]
mod readme {}
