//! The main loop of the Lua workload.

use std::hash::{DefaultHasher, Hash, Hasher};

/// Builds and frees the tree of each file. Every hundredth is hashed, spans and all.
pub fn report(parse: impl Fn(&str) -> crate::ast::Block<'_>) {
    let input = std::fs::read_to_string("/dev/stdin").unwrap();
    let (mut statements, mut hasher) = (0, DefaultHasher::new());
    for (number, text) in input.split('\0').enumerate() {
        let block = parse(text);
        statements += block.len();
        if number % 100 == 0 {
            block.hash(&mut hasher);
        }
    }
    println!("{statements} statements, hash {:x}", hasher.finish());
}
