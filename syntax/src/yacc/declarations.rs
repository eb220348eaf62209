//! The syntax of each directive of a `.y` file, in its present and its older spellings.

use super::lexer::Kind;
use super::parser::{Parser, Reported};
use super::{
    Associativity, Declaration, DeclarationKind, Entry, ParamScope, Role, SymbolKey, Target, Word,
};
use shared::{Diagnostic, Span};

#[derive(Clone, Copy)]
enum Form {
    Symbols(Role),
    Code,
    Union,
    Start,
    Expect {
        reduce_reduce: bool,
    },
    Define,
    /// Means `%define` of this variable, with this value or else with its argument.
    Defines(&'static str, Option<&'static str>),
    Param(ParamScope),
    InitialAction,
    Printer,
    Destructor,
    /// Has no argument, or a string.
    Other(&'static str),
}

const DIRECTIVES: &[(&str, Form)] = &[
    ("token", Form::Symbols(Role::Token)),
    ("term", Form::Symbols(Role::Token)),
    ("0", Form::Symbols(Role::Token)),
    ("nterm", Form::Symbols(Role::Nonterminal)),
    ("type", Form::Symbols(Role::Type)),
    ("left", Form::Symbols(Role::Precedence(Associativity::Left))),
    ("<", Form::Symbols(Role::Precedence(Associativity::Left))),
    ("right", Form::Symbols(Role::Precedence(Associativity::Right))),
    (">", Form::Symbols(Role::Precedence(Associativity::Right))),
    ("nonassoc", Form::Symbols(Role::Precedence(Associativity::NonAssociative))),
    ("binary", Form::Symbols(Role::Precedence(Associativity::NonAssociative))),
    ("2", Form::Symbols(Role::Precedence(Associativity::NonAssociative))),
    ("precedence", Form::Symbols(Role::Precedence(Associativity::Unspecified))),
    ("code", Form::Code),
    ("union", Form::Union),
    ("start", Form::Start),
    ("expect", Form::Expect { reduce_reduce: false }),
    ("expect-rr", Form::Expect { reduce_reduce: true }),
    ("define", Form::Define),
    ("debug", Form::Defines("parse.trace", Some("true"))),
    ("error-verbose", Form::Defines("parse.error", Some("verbose"))),
    ("locations", Form::Defines("locations", Some("true"))),
    ("pure-parser", Form::Defines("api.pure", Some("true"))),
    ("name-prefix", Form::Defines("api.prefix", None)),
    ("param", Form::Param(ParamScope::Both)),
    ("parse-param", Form::Param(ParamScope::Parser)),
    ("lex-param", Form::Param(ParamScope::Scanner)),
    ("initial-action", Form::InitialAction),
    ("printer", Form::Printer),
    ("destructor", Form::Destructor),
    ("default-prec", Form::Other("default-prec")),
    ("no-default-prec", Form::Other("no-default-prec")),
    ("defines", Form::Other("header")),
    ("header", Form::Other("header")),
    ("file-prefix", Form::Other("file-prefix")),
    ("fixed-output-files", Form::Other("yacc")),
    ("yacc", Form::Other("yacc")),
    ("glr-parser", Form::Other("glr-parser")),
    ("nondeterministic-parser", Form::Other("glr-parser")),
    ("ident", Form::Other("ident")),
    ("language", Form::Other("language")),
    ("no-lines", Form::Other("no-lines")),
    ("output", Form::Other("output")),
    ("require", Form::Other("require")),
    ("skeleton", Form::Other("skeleton")),
    ("token-table", Form::Other("token-table")),
    ("verbose", Form::Other("verbose")),
];

impl Parser<'_> {
    pub fn declaration(&mut self) -> Result<(), Reported> {
        let opener = self.kind().clone();
        let start = self.advance();
        let kind = match opener {
            Kind::Directive(name) => match DIRECTIVES.iter().find(|(known, _)| *known == name) {
                Some(&(_, form)) => self.arguments(form, start)?,
                None => return Err(self.fail(unknown(&name, start))),
            },
            _ => DeclarationKind::Code { qualifier: None, body: start.inside(2) },
        };
        self.spec.declarations.push(Declaration { span: start.to(self.previous()), kind });
        Ok(())
    }

    fn arguments(&mut self, form: Form, directive: Span) -> Result<DeclarationKind, Reported> {
        Ok(match form {
            Form::Symbols(role) => DeclarationKind::Symbols { role, entries: self.entries(role)? },
            Form::Code => DeclarationKind::Code { qualifier: self.name(), body: self.body()? },
            Form::Union => {
                self.name();
                DeclarationKind::Union { body: self.body()? }
            }
            Form::Start => {
                let symbol = self.symbol().ok_or_else(|| self.expected("the start symbol"))?;
                if let Some(second) = self.symbol() {
                    let error = Diagnostic::error("several start symbols are not supported")
                        .at(second.span);
                    return Err(self.fail(error));
                }
                DeclarationKind::Start(symbol)
            }
            Form::Expect { reduce_reduce } => {
                let (count, _) =
                    self.number().ok_or_else(|| self.expected("the number of conflicts"))?;
                DeclarationKind::Expect { reduce_reduce, count: count as usize }
            }
            Form::Define => {
                let name = self
                    .name()
                    .or_else(|| self.string())
                    .ok_or_else(|| self.expected("a variable's name"))?;
                let number =
                    self.number().map(|(number, span)| Word { text: number.to_string(), span });
                let value = number
                    .or_else(|| self.name())
                    .or_else(|| self.string())
                    .or_else(|| self.bracketed(&Kind::Code));
                DeclarationKind::Define { name, value }
            }
            Form::Defines(name, value) => {
                let word = |text: &str| Word { text: text.to_owned(), span: directive };
                let value = match value {
                    Some(value) => word(value),
                    None => self.argument().ok_or_else(|| self.expected("a string"))?,
                };
                DeclarationKind::Define { name: word(name), value: Some(value) }
            }
            Form::Param(scope) => {
                let mut bodies = vec![self.body()?];
                bodies.extend(std::iter::from_fn(|| Some(self.take(&Kind::Code)?.inside(1))));
                DeclarationKind::Param { scope, bodies }
            }
            Form::InitialAction => DeclarationKind::InitialAction { body: self.body()? },
            Form::Printer => {
                DeclarationKind::Printer { body: self.body()?, targets: self.targets()? }
            }
            Form::Destructor => {
                DeclarationKind::Destructor { body: self.body()?, targets: self.targets()? }
            }
            Form::Other(name) => DeclarationKind::Other { name, argument: self.argument() },
        })
    }

    fn entries(&mut self, role: Role) -> Result<Vec<Entry>, Reported> {
        let (mut entries, mut tag) = (Vec::new(), None);
        loop {
            let next = self.bracketed(&Kind::Tag);
            if let Some(Word { text, span }) = &next
                && matches!(text.as_str(), "" | "*")
            {
                let message = format!("`<{text}>` is only for `%printer` and `%destructor`");
                return Err(self.fail(Diagnostic::error(message).at(*span)));
            }
            tag = next.or(tag);
            if self.take(&Kind::Invalid).is_some() {
                continue;
            }
            let Some(symbol) = self.symbol() else { break };
            let number = self.number();
            let takes_alias = role == Role::Token && !matches!(symbol.key, SymbolKey::Alias(_));
            let alias = if takes_alias { self.string() } else { None };
            entries.push(Entry { symbol, tag: tag.clone(), number, alias });
        }
        if entries.is_empty() && !self.diagnostics.has_errors() {
            return Err(self.expected("a symbol"));
        }
        Ok(entries)
    }

    fn targets(&mut self) -> Result<Vec<Target>, Reported> {
        let next = || {
            self.bracketed(&Kind::Tag)
                .map(Target::Tag)
                .or_else(|| self.symbol().map(Target::Symbol))
        };
        let targets: Vec<Target> = std::iter::from_fn(next).collect();
        if targets.is_empty() { Err(self.expected("a symbol or a `<tag>`")) } else { Ok(targets) }
    }

    fn body(&mut self) -> Result<Span, Reported> {
        self.take(&Kind::Code)
            .map(|code| code.inside(1))
            .ok_or_else(|| self.expected("code in braces"))
    }

    pub(super) fn number(&mut self) -> Option<(i32, Span)> {
        let Kind::Number(number) = *self.kind() else { return None };
        Some((number, self.advance()))
    }

    fn name(&mut self) -> Option<Word> {
        let Kind::Symbol(SymbolKey::Name(text)) = self.kind().clone() else { return None };
        Some(Word { text, span: self.symbol()?.span })
    }

    fn string(&mut self) -> Option<Word> {
        let Kind::Symbol(SymbolKey::Alias(text)) = self.kind().clone() else { return None };
        Some(Word { text, span: self.advance() })
    }

    /// A string, which older spellings put after `=`.
    fn argument(&mut self) -> Option<Word> {
        self.take(&Kind::Equals);
        self.string()
    }
}

fn unknown(name: &str, span: Span) -> Diagnostic {
    let error = |message: String| Diagnostic::error(message).at(span);
    match name {
        "prec" | "empty" | "dprec" | "merge" => error(format!("`%{name}` belongs inside a rule")),
        "option" | "x" | "s" | "grammar" => {
            error(format!("`%{name}` belongs in a scanner, which rlex reads"))
        }
        _ => {
            let known: Vec<String> =
                DIRECTIVES.iter().map(|(name, _)| format!("%{name}")).collect();
            error(format!("unknown directive `%{name}`"))
                .suggest(&format!("%{name}"), known.iter().map(String::as_str))
        }
    }
}
