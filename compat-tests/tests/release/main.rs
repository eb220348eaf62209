//! What worked with the first release still works: its specs, flags, JSON and generated interface.
//!
//! The inputs in `testdata/release` are frozen, and their expectations were recorded from that
//! release. A failure here is a break, and is not mended by recording again.

mod build_script;
mod transcript;

#[test]
fn generated_interface() {
    transcript::replay("api");
}

#[test]
fn flags_and_directives() {
    transcript::replay("commands");
}

#[test]
fn whole_programs() {
    transcript::replay("programs");
}

#[test]
fn explain_trace_and_transform() {
    transcript::replay("course");
}

#[test]
fn translator() {
    transcript::replay("port");
}
