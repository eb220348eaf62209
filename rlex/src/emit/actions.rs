//! Turns the code of an action into Rust: the classic words, `BEGIN` and `return`.

use shared::output::{Template, Writer};
use shared::{Diagnostic, Diagnostics, Span, paste};
use syntax::code::summary::{Call, Leaf, Name, Role, Setting, Shape};
use syntax::code::words::{Classic, Form, Word};
use syntax::code::{Declared, Edit, Meaning, Rewrite, Summary, noise};
use syntax::yacc::vocabulary::ErrorHook;

use super::Scanner;
use super::borrows::{self, Changes};
use crate::runtime::Features;

const RELEASE: &str = "yyscanner.yy_release();";

/// rustc tries a type's own methods first, and will settle an open type to make one fit. So a value
/// such as `byte.into()` becomes a token, and any other is converted to one.
const FOUND: Template<()> = Template::new(
    "
    /// What an action returns, if it is computed.
    struct YYFound<T>(T);

    #lints
    impl YYFound<#token> {
        fn yy_token(self) -> #token {
            self.0
        }
    }

    trait YYConvert<T> {
        fn yy_token(self) -> #token where T: ::std::convert::Into<#target>;
    }

    impl<T> YYConvert<T> for YYFound<T> {
        fn yy_token(self) -> #token where T: ::std::convert::Into<#target> {
            yy_token(self.0)
        }
    }

    #[used]
    static YY_FOUND_USED: () = {
        let _ = (YYFound::<#token>::yy_token, <YYFound<u8> as YYConvert<u8>>::yy_token);
    };
    ",
);

/// A macro sees the parameters as they are here, whatever names an action binds.
const REPORT: Template<Features> = Template::new(
    "
    macro_rules! yy_report {
        ($first:expr $(, $message:expr)? $(,)?) => {{
            let yy_error = match &$first {
                $(yy_at if true => SyntaxError::at(*yy_at, &$message),)?
                yy_message => SyntaxError::new(yy_message).yy_at(&*yyscanner),
            };
            yyscanner.yy_release(); // if holds
            #report;
        }};
    }
    ",
);

/// Writes the items that rewritten actions need.
pub fn items(out: &mut Writer, scanner: &Scanner) {
    let is_inferred =
        |action: &Summary| action.leaves().any(|leaf| is_inferred(scanner, action, leaf));
    if scanner.code.statements().any(is_inferred) {
        let (token, target) = match scanner.grammar {
            Some(_) => ("Token", "Token"),
            None => ("i32", "yy_scanner::Number"),
        };
        out.line("");
        paste!(out, FOUND, &(), token = token, target = target; lints => out.allow(&super::lints(None)));
    }
}

/// Writes the statements that they need, at the top of the function that they stand in.
pub fn statements(out: &mut Writer, scanner: &Scanner) {
    for definition in noise::print_macros(scanner.sources, scanner.quiet.values(), "yyscanner") {
        out.line(&definition);
    }
    let reports =
        scanner.code.statements().any(|action| action.uses(Classic::Report).next().is_some());
    if let Some(grammar) = scanner.grammar.filter(|_| reports) {
        paste!(
            out,
            REPORT,
            &scanner.features,
            report = ErrorHook::call(grammar.error_hook.as_ref(), "yy_error")
        );
    }
}

/// Whether a returned value may be waiting to be told its type. That must not be settled early where
/// a variable from before the first rule is involved, whose type a later action may give.
fn is_inferred(scanner: &Scanner, action: &Summary, leaf: &Leaf) -> bool {
    let is_shared = |name: &Name| {
        matches!(
            scanner.code.scope.get(&scanner.sources[name.span]),
            Some(Declared::Variable { .. })
        )
    };
    let is_entry = || scanner.code.entry.iter().any(|entry| entry.code == action.code);
    let is_plain = match leaf.shape {
        Shape::Computed => false,
        _ => leaf.core == leaf.span || scanner.sources[leaf.span].starts_with("Token::"),
    };
    let may_be_late =
        || !scanner.code.entry.is_empty() && (is_entry() || action.names.iter().any(is_shared));
    leaf.is_converted || (!is_plain && !may_be_late())
}

/// `at_end` is for code that runs without a match, where there is nothing to reject.
pub fn edits(
    scanner: &Scanner,
    action: &Summary,
    at_end: bool,
    diagnostics: &mut Diagnostics,
) -> Vec<Edit> {
    let mut rewriter = Rewriter { scanner, action, rewrite: Rewrite::new(scanner.sources, action) };
    match scanner.quiet.get(&action.code) {
        Some(quiet) => quiet.rewrite(scanner.sources, &mut rewriter.rewrite, RELEASE),
        None if scanner.features.holds => rewriter.rewrite.declare(action.start, RELEASE),
        None => {}
    }
    rewriter.returns(diagnostics);
    scanner.rewrite_for_library(action, &mut rewriter.rewrite);
    Changes::of(scanner.sources, action, &scanner.code.scope).take_early(
        action,
        |word| scanner.lasts(word),
        &mut rewriter.rewrite,
    );
    for (word, name) in action.words() {
        diagnostics.extend(rewriter.misuse(word, name, at_end).map(|error| error.at(name.span)));
        if let (Classic::Begin | Classic::PushState, Role::Called(call)) = (word.is, name.role) {
            diagnostics.extend(rewriter.condition(call.arguments));
        }
        rewriter.word(word, name);
    }
    rewriter.rewrite.finish()
}

struct Rewriter<'a> {
    scanner: &'a Scanner<'a>,
    action: &'a Summary,
    rewrite: Rewrite<'a>,
}

impl Rewriter<'_> {
    fn returns(&mut self, diagnostics: &mut Diagnostics) {
        let Rewriter { scanner, action, .. } = *self;
        for statement in action.returns.iter().filter(|statement| statement.value.is_none()) {
            let error = Diagnostic::error("this `return` needs a token").at(statement.keyword);
            diagnostics.push(
                error.help("`yyterminate()` ends the input, and `continue` goes on scanning"),
            );
        }
        for leaf in action.leaves() {
            match scanner.grammar.and_then(|grammar| grammar.token(&scanner.sources[leaf.span])) {
                Some(token) => self.rewrite.replace(leaf.span, format!("Token::{}", token.variant)),
                None if is_inferred(scanner, action, leaf) => {
                    self.rewrite.around(leaf.span, leaf.span, "YYFound(", ").yy_token()")
                }
                None => self.rewrite.around(leaf.span, leaf.span, "yy_token(", ")"),
            }
        }
    }

    fn word(&mut self, word: &Word, name: &Name) {
        let has_words =
            |span: Span| self.action.names_in(span).iter().any(|name| name.word.is_some());
        let holds =
            name.setting == Setting::Action && self.scanner.quiet.contains_key(&self.action.code);
        let (out, echo) = match holds {
            true => ("yyscanner.yy_out()", "yyscanner.yy_echo()"),
            false => ("yyscanner.yyout()", "yyscanner.echo()"),
        };
        let meaning = match (word.is, name.role) {
            (Classic::Line, Role::Assigned { operator, value }) => {
                let before = match self.scanner.sources[operator].trim_end_matches('=') {
                    "" => String::new(),
                    operator => format!("yyscanner.yylineno() {operator} "),
                };
                let close = format!("; yyscanner.yyset_lineno({before}yy_line) }}");
                return self.rewrite.around(
                    name.span.to(value),
                    value,
                    "{ let yy_line: usize = ",
                    &close,
                );
            }
            // The output borrows the scanner, so whatever else uses the scanner must come first.
            (Classic::Out, Role::Written(Call { whole, arguments })) if has_words(arguments) => {
                let write = &self.scanner.sources[Span::new(whole.start, name.span.start)];
                let write = write.split('!').next().unwrap_or_default();
                let close = format!(") {{ yy_text => {write}!({out}, \"{{}}\", yy_text) }})");
                return self.rewrite.around(whole, arguments, "(match format!(", &close);
            }
            (Classic::Out, Role::Receiver(Call { whole, arguments })) if has_words(arguments) => {
                let method = self.scanner.sources[Span::new(name.span.end, arguments.start)].trim();
                let close = format!(",) {{ (yy_given,) => {out}{method}yy_given) }})");
                return self.rewrite.around(whole, arguments, "(match (", &close);
            }
            (Classic::Out, _) => Meaning::Value(out.into()),
            (Classic::Value, _) if self.scanner.grammar.is_some() => {
                Meaning::Value("(*yylval)".into())
            }
            (Classic::Report, _) if self.scanner.grammar.is_some() => {
                Meaning::Call("yy_report!(".into(), ")".into())
            }
            (Classic::Value | Classic::Report | Classic::Scanner | Classic::Absent, _) => return,
            (Classic::Echo, _) => Meaning::Command(echo.into()),
            (Classic::Terminate, _) => {
                Meaning::Command(format!("return {}", self.scanner.end_token()))
            }
            (Classic::Reject, _) => Meaning::Command(
                "{ yyscanner.yy_reject(&yy_scanner::Tables, yy_rule); continue 'yy_scan; }".into(),
            ),
            (Classic::Input, _) if self.scanner.wrap_call.is_some() => {
                let wrap = self.scanner.wrap_call.as_deref().unwrap_or_default();
                let lent = if wrap.contains("(yyscanner") { "yyscanner" } else { "_" };
                Meaning::Call(format!("yyscanner.yy_input_until(|{lent}| {wrap}"), ")".into())
            }
            (Classic::Method, _) if word.form == Form::Command => {
                Meaning::Command(format!("yyscanner.{}()", word.name.to_lowercase()))
            }
            (_, Role::Called(Call { arguments, .. })) if word.form == Form::Call => {
                let method = word.name.to_lowercase();
                match self.action.names_in(arguments).iter().any(borrows::is_change) {
                    true => Meaning::Call(
                        "match (".into(),
                        format!(",) {{ (yy_given,) => yyscanner.{method}(yy_given) }}"),
                    ),
                    false => Meaning::Call(format!("yyscanner.{method}("), ")".into()),
                }
            }
            (classic, _) => match borrows::read(classic) {
                Some(value) => Meaning::Value(value.into()),
                None => return,
            },
        };
        self.rewrite.name(name, &meaning);
    }

    /// A condition whose name cannot be a constant is still understood as an argument.
    fn condition(&mut self, argument: Span) -> Option<Diagnostic> {
        let (conditions, name) = (&self.scanner.spec.conditions, &self.scanner.sources[argument]);
        if let Some(number) = conditions.iter().position(|condition| condition.name == name) {
            if !self.scanner.can_be_constant(name) {
                self.rewrite.replace(argument, number.to_string());
            }
            return None;
        }
        let is_unknown = self.action.name_at(argument).is_some_and(|name| name.word.is_none())
            && name.starts_with(char::is_uppercase)
            && !self.scanner.may_declare(name);
        let error = Diagnostic::error(format!("the start condition `{name}` is not declared"));
        let known = conditions.iter().map(|condition| condition.name.as_str());
        is_unknown.then(|| error.at(argument).suggest(name, known))
    }

    fn misuse(&self, word: &Word, name: &Name, at_end: bool) -> Option<Diagnostic> {
        let Scanner { sources, spec, grammar, code, .. } = *self.scanner;
        let error = match (word.is, word.form, name.role) {
            (Classic::Reject, ..) if at_end && name.setting != Setting::Template => {
                return Some(Diagnostic::error("there is no match to `REJECT` here"));
            }
            (
                Classic::Text | Classic::Str | Classic::Bytes | Classic::Length | Classic::Out,
                _,
                Role::Assigned { .. },
            ) => {
                let error = Diagnostic::error(format!("`{}` cannot be assigned", word.name));
                return Some(error.help(match word.is {
                    Classic::Out => "`yyset_out(writer)` changes the output",
                    _ => "`yyless(n)` shortens the token, and `let` makes a variable of your own",
                }));
            }
            (Classic::Value, ..) if grammar.is_none() => {
                Diagnostic::error("`yylval` needs a grammar")
                    .help("name it before the first `%%`: `%grammar \"calc.y\"`")
            }
            (Classic::Report, ..) => {
                let wanted = &grammar?.error_hook.as_ref()?.params;
                let hidden = &wanted.iter().find(|param| !code.params.contains(param))?.name;
                Diagnostic::error(format!(
                    "`yyerror` takes `{hidden}`, which the scanner is not given"
                ))
                .help("declare it with `%param`")
            }
            (_, Form::Refused(instead), _)
                if !grammar.is_some_and(|grammar| grammar.may_declare(sources, word.name))
                    && spec.conditions.iter().all(|condition| condition.name != word.name) =>
            {
                Diagnostic::error(format!("`{}` is not supported", word.name)).help(instead)
            }
            _ => return None,
        };
        (!self.scanner.may_declare(word.name)).then_some(error)
    }
}
