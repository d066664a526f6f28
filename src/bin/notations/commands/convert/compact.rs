//! Converts a document to compact TOON, for `--compact` and the flags that imply it.

use notations::__private::{fit_compact, pattern_matches, write_compact};
use notations::toon::{Cut, Fitted, WriteOptions};

use crate::args::CompactArgs;
use crate::commands::stats::tokens;
use crate::read::document::Document;
use crate::relay::losses::{Loss, Losses};
use crate::report::failure::Failure;
use crate::report::terminal::tell;
use crate::report::visible::visible;
use crate::write::target::Tree;

/// Returns the text and what was lost. `prefix` goes before each warning and note.
pub fn convert(
    document: &Document,
    args: &CompactArgs,
    write: &WriteOptions,
    prefix: &str,
) -> Result<(String, Losses), Failure> {
    let failure = |error| document.failure(error);
    let (tree, mut losses) = document.transcode(&Tree::ForToon(document.read.max_depth))?;
    for (flag, patterns) in [("--only", &args.only), ("--omit", &args.omit)] {
        for pattern in patterns {
            if !pattern_matches(pattern, &tree).map_err(failure)? {
                tell(visible(&format!(
                    "{prefix}warning: {flag} `{pattern}` matches no field: a pattern is keys from the root, \
                     without indices, such as `items.id`, or `**.id` for any depth. A dot inside a key is \
                     `\\.`, and each pattern needs its own {flag}"
                )));
            }
        }
    }
    // Compact TOON has another shape than its input, so a file that is converted in place gets a backup.
    losses.add(Loss::Silent, 1);
    let options = args.options(write.clone());
    let Some(limit) = args.max_tokens else {
        return Ok((write_compact(&options, tree).map_err(failure)?, losses));
    };
    let Fitted { text, cuts, .. } = fit_compact(&options, tree, limit, tokens).map_err(failure)?;
    note_cuts(&cuts, prefix);
    Ok((text, losses))
}

fn note_cuts(cuts: &[Cut], prefix: &str) {
    const MAX_LISTED: usize = 10;
    for Cut { path, kept, total, .. } in cuts.iter().take(MAX_LISTED) {
        let place = if path.is_empty() { "the root".into() } else { format!("`{path}`") };
        tell(visible(&format!("{prefix}note: --max-tokens keeps {kept} of {total} at {place}")));
    }
    if cuts.len() > MAX_LISTED {
        tell(format_args!("{prefix}note: {} more values are cut", cuts.len() - MAX_LISTED));
    }
}
