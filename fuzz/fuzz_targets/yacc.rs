//! A `.y` file: any bytes give a tree that prints back to them, and a grammar or an error.

#![no_main]

mod checks;

use shared::{Diagnostics, Sources};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let (mut sources, mut found) = (Sources::new(), Diagnostics::new());
    let Ok(file) = sources.add("g.y", bytes) else { return };
    let tree = match grammar::read::yacc(&sources, file, &[], &mut found) {
        Some(yacc) => yacc.spec.tree,
        None => {
            assert!(found.has_errors(), "a refusal without an error");
            syntax::yacc::read(&sources, file, &mut Diagnostics::new()).tree
        }
    };
    checks::tree(&tree, &sources, bytes);
    let is_damaged = tree.root().descendants().any(|node| node.kind().is_damage());
    checks::diagnostics(&found, &sources, file, is_damaged);
});
