//! What the parts of the emitter work from: the grammar, and the choices that are made for it.

use shared::{Id, Sources};
use syntax::code::words::Classic;
use syntax::code::{INPUT, Param, Signature, Snippet, Summary, bulk};
use syntax::yacc::SymbolKey;
use syntax::yacc::vocabulary::ErrorHook;

use super::held::Held;
use super::names::Names;
use super::values::Values;
use crate::semantics::{Place, Semantics};
use grammar::analysis::Analysis;
use grammar::model::{Grammar, RuleId, SymbolId};
use grammar::read::options::{Code, Messages, Recover};
use grammar::read::{Options, Yacc};
use grammar::runtime::files::Features;
use grammar::tables::{Action, Table, chains, forks, shortcuts};

/// Past this many entries, shortcuts for shifts and chains cost more in table size than they save.
const MAX_ENTRIES_FOR_ALL_SHORTCUTS: usize = 50_000;

/// Tokens with lower numbers than this are looked up in a table.
pub const MAX_NUMBERS: i32 = 2048;

pub struct Context<'a> {
    pub sources: &'a Sources,
    pub yacc: &'a Yacc,
    pub options: &'a Options,
    pub analysis: &'a Analysis,
    pub grammar: &'a Grammar,
    pub semantics: &'a Semantics,
    /// Whether the spec's code is left out.
    pub is_bare: bool,
    pub values: Values<'a>,
    /// The table that the parser runs on. It has the states of the analysis.
    pub table: Table,
    /// `grammar` with the rules that [`chains`] has made up for that table.
    pub extended: Grammar,
    pub names: Names,
    /// None where all output is written at once.
    pub held: Option<Held>,
    /// The rules whose actions are compiled apart, in rising order.
    pub groups: Vec<Vec<RuleId>>,
    pub has: Features,
}

impl<'a> Context<'a> {
    pub fn new(
        sources: &'a Sources,
        yacc: &'a Yacc,
        analysis: &'a Analysis,
        semantics: &'a Semantics,
        is_bare: bool,
    ) -> Context<'a> {
        let (options, grammar) = (&yacc.options, &analysis.grammar);
        let mut values = Values::new(grammar, semantics, options.trace);
        values.locations |=
            options.trace && !is_bare && super::values::prints_locations(sources, yacc);
        values.locations |= options.locations && options.glr.is_some();
        // These must see every step of the plain automaton.
        let is_plain = options.trace || options.lac || analysis.cyclic;
        let entries: usize =
            analysis.lr.table.rows.iter().map(|row| row.exceptions().count()).sum();
        let is_modest = entries <= MAX_ENTRIES_FOR_ALL_SHORTCUTS;
        let idle = |rule| !is_plain && values.is_idle(rule);
        let stopping = options.glr.map(|_| forks::stopping(&analysis.lr.table));
        let table = stopping.as_ref().unwrap_or(&analysis.lr.table);
        let mut table = shortcuts::skip_idle_rules(grammar, table, is_modest, idle);
        let extended = match is_modest {
            true => chains::collapse(grammar, &analysis.lr.automaton, &mut table, idle),
            false => grammar.clone(),
        };
        let is_direct = match options.code {
            _ if is_plain => false,
            Code::Auto => super::states::is_small(grammar, &table),
            code => code == Code::Direct,
        };
        let names = Names::of(&extended, &semantics.tokens);
        let held = (!options.trace
            && !options.descent
            && options.glr.is_none()
            && options.nostd.is_none())
        .then(|| Held::of(sources, yacc, grammar, semantics));
        let has = Features::default();
        let mut cx = Context {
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
            names,
            held,
            groups: Vec::new(),
            has,
        };
        if !options.descent {
            cx.groups = cx.group();
        }
        cx.has = cx.features(is_direct);
        cx
    }

    fn features(&self, is_direct: bool) -> Features {
        let Context { options, semantics, .. } = *self;
        let (is_lr, actions) = (!options.descent, || semantics.actions.iter().flatten());
        let error_rules = self.grammar.rules.iter().any(|it| it.body.contains(&SymbolId::ERROR));
        let watches = semantics.parts().any(|action| changes_lookahead(&action.summary))
            || (!is_lr && semantics.initial.iter().any(changes_lookahead));
        let mut uses = actions().flat_map(|action| &action.uses);
        let glr = options.glr.is_some();
        let tables = is_lr && !is_direct;
        Features {
            tables,
            direct: is_lr && is_direct,
            // A reduction that is made for a stray token closes a phrase that should go on.
            lac: options.lac || options.recover != Recover::Error,
            entries: self.grammar.starts().len() > 1,
            cyclic: is_lr && self.analysis.cyclic,
            overwrites: self.can_overwrite(),
            error_rules,
            repair: options.recover == Recover::Repair,
            panic: options.recover == Recover::Panic,
            push: options.push.is_some(),
            glr,
            merges: glr && self.grammar.rules.iter().any(|rule| rule.settling.merge.is_some()),
            recalls: glr && semantics.recalls(),
            marks: glr && !self.values.locations,
            trace: options.trace,
            locations: self.values.locations,
            offsets: self.values.locations
                && is_lr
                && !options.trace
                && !glr
                && self.reads_only_offsets(),
            holds: self.held.is_some(),
            stacks: is_lr && !self.values.stacks().is_empty(),
            below: is_lr
                && uses.any(|used| {
                    matches!(used.place, Place::Below(_)) && !used.location && used.ty.is_some()
                }),
            groups: !self.groups.is_empty(),
            watches,
            discards: (error_rules || watches) && !self.values.places(false).is_empty(),
            debug: options.trace || semantics.uses(Classic::Debug),
            resumes: semantics.uses(Classic::Errok),
            recovering: semantics.uses(Classic::Recovering),
            aborts: semantics.uses(Classic::Abort),
            backs: semantics.uses(Classic::Backup),
            gives: semantics.uses(Classic::Backup)
                || semantics.summaries().any(|action| action.assigns(Classic::Lookahead)),
            nostd: options.nostd.is_some(),
            user: semantics.error_type.is_some(),
            borrows: semantics.borrows,
            slots: !self.values.slots().is_empty(),
            iterator: options.iterator,
            reports: semantics.uses(Classic::Report) || semantics.uses(Classic::Backup),
            literals: semantics
                .tokens
                .iter()
                .any(|it| matches!(it.key, SymbolKey::Byte(_) | SymbolKey::Char(_))),
            detailed: options.messages != Messages::Simple,
            prints_errors: semantics.error_hook.is_none(),
            large_numbers: semantics.tokens.iter().any(|token| token.number >= MAX_NUMBERS),
            characters: semantics.tokens.iter().any(|it| matches!(it.key, SymbolKey::Char(_))),
        }
    }

    fn group(&self) -> Vec<Vec<RuleId>> {
        let Context { sources, semantics, .. } = *self;
        let params = semantics.params.all();
        let weighed = semantics.actions.enumerate().filter_map(|(id, action)| {
            let action = action.as_ref().filter(|action| !action.is_predicate)?;
            let code = || action.parts().map(|part| &part.summary);
            let symbols = action.frame.iter().chain([&self.grammar.rules[id].head]);
            let types = symbols.filter_map(|&symbol| self.values.stored[symbol]);
            let values = types.filter(|&ty| !semantics.types.all[ty].is_primitive()).count();
            let weight = code().map(|code| bulk::weight(sources, code)).sum::<usize>();
            code()
                .all(|code| bulk::can_be_closure(sources, code, None, &params))
                .then_some((1 + weight + bulk::CALL * values, id))
        });
        bulk::groups(weighed.collect())
    }

    /// Whether no action can come to see a line or a column of an `@`.
    fn reads_only_offsets(&self) -> bool {
        !self.semantics.locates_errors()
            && self.semantics.summaries().all(|action| {
                let mut locations = action.references.iter().filter(|it| it.location).peekable();
                let code = locations.peek().map(|_| Snippet::rust(self.sources, action.code));
                locations.zip(code.iter().cycle()).all(|(reference, code)| {
                    let at = code.position(reference.span.end);
                    let member = (code.text(at), code.text(at + 1), code.is(at + 2, "("));
                    matches!(member, (".", "start" | "end", false) | (".", "span", true))
                })
            })
    }

    /// Whether an empty rule can be reduced anywhere but at the very start.
    fn can_overwrite(&self) -> bool {
        let is_empty = |action| match action {
            Action::Reduce(rule) => self.extended.rules[rule].body.is_empty(),
            _ => false,
        };
        self.table.rows.iter().skip(1).any(|row| {
            is_empty(row.default_action()) || row.exceptions().any(|(_, action)| is_empty(action))
        })
    }

    pub fn is_apart(&self, rule: RuleId) -> bool {
        let group =
            self.groups.get(self.groups.partition_point(|group| group.last() < Some(&rule)));
        group.is_some_and(|group| group.contains(&rule))
    }

    /// Whether the action of a rule may change the lookahead.
    pub fn is_watched(&self, rule: RuleId) -> bool {
        let action = self.semantics.actions.get(rule.index()).and_then(Option::as_ref);
        action.is_some_and(|action| action.parts().any(|it| changes_lookahead(&it.summary)))
    }

    /// Whether an action needs `Text`.
    pub fn has_text(&self) -> bool {
        self.semantics.uses(Classic::Text) || self.semantics.uses(Classic::Str)
    }

    /// The name of an item that has the lifetime of the input, if tokens borrow.
    pub fn lasting(&self, name: &str) -> String {
        if self.has.borrows { format!("{name}<{INPUT}>") } else { name.to_owned() }
    }

    /// The start of a list of generics that declares that lifetime, or nothing.
    pub fn input(&self) -> String {
        if self.has.borrows { format!("{INPUT}, ") } else { String::new() }
    }

    /// For a function within an item that declares it.
    pub fn signature(&self, params: &[Param]) -> Signature {
        Signature::within(self.sources, params, self.has.borrows)
    }

    /// The generics of a function that takes a lexer and `params`.
    pub fn generics(&self, params: &[Param]) -> String {
        format!(
            "<{}{}YYLexer: {}>",
            self.input(),
            self.signature(params).lifetimes,
            self.lasting("Lexer")
        )
    }

    /// A type of lexer that the private module can name.
    pub fn any_lexer(&self) -> String {
        format!("fn(&mut {}) -> Token", self.lasting("super::YYSTYPE").replace(INPUT, "'static"))
    }

    /// The statement that reports the `SyntaxError` in `yy_error`.
    pub fn report(&self) -> String {
        let call = |hook: &Option<ErrorHook>| ErrorHook::call(hook.as_ref(), "yy_error");
        let (usual, custom) = (call(&self.semantics.error_hook), &self.semantics.syntax_hook);
        match custom {
            Some(_) => {
                format!("if yy_error.token.is_some() {{ {}; }} else {{ {usual}; }}", call(custom))
            }
            None => format!("{usual};"),
        }
    }

    /// `, name` for each parameter of the scanner.
    pub fn scanner_arguments(&self) -> String {
        handed(&self.semantics.params.scanner())
    }
}

/// `, name` for each.
pub fn handed(params: &[Param]) -> String {
    params.iter().map(|param| format!(", {}", param.name)).collect()
}

fn changes_lookahead(action: &Summary) -> bool {
    action.uses(Classic::Clearin).next().is_some() || action.assigns(Classic::Lookahead)
}
