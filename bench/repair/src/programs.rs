//! C programs as tokens, and mistakes made in them.

use std::path::Path;
use std::process::Command;

/// yacc's number for a token. Names have been told from typedef names already.
pub type TokenNumber = i32;

/// A program has functions added to it until it has this many tokens.
const MIN_TOKENS: usize = 300;

#[allow(dead_code)]
pub mod c11 {
    include!(concat!(env!("OUT_DIR"), "/c11/y_tab.rs"));

    /// The tokens of a preprocessed file, or nothing if it is not C11.
    pub fn tokens(text: &[u8]) -> Option<Vec<Token>> {
        let mut tokens = Vec::new();
        let recorder = Recorder { scanner: lex_yy::Scanner::from_bytes(text), tokens: &mut tokens };
        yyparse(recorder, &mut Names::default(), &mut Counts::default()).ok().map(|_| tokens)
    }

    struct Recorder<'a> {
        scanner: lex_yy::Scanner<'a>,
        tokens: &'a mut Vec<Token>,
    }

    impl Lexer for Recorder<'_> {
        fn yylex(&mut self, yylval: &mut YYSTYPE, names: &mut Names) -> Token {
            let token = Lexer::yylex(&mut self.scanner, yylval, names);
            self.tokens.push(token);
            token
        }
    }
}

/// The functions that `file` defines, in runs of at least [`MIN_TOKENS`]. The declarations between
/// them are left out, since most come from system headers.
pub fn of_file(file: &Path) -> Option<Vec<Vec<TokenNumber>>> {
    let header = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../testdata/c11/standard.h");
    let mut gcc = Command::new("gcc");
    gcc.args(["-std=c11", "-D_GNU_SOURCE", "-DNDEBUG", "-E", "-P", "-include"])
        .arg(header)
        .arg(file);
    let output = gcc.output().ok().filter(|output| output.status.success())?;

    let [open, close, semicolon] = [b'{', b'}', b';'].map(TokenNumber::from);
    let (mut programs, mut program, mut item) = (Vec::new(), Vec::new(), Vec::new());
    let (mut depth, mut is_function) = (0, false);
    for token in c11::tokens(&output.stdout)?.into_iter().map(|token| token as TokenNumber) {
        if token == open && depth == 0 {
            is_function = item.last() == Some(&b')'.into());
        }
        depth += i32::from(token == open) - i32::from(token == close);
        item.push(token);
        if depth == 0 && token == close && is_function {
            program.append(&mut item);
            programs.extend((program.len() >= MIN_TOKENS).then(|| std::mem::take(&mut program)));
        } else if depth == 0 && token == semicolon {
            item.clear();
        }
    }
    Some(programs)
}

/// Deletes, inserts or replaces `count` tokens, each anywhere. New ones are drawn from the program.
pub fn mutate(program: &[TokenNumber], count: usize, rng: &mut fastrand::Rng) -> Vec<TokenNumber> {
    let mut mutant = program.to_vec();
    for _ in 0..count {
        let (at, other) = (rng.usize(..mutant.len()), program[rng.usize(..program.len())]);
        match rng.u8(..3) {
            0 => drop(mutant.remove(at)),
            1 => mutant.insert(at, other),
            _ => mutant[at] = other,
        }
    }
    mutant
}
