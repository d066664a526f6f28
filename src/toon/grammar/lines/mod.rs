//! Builds the rules for the lines of a document, from the shapes of its schema.
//!
//! A value starts in a line that its holder has begun, and may have more lines below it:
//!
//! ```text
//! tags[N]:      the holder writes `tags`, and `[N]:` is the value's tail
//!   - a         these lines are below it
//! ```
//!
//! So [`Builder::value`] gives one [`Way`] for each form of a value, and the holder joins each to its
//! key or hyphen. Indentation is part of a line's rule, so the same value needs new rules at each depth.

mod arrays;
mod nesting;
mod objects;
mod sharing;

use alloc::collections::BTreeSet;
use alloc::rc::Rc;
use alloc::string::String;
use alloc::vec::Vec;
use std::collections::HashMap;

use serde_json::Value;

use self::nesting::NestingLimits;
use self::sharing::{ContainerKey, plain_definition};
use super::GrammarOptions;
use super::instructions::Tip;
use super::ranges::Numbers;
use super::rules::{EMPTY, Expr, NEVER, RuleSet, Rules, choice, sequence, text};
use super::scalars::Scalars;
use super::unenforced::Unenforced;
use crate::common::limits::DEFAULT_MAX_DEPTH;
use crate::error::{Result, error};
use crate::schema::{Budget, Counts, Form, Node, Object, Shape, Type, nothing_fits};
use crate::toon::template::forms::{Holder, cost_of_choosing};
use crate::toon::template::style::{Slot, Style};
use crate::toon::template::table::Row;

/// About the most bytes of a grammar. llguidance refuses one that is a few times as large.
const MAX_SIZE: usize = 1 << 20;

/// The work of building the rules for a range of numbers or for the keys of a map. It is much more than the
/// size of the token, which only names those rules.
const COST_OF_SPELLING: usize = 2048;

/// A nesting at which [`Builder::forms`] unfolds only to scalars, for cells and keys.
const TOO_DEEP_FOR_CONTAINERS: usize = usize::MAX;

/// A grammar's rules, the tips for its prompt, and the list of what it does not enforce.
pub struct Built {
    pub rules: RuleSet,
    pub tips: BTreeSet<Tip>,
    pub unenforced: Vec<String>,
}

/// Where a value stands.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Place {
    holder: Holder,
    /// The indentation level of the value's fields, if it is an object.
    field_level: usize,
    /// The indentation level of the value's rows or items, if it is an array or a keyed table. It differs
    /// from `field_level` at the root, and for the first field of a list item in TOON 1.1.
    item_level: usize,
    /// How many containers are around the value.
    nesting: usize,
}

impl Place {
    /// The place of a field or item that is in this value, on a line at `level`.
    fn inside(self, holder: Holder, level: usize) -> Self {
        Self { holder, field_level: level + 1, item_level: level + 1, nesting: self.nesting + 1 }
    }
}

/// One way to write a value.
#[derive(Clone)]
enum Way {
    /// The rest of the holder's line, and the lines below it.
    Tail(Expr, Expr),
    /// Whole lines, where the holder has no line of its own: the fields of the root, or of a list item.
    Lines(Expr),
}

impl Way {
    fn size(&self) -> usize {
        match self {
            Self::Tail(tail, below) => tail.size() + below.size(),
            Self::Lines(lines) => lines.size(),
        }
    }
}

struct Builder<'a> {
    style: Style<'a>,
    rules: Rules,
    scalars: Scalars<'a>,
    unenforced: Unenforced<'a>,
    tips: BTreeSet<Tip>,
    /// Limits the size of the rules.
    budget: Budget,
    /// Limits the work of unfolding and comparing forms, which may be large even if the grammar is small.
    work: Budget,
    /// Limits what `unfolded` and `ways` hold.
    memory: Budget,
    /// See [`NestingLimits::recursion`].
    recursion_limit: usize,
    /// See [`NestingLimits::any`].
    any_limit: usize,
    /// The value of a key about which the schema says nothing.
    any: Rc<Node>,
    /// The forms that each `Any` and each recursive definition unfolds to.
    unfolded: HashMap<Form, Vec<Rc<Form>>>,
    /// A cache of the ways to write each array and object. Without it the grammar would grow exponentially.
    ways: HashMap<ContainerKey, Vec<Way>>,
    /// The token for each range of numbers, by the bits of its [`Numbers`].
    numbers: HashMap<[u64; 3], Expr>,
}

/// A form of the schema, or one that was made by unfolding.
enum FormRef<'n> {
    Read(&'n Form),
    Unfolded(Rc<Form>),
}

impl core::ops::Deref for FormRef<'_> {
    type Target = Form;

    fn deref(&self) -> &Form {
        match self {
            Self::Read(form) => form,
            Self::Unfolded(form) => form,
        }
    }
}

pub fn build(style: Style, options: &GrammarOptions) -> Result<Built> {
    let NestingLimits { recursion: recursion_limit, any: any_limit } =
        NestingLimits::of(style.schema, options.recursion);
    let mut builder = Builder {
        style,
        rules: Rules::new(),
        scalars: Scalars::new(style, options.bare_strings),
        unenforced: Unenforced::new(style.schema),
        tips: BTreeSet::new(),
        budget: Budget::of(MAX_SIZE, too_large),
        work: Budget::of(16 * MAX_SIZE, too_complex),
        memory: Budget::of(4 * MAX_SIZE, too_complex),
        recursion_limit,
        any_limit,
        any: Rc::new(Shape::Any.into()),
        unfolded: HashMap::new(),
        ways: HashMap::new(),
        numbers: HashMap::new(),
    };
    let place = Place { holder: Holder::Root, field_level: 0, item_level: 1, nesting: 0 };
    let ways = builder.value(&style.schema.root, place, "value")?;
    let root = builder.join(EMPTY, ways, "header");
    if root == NEVER {
        return Err(nothing_fits().with_hint(
            "look for bounds that contradict each other, or for a recursive type with no way to end",
        ));
    }
    builder.check_size()?;
    let Builder { rules, scalars, unenforced, mut tips, mut work, .. } = builder;
    tips.extend(scalars.has_quoted_string.then_some(Tip::QuotedString));
    tips.extend(scalars.has_bare_string.then_some(Tip::BareString));
    Ok(Built { rules: rules.finish(root), tips, unenforced: unenforced.finish(&mut work)? })
}

const HOW_TO_SHRINK: &str =
    "use a part of the schema, or lower `recursion` if the schema is recursive";

fn too_large() -> crate::Error {
    error!(SizeLimit, "the grammar for this schema would be larger than 1 MB")
        .with_hint(HOW_TO_SHRINK)
}

fn too_complex() -> crate::Error {
    error!(SizeLimit, "the schema unfolds in too many ways for a grammar").with_hint(HOW_TO_SHRINK)
}

impl<'a> Builder<'a> {
    /// Charges the rules that were added since the last call to the size budget.
    fn check_size(&mut self) -> Result<()> {
        self.budget.spend(self.rules.take_growth())
    }

    /// The indentation of a line at `level`.
    fn margin(&self, level: usize) -> Expr {
        text(" ".repeat(level * self.style.options.indent))
    }

    /// An expression for the lines of a value, written in any of `ways`. `lead` is the start of its first
    /// line: the indentation, and the key or hyphen.
    fn join(&mut self, lead: Expr, ways: Vec<Way>, name: &str) -> Expr {
        let (mut one_line, mut others) = (Vec::new(), Vec::new());
        for way in ways {
            match way {
                Way::Tail(tail, below) if below == EMPTY => one_line.push(tail),
                Way::Tail(_, below) if below == NEVER => {}
                Way::Tail(tail, below) => {
                    others.push(sequence([
                        self.rules.line(name, sequence([lead.clone(), tail])),
                        below,
                    ]));
                }
                Way::Lines(lines) => others.push(lines),
            }
        }
        let one_line = self.rules.line(name, sequence([lead, choice(one_line)]));
        choice([one_line].into_iter().chain(others))
    }

    /// The ways to write `node` at `place`. The names of its rules are made from `name`.
    fn value(&mut self, node: &Node, place: Place, name: &str) -> Result<Vec<Way>> {
        let forms = self.forms(node, place.nesting)?;
        let token = self.token(&forms, place.holder.slot(), name)?;
        let gap = match place.holder {
            Holder::Root => "",
            Holder::Field => ": ",
            Holder::Item => " ",
        };
        let mut ways = Vec::from([Way::Tail(sequence([text(gap), token]), EMPTY)]);
        if place.nesting < self.style.options.max_depth.min(DEFAULT_MAX_DEPTH) {
            let alternatives = forms.iter().filter(|form| form.shape.is_container()).count();
            for form in forms.iter().filter(|form| form.shape.is_container()) {
                ways.extend(self.container(form, alternatives, place, name)?);
            }
        }
        self.check_size().map(|()| ways)
    }

    /// The ways to write an array or object. `alternatives` is the number of containers in the union that
    /// it belongs to, itself included.
    fn container(
        &mut self,
        form: &Form,
        alternatives: usize,
        place: Place,
        name: &str,
    ) -> Result<Vec<Way>> {
        let key = ContainerKey::new(self.style.schema, form, alternatives, place);
        if let Some(ways) = self.ways.get(&key) {
            self.work.spend(ways.iter().map(Way::size).sum())?;
            return Ok(ways.clone());
        }
        self.work.spend(cost_of_choosing(&form.shape) / 4)?;
        let ways = match &form.shape {
            Shape::Array(first, rest) => self.array(form, first, rest, place, name)?,
            Shape::Object(object) => self.object(form, object, alternatives, place, name)?,
            _ => Vec::new(),
        };
        let size: usize = ways.iter().map(Way::size).sum();
        self.memory.spend(size + form.sources.len())?;
        self.ways.insert(key, ways.clone());
        Ok(ways)
    }

    /// The forms of `node`, with `Any` and recursive definitions unfolded. If `nesting` is beyond their
    /// limit, only their scalar forms are kept. This also records what is not enforced for the forms.
    fn forms<'n>(&mut self, node: &'n Node, nesting: usize) -> Result<Vec<FormRef<'n>>>
    where
        'a: 'n,
    {
        let mut forms = Vec::new();
        for form in &node.forms {
            self.work.spend(4 * Budget::PER_VALUE + form.sources.len())?;
            let is_any = form.shape == Shape::Any;
            if !is_any && !form.needs_unfolding() {
                forms.push(FormRef::Read(form));
                continue;
            }
            self.tips.extend((!is_any).then_some(Tip::Recursion));
            let limit = if is_any { self.any_limit } else { self.recursion_limit };
            let fits = |form: &FormRef| nesting <= limit || !form.shape.is_container();
            forms.extend(self.unfold(form)?.into_iter().filter(fits));
        }
        let plain: Vec<&Form> = forms.iter().map(|form| &**form).collect();
        plain.iter().try_for_each(|form| check_least(form, self.style))?;
        self.unenforced.check(&plain, &mut self.work)?;
        Ok(forms)
    }

    /// The forms that `form` stands for, if it is `Any` or names a recursive definition.
    fn unfold(&mut self, form: &Form) -> Result<Vec<FormRef<'a>>> {
        let schema = self.style.schema;
        self.work.spend(form.size())?;
        let forms: Vec<_> = if let Some(forms) = plain_definition(schema, form) {
            forms.iter().map(FormRef::Read).collect()
        } else {
            if !self.unfolded.contains_key(form) {
                let unfolded =
                    schema.unfold(form, &mut self.memory)?.into_iter().flat_map(each_kind);
                let unfolded: Vec<_> = unfolded.map(Rc::new).collect();
                self.memory.spend(form.size() + unfolded.len() * Budget::PER_VALUE)?;
                self.unfolded.insert(form.clone(), unfolded);
            }
            self.unfolded[form].iter().cloned().map(FormRef::Unfolded).collect()
        };
        self.work.spend(forms.len())?;
        Ok(forms)
    }

    /// The tokens of those `forms` that are scalars.
    fn token(&mut self, forms: &[FormRef], slot: Slot, name: &str) -> Result<Expr> {
        let mut tokens = Vec::new();
        for form in forms {
            let token = match form.shape {
                Shape::Scalar(Type::Number) => self.number(form, slot)?,
                _ => self.scalars.token(&mut self.rules, form, slot),
            };
            self.work.spend(token.size() + self.style.schema.excluded(form).count())?;
            self.check_size()?;
            tokens.push(token);
        }
        Ok(match choice(tokens) {
            long if long.size() > 80 => self.rules.named(&[name, "value"].join("-"), long),
            short => short,
        })
    }

    /// The token of a number that may have a fraction. Its rules are slow to build, and most such numbers
    /// of a schema have the same range.
    fn number(&mut self, form: &Form, slot: Slot) -> Result<Expr> {
        let Numbers { least, most, smallest } = Numbers::of(self.style.schema, form);
        let key = [least, most, smallest].map(f64::to_bits);
        if !self.numbers.contains_key(&key) {
            self.work.spend(COST_OF_SPELLING)?;
            self.numbers.insert(key, self.scalars.token(&mut self.rules, form, slot));
        }
        Ok(self.numbers[&key].clone())
    }

    /// The token of a value in a row or in a one-line list.
    fn cell(&mut self, node: &Node, slot: Slot, name: &str) -> Result<Expr> {
        let forms = self.forms(node, TOO_DEEP_FOR_CONTAINERS)?;
        self.token(&forms, slot, name)
    }

    /// The cells of a row, with delimiters between them.
    fn row(&mut self, row: &Row) -> Result<Expr> {
        row.objects
            .iter()
            .try_for_each(|&object| self.unenforced.check(&[object], &mut self.work))?;
        let mut parts = Vec::new();
        for &(node, slot) in &row.columns {
            parts.extend((!parts.is_empty()).then(|| text(self.style.delimiter())));
            parts.push(self.cell(node, slot, "cell")?);
        }
        Ok(sequence(parts))
    }
}

/// For `Any`, one form for each kind of value. Any other form stays as it is.
fn each_kind(form: Form) -> Vec<Form> {
    if form.shape != Shape::Any {
        return Vec::from([form]);
    }
    let shapes = [
        Shape::Scalar(Type::String),
        Shape::Scalar(Type::Number),
        Shape::Scalar(Type::Boolean),
        Shape::Literal(Value::Null),
        Shape::Array(Vec::new(), Shape::Any.into()),
        Shape::Object(Object { others: Some(Shape::Any.into()), ..Object::default() }),
    ];
    shapes.map(|shape| Form { shape, ..form.clone() }).into()
}

/// Refuses a minimum length or count above [`Counts::LARGEST`]. No model could write that much, and no
/// engine could count that far.
fn check_least(form: &Form, Style { schema, .. }: Style) -> Result<()> {
    let counts = [schema.length(form), schema.item_counts(form), schema.entry_counts(form)];
    match counts.iter().find(|counts| counts.least > Counts::LARGEST) {
        Some(Counts { least, .. }) => Err(error!(
            SizeLimit,
            "a grammar cannot ask for at least {least} characters, items or keys"
        )
        .with_hint("the limit is 1,000,000")),
        None => Ok(()),
    }
}
