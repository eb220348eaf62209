//! The scanners for logos. Those for C and JSON work on bytes, so that no time goes to checking UTF-8.

pub mod c;
pub mod json;
pub mod lua;

/// logos needs all of its input at once. Read as a file, it takes one allocation.
pub fn input() -> Vec<u8> {
    std::fs::read("/dev/stdin").unwrap()
}

/// Prints the answer of a scanning workload. `kind` gives a token's number, or 0 for its first byte.
pub fn report<'a, T>(input: &'a [u8], kind: impl Fn(T) -> u64)
where
    T: logos::Logos<'a, Source = [u8], Extras = (), Error = ()>,
{
    let mut lexer = T::lexer(input);
    let (mut tokens, mut sum) = (0u64, 0u64);
    while let Some(token) = lexer.next() {
        let number = match kind(token.unwrap()) {
            0 => lexer.slice()[0].into(),
            number => number,
        };
        tokens += 1;
        sum += number * lexer.span().len() as u64;
    }
    println!("{tokens} tokens, sum {sum}");
}
