//! The manual tells the truth: its table of options is run, and its links lead somewhere.

use std::fs;

use compat_tests::{Scratch, repository};

#[test]
fn each_option_is_accepted_or_refused_as_listed() {
    let page = fs::read_to_string(repository().join("docs/compatibility.md")).unwrap();
    let (scratch, mut tried) = (Scratch::new(), 0);
    for row in
        page.lines().filter(|line| line.starts_with("| rlex |") || line.starts_with("| ryacc |"))
    {
        let cells: Vec<&str> = row.split(" | ").collect();
        for option in cells[1].split('`').skip(1).step_by(2) {
            let outcome = if cells[0] == "| rlex" {
                scratch.write("s.l", format!("%option {option}\n%%\n.|\\n ;\n"));
                scratch.rlex(&["s.l"])
            } else {
                scratch.write("g.y", format!("{option}\n%%\ns: 'x';\n"));
                scratch.ryacc(&["g.y"])
            };
            if cells[2] == "refused" {
                assert!(
                    outcome.stderr.contains("is not supported"),
                    "{option}: {}",
                    outcome.stderr
                );
                outcome.exits(1);
            } else {
                outcome.ok();
            }
            tried += 1;
        }
    }
    assert!(tried > 100, "only {tried} options were found in the table");
}

#[test]
fn links_lead_to_files_and_headings() {
    let pages = fs::read_dir(repository().join("docs")).unwrap().map(|entry| entry.unwrap().path());
    let pages = pages
        .filter(|path| path.is_file())
        .chain(["README.md", "CONTRIBUTING.md"].map(|name| repository().join(name)));
    for page in pages {
        let text = fs::read_to_string(&page).unwrap();
        let prose: String = text.split('`').step_by(2).collect();
        for link in prose.split("](").skip(1).filter_map(|rest| Some(rest.split_once(')')?.0)) {
            let (file, heading) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { page.clone() } else { page.with_file_name(file) };
            assert!(target.exists() || link.starts_with("http"), "{}: {link}", page.display());
            if !heading.is_empty() && !link.starts_with("http") {
                let slug = |line: &str| {
                    let title =
                        line.trim_start_matches(['#', ' ']).to_lowercase().replace(' ', "-");
                    title.replace(|c: char| !c.is_alphanumeric() && !"-_".contains(c), "")
                };
                let found = fs::read_to_string(&target)
                    .unwrap()
                    .lines()
                    .any(|line| line.starts_with('#') && slug(line) == heading);
                assert!(found, "{}: {link}", page.display());
            }
        }
    }
}

#[test]
fn the_program_in_the_readme_works() {
    let readme = fs::read_to_string(repository().join("README.md")).unwrap();
    let listing = |fence: &str| readme.split_once(fence).unwrap().1.split_once("```").unwrap().0;
    let scratch = Scratch::new();
    scratch.write("sum.y", listing("```yacc\n"));
    scratch.write("sum.l", listing("```lex\n"));
    let outcome =
        scratch.command("ryacc").args(["run", "sum.y", "sum.l"]).input("1 + 2 * 3\n").run();
    assert_eq!(outcome.clean().stdout, "7\n");
}
