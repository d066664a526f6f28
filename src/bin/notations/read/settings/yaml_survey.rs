//! One pass over a YAML text's events, before any value is built.
//!
//! It checks the depth and the size that aliases expand to, without expanding them. It also gives the
//! [`Findings`] that a deserializer does not show: the documents' spans, comments and warnings.

use std::collections::HashMap;
use std::ops::Range;

use serde_saphyr::granit_parser::{Event, Parser};

use super::{Source, yaml_slips};
use crate::report::failure::{Failure, Fault};

/// The weight of one value, besides the bytes of its text. Weight estimates memory in bytes.
const NODE_WEIGHT: usize = 16;
/// All aliases together may expand to this weight, plus [`WEIGHT_PER_BYTE`] for each byte of the text.
const FREE_WEIGHT: usize = 16 << 20;
const WEIGHT_PER_BYTE: usize = 20;
const MAX_WARNINGS: usize = 100;

/// A value's size with its aliases expanded.
#[derive(Clone, Copy, Default)]
struct Extent {
    weight: usize,
    /// How many levels of containers the value has. It is 0 for a scalar.
    height: usize,
}

/// A list or map that has not ended yet.
#[derive(Default)]
struct Container {
    /// The id of its anchor. The parser gives the id 0 for no anchor.
    anchor: usize,
    extent: Extent,
    is_map: bool,
    /// How many elements, keys and values it has had.
    children: usize,
}

#[derive(Default)]
struct Survey {
    open: Vec<Container>,
    /// The size of each finished value, by the id of its anchor.
    anchored: HashMap<usize, Extent>,
    /// The weight that all aliases so far expand to.
    aliased_weight: usize,
    /// Where each document starts.
    starts: Vec<usize>,
    /// How many documents there are up to the last one that is not empty.
    documents: usize,
    comments: usize,
    warnings: Vec<Fault>,
    pedantic: Vec<Fault>,
    tags: HashMap<usize, String>,
}

pub struct Findings {
    /// The span of each document. A `---` at the end of the text starts none.
    pub documents: Vec<Range<usize>>,
    pub comments: usize,
    pub warnings: Vec<Fault>,
    pub pedantic: Vec<Fault>,
    /// Each tag as it is written, by the offset of its value.
    pub tags: HashMap<usize, String>,
}

pub fn survey(source: Source) -> Result<Findings, Failure> {
    let mut survey = Survey::default();
    for event in Parser::new_from_str(source.text) {
        let (event, span) = event.map_err(|error| {
            let at = error.marker().byte_offset().unwrap_or(0);
            source.syntax_fault(&error.info(), at..at)
        })?;
        survey.note(source, &event, span.byte_range().unwrap_or_default())?;
    }
    let Survey { starts, documents, comments, mut warnings, pedantic, tags, .. } = survey;
    if starts.is_empty() {
        return Err(Fault::new(source.file, "the input is empty".into()).into());
    }
    warnings.extend(yaml_slips::for_merges(source).into_iter().take(MAX_WARNINGS));
    let ends = starts.iter().skip(1).copied().chain([source.text.len()]);
    let spans = starts.iter().zip(ends).map(|(&start, end)| start..end);
    Ok(Findings {
        documents: spans.take(documents.max(1)).collect(),
        comments,
        warnings,
        pedantic,
        tags,
    })
}

impl Survey {
    fn note(&mut self, source: Source, event: &Event, span: Range<usize>) -> Result<(), Failure> {
        self.comments += usize::from(matches!(event, Event::Comment { .. }));
        self.tags.extend(event.tag().map(|tag| (span.start, tag.original())));
        let (anchor, extent) = match event {
            Event::DocumentStart { version, .. } => {
                let is_old = version.is_some_and(|version| (version.major, version.minor) < (1, 2));
                if is_old && self.warnings.len() < MAX_WARNINGS {
                    self.warnings.push(yaml_slips::for_old_version(source, span.start));
                }
                self.starts.push(span.start);
                return Ok(());
            }
            // An empty document holds a bare scalar without text.
            Event::Scalar { value, style, tag: None, anchor_id: 0, .. }
                if self.open.is_empty()
                    && style.is_plain()
                    && (value.is_empty() || span.is_empty()) =>
            {
                return Ok(());
            }
            Event::SequenceStart { anchor_id, .. } | Event::MappingStart { anchor_id, .. } => {
                self.open.push(Container {
                    anchor: *anchor_id,
                    extent: Extent { weight: NODE_WEIGHT, height: 1 },
                    is_map: matches!(event, Event::MappingStart { .. }),
                    children: 0,
                });
                return self.check_depth(source, 0, span);
            }
            Event::SequenceEnd { .. } | Event::MappingEnd { .. } => {
                let Container { anchor, extent, .. } = self.open.pop().unwrap_or_default();
                (anchor, extent)
            }
            Event::Scalar { value, style, anchor_id, tag, .. } => {
                // A key keeps its spelling.
                if style.is_plain() && tag.is_none() && !self.is_at_key() {
                    self.warn_of_number(source, value, span);
                }
                (*anchor_id, Extent { weight: NODE_WEIGHT + value.len(), height: 0 })
            }
            Event::Alias { anchor_id, .. } => (0, self.expand(source, *anchor_id, span)?),
            _ => return Ok(()),
        };
        self.documents = self.starts.len();
        self.anchored.insert(anchor, extent);
        if let Some(Container { extent: parent, children, .. }) = self.open.last_mut() {
            *children += 1;
            parent.weight += extent.weight;
            parent.height = parent.height.max(extent.height + 1);
        }
        Ok(())
    }

    /// Returns the size of the value that an alias refers to, and checks it against both limits.
    fn expand(
        &mut self,
        source: Source,
        anchor: usize,
        span: Range<usize>,
    ) -> Result<Extent, Failure> {
        let Some(&extent) = self.anchored.get(&anchor) else {
            return Err(source.fault("the alias stands inside its own anchor", span).into());
        };
        self.aliased_weight += extent.weight;
        if self.aliased_weight > FREE_WEIGHT + WEIGHT_PER_BYTE * source.text.len() {
            let message = "the aliases expand beyond the limit of 16 MiB plus 20 times the text";
            return Err(source.fault(message, span).into());
        }
        self.check_depth(source, extent.height, span).map(|()| extent)
    }

    fn check_depth(
        &self,
        source: Source,
        height: usize,
        span: Range<usize>,
    ) -> Result<(), Failure> {
        if self.open.len() + height > source.max_depth {
            return Err(source.too_deep(span).into());
        }
        Ok(())
    }

    fn is_at_key(&self) -> bool {
        self.open.last().is_some_and(|parent| parent.is_map && parent.children % 2 == 0)
    }

    fn warn_of_number(&mut self, source: Source, scalar: &str, span: Range<usize>) {
        if self.warnings.len() < MAX_WARNINGS {
            self.warnings.extend(yaml_slips::for_number(source, scalar, span.clone()));
        }
        if self.pedantic.len() < MAX_WARNINGS {
            self.pedantic.extend(yaml_slips::for_trailing_zero(source, scalar, span));
        }
    }
}
