//! Every folder of `testdata/cases` builds as typed, without a warning, and prints its
//! `expected.txt`.

use std::fs;

use compat_tests::{Scratch, testdata};

#[test]
fn every_case_prints_what_is_expected() {
    let folders: Vec<_> = fs::read_dir(testdata("cases")).unwrap().flatten().collect();
    assert!(folders.len() >= 5);
    for folder in folders {
        let case = Scratch::copy_of(folder.path());
        let files = case.files();
        let is_spec = |name: &&str| name.ends_with(".y") || name.ends_with(".l");
        let specs: Vec<&str> = files.iter().map(String::as_str).filter(is_spec).collect();
        let outcome = case.build(&specs).run(case.read_bytes("input.txt")).clean();
        assert_eq!(outcome.stdout, case.read("expected.txt"), "{specs:?}");
    }
}
