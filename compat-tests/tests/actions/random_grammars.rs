//! Random chains of rules that hand a value on, through aliases, generics, closures, macros,
//! shadowing and early exits. It must come out at the top with every change that was made to it.

use compat_tests::rounds;
use fastrand::Rng;

use crate::{FORMS, grammar_prints};

const CHAINS: usize = 24;
const PROLOGUE: &str = r#"%{
#![allow(dead_code, unused_imports, unused_macros)]
mod ast {
    #[derive(Debug)] pub struct Log<T>(pub Vec<T>);
    pub type Bytes = Log<u8>;
    pub type Of<T> = Log<T>;
    pub use self::Log as Renamed;
    pub fn stop<T>(_: T) -> ! { panic!() }
}
use self::ast::{Bytes, Log, Of, Renamed};
type Own = Log<Byte>;
type Byte = u8;
macro_rules! run { ($($all:tt)*) => { $($all)* } }
fn with<T>(mut log: Log<T>, item: T) -> Log<T> { log.0.push(item); log }
%}
%param { extra: u8 }
%type <Bytes> s
"#;
/// One type, which has no default.
const SPELLINGS: [&str; 7] =
    ["Log<u8>", "Bytes", "Of<u8>", "Renamed<Byte>", "Own", "ast::Log<u8>", "self::ast::Bytes"];

/// Each adds `N` to the log, in a rule whose first symbol has it.
const STEPS: [&str; 12] = [
    "{ $1.0.push(N); }",
    "{ $$ = with($1, N); }",
    "{ let mut add = |item| $1.0.push(item); add(N) }",
    "{ run!(for item in [N] { $1.0.push(item); }); }",
    "{ let extra = N; let yynerrs = extra; $1.0.push(yynerrs); }",
    "{ if$1.0.len() > 99 { YYABORT; } $1.0.push(N + extra + yynerrs as u8); }",
    "{ 'early: { if @1.start == 0 { $1.0.push(N); break 'early; } YYERROR } }",
    "{ let item = (|| { u8::try_from(N).ok()?.checked_add(extra) })().ok_or(ParseError::Aborted)?; $1.0.push(item); }",
    "{ $1.0.push(0); } { *$1.0.last_mut().unwrap() = N; }",
    "{ match yychar { Some(Token::YYUNDEF) => return Err(ParseError::Aborted), _ => $$ = with($1, N) } }",
    "{ fn yyerrok<T>(it: T) -> T { it } $1.0.push(yyerrok(N)); }",
    "{ $$ = $<SPELLING>1; $$.0.push(N); }",
];

/// Alternatives that give no value.
const EXITS: [&str; 5] = [
    "{ ast::stop(extra) }",
    "{ yyerror(format!(\"{extra}{yytext}\")); YYERROR; }",
    "{ if extra > 0 { todo!() } else { YYABORT } }",
    "{ run!(YYABORT); }",
    "{ loop { Err(ParseError::Aborted)?; } }",
];

#[test]
fn a_value_survives_any_chain_of_rules() {
    for seed in rounds(1) {
        let random = &mut Rng::with_seed(seed);
        let (mut types, mut rules, mut expected) = (String::new(), String::new(), String::new());
        for chain in 0..CHAINS {
            let (length, mut log) = (random.usize(1..5), Vec::new());
            rules += &format!("s : c{chain}_{length} ;\n");
            rules += &format!("c{chain}_0 : '\\{:o}' {{ $$ = Log(vec![]); }} ;\n", chain + 65);
            for link in 0..=length {
                types +=
                    &format!("%type <{}> c{chain}_{link}\n", random.choice(SPELLINGS).unwrap());
            }
            for link in 1..=length {
                let step =
                    random.choice(STEPS.into_iter().chain([""; 3]).collect::<Vec<_>>()).unwrap();
                let item = random.u8(..);
                log.extend((!step.is_empty()).then_some(item));
                let step = step.replace("SPELLING", random.choice(SPELLINGS).unwrap());
                let step =
                    step.replace("(N", &format!("({item}")).replace("[N", &format!("[{item}"));
                let step = step.replace(" N", &format!(" {item}"));
                rules += &format!("c{chain}_{link} : c{chain}_{} {step} ;\n", link - 1);
            }
            rules += &format!(
                "c{chain}_{length} : '\\{:o}' {} ;\n",
                chain + 97,
                random.choice(EXITS).unwrap()
            );
            expected += &format!("Ok(Log({log:?}))\n");
        }
        let main = format!(
            "%%\npub fn run() {{
                for first in (65u8..).take({CHAINS}) {{
                    let mut tokens = [first, 0].into_iter();
                    println!(\"{{:?}}\", yyparse(|_: &mut YYSTYPE| tokens.next().unwrap().into(), 0));
                }}
            }}"
        );
        grammar_prints(&format!("{PROLOGUE}{types}%%\n{rules}{main}"), &FORMS, &expected);
    }
}
