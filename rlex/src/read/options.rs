//! `%option`. Each of flex's is honoured, needless or refused; docs/compatibility.md says why.

use shared::Diagnostic;
use syntax::yacc::Word;

use crate::patterns::Dialect;

/// The form of the generated automaton.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Form {
    /// Chosen by size.
    #[default]
    Auto,
    Direct,
    Tables,
}

impl std::str::FromStr for Form {
    type Err = &'static str;
    fn from_str(text: &str) -> Result<Form, Self::Err> {
        match text {
            "auto" => Ok(Form::Auto),
            "direct" => Ok(Form::Direct),
            "tables" => Ok(Form::Tables),
            _ => Err("expected auto, direct or tables"),
        }
    }
}

/// Each is off, or absent, by default.
#[derive(Clone, Debug, Default)]
pub struct Options {
    pub caseless: bool,
    pub unicode: bool,
    /// `ab{3}` repeats `ab`.
    pub posix: bool,
    /// Also, definitions get no parentheses.
    pub lex_compat: bool,
    pub no_default: bool,
    pub no_wrap: bool,
    /// See [`Dialect::as_written`]. No spec can set it.
    pub as_written: bool,
    /// `nostd`
    pub no_std: bool,
    /// `push`: it can be fed its input.
    pub push: bool,
    /// `nostreams`
    pub no_streams: bool,
    pub no_line_marks: bool,
    pub no_warnings: bool,
    /// The spec's own `-W` flags.
    pub warnings: Vec<shared::lint::Flag>,
    pub yylineno: Option<bool>,
    pub yymore: bool,
    pub reject: bool,
    pub debug: bool,
    pub main: bool,
    pub form: Form,
    pub prefix: Option<String>,
    pub outfile: Option<String>,
    pub stdout: bool,
    pub verbose: bool,
    /// What does not change the automaton but cannot be generated, to be refused only then.
    pub not_generated: Vec<Diagnostic>,
}

const HONOURED: &str =
    "case-insensitive case-sensitive caseful caseless code debug default lex-compat line main \
    outfile posix posix-compat prefix push reject std stdout streams unicode verbose warn warnings
    yylineno yymore yywrap";

const NEEDLESS: &str = "7bit 8bit align always-interactive ansi-definitions ansi-prototypes array backup batch \
    bison-bridge bison-locations bufsize ecs fast full header header-file hex input interactive meta-ecs \
    never-interactive perf-report pointer read reentrant rewrite stack stdinit trace unistd unput yyinput \
    yyunput yylmax yy_pop_state yy_push_state yy_scan_buffer yy_scan_bytes yy_scan_string yy_top_state \
    yyalloc yyfree yyrealloc yyget_column yyget_debug yyget_extra yyget_in yyget_leng yyget_lineno \
    yyget_lloc yyget_lval yyget_out yyget_text yyset_column yyset_debug yyset_extra yyset_in \
    yyset_lineno yyset_lloc yyset_lval yyset_out";

const REFUSED: [(&str, &str); 4] = [
    ("c++ yyclass emit", "rlex writes Rust, where a scanner is always a `Scanner` value"),
    ("tables-file tables-verify", "the tables are always part of the generated file"),
    ("extra-type yydecl", "pass your own state with `%param { state: &mut State }`"),
    (
        "pre-action post-action user-init yyterminate yyread yypanic",
        "use `%user-action { ... }`, code before the first rule, or your own `Read`",
    ),
];

impl Options {
    pub fn dialect(&self) -> Dialect {
        let Options { caseless, unicode, posix, lex_compat, as_written, .. } = *self;
        Dialect { caseless, unicode, posix, lex_compat, as_written }
    }

    pub(super) fn set(&mut self, option: &Word, value: Option<Word>) -> Result<(), Diagnostic> {
        let lower = option.text.to_ascii_lowercase();
        let name = lower.trim_start_matches("no");
        let on = (lower.len() - name.len()).is_multiple_of(4);
        let error = |message: String| Diagnostic::error(message).at(option.span);
        let text = || {
            value
                .clone()
                .map(|value| value.text)
                .ok_or_else(|| error(format!("`{name}` needs a value: {name}=\"...\"")))
        };
        let takes_value = matches!(name, "prefix" | "outfile" | "code" | "warnings");
        if value.is_some() && !takes_value && listed(HONOURED, name) {
            return Err(error(format!("`{name}` takes no value")));
        }
        match name {
            "caseless" | "case-insensitive" => self.caseless = on,
            "caseful" | "case-sensitive" => self.caseless = !on,
            "unicode" => self.unicode = on,
            "posix" | "posix-compat" => self.posix = on,
            "lex-compat" => self.lex_compat = on,
            "default" => self.no_default = !on,
            "push" => self.push = on,
            "std" => self.no_std = !on,
            "streams" => self.no_streams = !on,
            "yywrap" => self.no_wrap = !on,
            "line" => self.no_line_marks = !on,
            "warn" => self.no_warnings = !on,
            "warnings" => self.warnings.extend(shared::lint::flags(&text()?).map_err(error)?),
            "yylineno" => self.yylineno = Some(on),
            "yymore" => self.yymore = on,
            "reject" => self.reject = on,
            "debug" => self.debug = on,
            "main" => self.main = on,
            "stdout" => self.stdout = on,
            "verbose" => self.verbose = on,
            "outfile" => self.outfile = Some(text()?),
            "code" => {
                self.form = text()?.parse().map_err(|expected: &str| error(expected.to_owned()))?
            }
            "prefix" => self.prefix = Some(shared::names::prefix(&text()?).map_err(error)?),
            _ if listed(NEEDLESS, name) => {}
            _ => {
                let Some((_, instead)) = REFUSED.iter().find(|(names, _)| listed(names, name))
                else {
                    let known: Vec<String> = (HONOURED.split(' ').chain(NEEDLESS.split(' ')))
                        .map(|known| if on { known.to_owned() } else { format!("no{known}") })
                        .collect();
                    return Err(error(format!("unknown option `{}`", option.text))
                        .suggest(&lower, known.iter().map(String::as_str)));
                };
                // These two are used in the negative.
                if on != matches!(name, "yyread" | "yypanic") {
                    self.not_generated.push(
                        error(format!("`%option {}` is not supported", option.text)).help(instead),
                    );
                }
            }
        }
        Ok(())
    }
}

fn listed(names: &str, name: &str) -> bool {
    names.split(' ').any(|listed| listed == name)
}
