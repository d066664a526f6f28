//! A ROD text with exact edits by path.
//!
//! Each method turns its path into an [`Edit`], which [`apply`] carries out.

mod apply;
mod items;
mod path;

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;
use core::str::FromStr;

use serde::Serialize;
use serde::de::{DeserializeOwned, IgnoredAny};

pub use self::apply::{Annotation, Edit, ItemEdit, Literal, apply};
pub use self::path::{Step, parse as parse_path, within};
use crate::common::de::Root;
use crate::error::{Error, Excerpt, Result, error};
use crate::rod::layout::{self, Style};
use crate::rod::syntax::is_ident;
use crate::rod::syntax::pieces::{Piece, pieces};
use crate::rod::syntax::tree::{self, Node};
use crate::rod::{ReadOptions, Value, WriteOptions, from_str, to_string};

/// A ROD text that you edit by path. All other bytes stay as they are, and so do the comments.
///
/// A path is spelled as [`Error::path`] spells it: `hosts[0].port`, or `env["a key"]` for a key that
/// is no word. The empty path is the root. An edit that fails changes nothing. Each call takes time in
/// proportion to the text, so use [`update`](crate::rod::update) for very many changes.
///
/// ```
/// use notations::rod::Document;
///
/// let mut document: Document = "{\n\tport: 80, # Behind the proxy.\n}".parse()?;
/// document.set("port", &8080)?;
/// document.set("log.level", "debug")?;
/// assert_eq!(document.get::<u16>("port")?, Some(8080));
/// assert_eq!(
///     document.to_string(),
///     "{\n\tport: 8080, # Behind the proxy.\n\tlog: {\n\t\tlevel: \"debug\",\n\t},\n}"
/// );
/// # Ok::<(), notations::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Document {
    /// It is valid ROD, or has nothing but comments.
    text: String,
}

/// A text that is empty or has only comments is a document too. Its first edit gives it a value.
impl FromStr for Document {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        if !has_no_value(text) {
            from_str::<IgnoredAny>(text)?;
        }
        Ok(Self { text: text.into() })
    }
}

impl fmt::Display for Document {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.text)
    }
}

/// Whether a text has nothing but white space and whole comments.
pub fn has_no_value(text: &str) -> bool {
    let is_whole_comment = |piece: Piece| {
        piece.is_comment()
            && (!piece.span.of(text).starts_with("#<") || piece.span.of(text).ends_with('>'))
    };
    pieces(text).all(is_whole_comment)
}

/// A text without a value, followed by `value` on lines of its own.
pub fn with_first_value(text: &str, value: &str) -> String {
    let style = Style::of(text);
    let is_on_new_line = text.trim_start_matches('\u{feff}').is_empty() || text.ends_with('\n');
    [
        text,
        if is_on_new_line { "" } else { style.line_break },
        &layout::value(value, style, ""),
        style.line_break,
    ]
    .concat()
}

/// The key of an item, as a value.
pub fn key_of(text: &str, parent: &Node, index: usize) -> Option<Value> {
    let key = parent.items[index].key?.of(text);
    if parent.literal.of(text).starts_with('{') { Some(key.into()) } else { from_str(key).ok() }
}

/// A key as it stands in a path: a string without its quotes, or else its spelling.
pub fn key_in_path(key: &Value) -> String {
    match key {
        Value::String(name) => name.clone(),
        Value::Blob(_) => to_string(key).unwrap_or_default().replace('|', ""),
        _ => to_string(key).unwrap_or_default(),
    }
}

/// How far a path leads.
struct Walk<'a> {
    /// Each container on the way, and the item that was taken in it.
    parents: Vec<(&'a Node, usize)>,
    node: &'a Node,
    /// The steps that led to `node`, and those that lead nowhere.
    taken: &'a [Step],
    left: &'a [Step],
}

impl Walk<'_> {
    /// The edit of the whole document that makes `edit` at the last node, or so many `levels` above it.
    fn edit_above(&self, levels: usize, edit: Edit) -> Edit {
        self.parents[..self.parents.len() - levels].iter().rfold(edit, |edit, &(parent, index)| {
            let mut items = kept_items(parent);
            items[index] = ItemEdit::Old { index, key: None, edit };
            Literal::Items(items).into()
        })
    }

    /// The error for a path that ends too early. It has the path as far as it led.
    fn dead_end(&self, text: &str) -> Error {
        let error = match (self.left.first(), self.node.literal.of(text).as_bytes()[0]) {
            (Some(Step::Index(index)), b'[') => error!(
                Data,
                "there is no element {index} among the {} of the array",
                self.node.items.len()
            ),
            (Some(Step::Key(key)), b'{' | b'(') => {
                error!(Data, "there is no key {:?}", Excerpt(key))
            }
            (Some(Step::Key(key)), b'[') => error!(Data, "an array has no key {:?}", Excerpt(key)),
            (Some(Step::Index(index)), b'{' | b'(') => {
                error!(Data, "a struct or map has no element {index}")
            }
            _ => error!(
                Data,
                "the path cannot go on inside `{}`",
                Excerpt(self.node.literal.of(text))
            ),
        };
        within(error, self.taken).at(self.node.literal).located_in(text)
    }

    /// Whether the next step is of the kind that the last node takes, so that it is merely absent.
    fn could_go_on(&self, text: &str) -> bool {
        let literal = self.node.literal.of(text);
        match self.left.first() {
            Some(Step::Index(_)) => literal.starts_with(['[', '(']) || literal == "null",
            _ => literal.starts_with(['{', '(']) || literal == "null",
        }
    }
}

fn kept_items(container: &Node) -> Vec<ItemEdit> {
    (0..container.items.len()).map(ItemEdit::keep).collect()
}

impl Document {
    /// The value at `path`, or `None` if there is none.
    ///
    /// # Errors
    ///
    /// If the value is no `T`, or the path is malformed or leads into a scalar.
    pub fn get<T: DeserializeOwned>(&self, path: &str) -> Result<Option<T>> {
        let (steps, text) = (parse_path(path)?, &*self.text);
        let Some(root) = self.root() else { return Ok(None) };
        let walk = self.walk(&root, &steps);
        if !walk.left.is_empty() {
            return if walk.could_go_on(text) { Ok(None) } else { Err(walk.dead_end(text)) };
        }
        let mut reader = Root::new(ReadOptions::new().reader(text).starting_at(walk.node.start()));
        reader.read(|value| T::deserialize(value)).map(Some).map_err(|error| within(error, &steps))
    }

    /// Puts `value` at `path`. An old value keeps its key, its annotation and the comments around it.
    /// A new key goes last, and missing parents are created.
    ///
    /// # Errors
    ///
    /// If the path is malformed, leads into a scalar other than `null`, or names an element that an
    /// array does not have. [`insert`](Self::insert) adds one.
    pub fn set<T: Serialize + ?Sized>(&mut self, path: &str, value: &T) -> Result<()> {
        self.set_at(&parse_path(path)?, value)
    }

    pub(super) fn set_at<T: Serialize + ?Sized>(
        &mut self,
        steps: &[Step],
        value: &T,
    ) -> Result<()> {
        self.put(steps, value, |walk, text, value| match walk.left {
            [] => Ok(Some(walk.edit_above(0, replacement(value)))),
            [Step::Index(_), ..] if walk.node.literal.of(text).starts_with('[') => {
                Err(walk.dead_end(text))
            }
            _ => Ok(None),
        })
    }

    /// Adds `value` at `path`. In an array it goes before the element that has this index, or last
    /// if the index is the array's length. A new key goes last, and missing parents are created.
    ///
    /// # Errors
    ///
    /// If the key is already there, the index is beyond the array's length, or the path is malformed
    /// or leads into a scalar other than `null`.
    pub fn insert<T: Serialize + ?Sized>(&mut self, path: &str, value: &T) -> Result<()> {
        self.put(&parse_path(path)?, value, |walk, text, value| {
            match (walk.left, walk.parents.last()) {
                ([], Some(&(array, index))) if array.literal.of(text).starts_with('[') => {
                    let mut items = kept_items(array);
                    items.insert(index, ItemEdit::New { key: None, value: value.into() });
                    Ok(Some(walk.edit_above(1, Literal::Items(items).into())))
                }
                ([], _) => {
                    let error = error!(DuplicateKey, "there is already a value")
                        .with_hint("`set` replaces one");
                    Err(within(error, walk.taken).at(walk.node.literal).located_in(text))
                }
                _ => Ok(None),
            }
        })
    }

    /// Removes the item at `path`, with the comments on its line and right above it. Returns whether
    /// it was there.
    ///
    /// # Errors
    ///
    /// If the path is malformed or empty, or leads into a scalar other than `null`.
    pub fn remove(&mut self, path: &str) -> Result<bool> {
        let steps = parse_path(path)?;
        let Some(root) = self.root() else { return Ok(false) };
        let walk = self.walk(&root, &steps);
        match (walk.left, walk.parents.last()) {
            ([_, ..], _) if walk.could_go_on(&self.text) => Ok(false),
            ([_, ..], _) => Err(walk.dead_end(&self.text)),
            ([], None) => Err(error!(Unsupported, "the root value cannot be removed")),
            ([], Some(&(parent, index))) => {
                let mut items = kept_items(parent);
                items.remove(index);
                self.commit(apply(
                    &self.text,
                    &root,
                    &walk.edit_above(1, Literal::Items(items).into()),
                ))
                .map(|()| true)
            }
        }
    }

    /// Gives the entry at `path` another key. It keeps its place, its value and its comments.
    ///
    /// # Errors
    ///
    /// If there is no entry of a struct or map at `path`, or another entry has that key.
    pub fn rename(&mut self, path: &str, key: &str) -> Result<()> {
        let (steps, text) = (parse_path(path)?, &*self.text);
        let root = self.root().ok_or_else(|| error!(Data, "the document has no value"))?;
        let walk = self.walk(&root, &steps);
        if !walk.left.is_empty() {
            return Err(walk.dead_end(text));
        }
        let Some(&(parent, index)) =
            walk.parents.last().filter(|(parent, index)| parent.items[*index].key.is_some())
        else {
            return Err(within(
                error!(Unsupported, "only the entry of a struct or map has a key"),
                &steps,
            ));
        };
        match self.find(parent, &Step::Key(key.into())) {
            Some(same) if same == index => return Ok(()),
            Some(_) => {
                return Err(within(
                    error!(DuplicateKey, "there is already a key {:?}", Excerpt(key)),
                    &steps[..steps.len() - 1],
                ));
            }
            None => {}
        }
        let mut items = kept_items(parent);
        items[index] =
            ItemEdit::Old { index, key: Some(self.new_key(parent, key)?), edit: Edit::default() };
        self.commit(apply(text, &root, &walk.edit_above(1, Literal::Items(items).into())))
    }

    fn root(&self) -> Option<Node> {
        (!has_no_value(&self.text)).then(|| tree::parse(&self.text))
    }

    fn walk<'a>(&self, root: &'a Node, steps: &'a [Step]) -> Walk<'a> {
        let (mut parents, mut node) = (Vec::new(), root);
        while let Some(index) = steps.get(parents.len()).and_then(|step| self.find(node, step)) {
            parents.push((node, index));
            node = &node.items[index].node;
        }
        let (taken, left) = steps.split_at(parents.len());
        Walk { parents, node, taken, left }
    }

    /// The item of `container` that `step` names. In a map with ints as keys, `[7]` is the key 7.
    fn find(&self, container: &Node, step: &Step) -> Option<usize> {
        let mut indices = 0..container.items.len();
        let key = |index: &usize| key_of(&self.text, container, *index);
        match step {
            Step::Index(index) if container.literal.of(&self.text).starts_with('[') => {
                indices.nth(*index)
            }
            Step::Index(number) => {
                indices.find(|index| key(index) == Some((*number as u64).into()))
            }
            // Of `1` and `"1"`, the string is meant.
            Step::Key(name) => indices
                .filter_map(|index| {
                    Some((index, key(&index).filter(|key| key_in_path(key) == *name)?))
                })
                .min_by_key(|(_, key)| !matches!(key, Value::String(_)))
                .map(|(index, _)| index),
        }
    }

    /// A new key for `container`. It is a string, unless the keys there have another type that it spells.
    fn new_key(&self, container: &Node, name: &str) -> Result<String> {
        let model = container.items.first().and_then(|_| key_of(&self.text, container, 0));
        let is_like_model = |key: &Value| {
            model.as_ref().map(core::mem::discriminant) == Some(core::mem::discriminant(key))
        };
        let typed = from_str::<Value>(name)
            .ok()
            .filter(|key| is_like_model(key) && key_in_path(key) == name);
        to_string(&typed.unwrap_or(name.into()))
    }

    /// Writes `value` at `steps`. `edit_at` may give the edit, and otherwise the missing steps are created.
    fn put<T: Serialize + ?Sized>(
        &mut self,
        steps: &[Step],
        value: &T,
        edit_at: impl FnOnce(&Walk, &str, &str) -> Result<Option<Edit>>,
    ) -> Result<()> {
        let value = WriteOptions::new().to_string(value).map_err(|error| within(error, steps))?;
        let Some(root) = self.root() else {
            return self.commit(with_first_value(&self.text, &nested(steps, 0, value)?));
        };
        let walk = self.walk(&root, steps);
        let edit = match edit_at(&walk, &self.text, &value)? {
            Some(edit) => edit,
            None => walk.edit_above(0, self.creation(&walk, steps, value)?),
        };
        self.commit(apply(&self.text, &root, &edit))
    }

    /// The edit that gives the last node of `walk` the steps that it lacks, with `value` at their end.
    fn creation(&self, walk: &Walk, steps: &[Step], value: String) -> Result<Edit> {
        let (literal, next) = (walk.node.literal.of(&self.text), walk.taken.len());
        let key = match (&steps[next], literal.as_bytes()[0]) {
            _ if literal == "null" => {
                return Ok(Literal::Replace(nested(steps, next, value)?).into());
            }
            (Step::Key(name), b'{' | b'(') => Some(self.new_key(walk.node, name)?),
            (Step::Index(number), b'(')
                if self.new_key(walk.node, "0")? == "0" || walk.node.items.is_empty() =>
            {
                Some(format!("{number}"))
            }
            (Step::Index(index), b'[') if *index == walk.node.items.len() => None,
            _ => return Err(walk.dead_end(&self.text)),
        };
        let mut items = kept_items(walk.node);
        items.push(ItemEdit::New { key, value: nested(steps, next + 1, value)? });
        Ok(Literal::Items(items).into())
    }

    /// Takes `text` as the document's, unless it is no longer valid, as when it is nested too deeply.
    fn commit(&mut self, text: String) -> Result<()> {
        from_str::<IgnoredAny>(&text)?;
        self.text = text;
        Ok(())
    }
}

/// The edit that puts `value` in place of another. If it has no annotation, the old one stays.
fn replacement(value: &str) -> Edit {
    match value.strip_prefix('<').and_then(|rest| rest.split_once("> ")) {
        Some((annotation, literal)) => Edit {
            annotation: Annotation::Set(annotation.into()),
            literal: Literal::Replace(literal.into()),
        },
        None => Literal::Replace(value.into()).into(),
    }
}

/// `value` inside a new container for each of the steps from `first` on.
fn nested(steps: &[Step], first: usize, value: String) -> Result<String> {
    steps.iter().enumerate().skip(first).try_rfold(value, |inner, (at, step)| match step {
        Step::Key(name) if is_ident(name) => Ok(format!("{{{name}: {inner}}}")),
        Step::Key(name) => Ok(format!("({}: {inner})", to_string(name)?)),
        Step::Index(0) => Ok(format!("[{inner}]")),
        Step::Index(index) => {
            Err(within(error!(Data, "there is no array to have an element {index}"), &steps[..at]))
        }
    })
}
