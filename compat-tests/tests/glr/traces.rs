//! What `trace` and the reports of conflicts say about GLR.

use compat_tests::{Scratch, testdata};

#[test]
fn a_trace_shows_splits_and_merges() {
    let folder = Scratch::copy_of(testdata("cases/glr"));
    let trace = |input| folder.ryacc(&["trace", "glr.y", "glr.l", "--input", input]);
    insta::assert_snapshot!("declaration", trace("a*b;").clean().stdout);
    let merged = trace("!!!;").clean().stdout;
    assert!(merged.contains("with 1 call for %merge") && merged.contains("Accepted."), "{merged}");
    let failed = trace("a*;").exits(1).stderr;
    assert!(failed.contains("unexpected `';'`, expected `NAME`"), "{failed}");

    folder.write("e.y", "%glr-parser\n%%\ne : 'n' | e '+' e ;\n");
    let ambiguous = folder.ryacc(&["trace", "e.y", "--input", "n + n + n"]).exits(1).stderr;
    insta::assert_snapshot!("ambiguous", ambiguous);
}

#[test]
fn advice_names_glr_where_more_lookahead_would_do() {
    let folder = Scratch::new();
    let advice = |spec: String| folder.write("g.y", spec).ryacc(&["check", "g.y"]).ok().stderr;
    let (far, ambiguous) =
        ("%%\ns : a 'x' 'y' | b 'x' 'z' ;\na : 'n' ;\nb : 'n' ;\n", "%%\ne : 'n' | e e ;\n");
    assert!(advice(far.into()).contains("let `%glr-parser` look as far ahead"));
    assert!(!advice(ambiguous.into()).contains("glr"));
    let split = advice(format!("%glr-parser\n{far}"));
    assert!(split.contains("the parser splits") && !split.contains("never reduces"), "{split}");
    assert!(
        advice(format!("%glr-parser\n{ambiguous}")).contains("`%dprec` or `%merge` must settle it")
    );
}
