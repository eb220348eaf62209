//! Writes what `-t` needs: the names of symbols and rules, and the `%printer`s.

use std::collections::BTreeMap;

use shared::output::{Writer, pattern};
use shared::{Diagnostics, Sources, Span, emit};
use syntax::code::{Rewrite, Snippet, Summary, references};
use syntax::yacc::{DeclarationKind, Target};

use super::values::stack;
use super::{Parser, actions};
use grammar::model::SymbolId;
use grammar::read::Yacc;

pub fn tables(out: &mut Writer, parser: &Parser) {
    let grammar = parser.grammar;
    out.line("pub static SYMBOLS: &[&str] = &[");
    out.list(grammar.symbols.iter().map(|symbol| format!("{:?}", symbol.name)));
    out.line("];\npub static RULES: &[(usize, &str)] = &[");
    out.list(grammar.rules.enumerate().map(|(id, rule)| {
        format!("({}, {:?})", parser.sources.line(rule.span.start), grammar.show_rule(id, None))
    }));
    out.line("];");
}

/// Shows the symbol that has just been pushed, and the state that it leads to.
pub fn pushed(out: &mut Writer, parser: &Parser, diagnostics: &mut Diagnostics) {
    out.line(
        "yy_trace.on = yy_debug;\nif let Some(yy_pushed) = yy_trace.open() {\nmatch yy_pushed {",
    );
    let mut printers: BTreeMap<_, Vec<SymbolId>> = BTreeMap::new();
    for symbol in parser.grammar.symbols.ids() {
        if let Some(code) = printer(parser, symbol) {
            printers.entry((code, parser.values.stored[symbol])).or_default().push(symbol);
        }
    }
    for ((code, ty), symbols) in printers {
        emit!(
            out,
            "#[allow(unused_imports, unused_must_use, unused_mut, unused_variables)]\n{} => {{",
            pattern(&symbols)
        );
        out.line("use std::io::Write as _;\nlet (mut yyo, mut yyoutput) = (::std::io::stderr(), ::std::io::stderr());");
        ty.iter().for_each(|&ty| {
            emit!(out, "let yyval = yy_parser::from_top(&mut {}[..], 0);", stack(ty))
        });
        let location = "yy_locations[yy_locations.len() - 1]";
        let (found, blank) = (
            references::find(&Snippet::rust(parser.sources, code), diagnostics),
            Summary::default(),
        );
        let mut rewrite = Rewrite::new(parser.sources, &blank);
        actions::own_references(parser, &found, ("(*yyval)", location), &mut rewrite, diagnostics);
        let edits = rewrite.finish();
        out.code("let _ = (|| -> ::std::io::Result<()> { { ", code, &edits, " }; Ok(()) })();");
        out.line("}");
    }
    out.line("_ => {}\n}\nyy_trace.close(&yy.stack[..yy_depth], yy_top);\n}");
}

/// Whether a `%printer` uses `@$`.
pub fn prints_locations(sources: &Sources, yacc: &Yacc) -> bool {
    yacc.spec.declarations.iter().any(|declaration| match declaration.kind {
        DeclarationKind::Printer { body, .. } => {
            let found = references::find(&Snippet::rust(sources, body), &mut Diagnostics::new());
            found.iter().any(|reference| reference.location)
        }
        _ => false,
    })
}

/// A symbol's own printer comes first, then that of its tag, then `<*>` or `<>`.
fn printer(parser: &Parser, symbol: SymbolId) -> Option<Span> {
    let (yacc, name) = (parser.yacc, parser.grammar.name(symbol));
    if parser.is_bare || name.starts_with('$') || symbol == SymbolId::ERROR {
        return None;
    }
    let declared = yacc
        .symbols
        .all
        .enumerate()
        .find(|(_, declared)| declared.span == parser.grammar.symbols[symbol].span)?;
    let tag = declared.1.tag.as_ref().map_or("", |tag| &tag.text);
    let rank = |target: &Target| match target {
        Target::Symbol(reference) => (yacc.symbols.id(reference) == declared.0).then_some(0),
        Target::Tag(word) if word.text == tag => Some(1),
        Target::Tag(word) => (word.text == "*" && !tag.is_empty()).then_some(2),
    };
    let candidates =
        yacc.spec.declarations.iter().filter_map(|declaration| match &declaration.kind {
            DeclarationKind::Printer { body, targets } => {
                Some((targets.iter().filter_map(rank).min()?, *body))
            }
            _ => None,
        });
    candidates.min().map(|(_, body)| body)
}
