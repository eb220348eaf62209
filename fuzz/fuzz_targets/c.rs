//! The translator, from its preprocessor and C parser to the ported files. An input is a grammar, a
//! scanner, a C file and a header, with a form feed between each two. Any of them may be empty.

#![no_main]

use std::path::Path;
use std::thread;

use port::Inputs;
use shared::{Diagnostics, Sources, report};

fn translate(bytes: &[u8]) {
    let (mut sources, mut diagnostics) = (Sources::new(), Diagnostics::new());
    let mut files = bytes.splitn(4, |&byte| byte == b'\x0C');
    let mut add = |name| sources.add(name, files.next().filter(|text| !text.is_empty())?).ok();
    let (grammar, scanner, c_file) = (add("g.y"), add("s.l"), add("more.c"));
    let header = files.next().map(<[u8]>::to_vec);
    if grammar.or(scanner).is_none() {
        return;
    }
    let inputs = Inputs { grammar, scanner, c_files: Vec::from_iter(c_file), ..Inputs::default() };
    let outputs =
        port::port(&mut sources, &inputs, &move |_: &Path| header.clone(), &mut diagnostics);
    // Rendering checks the spans.
    report::plain(&sources, &diagnostics);
    assert!(outputs.is_some() || diagnostics.has_errors());
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    thread::scope(|scope| {
        let builder = thread::Builder::new().stack_size(port::STACK_BYTES);
        builder.spawn_scoped(scope, || translate(bytes)).expect("a thread can be started");
    });
});
