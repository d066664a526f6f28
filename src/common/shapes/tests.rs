//! Compares [`Shapes`] with a plain set, on random nested objects.

use alloc::collections::BTreeSet;
use alloc::format;

use super::*;

/// Adds the keys of one random object, and checks each result against a `BTreeSet`. Each key's label is its
/// length. Keys come copied, or borrowed from `names`. `dice(n)` gives a random number below `n`.
fn check_object<'a>(
    shapes: &mut Shapes<'a, usize>,
    names: &'a [String],
    dice: &mut impl FnMut(u64) -> u64,
    depth: usize,
) {
    let (size, choices) = [(4, 3), (12, 14), (40, 1000), (300, 1000)][dice(13) as usize / 4];
    let (mut cursor, mut plain) = (shapes.open(dice(3) as usize), BTreeSet::new());
    for _ in 0..size {
        // Some keys start at the address of a longer one.
        let name = names[dice(choices) as usize].as_str();
        let key = if dice(5) == 0 { &name[..name.len() / 2] } else { name };
        let (expected, text) = match dice(2) {
            0 => (shapes.add_if_same(&mut cursor, key), Text::Borrowed(key)),
            _ => (shapes.add_if_equal(&mut cursor, key), Text::Transient(key)),
        };
        let known = expected.or_else(|| shapes.add(&mut cursor, text, || key.len()));
        assert_eq!(known.map(|known| known.label), plain.insert(key).then_some(key.len()), "{key}");
        if depth > 0 && dice(size) == 0 {
            check_object(shapes, names, dice, depth - 1);
        }
        assert_eq!(shapes.last_key(cursor).as_str(), key);
    }
    shapes.close(cursor);
}

#[test]
fn agrees_with_a_plain_set_before_and_after_the_tree_is_full() {
    let name =
        |number: usize| format!("{number:-<0$}", number % 23 + number / 990 * 300).replace('0', "");
    let names: Vec<_> = (0..1000).map(name).collect();
    let (mut shapes, mut seed) = (Shapes::new(), 1_u64);
    let mut dice = |sides| {
        seed = seed.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (seed >> 33) % sides
    };
    (0..4000).for_each(|_| check_object(&mut shapes, &names, &mut dice, 3));
    assert_eq!((shapes.steps.len(), shapes.in_set.len()), (MAX_STEPS, 0));
}
