//! A `.l` file: any bytes give a tree that prints back to them, and every rule or an error.

#![no_main]

mod checks;

use shared::{Diagnostics, Sources};
use syntax::lex::Kind;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let (mut sources, mut found) = (Sources::new(), Diagnostics::new());
    let Ok(file) = sources.add("s.l", bytes) else { return };
    let spec = rlex::read::read(&sources, file, &Default::default(), &mut found);
    checks::tree(&spec.tree, &sources, bytes);
    let count = |kind| spec.tree.root().descendants().filter(|node| node.kind() == kind).count();
    let read = spec.rules.len() + spec.end_rules.len();
    let is_whole =
        count(Kind::Invalid) == 0 && [count(Kind::Rule), count(Kind::Action)] == [read; 2];
    checks::diagnostics(&found, &sources, file, !is_whole);
});
