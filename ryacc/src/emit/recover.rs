//! Writes what `parse.recover repair` and `parse.recover panic` add to a parser: a lexer that can
//! read ahead, and a block in the cold part of `yyparse`. With neither, nothing is written.

use rustc_hash::FxHashMap;
use shared::output::Writer;
use shared::{Id, emit, runtime};
use syntax::code::Signature;
use syntax::yacc::SymbolKey;

use super::values::stack;
use super::{Parser, actions};
use grammar::model::SymbolId;
use grammar::read::options::Recover;

/// A syntax error at a real token, while no `error` rule is recovering.
const IS_FRESH_ERROR: &str =
    "yy_trouble == yy_parser::Trouble::Syntax && yy.quiet == 0 && yy_symbol != yy_parser::NONE";

/// Lending `yylval` itself would keep it out of registers on the hot path.
const LEND_VALUE: &str = "let mut yy_held = yylval;";

/// Makes the run time's `Ahead` a `Lexer`.
pub fn lexer(out: &mut Writer, parser: &Parser) {
    if parser.options.recover == Recover::Error {
        return;
    }
    let Signature { generics, params, arguments, .. } =
        Signature::of(parser.sources, &parser.semantics.params.scanner());
    emit!(
        out,
        "
        #[allow(private_interfaces, clippy::all, clippy::pedantic)]
        impl<YYLexer: Lexer> Lexer for yy_parser::Ahead<YYLexer, YYSTYPE> {{
            #[inline(always)]
            fn yylex{generics}(&mut self, yylval: &mut YYSTYPE{params}) -> Token {{
                yy_parser::TOKEN[Lexer::yy_symbol(self, yylval, {arguments})]
            }}
            #[inline(always)]
            fn yy_symbol{generics}(&mut self, yylval: &mut YYSTYPE{params}) -> usize {{
                if self.current.is_some() {{
                    if let Some((yy_symbol, yy_value)) = self.replay() {{
                        *yylval = yy_value;
                        return yy_symbol;
                    }}
                }}
                Lexer::yy_symbol(&mut self.lexer, yylval, {arguments})
            }}
            fn text(&self) -> &[u8] {{
                self.current.as_ref().map_or_else(|| self.lexer.text(), |yy_last| &yy_last.text[..])
            }}
            #[inline]
            fn location(&self) -> YYLTYPE {{
                self.current.as_ref().map_or_else(|| self.lexer.location(), |yy_last| yy_last.location)
            }}
            fn lineno(&self) -> usize {{
                self.current.as_ref().map_or_else(|| self.lexer.lineno(), |yy_last| yy_last.lineno)
            }}
            fn take_error(&mut self) -> ::std::option::Option<::std::io::Error> {{
                match self.current.as_mut() {{
                    Some(yy_last) => yy_last.error.take(),
                    None => self.lexer.take_error(),
                }}
            }}
        }}"
    );
}

/// The first statement of `yyparse`.
pub fn wrap_lexer(out: &mut Writer, parser: &Parser) {
    out.lines_if(
        parser.options.recover != Recover::Error,
        "let _ = &mut yylexer;\nlet mut yylexer = yy_parser::Ahead::<YYLexer, YYSTYPE>::new(yylexer, yy_parser::carried);",
    );
}

/// The closure through which the run time reads a token.
fn yylex(parser: &Parser) -> String {
    let arguments = Signature::of(parser.sources, &parser.semantics.params.scanner()).arguments;
    format!("|yy_lexer, yy_value| Lexer::yy_symbol(yy_lexer, yy_value, {arguments})")
}

/// Comes before an error is reported, since the repair is its message. If there is none, the
/// usual report and the `error` rules follow.
pub fn repair(out: &mut Writer, parser: &Parser) {
    if parser.options.recover != Recover::Repair {
        return;
    }
    let (yylex, report) = (yylex(parser), actions::report(parser));
    emit!(
        out,
        "if {IS_FRESH_ERROR} {{
            {LEND_VALUE}
            let yy_words = yy_parser::with_stack(&mut yy, (yy_depth, yy_top), |yy_stack| yylexer.repair(yy_stack, yy_symbol, &mut yy_held, {yylex}));
            yylval = yy_held;
            if let Some(yy_words) = yy_words {{
                // The scanner has reported a `YYerror` itself.
                if yy_symbol != yy_parser::ERROR {{
                    yy.errors += 1;
                    let mut yy_error = yy.unexpected(&yy_parser::Lr, yy_symbol, false).yy_at(&yylexer);
                    yy_error.message = yy_words;
                    {report}
                }}
                continue 'yy_read;
            }}
        }}"
    );
}

/// Comes after an error is reported. If there is no place to resume, the `error` rules follow.
pub fn panic_mode(out: &mut Writer, parser: &Parser) {
    if parser.options.recover != Recover::Panic {
        return;
    }
    let (stacks, locations) = (parser.values.stacks(), parser.values.locations);
    emit!(
        out,
        "if {IS_FRESH_ERROR} {{\n#[allow(unused_imports)]\nuse self::yy_parser::{{NoDefault as _, Tables as _}};"
    );
    let mut makeable = vec!["true".to_owned(); parser.semantics.types.all.len() + 1];
    for &ty in &stacks {
        emit!(out, "let yy_make_{ty} = yy_parser::Maker::of(&{}[..]).get();", stack(ty));
        makeable[ty.index() + 1] = format!("yy_make_{ty}.is_some()");
    }
    let (makeable, yylex) = (makeable.join(", "), yylex(parser));
    emit!(
        out,
        "{LEND_VALUE}
        let yy_found = yy_parser::with_stack(&mut yy, (yy_depth, yy_top), |yy_stack| yylexer.skip(yy_stack, &[{makeable}], yy_symbol, &mut yy_held, {yylex}));
        yylval = yy_held;
        if let Some((yy_resume, {}yy_skipped)) = yy_found {{
            for _ in 0..yy_resume.pop {{",
        if locations { "" } else { "_" }
    );
    let trace = parser.options.trace;
    out.lines_if(trace, "yy_trace.say(format_args!(\"Error: popping state {}\\n\", yy_top));");
    out.line("match yy_parser::STACK_OF[yy_top as usize] {");
    stacks.iter().for_each(|&ty| emit!(out, "{} => {{ {}.pop(); }}", ty.0 + 1, stack(ty)));
    out.line("_ => {}\n}\nyy_depth -= 1;\nyy_top = yy.stack[yy_depth];\n}");
    out.lines_if(
        locations,
        "let yyloc = yy_locations.get(yy_depth + 1).map_or(yy_skipped, |yy_first| yy_first.to(yy_skipped));
        yy_locations.truncate(yy_depth + 1);",
    );

    out.line("if let Some(yy_head) = yy_resume.stand_in {");
    out.line("if !yy.push(yy_depth, yy_top) {\nreturn Err(ParseError::TooDeep);\n}");
    out.line("yy_depth += 1;\nyy_top = yy_parser::Lr.goto(yy_top, yy_head);");
    out.line("match yy_parser::STACK_OF[yy_top as usize] {");
    for &ty in &stacks {
        emit!(out, "{} => {}.extend(yy_make_{ty}.map(|yy_make| yy_make())),", ty.0 + 1, stack(ty));
    }
    out.line("_ => {}\n}");
    out.lines_if(locations, "yy_locations.push(yyloc);");
    out.lines_if(trace, "yy_trace.pushed = Some(yy_head);");
    out.line("}\ncontinue 'yy_read;\n}\n}");
}

/// The run-time code and its tables, for the private module.
pub fn runtime(out: &mut Writer, parser: &Parser) {
    let files = match parser.options.recover {
        Recover::Error => return,
        Recover::Repair => [grammar::runtime::files::REPAIR, grammar::runtime::files::AHEAD_REPAIR],
        Recover::Panic => [grammar::runtime::files::PANIC, grammar::runtime::files::AHEAD_PANIC],
    };
    out.line("\nuse super::Lexer;");
    for file in [grammar::runtime::files::AHEAD].into_iter().chain(files) {
        out.block(&runtime::select(file, &[]));
    }
    out.line("");
    if parser.options.recover == Recover::Repair {
        valued_tokens(out, parser);
    } else {
        phrases(out, parser);
    }
}

fn valued_tokens(out: &mut Writer, parser: &Parser) {
    // Where all symbols share one type, punctuation has a value in name only.
    let is_punctuation = |token: SymbolId| {
        parser.semantics.types.single.is_some()
            && matches!(
                parser.semantics.tokens[token.index()].key,
                SymbolKey::Char(_) | SymbolKey::Alias(_)
            )
    };
    let has_value = |token| parser.values.stored[token].is_some() && !is_punctuation(token);
    let roles = grammar::runtime::roles(parser.grammar, has_value);
    emit!(out, "static ROLE: [Role; {}] = [", roles.len());
    out.list(roles.iter().map(|role| format!("Role::{role:?}")));
    out.line("];");
}

fn phrases(out: &mut Writer, parser: &Parser) {
    let grammar = parser.grammar;
    let (mut lists, mut places) = (Vec::new(), FxHashMap::default());
    let (starts, ends): (Vec<u32>, Vec<u32>) = (parser.table.rows.iter())
        .map(|row| {
            let list = Vec::from_iter(
                row.gotos
                    .iter()
                    .map(|(symbol, _)| symbol.0)
                    .filter(|&symbol| (symbol as usize) < grammar.symbols.len()),
            );
            *places.entry(list).or_insert_with_key(|list: &Vec<u32>| {
                lists.extend_from_slice(list);
                ((lists.len() - list.len()) as u32, lists.len() as u32)
            })
        })
        .unzip();
    out.line("/// The nonterminals on which each state has a goto.");
    out.numbers("PHRASES", &lists);
    out.numbers("PHRASES_START", &starts);
    out.numbers("PHRASES_END", &ends);

    let stand_in = |symbol: SymbolId| match parser.values.stored[symbol] {
        _ if grammar.is_mid_rule(symbol) => 0,
        stored => stored.map_or(1, |ty| ty.0 + 2),
    };
    let nonterminals = [grammar.accept()].into_iter().chain(grammar.nonterminals());
    out.line("/// For each nonterminal, 0 if it is a mid-rule action, or else one more than `STACK_OF` says.");
    out.numbers("STAND_IN", &Vec::from_iter(nonterminals.map(stand_in)));
}
