//! Past each limit comes a refusal that names it, within 1 GB.

use compat_tests::{Outcome, Scratch, binary};

fn run(name: &str, text: &str) -> Outcome {
    let folder = Scratch::new();
    let program = if name.ends_with(".y") { "ryacc" } else { "rlex" };
    let command = if cfg!(target_os = "linux") {
        let within_a_gigabyte = ["-c", "ulimit -v 1000000 && exec \"$0\" \"$@\""];
        folder.command("sh").args(within_a_gigabyte).args([binary(program)])
    } else {
        folder.command(program)
    };
    folder.write(name, text);
    command.args([name]).run()
}

/// The refusal must have each of `phrases`.
#[track_caller]
fn refuses(name: &str, text: &str, phrases: &[&str]) {
    let stderr = run(name, text).exits(1).stderr;
    assert!(phrases.iter().all(|phrase| stderr.contains(phrase)), "{stderr}");
    assert!(stderr.len() < 200_000, "{} bytes of messages", stderr.len());
}

fn each(count: usize, text: impl Fn(usize) -> String) -> String {
    (0..count).map(text).collect()
}

#[test]
fn specs_have_a_size_limit() {
    for name in ["g.y", "s.l"] {
        refuses(name, &" ".repeat((8 << 20) + 1), &["spec size limit of 8 MiB"]);
    }
    refuses("g.y", &format!("%%\ns : {}", "|".repeat(1_000_000)), &["limit of 1000000 symbols"]);
    refuses("g.y", &format!("%%\ns : {{ {} }}", "$$;".repeat(500_001)), &["limit of 500000 uses"]);
}

#[test]
fn patterns_have_limits_on_nesting_repetition_and_size() {
    let nesting = "nesting limit of 200";
    refuses("s.l", &format!("%%\n{}a ;", "(".repeat(100_000)), &[nesting, "s.l:2"]);
    refuses("s.l", &format!("%%\na{} ;", "*+".repeat(100_000)), &[nesting, "s.l:2"]);
    let chain = each(1000, |at| format!("D{at} {{D{}}}\n", at + 1));
    refuses("s.l", &format!("{chain}D1000 a\n%%\n{{D0}} ;"), &[nesting]);
    refuses("s.l", &format!("%%\n{}", "<*>{\n".repeat(1000)), &[nesting]);
    refuses("s.l", "A {B}\nB {A}\n%%\n{A} ;", &["defined in terms of itself"]);
    refuses("s.l", "%%\na{99999999999999999999} ;", &["repetition limit of 32767"]);
    refuses("s.l", "%%\n((a{999}){999}){999} ;", &["size limit of 1000000", "s.l:2"]);
}

#[test]
fn scanners_have_limits_on_states_rules_and_conditions() {
    let exploding = "%%\nif ;\n(a|b)*a(a|b){30} ;\n[a-z]+ ;";
    refuses("s.l", exploding, &["limit of 100000 DFA states", "s.l:3"]);
    refuses("s.l", &format!("%%\n{}", "a ;\n".repeat(20_001)), &["limit of 20000 rules"]);
    let conditions = each(1001, |at| format!(" C{at}"));
    refuses("s.l", &format!("%x{conditions}\n%%\n"), &["limit of 1000 start conditions"]);
}

#[test]
fn start_conditions_share_the_states_of_the_rules_that_they_share() {
    let conditions = each(300, |at| format!(" C{at}"));
    let own = each(300, |at| format!("<C{at}>{at} ;\n"));
    let shared = each(26, |at| format!("{}x{{20}} return {at};\n", char::from(b'a' + at as u8)));
    run("s.l", &format!("%s{conditions}\n%%\n{own}{shared}")).clean();
}

#[test]
fn grammars_have_a_limit_on_states() {
    // Each set of the tokens seen so far is a state.
    let letters = 20;
    let mut grammar = format!("%token{}\n%%\n", each(letters, |at| format!(" T{at}")));
    for own in 0..letters {
        let others =
            each(letters, |at| if at == own { "".into() } else { format!("| T{at} n{own} ") });
        grammar += &format!("s : n{own} ;\nn{own} : T{own} {others};\n");
    }
    refuses("g.y", &grammar, &["over the limit of", "this rule is in the most states"]);
}

#[test]
fn grammars_have_limits_on_rules_tokens_and_members() {
    refuses("g.y", &format!("%%\ns : {}", "|".repeat(100_001)), &["limit of 100000 rules"]);
    let tokens = each(10_001, |at| format!(" T{at}"));
    refuses("g.y", &format!("%token{tokens}\n%%\ns : ;"), &["limit of 10000 tokens"]);
    refuses("g.y", &format!("%%\ns : {}", "{}".repeat(600)), &["limit of 500 symbols"]);
    let members = each(1001, |at| format!("m{at}: u8,"));
    refuses("g.y", &format!("%union {{ {members} }}\n%%\ns : ;"), &["limit of 1000 members"]);
}

#[test]
fn a_flood_of_mistakes_is_cut_short() {
    let cut = ["Only the first 100 problems are shown."];
    refuses("g.y", &format!("%%\n{}", "s : ? <\n".repeat(200_000)), &cut);
    refuses("g.y", &format!("%%\ns :{}", each(5000, |at| format!(" missing{at}\n"))), &cut);
    refuses("s.l", &format!("%%\n{}", "{MISSING} ;\n".repeat(200_000)), &cut);
}

/// Were any of these read in quadratic time, it would not end.
#[test]
fn code_without_semicolons_and_names_that_clash_take_one_pass() {
    let words = ["return ", "BEGIN ", "fn a ", "yylineno = ", "return if a {} "];
    run("s.l", &format!("%%\na {{ {}0 }}", words.map(|word| word.repeat(20_000)).concat())).ok();
    let words = ["yychar = ", "$$ = 1; YYACCEPT; "].map(|word| word.repeat(20_000)).concat();
    run("g.y", &format!("%%\ns : {{ {words} }}\n%%\n{}", "use ".repeat(50_000))).ok();
    let names = each(8000, |at| format!(" a{at:013b}z").replace('0', ".").replace('1', "-"));
    run("g.y", &format!("%token{names}\n%%\ns : ;")).ok();
}

#[test]
fn deep_code_and_long_chains_need_no_deep_stack() {
    let nested = "({[".repeat(20_000) + &"]})".repeat(20_000);
    run("g.y", &format!("%%\ns : {{ {nested} }} ;")).clean();
    run("s.l", &format!("%%\na return {nested};")).clean();
    let chain = each(5000, |at| format!("n{at} : n{} ;\n", at + 1));
    run("g.y", &format!("%%\n{chain}n5000 : 'a' ;")).clean();
    run("s.l", "%%\na{5000} ;").clean();
}
