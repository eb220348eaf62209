//! Generated scanners give flex's tokens, however their input arrives.

use compat_tests::{Scratch, have, rounds};
use fastrand::Rng;

use crate::scanner::Scanner;
use crate::{FORMS, assert_same};

const SPECS: usize = 16;
/// The last is several times the size of a scanner's first read.
const LENGTHS: [usize; 9] = [0, 1, 3, 10, 20, 40, 200, 2000, 12_000];

#[test]
fn random_specs_scan_as_flexs_do() {
    if have(&["flex", "gcc"]) {
        rounds(3).for_each(round);
    }
}

struct Case {
    name: String,
    files: Vec<String>,
    expected: Vec<u8>,
}

fn round(seed: u64) {
    let (folder, mut random) = (Scratch::new(), Rng::with_seed(seed));
    let mut cases = Vec::new();
    while cases.len() < SPECS {
        cases.extend(generate(&folder, &mut random, format!("s{}", cases.len())));
    }
    let modules: Vec<String> =
        cases.iter().flat_map(|case| FORMS.map(|form| format!("{}_{form}", case.name))).collect();
    let main = format!("{}programs!({});", include_str!("support/scan.rs"), modules.join(" "));
    folder.write("main.rs", main).rustc("main.rs", &[]);

    for (case, form) in cases.iter().flat_map(|case| FORMS.map(|form| (case, form))) {
        for source in ["slice", "stream", "bytes", "chunks"] {
            let module = format!("{}_{form}", case.name);
            let program = folder.command("./program").args([&module, source]).args(&case.files);
            let ours = program.time_limit(120).run().clean().bytes;
            if ours != case.expected {
                let show = |bytes: &[u8]| bytes.iter().copied().map(char::from).collect::<String>();
                let what = format!("seed {seed}, {module} on a {source}");
                assert_same(&show(&ours), &show(&case.expected), &what);
            }
        }
    }
}

/// Writes a spec and its inputs, and runs both tools. Gives none for a spec that flex mistrusts or
/// finds too large.
fn generate(folder: &Scratch, random: &mut Rng, name: String) -> Option<Case> {
    let scanner = Scanner::new(random);
    let (spec, peer) = (format!("{name}.l"), format!("{name}_c.l"));
    folder.write(&spec, scanner.in_rust()).write(&peer, scanner.in_c());
    let flex = folder.command("flex").args(["-8", "-o", "peer.c", &peer]).run().ok();
    if flex.stderr.contains("dangerous") || folder.read_bytes("peer.c").len() > 300_000 {
        return None;
    }
    folder.command("gcc").args(["-w", "-o", "peer", "peer.c"]).run().ok();
    for form in FORMS {
        let output = format!("-o{name}_{form}.rs");
        folder.rlex(&["-Wnone", "--code", form, &output, &spec]).clean();
    }
    let files = LENGTHS.map(|length| format!("{name}_{length}.txt"));
    for (file, length) in files.iter().zip(LENGTHS) {
        folder.write(file, scanner.input(random, length));
    }
    let expected = folder.command("./peer").args(&files).time_limit(60).run().clean().bytes;
    Some(Case { name, files: files.into(), expected })
}
