//! Makes random choices from bytes, so that a seeded test and a fuzzer can share one generator.

pub struct Choices<'a>(pub &'a [u8]);

impl Choices<'_> {
    /// A number below `count`. Once the bytes are used up, it is always 0.
    pub fn below(&mut self, count: usize) -> usize {
        let (&byte, rest) = self.0.split_first().unwrap_or((&0, &[]));
        self.0 = rest;
        usize::from(byte) % count
    }

    /// Whether something happens that happens one time in `times`.
    pub fn one_in(&mut self, times: usize) -> bool {
        self.below(times) == times - 1
    }

    pub fn pick<T: Copy>(&mut self, options: &[T]) -> T {
        options[self.below(options.len())]
    }
}
