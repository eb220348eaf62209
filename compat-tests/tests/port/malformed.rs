//! C that no compiler would take is refused at its place, and never brings the translator down.

use compat_tests::Scratch;

use super::port;

#[test]
fn a_broken_action_becomes_a_todo() {
    for action in ["puts(\"a\"); puts(\"b\"); £"] {
        let scratch = Scratch::new();
        scratch.write("a.l", format!("%%\n.  {action}\n"));
        let stderr = port(&scratch).exits(1).stderr;
        assert!(stderr.contains("a.l:2:"), "{action}\n{stderr}");
        assert!(scratch.read("rust/a.l").contains("todo!("), "{action}");
    }
}
