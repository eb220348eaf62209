//! The trees of `.y` and `.l` files: their shape, what they make of damage, and the fixes.

mod damage;
mod fixes;
mod shape;

use std::path::Path;

use shared::{Diagnostics, Sources, Span};

/// A spec that has been read as what its name says.
struct Read {
    sources: Sources,
    file: Span,
    spec: Spec,
    found: Diagnostics,
}

enum Spec {
    Grammar(Box<syntax::yacc::Spec>),
    Scanner(Box<rlex::read::Spec>),
}

/// For a grammar, the diagnostics include those about its symbols.
fn read(name: &str, text: impl AsRef<[u8]>) -> Read {
    let (mut sources, mut found) = (Sources::new(), Diagnostics::new());
    let file = sources.add(name, text.as_ref()).unwrap();
    let spec = if name.ends_with(".y") {
        let whole = grammar::read::yacc(&sources, file, &[], &mut found).map(|yacc| yacc.spec);
        let part = || syntax::yacc::read(&sources, file, &mut Diagnostics::new());
        Spec::Grammar(Box::new(whole.unwrap_or_else(part)))
    } else {
        Spec::Scanner(Box::new(rlex::read::read(&sources, file, &Default::default(), &mut found)))
    };
    Read { sources, file, spec, found }
}

impl Read {
    fn print(&self) -> String {
        match &self.spec {
            Spec::Grammar(spec) => spec.tree.print(&self.sources),
            Spec::Scanner(spec) => spec.tree.print(&self.sources),
        }
    }

    fn report(&self) -> String {
        format!(
            "{}\n{}",
            &self.sources[self.file],
            shared::report::plain(&self.sources, &self.found)
        )
    }
}

/// The name and text of each of our own specs with this ending, in Rust and in C.
fn own_specs(ending: &str) -> Vec<(String, String)> {
    fn walk(folder: &Path, ending: &str, all: &mut Vec<(String, String)>) {
        for path in std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
            let name = path.display().to_string();
            if path.is_dir() {
                walk(&path, ending, all);
            } else if name.ends_with(ending) {
                all.extend(std::fs::read_to_string(&path).map(|text| (name, text)));
            }
        }
    }
    let mut all = Vec::new();
    for folder in ["c11", "calc", "cases", "json", "micro", "port", "sample"] {
        walk(&compat_tests::testdata(folder), ending, &mut all);
    }
    all.sort();
    all
}
