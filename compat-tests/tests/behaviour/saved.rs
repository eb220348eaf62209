//! However a spec was saved, it gives the same program.

use compat_tests::{Scratch, testdata};

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

fn ways_to_save(text: &str) -> Vec<Vec<u8>> {
    let (crlf, marked) = (text.replace('\n', "\r\n"), format!("\u{FEFF}{text}"));
    vec![
        text.trim_end().into(),
        text.replace("%%\n", "%% \t\n").into(),
        text.replace('\n', "\r").into(),
        text.chars().map(|c| u8::try_from(c).unwrap()).collect(),
        utf16(&format!("\u{FEFF}{crlf}"), u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(text, u16::to_le_bytes),
        format!("{crlf}\x1A").into(),
        marked.into(),
    ]
}

#[test]
fn encodings_and_line_ends_change_nothing() {
    let folder = Scratch::copy_of(testdata("cases/calc"));
    let grammar = folder.read("calc.y").replace("by zero", "par zéro").replace("empty", "vidé");
    let scanner =
        folder.read("calc.l").replace("return '^';", "{ /* ÿ */\n print!(\"ñ\n\"); return '^'; }");
    let generate = |grammar: &[u8], scanner: &[u8]| {
        folder.write("año 1/calc.y", grammar).write("año 1/calc.l", scanner);
        folder.ryacc(&["año 1/calc.y"]).clean();
        folder.rlex(&["año 1/calc.l"]).clean();
        [folder.read("y_tab.rs"), folder.read("lex_yy.rs")]
    };
    let clean = generate(grammar.as_bytes(), scanner.as_bytes());
    assert!(clean[0].contains("par zéro") && clean[1].contains("ñ\n\""));
    for (at, (grammar, scanner)) in
        ways_to_save(&grammar).iter().zip(ways_to_save(&scanner)).enumerate()
    {
        assert!(generate(grammar, &scanner) == clean, "way {at}");
    }
}

#[test]
fn a_string_in_another_code_page_is_not_garbled_silently() {
    let folder = Scratch::new();
    folder.write("s.l", b"%%\na print!(\"\xCB\xE0\xE2\xE0\");");
    assert!(folder.rlex(&["s.l"]).ok().stderr.contains("save the file as UTF-8"));
}

#[test]
fn other_code_pages_are_read_and_named() {
    let folder = Scratch::new();
    for (page, word, bytes) in [
        ("Windows-1251", "ошибка", &b"\xEE\xF8\xE8\xE1\xEA\xE0"[..]),
        ("GBK", "语法错误", b"\xD3\xEF\xB7\xA8\xB4\xED\xCE\xF3"),
        ("Shift-JIS", "表", b"\x95\x5C"),
        ("EUC-KR", "구문 오류", b"\xB1\xB8\xB9\xAE \xBF\xC0\xB7\xF9"),
    ] {
        let around =
            |before: &str, after: &str| [before.as_bytes(), bytes, after.as_bytes()].concat();
        folder.write("s.l", around("%%\na { print!(\"", "\"); }"));
        folder.write("g.y", around("%%\ns : { print!(\"", "\"); } ;"));
        for outcome in [folder.rlex(&["-t", "s.l"]).ok(), folder.ryacc(&["-o-", "g.y"]).ok()] {
            assert!(outcome.stdout.contains(&format!("print!(\"{word}\")")), "{page}");
            let warning = format!("so it is read as {page}");
            assert_eq!(outcome.stderr.matches(&warning).count(), 1, "{}", outcome.stderr);
        }
        folder.write("g.y", around("%%\ns : ; // \"", "\"\n")).ryacc(&["g.y"]).clean();
        folder.write("g.y", around("%%\ns : t ; // \"", "\"\n"));
        assert!(folder.ryacc(&["g.y"]).exits(1).stderr.contains(page));
    }
}

#[test]
fn characters_pasted_from_slides_are_named_wherever_they_stand() {
    let folder = Scratch::new();
    let specs = [
        ("g.y", "%%\ns : ‘+’ ;", "smart quote (U+2018)"),
        ("g.y", "%token A “a”\n%%\ns : A ;", "smart quote (U+201C)"),
        ("g.y", "%%\ns : '+’ ;", "smart quote (U+2019)"),
        ("g.y", "%token\u{A0}A\n%%\ns : A ;", "non-breaking space"),
        ("g.y", "%%\ns : { println!(“a”); } ;", "smart quote (U+201C)"),
        ("g.y", "%%\ns : { println!(\"a”); } ;", "smart quote (U+201D)"),
        ("g.y", "%%\ns : { $$ = 1 – 2; } ;", "typographic dash"),
        ("s.l", "%%\n“if” ;", "smart quote (U+201C)"),
        ("s.l", "%%\n\"if” ;", "smart quote (U+201D)"),
        ("s.l", "%%\nif\u{A0}return 1;", "non-breaking space"),
        ("s.l", "%%\n\u{A0}\u{A0}a ;", "non-breaking space"),
        ("s.l", "D\u{A0}[0-9]\n%%\n", "non-breaking space"),
        ("s.l", "%%\n[a–z] ;", "typographic dash"),
        ("s.l", "%%\n[\u{A0}\\t] ;", "non-breaking space"),
        ("s.l", "%%\n\"\u{A0}\" ;", "non-breaking space"),
        ("s.l", "%option\u{A0}main\n%%\n", "non-breaking space"),
        ("s.l", "%grammar “g.y”\n%%\n", "smart quote (U+201C)"),
        ("s.l", "%%\na return ‘a’;", "smart quote (U+2018)"),
        ("s.l", "%%\na { print!(\"a”); }", "smart quote (U+201D)"),
    ];
    for (name, text, expected) in specs {
        let program = if name == "g.y" { "ryacc" } else { "rlex" };
        let outcome = folder.write(name, text).command(program).args([name, "-Werror"]).run();
        assert!(outcome.stderr.contains(expected), "{text}\n{}", outcome.stderr);
        outcome.exits(1);
    }
}
