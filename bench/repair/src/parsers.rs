//! The parsers that are compared. All have the same rules, no actions, and are handed tokens.

use std::collections::HashMap;
use std::time::{Duration, Instant};

use cfgrammar::NewlineCache;
use cfgrammar::yacc::{YaccGrammar, YaccKind, YaccOriginalActionKind};
use lrlex::{DefaultLexeme, DefaultLexerTypes, LRNonStreamingLexer};
use lrpar::{Lexeme, RTParserBuilder, RecoveryKind};
use lrtable::{Minimiser, StateTable};

use crate::programs::{TokenNumber, c11};

#[derive(Clone, Copy)]
pub struct Outcome {
    /// Whether the parse reached the end of the input.
    pub finished: bool,
    /// The places at which an error was reported.
    pub errors: usize,
    pub time: Duration,
}

macro_rules! generated {
    ($name:ident, $file:literal) => {
        pub mod $name {
            include!(concat!(env!("OUT_DIR"), $file));

            pub fn parse(tokens: &[super::TokenNumber]) -> super::Outcome {
                let tokens: Vec<Token> = tokens.iter().map(|&token| Token::from(token)).collect();
                let (mut tokens, mut errors) = (tokens.into_iter(), 0);
                let start = super::Instant::now();
                let lexer = |_: &mut YYSTYPE| tokens.next().unwrap_or(Token::YYEOF);
                let finished = yyparse(lexer, &mut errors).is_ok();
                super::Outcome { finished, errors, time: start.elapsed() }
            }
        }
    };
}

generated!(plain, "/error/y_tab.rs");
generated!(panic, "/panic/y_tab.rs");
generated!(repair, "/repair/y_tab.rs");

pub struct Grmtools {
    grammar: YaccGrammar<u32>,
    table: StateTable<u32>,
    ids: HashMap<TokenNumber, u32>,
}

impl Grmtools {
    pub fn new() -> Grmtools {
        let rules = include_str!(concat!(env!("OUT_DIR"), "/rules.y"));
        let kind = YaccKind::Original(YaccOriginalActionKind::NoAction);
        let grammar = YaccGrammar::new(kind, rules).expect("grmtools reads the rules");
        let (_, table) = lrtable::from_yacc(&grammar, Minimiser::Pager).expect("it has a table");
        assert!(table.conflicts().is_none());
        let id = |number: TokenNumber| {
            let name = c11::Token::from(number).to_string();
            Some((number, grammar.token_idx(name.trim_matches('\''))?.0))
        };
        let ids = (1..1000).filter_map(id).collect();
        Grmtools { grammar, table, ids }
    }

    pub fn parse(&self, tokens: &[TokenNumber]) -> Outcome {
        let text = " ".repeat(tokens.len());
        let lexeme = |(at, token)| Ok(DefaultLexeme::new(self.ids[token], at, 1));
        let lexemes = tokens.iter().enumerate().map(lexeme).collect();
        let lexer: LRNonStreamingLexer<DefaultLexerTypes<u32>> =
            LRNonStreamingLexer::new(&text, lexemes, NewlineCache::new());
        let parser =
            RTParserBuilder::new(&self.grammar, &self.table).recoverer(RecoveryKind::CPCTPlus);
        let start = Instant::now();
        let (tree, errors) = parser.parse_map(&lexer, &|_| (), &|_, _| ());
        Outcome { finished: tree.is_some(), errors: errors.len(), time: start.elapsed() }
    }
}
