//! Writes `y_tab.rs`: the spec's own code, the interface, `yyparse`, and a private module with the
//! run-time code and the tables.
//!
//! All but that module stands among the spec's own names. So it binds only names that start with
//! `yy` or `_yy`, and reaches the prelude by full paths. rustc takes a name that starts with `_` to
//! be unused on purpose, which spares `$1` and `$$` an `allow`.

mod actions;
mod context;
mod descent;
mod direct;
mod discard;
mod entries;
mod glr;
mod held;
mod interface;
mod iterator;
mod module;
mod names;
mod push;
mod recover;
mod reduce;
mod results;
mod states;
mod tables;
mod tokens;
mod trace;
mod values;
mod yyparse;

use shared::output::{Generated, Writer};
use shared::{Diagnostics, Sources, Span};
use syntax::yacc::DeclarationKind;

use crate::semantics::Semantics;
use context::Context;
use grammar::analysis::Analysis;
use grammar::read::Yacc;

/// With `is_bare`, none of the spec's code is copied, and `semantics` is [`Semantics::bare`].
pub fn generate(
    sources: &Sources,
    yacc: &Yacc,
    analysis: &Analysis,
    semantics: &Semantics,
    is_bare: bool,
    diagnostics: &mut Diagnostics,
) -> Generated {
    let cx = Context::new(sources, yacc, analysis, semantics, is_bare);
    let mut out = Writer::new(sources, yacc.options.line_marks);
    out.nostd = cx.has.nostd;
    out.header("ryacc", yacc.spec.file);
    for code in own_items(yacc).into_iter().filter(|_| !is_bare) {
        out.heed_forbidden(code);
        out.items(code);
    }
    interface::emit(&mut out, &cx);
    iterator::emit(&mut out, &cx);
    match yacc.options.descent {
        true => descent::emit(&mut out, &cx, diagnostics),
        false => yyparse::emit(&mut out, &cx, diagnostics),
    }
    push::emit(&mut out, &cx);
    recover::lexer(&mut out, &cx);
    results::items(&mut out, &cx);
    module::emit(&mut out, &cx);
    out.facade();
    out.finish()
}

/// `%code top` comes first, so that it can hold the attributes of a crate.
fn own_items(yacc: &Yacc) -> Vec<Span> {
    let blocks = yacc.spec.declarations.iter().filter_map(|declaration| match &declaration.kind {
        DeclarationKind::Code { qualifier, body } => {
            Some((qualifier.as_ref().is_none_or(|word| word.text != "top"), *body))
        }
        _ => None,
    });
    let mut blocks: Vec<_> = blocks.collect();
    blocks.sort();
    blocks.into_iter().map(|(_, code)| code).chain(yacc.spec.epilogue).collect()
}
