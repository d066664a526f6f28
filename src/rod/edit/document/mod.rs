//! [`Document`]: a ROD text that is edited by path. Setting `port` to 443 in `{port: 80} # Web.` gives
//! `{port: 443} # Web.`
//!
//! Each method follows its path through the text ([`walk`]) and builds an [`Edit`], which [`apply()`]
//! carries out.

mod apply;
mod items;
mod path;
mod walk;

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;
use core::str::FromStr;

use serde::Serialize;
use serde::de::{DeserializeOwned, IgnoredAny};

pub use self::apply::{Annotation, Edit, ItemEdit, Literal, apply};
use self::path::{Step, parse as parse_path, within};
use self::walk::{Walk, kept_items};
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
/// is not a word. The empty path is the root. An edit that fails changes nothing. Each call takes time in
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
    /// Valid ROD, or nothing but white space and comments. Every edit keeps this true.
    text: String,
}

/// Parses a document. A text that is empty or has only comments is a document too, and its first edit
/// gives it a value.
///
/// # Errors
///
/// The error of [`from_str`] if the text is not valid ROD, such as
/// [`Syntax`](crate::ErrorKind::Syntax).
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

/// Appends `value`, in the pretty layout and on lines of its own, to a text that has no value yet.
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

/// The key of item `index` of `parent`, or `None` in an array. A field's name gives a string.
fn key_of(text: &str, parent: &Node, index: usize) -> Option<Value> {
    let key = parent.items[index].key?.of(text);
    if parent.literal.of(text).starts_with('{') { Some(key.into()) } else { from_str(key).ok() }
}

/// A key as it stands in a path: a string without its quotes, a byte string without its bars, and any other
/// key as ROD spells it.
fn key_in_path(key: &Value) -> String {
    match key {
        Value::String(name) => name.clone(),
        Value::Blob(_) => to_string(key).unwrap_or_default().replace('|', ""),
        _ => to_string(key).unwrap_or_default(),
    }
}

impl Document {
    /// Reads the value at `path`, or returns `None` if there is none.
    ///
    /// ```
    /// let document: notations::rod::Document = "{ports: [80, 443]}".parse()?;
    /// assert_eq!(document.get::<u16>("ports[1]")?, Some(443));
    /// assert_eq!(document.get::<String>("host")?, None);
    /// # Ok::<(), notations::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// - [`Syntax`](crate::ErrorKind::Syntax) if the path is malformed.
    /// - [`Data`](crate::ErrorKind::Data) if the value is not a `T`, or if the path leads into a scalar
    ///   other than `null`, has a key for an array or has an index for a struct.
    /// - [`OutOfRange`](crate::ErrorKind::OutOfRange) if a number does not fit its type.
    pub fn get<T: DeserializeOwned>(&self, path: &str) -> Result<Option<T>> {
        let (steps, text) = (parse_path(path)?, &*self.text);
        let Some(root) = self.root() else { return Ok(None) };
        let walk = self.walk(&root, &steps);
        if !walk.remaining.is_empty() {
            return if walk.could_go_on(text) { Ok(None) } else { Err(walk.dead_end(text)) };
        }
        let mut reader = Root::new(ReadOptions::new().reader(text).starting_at(walk.node.start()));
        reader.read(|value| T::deserialize(value)).map(Some).map_err(|error| within(error, &steps))
    }

    /// Puts `value` at `path`. The key and the comments around an old value stay, and so does its
    /// annotation unless `value` has one. A new key goes last, and missing parents are created.
    ///
    /// ```
    /// let mut document: notations::rod::Document = "{timeout: <seconds> 30}".parse()?;
    /// document.set("timeout", &60)?;
    /// assert_eq!(document.to_string(), "{timeout: <seconds> 60}");
    /// # Ok::<(), notations::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// - [`Syntax`](crate::ErrorKind::Syntax) if the path is malformed.
    /// - [`Data`](crate::ErrorKind::Data) if the path leads into a scalar other than `null`, or names
    ///   an element that an array does not have. [`insert`](Self::insert) adds an element.
    /// - [`DepthLimit`](crate::ErrorKind::DepthLimit) if the result would be nested too deeply.
    /// - The error of [`to_string`] if `value` cannot be written.
    pub fn set<T: Serialize + ?Sized>(&mut self, path: &str, value: &T) -> Result<()> {
        self.put(&parse_path(path)?, value, |walk, text, value| match walk.remaining {
            [] => Ok(Some(walk.edit_above(0, replacement(value)))),
            [Step::Index(_), ..] if walk.node.literal.of(text).starts_with('[') => {
                Err(walk.dead_end(text))
            }
            _ => Ok(None),
        })
    }

    /// Adds `value` at `path`. In an array it goes before the element that has this index, or last if
    /// the index is the array's length. A new key goes last, and missing parents are created.
    ///
    /// ```
    /// let mut document: notations::rod::Document = "{ports: [80, 443]}".parse()?;
    /// document.insert("ports[1]", &8080)?;
    /// assert_eq!(document.to_string(), "{ports: [80, 8080, 443]}");
    /// # Ok::<(), notations::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// - [`DuplicateKey`](crate::ErrorKind::DuplicateKey) if the key is already there.
    /// - [`Syntax`](crate::ErrorKind::Syntax) if the path is malformed.
    /// - [`Data`](crate::ErrorKind::Data) if the index is beyond the array's length, or the path leads
    ///   into a scalar other than `null`.
    /// - [`DepthLimit`](crate::ErrorKind::DepthLimit) if the result would be nested too deeply.
    /// - The error of [`to_string`] if `value` cannot be written.
    pub fn insert<T: Serialize + ?Sized>(&mut self, path: &str, value: &T) -> Result<()> {
        self.put(&parse_path(path)?, value, |walk, text, value| {
            match (walk.remaining, walk.parents.last()) {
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
    /// the item was there.
    ///
    /// ```
    /// let mut document: notations::rod::Document = "{port: 80, tls: true}".parse()?;
    /// assert!(document.remove("tls")?);
    /// assert_eq!(document.to_string(), "{port: 80}");
    /// # Ok::<(), notations::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// - [`Syntax`](crate::ErrorKind::Syntax) if the path is malformed.
    /// - [`Data`](crate::ErrorKind::Data) if the path leads into a scalar other than `null`, has a key
    ///   for an array or has an index for a struct.
    /// - [`Unsupported`](crate::ErrorKind::Unsupported) if the path is empty, since the root cannot be
    ///   removed.
    pub fn remove(&mut self, path: &str) -> Result<bool> {
        let steps = parse_path(path)?;
        let Some(root) = self.root() else { return Ok(false) };
        let walk = self.walk(&root, &steps);
        match (walk.remaining, walk.parents.last()) {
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

    /// Gives the entry at `path` another key. The entry keeps its place, its value and its comments.
    ///
    /// ```
    /// let mut document: notations::rod::Document = "{listen: 80, tls: true}".parse()?;
    /// document.rename("listen", "port")?;
    /// assert_eq!(document.to_string(), "{port: 80, tls: true}");
    /// # Ok::<(), notations::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// - [`Syntax`](crate::ErrorKind::Syntax) if the path is malformed.
    /// - [`Data`](crate::ErrorKind::Data) if there is no value at `path`.
    /// - [`Unsupported`](crate::ErrorKind::Unsupported) if `path` is the root or an element of an
    ///   array.
    /// - [`DuplicateKey`](crate::ErrorKind::DuplicateKey) if another entry has that key.
    pub fn rename(&mut self, path: &str, key: &str) -> Result<()> {
        let (steps, text) = (parse_path(path)?, &*self.text);
        let root = self.root().ok_or_else(|| error!(Data, "the document has no value"))?;
        let walk = self.walk(&root, &steps);
        if !walk.remaining.is_empty() {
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

    /// The tree of the text, or `None` if the text has no value yet.
    fn root(&self) -> Option<Node> {
        (!has_no_value(&self.text)).then(|| tree::parse(&self.text))
    }

    /// Follows `steps` from `root` for as long as the text has them.
    fn walk<'a>(&self, root: &'a Node, steps: &'a [Step]) -> Walk<'a> {
        let (mut parents, mut node) = (Vec::new(), root);
        while let Some(index) = steps.get(parents.len()).and_then(|step| self.find(node, step)) {
            parents.push((node, index));
            node = &node.items[index].node;
        }
        let (taken, remaining) = steps.split_at(parents.len());
        Walk { parents, node, taken, remaining }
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
            // If a map has both `1` and `"1"` as keys, the path means the string.
            Step::Key(name) => indices
                .filter_map(|index| {
                    Some((index, key(&index).filter(|key| key_in_path(key) == *name)?))
                })
                .min_by_key(|(_, key)| !matches!(key, Value::String(_)))
                .map(|(index, _)| index),
        }
    }

    /// Spells `name` as a key for `container`. The key is a string, unless `name` spells a value of the
    /// same type as the container's first key: in `(1: "a")`, the name `2` gives the int 2.
    fn new_key(&self, container: &Node, name: &str) -> Result<String> {
        let model = container.items.first().and_then(|_| key_of(&self.text, container, 0));
        let is_like_model = |key: &Value| {
            model.as_ref().map(core::mem::discriminant) == Some(core::mem::discriminant(key))
        };
        let parsed = from_str::<Value>(name)
            .ok()
            .filter(|key| is_like_model(key) && key_in_path(key) == name);
        to_string(&parsed.unwrap_or(name.into()))
    }

    /// Writes `value` at `steps`, for both `set` and `insert`. `edit_at` gets the walk, the text and
    /// the spelled value. It returns the edit to make, or `None` to have the missing steps created.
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
        if literal == "null" {
            return Ok(Literal::Replace(nested(steps, next, value)?).into());
        }
        let key = match (&steps[next], literal.as_bytes()[0]) {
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

    /// Makes `text` the document's text. Fails and changes nothing if it does not read, as when it is
    /// nested too deeply.
    fn commit(&mut self, text: String) -> Result<()> {
        from_str::<IgnoredAny>(&text)?;
        self.text = text;
        Ok(())
    }
}

/// The edit that replaces a value with `value`. If `value` has no annotation, the old annotation stays.
fn replacement(value: &str) -> Edit {
    match value.strip_prefix('<').and_then(|rest| rest.split_once("> ")) {
        Some((annotation, literal)) => Edit {
            annotation: Annotation::Set(annotation.into()),
            literal: Literal::Replace(literal.into()),
        },
        None => Literal::Replace(value.into()).into(),
    }
}

/// Wraps `value` in a new container for each of the steps from `first` on. For the steps `a[0]` and the
/// value `1`, that is `{a: [1]}`.
fn nested(steps: &[Step], first: usize, value: String) -> Result<String> {
    let (mut text, mut closers) = (String::new(), Vec::new());
    for (at, step) in steps.iter().enumerate().skip(first) {
        let (opener, closer) = match step {
            Step::Key(name) if is_ident(name) => (format!("{{{name}: "), '}'),
            Step::Key(name) => (format!("({}: ", to_string(name)?), ')'),
            Step::Index(0) => ("[".into(), ']'),
            Step::Index(index) => {
                let error = error!(Data, "there is no array to have an element {index}");
                return Err(within(error, &steps[..at]));
            }
        };
        text.push_str(&opener);
        closers.push(closer);
    }
    text.push_str(&value);
    text.extend(closers.iter().rev());
    Ok(text)
}
