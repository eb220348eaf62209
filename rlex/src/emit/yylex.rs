//! Writes `yy_scan`, the function that holds the actions.
//!
//! It stands among the spec's own items, so it spells `std` out in full, and each of its own
//! variables starts with `yy`. Its own code raises no lint of rustc's.

use rustc_hash::FxHashSet;
use shared::output::{Template, Writer, pattern};
use shared::{Diagnostics, Id, IdVec, Span, emit, escape, paste};
use syntax::code::summary::{Access, Name, Role};
use syntax::code::words::Classic;
use syntax::code::{Declared, Signature, Snippet, Summary, bulk};

use super::plain::Plain;
use super::{Scanner, actions, borrows};
use crate::read::RuleId;
use crate::runtime::Features;

const SCAN: Template<Features> = Template::new(
    "
    /// Matches tokens and runs their actions, until one returns.
    /// `yy_symbol` gets the parser's number for the token, where that is at hand. // if symbols
    #[inline]
    fn yy_scan#generics(
        &mut self,
        yy_symbol: &mut ::std::option::Option<usize>, // if symbols
        yylval: &mut #yystype, // if grammar
        #params
    ) -> #token {
        let yyscanner = self;
        let _ = #unused; // if grammar || params
        // if tries
        let yy_failure = 'yy_failed: {
        // `?`
        macro_rules! yy_try { ($result:expr) => { match $result {
            ::std::result::Result::Ok(yy_value) => yy_value,
            ::std::result::Result::Err(yy_error) => break 'yy_failed ParseError::yy_user(yy_error, yyscanner.yylloc()),
        } } }
        // end
        #entry
        'yy_scan: loop { // if reject
        loop { // if !reject
            // A second loop lets `break` end an action, as it does in lex.
            loop {
                // if first
                let mut yy_first = 0;
                let yy_rule = yyscanner.yy_next(&mut yy_first);
                // else
                let yy_rule = yyscanner.yy_next();
                // end
                #before
                match yy_rule {
                    #rules
                    #end
                    // if reject
                    yy_scanner::STARVED => continue 'yy_scan,
                    // else
                    yy_scanner::STARVED => {} // if direct
                    // end
                    _ => return Token::YYUNDEF, // if grammar
                    _ => return 0, // if !grammar
                }
            }
        }
        // if tries
        };
        yyscanner.yy_fail(yy_failure);
        Token::YYUNDEF
        // end
    }",
);

/// One arm for all keywords, since a jump to the arm of each would be hard to predict.
const KEYWORDS: Template<()> = Template::new(
    "
    // The keywords.
    #rules => {
        static YY_KEYWORDS: [(Token, u16); #count] = [
            #tokens
        ];
        #[allow(clippy::indexing_slicing, clippy::arithmetic_side_effects)]
        let yy_found = YY_KEYWORDS[#row];
        *yy_symbol = ::std::option::Option::Some(usize::from(yy_found.1));
        return yy_found.0;
    }",
);

/// Actions that are compiled as a function of their own.
const GROUP: Template<()> = Template::new(
    "
    #rules => {
        let mut yy_returns = true;
        let yy_found = yy_scanner::apart(|| -> #token {
            // A loop of one turn, for `break` and `continue`.
            for _ in 0..1 {
                match yy_rule {
                    #arms
                    _ => {}
                }
            }
            yy_returns = false;
            #end
        });
        if yy_returns {
            return yy_found;
        }
    }",
);

const FIRST_BYTE: Template<Features> = Template::new(
    "
    #rules => {
        *yy_symbol = ::std::option::Option::Some(Token::yy_symbol_of_byte(yy_first)); // if grammar
        #action
    }",
);

const DEFAULT: Template<Features> = Template::new(
    "
    // The default rule: any other character.
    // if jams
    #rule => yyscanner.yy_jam(),
    // else
    #rule => {
        yyscanner.yy_take_unmatched(&yy_scanner::Tables, #state); // if stretches
        yyscanner.yy_uncount_lines(); // if uncounted
        yyscanner.yy_echo(); // if holds
        yyscanner.echo(); // if !holds
    }
    // end",
);

/// In flex, an `<<EOF>>` action that neither returns nor changes anything runs for ever.
const END: Template<Features> = Template::new(
    "
    // if ends
    yy_scanner::END => {
        let yy_before = yyscanner.yy_situation();
        // A loop of one turn, so that `break` and `continue` lead to the test below.
        for _ in 0..1 {
            match yyscanner.yy_start() {
                #rules
                _ => {}
            }
        }
        // The input is over, unless the action has given the scanner something new to do.
        if yyscanner.yy_situation() == yy_before {
            return #token;
        }
    }
    // else
    yy_scanner::END => return #token,
    // end",
);

/// The actions that are compiled apart, by their places in [`Scanner::actions`].
pub fn groups(scanner: &Scanner, plain: &IdVec<RuleId, Option<Plain>>) -> Vec<Vec<usize>> {
    let Scanner { sources, code, params, .. } = *scanner;
    // A closure cannot capture a variable that has no value yet.
    let is_unset = |entry: &Summary| {
        let code = Snippet::rust(sources, entry.code);
        let statement = |at| code.level(at).map(|at| code.text(at)).take_while(|&text| text != ";");
        code.level(0).any(|at| code.is(at, "let") && statement(at).all(|text| text != "="))
    };
    let has_unset = code.entry.iter().any(is_unset);
    let can_go = |action: &Summary| {
        let is_variable = |name: &Name| {
            matches!(code.scope.get(&sources[name.span]), Some(Declared::Variable { .. }))
        };
        // `REJECT` jumps to a label, and a macro of the rules' own may do so or use their variables.
        let is_local =
            |&(name, _): &(Span, _)| code.scope.get(&sources[name]) == Some(Declared::LocalMacro);
        !(action.spells(Classic::Reject)
            || action.tries
            || action.macros.iter().any(is_local)
            || has_unset && action.names.iter().any(is_variable))
            && bulk::can_be_closure(sources, action, Some(&code.scope), params)
    };
    let actions = scanner.actions().into_iter().enumerate();
    let free = actions.filter(|(_, (rules, action))| plain[rules[0]].is_none() && can_go(action));
    bulk::groups(free.map(|(at, (_, action))| (bulk::weight(sources, action), at)).collect())
}

pub struct Rules<'a> {
    pub scanner: &'a Scanner<'a>,
    pub features: &'a Features,
    pub plain: &'a IdVec<RuleId, Option<Plain<'a>>>,
    pub groups: &'a [Vec<usize>],
    pub diagnostics: &'a mut Diagnostics,
}

impl Rules<'_> {
    /// Within an `impl` of `Scanner`.
    pub fn emit(&mut self, out: &mut Writer) {
        let Rules { scanner, features, .. } = *self;
        // Actions may change the parameters, or leave them alone.
        let lent = scanner.params.iter().map(|param| format!("&mut {}", param.name));
        let lent: Vec<String> =
            scanner.grammar.map(|_| "&yylval".to_owned()).into_iter().chain(lent).collect();
        paste!(out, SCAN, features,
            generics = Signature::within(scanner.sources, scanner.params, features.borrows).generics,
            yystype = scanner.lasting("YYSTYPE"),
            token = scanner.token_type(),
            unused = if let [only] = &lent[..] { only.clone() } else { format!("({})", lent.join(", ")) };
            params => for param in scanner.params {
                out.code(&format!("mut {}: ", param.name), param.ty, &[], ",");
            },
            entry => {
                actions::statements(out, scanner);
                for entry in &scanner.code.entry {
                    out.code("", entry.code, &actions::edits(scanner, entry, true, self.diagnostics), "");
                }
            },
            before => self.before_action(out),
            rules => self.rules(out),
            end => self.end_of_input(out),
        );
    }

    fn before_action(&mut self, out: &mut Writer) {
        let Scanner { spec, sources, code, .. } = *self.scanner;
        let keeps_location = |action: &Summary| {
            action
                .uses(Classic::Location)
                .any(|name| name.access != Access::Read && !matches!(name.role, Role::Receiver(_)))
        };
        if self.features.yylloc && !code.user_action.as_ref().is_some_and(keeps_location) {
            // Where nothing sees or changes the token, its location can wait until it is asked for.
            let needs = |action: &Summary| {
                action.spells(Classic::Location) || action.names.iter().any(borrows::is_change)
            };
            let rules = self.scanner.actions().into_iter().filter(|(_, action)| needs(action));
            let rules = rules.flat_map(|(rules, _)| rules).map(|rule| rule.to_string());
            let rules = pattern(&Vec::from_iter(rules.chain(["yy_scanner::END".to_owned()])));
            match code.entry.iter().chain(&code.user_action).any(needs) {
                true => out.line("yyscanner.yy_is_located = true;"),
                false => emit!(out, "yyscanner.yy_is_located = ::std::matches!(yy_rule, {rules});"),
            }
            out.line(
                "if yyscanner.yy_is_located { yyscanner.yy_location = yyscanner.yy_locate(); }",
            );
        }
        if self.features.debug {
            out.line("yyscanner.yy_trace(yy_rule, &[");
            out.list(spec.rules.iter().map(|rule| sources.line(rule.span.start)));
            out.line("]);");
        }
        if let Some(action) = &code.user_action {
            let edits = actions::edits(self.scanner, action, false, self.diagnostics);
            out.code("if yy_rule < yy_scanner::END ", action.code, &edits, "");
        }
    }

    fn rules(&mut self, out: &mut Writer) {
        let Scanner { spec, unmatched, .. } = *self.scanner;
        let actions = self.scanner.actions();
        let apart: FxHashSet<usize> = self.groups.iter().flatten().copied().collect();
        for at in (0..actions.len()).filter(|at| !apart.contains(at)) {
            self.arm(out, &actions[at]);
        }
        for group in self.groups {
            let rules = Vec::from_iter(group.iter().flat_map(|&at| &actions[at].0));
            paste!(out, GROUP, &(),
                rules = pattern(&rules),
                token = self.scanner.token_type(),
                end = self.scanner.end_token();
                arms => group.iter().for_each(|&at| self.arm(out, &actions[at])),
            );
        }
        self.keywords(out);
        if self.scanner.has_default {
            let state = unmatched.map_or(0, Id::index);
            paste!(out, DEFAULT, self.features, rule = spec.default_rule(), state = state);
        }
    }

    fn arm(&mut self, out: &mut Writer, (rules, action): &(Vec<RuleId>, &Summary)) {
        let (Scanner { spec, sources, .. }, plain) = (self.scanner, self.plain[rules[0]]);
        if matches!(plain, Some(Plain::Keyword(_))) {
            return;
        }
        for &rule in rules {
            emit!(out, "// {}", escape::comment(&sources[spec.rules[rule].span]));
        }
        match plain {
            Some(_) => paste!(out, FIRST_BYTE, self.features, rules = pattern(rules);
                action => out.line_for(action.code, "return yy_token(yy_first);"),
            ),
            None => self.action(out, &pattern(rules), action, false),
        }
    }

    /// The table has a row for each rule from the first keyword to the last.
    fn keywords(&self, out: &mut Writer) {
        let spec = self.scanner.spec;
        let token = |rule: RuleId| match self.plain[rule] {
            Some(Plain::Keyword(token)) => Some(token),
            _ => None,
        };
        let rules: Vec<RuleId> = spec.rules.ids().filter(|&rule| token(rule).is_some()).collect();
        let (Some(first), Some(last)) = (rules.first(), rules.last()) else { return };
        let rows = first.index()..last.index() + 1;
        let runs = rules.chunk_by(|a, b| a.index() + 1 == b.index()).map(|run| match run {
            [first, .., last] => format!("{first}..={last}"),
            _ => run[0].to_string(),
        });
        paste!(out, KEYWORDS, &(),
            rules = pattern(&runs.collect::<Vec<_>>()),
            count = rows.len(),
            row = if rows.start == 0 { "yy_rule".to_owned() } else { format!("yy_rule - {first}") };
            tokens => for rule in rows.clone().map(RuleId::new) {
                let action = spec.actions[spec.rules[rule].action];
                match token(rule) {
                    Some(token) => out.line_for(action, &format!("Token::{}.yy_paired(),", token.variant)),
                    None => out.line("Token::YYUNDEF.yy_paired(),"),
                }
            },
        );
    }

    fn end_of_input(&mut self, out: &mut Writer) {
        let scanner = self.scanner;
        if let Some(wrap) = &scanner.wrap_call {
            emit!(out, "yy_scanner::END if !({wrap}) => {{}}");
        }
        paste!(out, END, self.features, token = scanner.end_token();
            rules => for rule in scanner.spec.end_rules.iter().filter(|rule| !rule.conditions.is_empty()) {
                let names = rule.conditions.iter().map(|&it| scanner.condition_pattern(it, ""));
                self.action(out, &pattern(&names.collect::<Vec<_>>()), &scanner.code.actions[rule.action], true);
            },
        );
    }

    /// An action that is one block is the arm as it stands.
    fn action(&mut self, out: &mut Writer, pattern: &str, action: &Summary, at_end: bool) {
        if action.is_blank {
            return emit!(out, "{pattern} => {{}}");
        }
        let edits = actions::edits(self.scanner, action, at_end, self.diagnostics);
        let code = Snippet::rust(self.scanner.sources, action.code);
        let is_inside = |span: shared::Span| {
            code.at(0).start < span.start && span.end < code.at(code.len() - 1).end
        };
        if code.is(0, "{")
            && code.skip(0) == code.len()
            && edits.iter().all(|edit| is_inside(edit.span))
        {
            out.code(&format!("{pattern} => "), action.code, &edits, "");
        } else {
            out.code(&format!("{pattern} => {{ "), action.code, &edits, " }");
        }
    }
}
