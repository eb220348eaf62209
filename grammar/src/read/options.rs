//! What the directives and `%define`s of a grammar ask for.

use rustc_hash::FxHashMap;
use shared::{Diagnostic, Diagnostics, Span};
use syntax::yacc::{DeclarationKind, Spec, Word};

use crate::automaton::Method;
use crate::tables::DefaultReductions;

/// `parse.error`
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Messages {
    Simple,
    Verbose,
    Detailed,
}

/// `parse.code`: the form of the generated automaton.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Code {
    Auto,
    Direct,
    Tables,
}

/// `parse.recover`
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Recover {
    /// By the `error` token alone, as yacc does.
    Error,
    Panic,
    Repair,
}

#[derive(Clone, Debug)]
pub struct Options {
    pub method: Method,
    /// `parse.method descent`
    pub descent: bool,
    /// What asks for a GLR parser, if anything does.
    pub glr: Option<Span>,
    /// How many parts the forest of a GLR parser may have.
    pub max_forest: usize,
    /// What asks for a push parser, if anything does.
    pub push: Option<Span>,
    /// Whether there is a `yyparse`.
    pub pull: bool,
    default_reductions: Option<DefaultReductions>,
    pub keep_unreachable: bool,
    /// Whether a rule without `%prec` takes the precedence of its last terminal.
    pub default_precedence: bool,
    pub expect: Option<(usize, Span)>,
    pub expect_rr: Option<(usize, Span)>,

    pub messages: Messages,
    pub code: Code,
    pub recover: Recover,
    /// `parse.lac full`: no reduction happens on a token that cannot be shifted.
    pub lac: bool,
    pub max_depth: usize,
    /// How many bytes of the call stack a recursive-descent parser may use.
    pub max_stack: Option<usize>,
    pub trace: bool,
    pub locations: bool,
    /// What replaces `yy` in `yyparse` and `yyerror`.
    pub prefix: Option<String>,
    /// `api.value.type`, when it is a type.
    pub value_type: Option<Word>,
    /// `api.error.type`
    pub error_type: Option<Word>,
    /// Where `api.std` is false.
    pub nostd: Option<Span>,
    /// `api.lexer iterator`
    pub iterator: bool,
    /// Where `parse.error` is `custom`.
    pub custom: Option<Span>,
    /// Whether copied code is marked with its line in the spec.
    pub line_marks: bool,
    /// The spec's own `-W` flags.
    pub warnings: Vec<shared::lint::Flag>,

    pub output: Option<String>,
    pub file_prefix: Option<String>,
    /// Whether `y.output` is wanted.
    pub report: bool,
    /// What does not change the tables but cannot be generated, to be refused only then.
    pub not_generated: Vec<Diagnostic>,
}

impl Default for Options {
    fn default() -> Options {
        Options {
            method: Method::Lalr,
            descent: false,
            glr: None,
            max_forest: 20_000_000,
            push: None,
            pull: true,
            default_reductions: None,
            keep_unreachable: false,
            default_precedence: true,
            expect: None,
            expect_rr: None,
            messages: Messages::Simple,
            code: Code::Auto,
            recover: Recover::Error,
            lac: false,
            max_depth: 5_000_000,
            max_stack: None,
            trace: false,
            locations: false,
            prefix: None,
            value_type: None,
            error_type: None,
            nostd: None,
            iterator: false,
            custom: None,
            line_marks: true,
            warnings: Vec::new(),
            output: None,
            file_prefix: None,
            report: false,
            not_generated: Vec::new(),
        }
    }
}

/// Variables that this module acts on.
const HONOURED: &str = "api.error.type api.lexer api.std \
    api.prefix api.push-pull api.location.type api.token.prefix api.value.type locations \
    lr.default-reduction lr.keep-unreachable-state lr.type parse.code parse.error parse.lac \
    parse.max-depth parse.max-forest parse.max-stack parse.method parse.recover parse.trace \
    warnings";

/// Variables that configure what Rust has no need of. docs/compatibility.md says why.
const NEEDLESS: &str = "api.filename.type api.header.include api.location.file api.location.include \
    api.namespace api.package api.parser.abstract api.parser.annotations api.parser.class \
    api.parser.extends api.parser.final api.parser.implements api.parser.public \
    api.parser.strictfp api.position.type api.pure api.symbol.prefix api.token.constructor \
    api.token.raw api.value.automove api.value.union.name init_throws lex_throws parse.assert \
    parse.lac.es-capacity-initial parse.lac.memory-trace throws";

impl Options {
    pub fn of(spec: &Spec, diagnostics: &mut Diagnostics) -> Options {
        let mut options = Options::default();
        diagnostics.extend(contradictions(spec));
        for declaration in &spec.declarations {
            let span = declaration.span;
            match &declaration.kind {
                DeclarationKind::Define { name, value } => {
                    _ = diagnostics.take(options.define(name, value.as_ref(), span))
                }
                DeclarationKind::Other { name, argument } => {
                    _ = diagnostics.take(options.directive(name, argument.as_ref(), span))
                }
                DeclarationKind::Expect { reduce_reduce: false, count } => {
                    options.expect = Some((*count, span))
                }
                DeclarationKind::Expect { reduce_reduce: true, count } => {
                    options.expect_rr = Some((*count, span))
                }
                DeclarationKind::Code { qualifier: Some(Word { text, span }), .. } => {
                    let known = ["top", "requires", "provides", "imports"];
                    if !known.contains(&text.as_str()) {
                        let error =
                            Diagnostic::error(format!("`%code {text}` is not supported")).at(*span);
                        options.not_generated.push(error.suggest(text, known));
                    }
                }
                _ => {}
            }
        }
        options.not_generated.extend(options.clashes(spec));
        options.not_generated.extend(options.push.filter(|_| options.descent).map(|span| {
            Diagnostic::error(
                "`%define api.push-pull` is not supported with `parse.method descent`",
            )
            .label(span, "recursive descent keeps its state in calls, so it cannot stop and go on")
        }));
        options
    }

    /// What a GLR parser cannot be combined with, and what needs one.
    fn clashes(&self, spec: &Spec) -> Vec<Diagnostic> {
        let Some(glr) = self.glr else {
            let alternatives = spec.rules.iter().flat_map(|rule| &rule.alternatives);
            let predicates = alternatives.flat_map(|it| it.actions()).filter(|it| it.is_predicate);
            let refuse = |code| {
                Diagnostic::error("`%?{ }` is not supported without `%glr-parser`")
                    .at(code)
                    .help("in an LR parser, write the action `{ if !condition { YYERROR } }`")
            };
            return predicates.map(|predicate| refuse(predicate.code)).collect();
        };
        let others = [
            (self.descent, "parse.method descent"),
            (self.lac, "parse.lac full"),
            (self.recover == Recover::Panic, "parse.recover panic"),
            (self.recover == Recover::Repair, "parse.recover repair"),
            (self.push.is_some(), "api.push-pull"),
        ];
        let refuse = |(_, name)| {
            Diagnostic::error(format!("`%define {name}` is not supported in a GLR parser")).at(glr)
        };
        others.into_iter().filter(|other| other.0).map(refuse).collect()
    }

    /// Repair and panic mode start from the state in which the bad token was first seen, which a
    /// default reduction would have left.
    pub fn default_reductions(&self) -> DefaultReductions {
        self.default_reductions.unwrap_or(match (self.method, self.recover) {
            (Method::Lr1, _) => DefaultReductions::Accepting,
            (_, Recover::Error) => DefaultReductions::Most,
            (_, Recover::Panic | Recover::Repair) => DefaultReductions::Consistent,
        })
    }

    fn directive(
        &mut self,
        name: &str,
        argument: Option<&Word>,
        span: Span,
    ) -> Result<(), Diagnostic> {
        let text = || match argument {
            Some(argument) => Ok(argument.text.clone()),
            None => Err(Diagnostic::error(format!("`%{name}` needs a string")).at(span)),
        };
        match name {
            "default-prec" | "no-default-prec" => self.default_precedence = name == "default-prec",
            "no-lines" => self.line_marks = false,
            "verbose" => self.report = true,
            "output" => self.output = Some(text()?),
            "file-prefix" => self.file_prefix = Some(text()?),
            "glr-parser" => self.glr = Some(span),
            "skeleton" if text()? == "glr.c" => self.glr = Some(span),
            "language" | "skeleton"
                if !matches!(text()?.to_lowercase().as_str(), "rust" | "yacc.c") =>
            {
                self.not_generated.push(
                    Diagnostic::error(format!("`%{name}` is not supported: ryacc writes Rust"))
                        .at(span),
                );
            }
            _ => {}
        }
        Ok(())
    }

    fn define(&mut self, name: &Word, value: Option<&Word>, span: Span) -> Result<(), Diagnostic> {
        let setting = Setting { name: modern_name(&name.text), value, span };
        match setting.name {
            "lr.type" => {
                self.method = setting.one_of(&[
                    ("lalr", Method::Lalr),
                    ("ielr", Method::Ielr),
                    ("canonical-lr", Method::Lr1),
                ])?
            }
            "lr.default-reduction" => {
                use DefaultReductions::{Accepting, Consistent, Most};
                self.default_reductions = Some(setting.one_of(&[
                    ("most", Most),
                    ("consistent", Consistent),
                    ("accepting", Accepting),
                ])?);
            }
            "lr.keep-unreachable-state" => self.keep_unreachable = setting.boolean()?,
            "locations" => self.locations = setting.boolean()?,
            "parse.trace" => self.trace = setting.boolean()?,
            "parse.lac" => self.lac = setting.one_of(&[("none", false), ("full", true)])?,
            "parse.method" => self.descent = setting.one_of(&[("lr", false), ("descent", true)])?,
            "parse.code" => {
                self.code = setting.one_of(&[
                    ("auto", Code::Auto),
                    ("direct", Code::Direct),
                    ("tables", Code::Tables),
                ])?
            }
            "parse.recover" => {
                self.recover = setting.one_of(&[
                    ("error", Recover::Error),
                    ("panic", Recover::Panic),
                    ("repair", Recover::Repair),
                ])?;
            }
            "parse.error" => {
                use Messages::{Detailed, Simple, Verbose};
                self.messages = setting.one_of(&[
                    ("simple", Simple),
                    ("verbose", Verbose),
                    ("detailed", Detailed),
                    ("custom", Detailed),
                ])?;
                self.custom = (setting.text() == "custom").then_some(span);
            }
            "parse.max-depth" => {
                let depth = setting.text().parse::<u32>().ok().filter(|&depth| depth > 0);
                self.max_depth =
                    depth.ok_or_else(|| setting.invalid("a number from 1 to 4294967295"))? as usize;
            }
            "parse.max-forest" => {
                let parts = setting.text().parse::<i32>().ok().filter(|&parts| parts > 0);
                self.max_forest =
                    parts.ok_or_else(|| setting.invalid("a number from 1 to 2147483647"))? as usize;
            }
            "parse.max-stack" => {
                let bytes = setting.text().parse::<u32>().ok().filter(|&bytes| bytes > 0);
                self.max_stack = Some(
                    bytes
                        .ok_or_else(|| setting.invalid("a number of bytes, from 1 to 4294967295"))?
                        as usize,
                );
            }
            "warnings" => {
                let flags = shared::lint::flags(setting.text());
                self.warnings = flags.map_err(|message| Diagnostic::error(message).at(span))?;
            }
            "api.prefix" => {
                let prefix = shared::names::prefix(setting.text());
                self.prefix = Some(prefix.map_err(|message| Diagnostic::error(message).at(span))?);
            }
            "api.value.type" => match setting.text() {
                "" => return Err(setting.invalid("a type in braces")),
                "union" | "union-directive" | "variant" => self.value_type = None,
                _ => self.value_type = value.cloned(),
            },
            "api.push-pull" => {
                let (push, pull) = (Some(span), true);
                (self.push, self.pull) = setting.one_of(&[
                    ("pull", (None, pull)),
                    ("push", (push, !pull)),
                    ("both", (push, pull)),
                ])?;
            }
            "api.error.type" if setting.text().is_empty() => {
                return Err(setting.invalid("a type in braces"));
            }
            "api.error.type" => self.error_type = value.cloned(),
            "api.std" => self.nostd = (!setting.boolean()?).then_some(span),
            "api.lexer" => {
                self.iterator = setting.one_of(&[("yylex", false), ("iterator", true)])?
            }
            "api.location.type" => self.not_generated.push(
                setting
                    .unsupported()
                    .help("implement `From<YYLTYPE>` for the type, and write `@$.into()`"),
            ),
            variable => {
                let known = || HONOURED.split(' ').chain(NEEDLESS.split(' '));
                if !known().any(|known| known == variable) {
                    let error =
                        Diagnostic::error(format!("unknown `%define` variable `{variable}`"))
                            .at(name.span);
                    return Err(error.suggest(variable, known()));
                }
            }
        }
        Ok(())
    }
}

/// Variables that the file itself gives two values. `-D` may override them.
fn contradictions(spec: &Spec) -> Vec<Diagnostic> {
    let (mut first, mut errors) = (FxHashMap::default(), Vec::new());
    for declaration in &spec.declarations {
        let DeclarationKind::Define { name, value } = &declaration.kind else { continue };
        let (name, span) = (modern_name(&name.text), declaration.span);
        let value = value.as_ref().map_or("true", |value| &value.text);
        let (earlier, place) = *first.entry(name).or_insert((value, span));
        let matters = HONOURED.split(' ').any(|known| known == name);
        if matters && earlier != value && spec.file.range().contains(&span.start) {
            let error = Diagnostic::error(format!("`{name}` already has another value")).at(span);
            errors.push(error.see(place, "given here"));
        }
    }
    errors
}

fn modern_name(name: &str) -> &str {
    match name {
        "api.push_pull" => "api.push-pull",
        "api.tokens.prefix" => "api.token.prefix",
        "filename_type" => "api.filename.type",
        "lex_symbol" => "api.token.constructor",
        "location_type" => "api.location.type",
        "lr.default-reductions" => "lr.default-reduction",
        "lr.keep-unreachable-states" | "lr.keep_unreachable_states" => "lr.keep-unreachable-state",
        "namespace" => "api.namespace",
        "package" => "api.package",
        "parser_class_name" => "api.parser.class",
        "stype" => "api.value.type",
        _ => name,
    }
}

/// One `%define`.
struct Setting<'a> {
    name: &'a str,
    value: Option<&'a Word>,
    span: Span,
}

impl Setting<'_> {
    fn text(&self) -> &str {
        self.value.map_or("", |value| &value.text)
    }

    fn one_of<T: Copy>(&self, choices: &[(&str, T)]) -> Result<T, Diagnostic> {
        let found = choices.iter().find(|(name, _)| *name == self.text());
        let names: Vec<String> = choices.iter().map(|(name, _)| format!("`{name}`")).collect();
        found.map(|&(_, choice)| choice).ok_or_else(|| self.invalid(&names.join(" or ")))
    }

    fn boolean(&self) -> Result<bool, Diagnostic> {
        if self.text().is_empty() {
            Ok(true)
        } else {
            self.one_of(&[("true", true), ("false", false)])
        }
    }

    fn invalid(&self, expected: &str) -> Diagnostic {
        Diagnostic::error(format!("`{}` must be {expected}", self.name))
            .at(self.value.map_or(self.span, |value| value.span))
    }

    fn unsupported(&self) -> Diagnostic {
        Diagnostic::error(format!("`%define {} {}` is not supported", self.name, self.text()))
            .at(self.span)
    }
}
