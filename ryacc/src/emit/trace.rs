//! Writes what `-t` needs: the names of symbols and rules, and the `%printer`s.

use std::collections::BTreeMap;

use shared::output::{Template, Writer};
use shared::{Diagnostics, Span, emit, paste};
use syntax::code::{Rewrite, Snippet, Summary, references};
use syntax::yacc::{DeclarationKind, Target};

use super::values::stack;
use super::{Context, actions};
use grammar::model::SymbolId;

/// A printer is there for what it writes, so its result and its errors are passed over.
const PRINTER: Template<()> = Template::new(
    "
    #[allow(unused_imports, redundant_imports, unused_must_use, unused_results, unused_parens)]
    if ::std::matches!(_yy_pushed, #symbols) {
        use ::std::io::Write as _;
        let (mut yyo, mut yyoutput) = (::std::io::stderr(), ::std::io::stderr());
        let _ = (&mut yyo, &mut yyoutput);
        #value
        (|| -> ::std::io::Result<()> {
            #code
            ::std::result::Result::Ok(())
        })();
    }",
);

pub fn tables(out: &mut Writer, cx: &Context) {
    let grammar = cx.grammar;
    out.line("\nconst SYMBOLS: &[&str] = &[");
    out.list(grammar.symbols.iter().map(|symbol| format!("{:?}", symbol.name)));
    out.line("];\nconst RULES: &[(usize, &str)] = &[");
    out.list(grammar.rules.enumerate().map(|(id, rule)| {
        format!("({}, {:?})", cx.sources.line(rule.span.start), grammar.show_rule(id, None))
    }));
    out.line("];");
}

/// Shows the value of the symbol in `_yy_pushed`, if it has a `%printer`.
pub fn printers(out: &mut Writer, cx: &Context, diagnostics: &mut Diagnostics) {
    let mut printers: BTreeMap<_, Vec<SymbolId>> = BTreeMap::new();
    for symbol in cx.grammar.symbols.ids() {
        if let Some(code) = printer(cx, symbol) {
            printers.entry((code, cx.values.stored[symbol])).or_default().push(symbol);
        }
    }
    for ((code, ty), symbols) in printers {
        let found = references::find(&Snippet::rust(cx.sources, code), diagnostics);
        let blank = Summary::default();
        let mut rewrite = Rewrite::new(cx.sources, &blank);
        let places = ("(*_yyval)", "yy_locations[yy_locations.len() - 1]");
        actions::own_references(cx, &found, places, &mut rewrite, diagnostics);
        let edits = rewrite.finish();
        paste!(out, PRINTER, &(), symbols = cx.names.any(&symbols);
            value => if let Some(values) = ty.map(stack) {
                emit!(out, "let [.., _yyval] = &mut {values}[..] else {{ yy::out_of_step() }};");
            },
            code => out.code("{ ", code, &edits, " };"),
        );
    }
}

/// A symbol's own printer comes first, then that of its tag, then `<*>` or `<>`.
fn printer(cx: &Context, symbol: SymbolId) -> Option<Span> {
    let yacc = cx.yacc;
    if cx.is_bare || cx.grammar.is_made_up(symbol) {
        return None;
    }
    let declared = yacc
        .symbols
        .all
        .enumerate()
        .find(|(_, declared)| declared.span == cx.grammar.symbols[symbol].span)?;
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
