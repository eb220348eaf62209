//! Writes `y_tab.rs`: the spec's own code, the interface, `yyparse`, and a private module with the
//! run-time code and the tables.

mod actions;
mod descent;
mod direct;
mod discard;
mod interface;
mod recover;
mod results;
mod tables;
mod trace;
mod values;
mod yyparse;

use shared::output::{Generated, Writer};
use shared::{Diagnostics, Sources, runtime};
use syntax::code::Snippet;
use syntax::code::words::Classic;
use syntax::yacc::DeclarationKind;

use crate::semantics::Semantics;
use grammar::analysis::Analysis;
use grammar::model::{Grammar, SymbolId};
use grammar::read::options::{Code, Recover};
use grammar::read::{Options, Yacc};
use grammar::tables::{Action, Table, chains, shortcuts};
use values::Values;

/// What the parts of the emitter work from.
struct Parser<'a> {
    sources: &'a Sources,
    yacc: &'a Yacc,
    options: &'a Options,
    analysis: &'a Analysis,
    grammar: &'a Grammar,
    semantics: &'a Semantics,
    /// Whether the spec's code is left out.
    is_bare: bool,
    values: Values<'a>,
    /// The table that the parser runs on. It has the states of the analysis.
    table: Table,
    /// `grammar` with the rules that [`chains`] has made up for that table.
    extended: Grammar,
    is_direct: bool,
}

/// With `is_bare`, none of the spec's code is copied, and `semantics` is [`Semantics::bare`].
pub fn generate(
    sources: &Sources,
    yacc: &Yacc,
    analysis: &Analysis,
    semantics: &Semantics,
    is_bare: bool,
    diagnostics: &mut Diagnostics,
) -> Generated {
    let parser = Parser::new(sources, yacc, analysis, semantics, is_bare);
    let mut out = Writer::new(sources, yacc.options.line_marks);
    out.header("ryacc", yacc.spec.file);
    parser.prologues(&mut out);
    interface::types(&mut out, &parser);
    results::items(&mut out, parser.grammar, semantics);
    // Recursive descent is there to be read, so it keeps the short names where it can.
    let hides = |items| Snippet::rust(sources, items).may_hide_prelude();
    out.qualifies = !yacc.options.descent || yacc.spec.items().any(hides);
    interface::lexer(&mut out, &parser);
    recover::lexer(&mut out, &parser);
    match yacc.options.descent {
        true => descent::emit(&mut out, &parser, diagnostics),
        false => yyparse::emit(&mut out, &parser, diagnostics),
    }
    out.qualifies = false;
    yacc.spec.epilogue.iter().filter(|_| !is_bare).for_each(|&code| out.items(code));
    match yacc.options.descent {
        true => descent::runtime(&mut out, &parser),
        false => parser.runtime(&mut out),
    }
    out.finish()
}

impl<'a> Parser<'a> {
    /// Past this many entries, shortcuts for shifts and chains cost more in table size than they save.
    const MAX_ENTRIES_FOR_ALL_SHORTCUTS: usize = 50_000;

    fn new(
        sources: &'a Sources,
        yacc: &'a Yacc,
        analysis: &'a Analysis,
        semantics: &'a Semantics,
        is_bare: bool,
    ) -> Parser<'a> {
        let (options, grammar) = (&yacc.options, &analysis.grammar);
        let mut values = Values::new(grammar, semantics, options.trace);
        values.locations |= options.trace && !is_bare && trace::prints_locations(sources, yacc);
        // These must see every step of the plain automaton.
        let is_watched = options.trace || options.lac || analysis.cyclic;
        let entries: usize =
            analysis.lr.table.rows.iter().map(|row| row.exceptions().count()).sum();
        let is_modest = entries <= Self::MAX_ENTRIES_FOR_ALL_SHORTCUTS;
        let idle = |rule| !is_watched && values.is_idle(rule);
        let mut table = shortcuts::skip_idle_rules(grammar, &analysis.lr.table, is_modest, idle);
        let extended = match is_modest {
            true => chains::collapse(grammar, &analysis.lr.automaton, &mut table, idle),
            false => grammar.clone(),
        };
        let is_direct = match options.code {
            _ if is_watched => false,
            Code::Auto => direct::is_small(&table),
            code => code == Code::Direct,
        };
        Parser {
            sources,
            yacc,
            options,
            analysis,
            grammar,
            semantics,
            is_bare,
            values,
            table,
            extended,
            is_direct,
        }
    }

    /// Whether a lookahead is tried before anything is reduced on it. Repair and panic mode need
    /// that: a reduction that is made for a stray token closes a phrase that should go on.
    fn has_lac(&self) -> bool {
        self.options.lac || self.options.recover != Recover::Error
    }

    fn has_error_rules(&self) -> bool {
        self.grammar.rules.iter().any(|rule| rule.body.contains(&SymbolId::ERROR))
    }

    /// Whether an empty rule can be reduced anywhere but at the very start, and so overwrite a state
    /// that another reduction has taken off the stack.
    fn can_overwrite(&self) -> bool {
        let is_empty = |action| matches!(action, Action::Reduce(rule) if self.extended.rules[rule].body.is_empty());
        self.table.rows.iter().skip(1).any(|row| {
            is_empty(row.default_action()) || row.exceptions().any(|(_, action)| is_empty(action))
        })
    }

    /// Whether an action needs `Text`.
    fn has_text(&self) -> bool {
        self.semantics.uses(Classic::Text) || self.semantics.uses(Classic::Str)
    }

    /// `%code top` comes first, so that it can hold the attributes of a crate.
    fn prologues(&self, out: &mut Writer) {
        let blocks =
            self.yacc.spec.declarations.iter().filter_map(|declaration| match &declaration.kind {
                DeclarationKind::Code { qualifier, body } if !self.is_bare => {
                    Some((qualifier.as_ref().is_none_or(|word| word.text != "top"), *body))
                }
                _ => None,
            });
        let mut blocks: Vec<_> = blocks.collect();
        blocks.sort();
        blocks.into_iter().for_each(|(_, code)| out.items(code));
    }

    fn runtime(&self, out: &mut Writer) {
        let features = [("empty", self.can_overwrite()), ("cyclic", self.analysis.cyclic)];
        let features: Vec<&str> =
            features.into_iter().filter(|&(_, on)| on).map(|(name, _)| name).collect();
        let mut files = vec![
            grammar::runtime::files::ERRORS,
            runtime::LOCATION,
            grammar::runtime::files::PARSER,
            grammar::runtime::files::SIMULATE,
            grammar::runtime::files::TABLES,
        ];
        files.extend(self.has_text().then_some(runtime::TEXT));
        files.extend(self.options.trace.then_some(grammar::runtime::files::TRACE));

        out.line("\n#[allow(dead_code, unused_imports, unreachable_pub, clippy::all, clippy::pedantic)]\nmod yy_parser {\nuse super::Token;");
        files.into_iter().for_each(|file| out.block(&runtime::select(file, &features)));
        out.line("");
        interface::token_tables(out, self);
        tables::emit(out, self);
        discard::emit(out, self);
        recover::runtime(out, self);
        if self.options.trace {
            trace::tables(out, self);
        }
        out.line("}");
    }
}
