//! Writes `yyparse`: a loop that reads a token, around a loop that moves until it needs the next.
//!
//! The scanner is called from one place only, so that rustc can inline it.

use std::collections::BTreeMap;

use shared::output::{Writer, pattern};
use shared::{Diagnostics, Span, emit, escape};
use syntax::code::Signature;
use syntax::code::words::Classic;

use super::actions::{self, Setting};
use super::direct::{self, Gotos};
use super::values::{DEFAULT, stack};
use super::{Parser, recover, trace};
use grammar::model::{RuleId, SymbolId};
use grammar::read::options::Messages;

/// With more actions than this, they are compiled in groups: rustc is slow on one huge function.
const MAX_INLINE_ACTIONS: usize = 300;
const GROUP: usize = 64;

/// In an automaton this small, LLVM threads the jumps between states, and may give each state a
/// copy of the lookahead to keep up, unless that is in memory. The copies cost a fifth of the time.
const MAX_THREADED_STATES: usize = 150;

const TOO_DEEP: &str = "yy_parser::Trouble::TooDeep";

/// Drops the value of a lookahead that an action has replaced.
const SETTLE: &str = "if yy_before != yy_symbol {
    yy_parser::discard(&mut yylval, yy_before, yy_symbol);
}
yy_before = yy_parser::NONE;";

fn changes_lookahead(parser: &Parser) -> bool {
    parser.semantics.uses(Classic::Clearin) || actions::gives_lookahead(parser)
}

pub fn emit(out: &mut Writer, parser: &Parser, diagnostics: &mut Diagnostics) {
    out.line("");
    signature(out, parser);
    let mut emitter = Emitter { out, parser, diagnostics };
    recover::wrap_lexer(emitter.out, parser);
    emitter.variables();
    emitter.out.line("'yy_read: loop {");
    emitter.read();
    emitter.out.line(
        "let yy_trouble = if yy_unfit { yy_parser::Trouble::Syntax } else { 'yy_step: loop {",
    );
    // A token that an action has made the lookahead is treated as just read.
    emitter.out.lines_if(
        actions::gives_lookahead(parser),
        "if ::std::mem::take(&mut yy_given) {\nyy_reads = false;\ncontinue 'yy_read;\n}",
    );
    if parser.is_direct {
        direct::decide(emitter.out, parser);
        emitter.reduce_directly();
    } else {
        emitter.decide_by_table();
        emitter.reduce_by_table();
    }
    emitter.out.line("} };");
    emitter.out.lines_if(changes_lookahead(parser), SETTLE);
    recover::repair(emitter.out, parser);
    emitter.recover();
    out.line("}\n}");
    alias(out, parser);
}

/// Opens `yyparse`.
pub fn signature(out: &mut Writer, parser: &Parser) {
    let (semantics, params) = (parser.semantics, parser.semantics.params.all());
    let result =
        semantics.types.of_symbol[parser.grammar.start()].map(|ty| &semantics.types.all[ty]);
    out.line("/// Parses what `yylexer` gives, and returns the value of the start symbol.");
    out.line("#[allow(dead_code, unreachable_code, unused_assignments, unused_braces, unused_labels, unused_macros, unused_parens)]");
    out.line("#[allow(irrefutable_let_patterns, redundant_semicolons, private_interfaces, clippy::all, clippy::pedantic)]");
    emit!(
        out,
        "pub fn yyparse<{}YYLexer: Lexer>(mut yylexer: YYLexer,",
        Signature::of(parser.sources, &params).lifetimes
    );
    out.params(params.iter().map(|param| (&param.name, param.ty)));
    let ending = format!(
        ") -> ::std::result::Result<{}, ParseError> {{",
        result.map_or("()", |ty| &ty.text)
    );
    out.line_for(result.map_or(Span::default(), |ty| ty.span), &ending);
}

/// The name that `api.prefix` gives `yyparse`.
pub fn alias(out: &mut Writer, parser: &Parser) {
    if let Some(prefix) = parser.options.prefix.as_deref().filter(|&prefix| prefix != "yy") {
        emit!(out, "\n#[allow(unused_imports)]\npub use self::yyparse as {prefix}parse;");
    }
}

struct Emitter<'a, 'w, 's> {
    out: &'w mut Writer<'s>,
    parser: &'a Parser<'a>,
    diagnostics: &'w mut Diagnostics,
}

impl Emitter<'_, '_, '_> {
    fn variables(&mut self) {
        let Emitter { out, parser, diagnostics } = self;
        let types = &parser.semantics.types;
        out.line("#[allow(unused_imports)]\nuse self::yy_parser::Tables as _;");
        emit!(out, "let mut yy = yy_parser::Parser::new({});", parser.options.max_depth);
        out.line("let (mut yy_top, mut yy_depth, mut yy_symbol): (u32, usize, usize) = (0, 0, yy_parser::NONE);");
        out.line("let mut yy_reads = false;");
        out.lines_if(changes_lookahead(parser), "let mut yy_before = yy_parser::NONE;");
        out.lines_if(actions::gives_lookahead(parser), "let mut yy_given = false;");
        out.lines_if(
            parser.is_direct && parser.table.rows.len() <= MAX_THREADED_STATES,
            "// Keeps the lookahead in memory, which is faster here.\n::std::hint::black_box(&mut yy_symbol);",
        );
        out.line_for(
            types.single.map_or(Span::default(), |ty| types.all[ty].span),
            &format!("let mut yylval: YYSTYPE = {DEFAULT};"),
        );
        for ty in parser.values.stacks() {
            let declaration = format!(
                "#[allow(unused_mut, unused_variables)] let mut {}: ::std::vec::Vec<{}> = ::std::vec::Vec::new();",
                stack(ty),
                types.all[ty].text
            );
            out.line_for(types.all[ty].span, &declaration);
            if let Some(count) =
                types.beneath.iter().filter(|entry| entry.0 == ty).map(|entry| entry.1).max()
            {
                out.line_for(
                    types.all[ty].span,
                    &format!(
                        "{}.resize_with({count}, ::std::default::Default::default);",
                        stack(ty)
                    ),
                );
            }
        }
        if parser.values.locations {
            out.line("let mut yy_locations = vec![yy_parser::Location::START];");
        }
        if parser.options.trace {
            out.line("let mut yy_trace = yy_parser::Trace::new(yy_parser::SYMBOLS, yy_parser::TOKENS, yy_parser::RULES);");
            out.line("#[allow(unused_mut, unused_assignments)]\nlet mut yy_debug = yy_trace.on;");
        } else if parser.semantics.uses(Classic::Debug) {
            out.line("#[allow(unused_mut)]\nlet mut yy_debug = false;\nlet _ = &yy_debug;");
        }
        let location =
            if parser.values.locations { "yy_locations[0]" } else { "(*&mut yylexer.location())" };
        for action in &parser.semantics.initial {
            out.code(
                "{ ",
                action.code,
                &actions::initial(parser, action, location, diagnostics),
                " }",
            );
        }
        if parser.options.trace {
            out.line("yy_trace.on = yy_debug;\nyy_trace.say(format_args!(\"Starting parse\\nEntering state 0\\nStack now 0\\n\"));");
        }

        out.line("macro_rules! yy_shift {\n($step:lifetime) => {");
        emit!(out, "if !yy.push(yy_depth, yy_top) {{ break $step {TOO_DEEP}; }}\nyy_depth += 1;");
        out.line("yy_symbol = yy_parser::NONE;");
        out.lines_if(parser.has_error_rules(), "yy.quiet = yy.quiet.saturating_sub(1);");
        out.lines_if(parser.values.locations, "yy_locations.push(yylexer.location());");
        out.line("};\n}");
    }

    fn read(&mut self) {
        let Emitter { out, parser, .. } = self;
        let arguments = Signature::of(parser.sources, &parser.semantics.params.scanner()).arguments;
        out.line("if ::std::mem::replace(&mut yy_reads, true) {");
        out.lines_if(parser.options.trace, "yy_trace.say(format_args!(\"Reading a token\\n\"));");
        emit!(out, "yy_symbol = Lexer::yy_symbol(&mut yylexer, &mut yylval, {arguments});");
        out.lines_if(
            parser.options.trace,
            "yy_trace.symbol(\"Next token is\", yy_symbol, \"\\n\");",
        );
        out.line("}\nyy.look_from(yy_depth, yy_top);");
        let tries = if parser.options.lac { "true" } else { "yy_symbol != yy_parser::END" };
        out.lines_if(parser.has_lac(), &format!("let mut yy_untried = {tries};"));
        out.line("let yy_unfit = yy_symbol == yy_parser::ERROR;");
    }

    fn decide_by_table(&mut self) {
        let Emitter { out, parser, diagnostics } = self;
        if parser.options.trace {
            trace::pushed(out, parser, diagnostics);
        }
        // As in bison, the lookahead is tried in the first state that looks at it.
        out.lines_if(
            parser.has_lac(),
            "if yy_symbol != yy_parser::NONE && yy_parser::Lr.immediate(yy_top).is_none()
            && ::std::mem::take(&mut yy_untried) && !yy.as_seen().feed(&yy_parser::Lr, yy_symbol) {
                break 'yy_step yy_parser::Trouble::Syntax;
            }",
        );
        out.line("let yy_move = match yy_symbol {");
        out.line("yy_parser::NONE => match yy_parser::Lr.immediate(yy_top) {\nSome(yy_move) => yy_move,\nNone => continue 'yy_read,\n},");
        out.line(
            "_ => yy_parser::Lr.action(yy_top, yy_symbol),\n};\nlet yy_rule = match yy_move {",
        );
        out.line("yy_parser::Move::Reduce(yy_rule) => yy_rule,\nyy_parser::Move::Error => break 'yy_step yy_parser::Trouble::Syntax,");
        out.line("yy_parser::Move::Shift(yy_target) => {");
        let mut pushes: BTreeMap<String, Vec<SymbolId>> = BTreeMap::new();
        for token in parser.grammar.terminals().filter(|&token| token != SymbolId::ERROR) {
            parser
                .values
                .shift(token)
                .into_iter()
                .for_each(|push| pushes.entry(push).or_default().push(token));
        }
        out.line("match yy_symbol {");
        pushes
            .into_iter()
            .for_each(|(push, tokens)| emit!(out, "{} => {{ {push} }}", pattern(&tokens)));
        out.line("_ => {}\n}");
        out.lines_if(parser.options.trace, "yy_trace.pushed = Some(yy_symbol);");
        out.line("yy_shift!('yy_step);\nyy_top = yy_target;\ncontinue 'yy_step;\n}\n};");
    }

    /// Computes `@$` for a rule of `length` symbols.
    fn open_location(&mut self, length: &str) {
        if self.parser.values.locations {
            self.out.line("#[allow(unused_variables)] let yy_end = yy_locations.len();");
            emit!(
                self.out,
                "#[allow(unused_mut, unused_variables)] let mut yyloc = yy_parser::Location::of_phrase(&yy_locations, {length});"
            );
        }
    }

    fn close_location(&mut self, length: &str) {
        if self.parser.values.locations {
            emit!(self.out, "yy_locations.truncate(yy_end - {length});\nyy_locations.push(yyloc);");
        }
    }

    /// The arm for rule 0, `$accept: start $end`.
    fn accept(&mut self) {
        let stored = &self.parser.values.stored;
        self.out.line("0 => {\nif let Some(yy_error) = yylexer.take_error() {\nreturn Err(ParseError::Io(yy_error));\n}");
        stored[SymbolId::END].iter().for_each(|&ty| emit!(self.out, "{}.pop();", stack(ty)));
        let value = stored[self.parser.grammar.start()]
            .map_or("()".to_owned(), |ty| format!("yy_parser::pop(&mut {})", stack(ty)));
        emit!(self.out, "return Ok({value});\n}}");
    }

    fn open_arm(&mut self, rules: &[RuleId]) {
        emit!(
            self.out,
            "// {}\n{} => {{",
            escape::comment(&self.parser.grammar.show_rule(rules[0], None)),
            pattern(rules)
        );
    }

    fn values(&mut self, rule: RuleId, setting: Setting) {
        match &self.parser.semantics.actions[rule] {
            Some(action) => {
                let changes = action.summary.spells(Classic::Clearin)
                    || action.summary.assigns(Classic::Lookahead);
                self.out.lines_if(changes, "yy_before = yy_symbol;");
                actions::emit(self.out, self.parser, rule, action, setting);
                self.out.lines_if(changes, SETTLE);
            }
            None => actions::without_action(self.parser, rule)
                .iter()
                .for_each(|line| self.out.line_for(self.parser.grammar.rules[rule].span, line)),
        }
    }

    fn reduce_directly(&mut self) {
        let gotos = Gotos::of(self.parser);
        self.out.line("match yy_rule {");
        self.accept();
        for (id, rule) in self.parser.grammar.rules.enumerate().skip(1) {
            self.open_arm(&[id]);
            match rule.body.len() {
                0 => emit!(
                    self.out,
                    "if !yy.push_for_empty(yy_depth, yy_top) {{ break 'yy_step {TOO_DEEP}; }}\nyy_depth += 1;"
                ),
                1 => {}
                length => emit!(self.out, "yy_depth -= {};", length - 1),
            }
            self.open_location(&rule.body.len().to_string());
            self.values(id, Setting::Inline);
            self.close_location(&rule.body.len().to_string());
            gotos.emit(self.out, self.parser, id);
            self.out.line("}");
        }
        for chain in self.parser.extended.rules.ids().skip(self.parser.grammar.rules.len()) {
            emit!(self.out, "// A chain of rules without actions.\n{chain} => {{");
            gotos.emit(self.out, self.parser, chain);
            self.out.line("}");
        }
        self.out.line("_ => yy_parser::out_of_step(),\n}");
    }

    fn reduce_by_table(&mut self) {
        let parser = self.parser;
        self.out.lines_if(parser.options.trace, "yy_trace.reduce(yy_rule);");
        self.out.lines_if(parser.analysis.cyclic, "if yy.is_stuck(&yy_parser::Lr, yy_depth) { break 'yy_step yy_parser::Trouble::Endless; }");
        self.out.line("let (yy_head, yy_length) = yy_parser::Lr.rule(yy_rule);");
        emit!(
            self.out,
            "if yy_length == 0 && !yy.push_for_empty(yy_depth, yy_top) {{ break 'yy_step {TOO_DEEP}; }}"
        );
        self.out.line("if yy_length != 1 {\nyy_parser::keep_branch();\nyy_depth = yy_depth + 1 - yy_length;\n}");
        self.open_location("yy_length");
        self.out.line("match yy_rule {");
        self.accept();

        let (mut plain, mut apart) = (BTreeMap::<Vec<String>, Vec<RuleId>>::new(), Vec::new());
        let is_large = parser.semantics.actions.iter().flatten().count() > MAX_INLINE_ACTIONS;
        for (rule, action) in parser.semantics.actions.enumerate().skip(1) {
            match action {
                None => plain.entry(actions::without_action(parser, rule)).or_default().push(rule),
                Some(action) if is_large && !actions::needs_inline(action) => apart.push(rule),
                Some(_) => self.arm(&[rule], Setting::Inline),
            }
        }
        plain
            .iter()
            .filter(|(lines, _)| !lines.is_empty())
            .for_each(|(_, rules)| self.arm(rules, Setting::Inline));
        for group in apart.chunks(GROUP) {
            emit!(self.out, "{} => match yy_parser::apart(|| {{\nmatch yy_rule {{", pattern(group));
            group.iter().for_each(|&rule| self.arm(&[rule], Setting::Apart));
            self.out.line("_ => {}\n}\nNone\n}) {\nSome(yy_parser::Exit::Trouble(yy_trouble)) => break 'yy_step yy_trouble,");
            self.out.line(
                "Some(yy_parser::Exit::Return(yy_result)) => return yy_result,\nNone => {}\n},",
            );
        }
        self.out.line("_ => {}\n}");
        self.close_location("yy_length");
        self.out.line("yy_top = yy_parser::Lr.goto(yy.stack[yy_depth - 1], yy_head);");
        self.out.lines_if(parser.options.trace, "yy_trace.pushed = Some(yy_head);");
    }

    fn arm(&mut self, rules: &[RuleId], setting: Setting) {
        self.open_arm(rules);
        self.values(rules[0], setting);
        self.out.line("}");
    }

    /// yacc's recovery: report, pop to a state that shifts `error`, and drop tokens until one fits.
    fn recover(&mut self) {
        let Emitter { out, parser, .. } = self;
        let (report, detailed) =
            (actions::report(parser), parser.options.messages != Messages::Simple);
        emit!(
            out,
            "let yy_fatal = match yy_trouble {{
                yy_parser::Trouble::TooDeep => Some(ParseError::TooDeep),
                yy_parser::Trouble::Endless => Some(ParseError::Endless),
                _ => yylexer.take_error().map(ParseError::Io),
            }};
            if let Some(yy_fatal) = yy_fatal {{
                let yy_error = SyntaxError::new(&yy_fatal).yy_at(&yylexer);
                {report}
                return Err(yy_fatal);
            }}
            if yy_symbol == yy_parser::ERROR {{
                // The scanner has reported this one itself.
                yy_symbol = yy_parser::UNDEFINED;
            }} else if yy_trouble == yy_parser::Trouble::Syntax && yy.quiet == 0 {{
                yy.errors += 1;
                let yy_error = yy.unexpected(&yy_parser::Lr, yy_symbol, {detailed}).yy_at(&yylexer);
                {report}
            }} else if yy_trouble == yy_parser::Trouble::Syntax && yy.quiet == 3 {{
                if yy_symbol == yy_parser::END {{
                    return Err(yy.failure());
                }}"
        );
        out.lines_if(parser.options.trace, "if yy_symbol != yy_parser::NONE { yy_trace.symbol(\"Error: discarding\", yy_symbol, \"\\n\"); }");
        out.line("yy_parser::discard(&mut yylval, yy_symbol, yy_parser::NONE);");
        out.line("yy_symbol = yy_parser::NONE;\n}");
        recover::panic_mode(out, parser);
        if !parser.has_error_rules() {
            return out.line("return Err(yy.failure());");
        }

        out.lines_if(parser.values.locations, "let mut yyloc = yylexer.location();");
        out.line("if yy_trouble == yy_parser::Trouble::Raised {\n// The rule's values are gone already.\nyy_depth -= 1;\nyy_top = yy.stack[yy_depth];\n}");
        out.line("let yy_target = loop {\nif let Some(yy_target) = yy_parser::error_target(&yy_parser::Lr, yy_top) {\nbreak yy_target;");
        out.line("} else if yy_depth == 0 {\nreturn Err(yy.failure());\n}");
        out.lines_if(
            parser.options.trace,
            "yy_trace.say(format_args!(\"Error: popping state {}\\n\", yy_top));",
        );
        out.line("match yy_parser::STACK_OF[yy_top as usize] {");
        parser
            .values
            .stacks()
            .into_iter()
            .for_each(|ty| emit!(out, "{} => {{ {}.pop(); }}", ty.0 + 1, stack(ty)));
        out.line("_ => {}\n}\nyy_depth -= 1;\nyy_top = yy.stack[yy_depth];\n};");
        if parser.values.locations {
            out.line("yyloc = yy_locations.get(yy_depth + 1).map_or(yyloc, |yy_first| yy_first.to(yyloc));");
            out.line("yy_locations.truncate(yy_depth + 1);\nyy_locations.push(yyloc);");
        }
        out.line("if !yy.push(yy_depth, yy_top) {\nreturn Err(ParseError::TooDeep);\n}");
        parser.values.shift(SymbolId::ERROR).iter().for_each(|push| out.line(push));
        out.lines_if(parser.options.trace, "yy_trace.pushed = Some(yy_parser::ERROR);");
        out.line("(yy_top, yy_depth, yy.quiet, yy_reads) = (yy_target, yy_depth + 1, 3, false);");
    }
}
