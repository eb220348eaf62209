//! Follows `docs/tutorial.md` as a reader would. Each listing is a whole file, or comes from
//! `testdata/sample`; each command runs on the lines listed so far, and must print what the page says.
#![cfg(unix)]

use std::{env, fs};

use compat_tests::{Scratch, binary, repository, testdata};

/// A line may be typed without this at first.
const MARK: &str = "%prec BELOW_ELSE";

/// A finished spec, with what the reader has typed of each line so far.
struct Spec {
    name: &'static str,
    lines: Vec<(String, Option<String>)>,
}

impl Spec {
    fn new(name: &'static str) -> Spec {
        let text = fs::read_to_string(testdata("sample").join(name)).unwrap();
        Spec { name, lines: text.lines().map(|line| (line.to_owned(), None)).collect() }
    }

    /// A listing is paragraphs, and the lines of each are in the order that they have in the spec.
    fn type_in(&mut self, listing: &str) {
        for paragraph in listing.split("\n\n") {
            let mut next = 0;
            for line in paragraph.lines() {
                let fits =
                    |own: &str| own == line || own.replace(MARK, &" ".repeat(MARK.len())) == line;
                let copies = || (next..self.lines.len()).filter(|&at| fits(&self.lines[at].0));
                let found = copies().find(|&at| self.lines[at].1.is_none()).or(copies().next());
                next = found.unwrap_or_else(|| panic!("{} lacks `{line}`", self.name));
                self.lines[next].1 = Some(line.to_owned());
                next += 1;
            }
        }
    }

    fn typed(&self) -> String {
        self.lines.iter().filter_map(|line| Some(line.1.clone()? + "\n")).collect()
    }

    fn left_out(&self) -> String {
        let lines = self.lines.iter().filter(|(own, typed)| typed.as_ref() != Some(own));
        lines.map(|line| line.0.clone() + "\n").collect()
    }
}

/// Whether `output` is `shown`, in which `...` stands for any text.
fn agrees(shown: &str, output: &str) -> bool {
    let Some((start, rest)) = shown.split_once("...") else { return shown == output };
    let Some(output) = output.strip_prefix(start) else { return false };
    let rest = rest.strip_prefix('\n').unwrap_or(rest);
    (0..=output.len()).filter_map(|at| output.get(at..)).any(|output| agrees(rest, output))
}

#[test]
fn the_tutorial_builds_the_sample_language() {
    let page = fs::read_to_string(repository().join("docs/tutorial.md")).unwrap();
    let (mut grammar, mut scanner) = (Spec::new("sample.y"), Spec::new("sample.l"));
    let folder = Scratch::copy_of(testdata("sample"));
    let path =
        format!("{}:{}", binary("ryacc").with_file_name("").display(), env::var("PATH").unwrap());

    for block in page.split("```").skip(1).step_by(2) {
        match block.split_once('\n').unwrap() {
            (_, listing) if listing.starts_with("/* ") => {
                folder.write(listing.split(' ').nth(1).unwrap(), listing);
            }
            ("yacc", listing) => grammar.type_in(listing),
            ("lex", listing) => scanner.type_in(listing),
            ("console", session) => {
                folder.write(grammar.name, grammar.typed()).write(scanner.name, scanner.typed());
                for step in session.split("$ ").skip(1) {
                    let (command, shown) = step.split_once('\n').unwrap();
                    let shell = folder.command("sh").args(["-c", &format!("exec 2>&1; {command}")]);
                    let output = shell.env("PATH", &path).run().stdout;
                    assert!(
                        agrees(shown, &output),
                        "$ {command}\n{output}\nThe page has:\n{shown}"
                    );
                }
            }
            (kind, _) => panic!("a block of `{kind}` is not checked"),
        }
    }

    for spec in [grammar, scanner] {
        let left_out = spec.left_out();
        let is_comment = |piece: &str| piece.trim().is_empty() || piece.trim().starts_with("/*");
        assert!(left_out.split("*/").all(is_comment), "the page leaves out:\n{left_out}");
    }
}
