//! The first section of a `.l` file: definitions, directives and code.

use shared::diagnostic::Severity;
use shared::{Diagnostic, Lint, Span};

use super::cursor::{add_code_line, is_blank};
use super::{Code, Condition, GrammarLink, Reader};

const MAX_CONDITIONS: usize = 1000;

const DIRECTIVES: [&str; 9] =
    ["%option", "%s", "%x", "%top", "%grammar", "%param", "%user-action", "%array", "%pointer"];

impl Reader<'_> {
    pub(super) fn definitions(&mut self) {
        while !self.cursor.is_done() && !self.diagnostics.is_full(Severity::Error) {
            let start = self.cursor.at;
            if self.cursor.rest().trim_start_matches(is_blank).starts_with("%%") {
                self.spec.mark = self.cursor.sources.trim(self.cursor.skip_line());
                return;
            }
            if let Err(error) = self.definition_line(start) {
                self.diagnostics.push(error);
                self.cursor.skip_line();
            }
        }
        if !self.diagnostics.has_errors() {
            let error = Diagnostic::error("the scanner has no `%%`").at(self.cursor.remaining());
            self.diagnostics
                .push(error.help("a line with `%%` goes between the definitions and the rules"));
        }
    }

    fn definition_line(&mut self, start: usize) -> Result<(), Diagnostic> {
        let indented = self.cursor.skip_blanks();
        if self.cursor.take("\n") || self.cursor.is_done() {
            return Ok(());
        } else if self.cursor.rest().starts_with("%{") {
            self.spec.prologue.push(self.cursor.percent_block()?);
        } else if self.cursor.rest().starts_with('%') {
            self.directive()?;
        } else if indented {
            self.cursor.at = start;
            add_code_line(self.cursor.sources, &mut self.spec.prologue, self.cursor.code_line());
            return Ok(());
        } else if self.cursor.rest().starts_with("#line ") {
            self.cursor.take_while(|c| c != '\n');
        } else if !self.cursor.skip_comment()? {
            self.definition()?;
        }
        if !self.cursor.only_comments_left()? {
            return Err(self.cursor.expected("the end of the line"));
        }
        self.cursor.skip_line();
        Ok(())
    }

    fn definition(&mut self) -> Result<(), Diagnostic> {
        let Some(name) = self.cursor.name() else {
            let error = self.cursor.expected("a definition, `NAME pattern`");
            let is_pasted = !self.cursor.rest().starts_with(|c: char| c.is_ascii());
            return Err(if is_pasted {
                error
            } else {
                error.help("rules go after a line with `%%`, and code between `%{` and `%}`")
            });
        };
        self.cursor.skip_blanks();
        if self.cursor.at_line_end() || self.cursor.rest().starts_with(char::is_whitespace) {
            return Err(self.cursor.expected(&format!("the pattern of `{}`", name.text)));
        }
        let pattern = self.cursor.take_while(|c| c != '\n');
        self.definitions.add(name, pattern)
    }

    fn directive(&mut self) -> Result<(), Diagnostic> {
        let start = self.cursor.at;
        // flex needs no space after `%option`.
        if self.cursor.take("%option") || self.cursor.take("%OPTION") {
            self.options()?;
            self.spec.option_lines.push(self.cursor.sources.trim(self.cursor.since(start)));
            return Ok(());
        }
        self.cursor.take("%");
        self.cursor.take_while(|c| c.is_ascii_alphabetic() || matches!(c, '-' | '_'));
        let span = self.cursor.since(start);
        let name = self.cursor.sources[span].to_ascii_lowercase().replace('_', "-");
        self.cursor.skip_blanks();
        match name.as_str() {
            "%top" => {
                let block = self.cursor.block()?;
                self.spec.prologue.push(Code { span: span.to(block), body: block.inside(1) });
            }
            "%grammar" => self.grammar(span)?,
            "%param" | "%lex-param" => loop {
                self.spec.params.push(self.cursor.block()?.inside(1));
                self.cursor.skip_blanks();
                if !self.cursor.rest().starts_with('{') {
                    break;
                }
            },
            "%user-action" => {
                if let Some(first) = self.spec.user_action.replace(self.cursor.block()?) {
                    return Err(Diagnostic::error("a second `%user-action`")
                        .at(span)
                        .see(first, "the first is here"));
                }
            }
            "%array" | "%pointer" => {}
            // The table sizes of the first lex.
            "%a" | "%c" | "%e" | "%k" | "%n" | "%o" | "%p" | "%r" => {
                _ = self.cursor.take_while(|c| c.is_ascii_digit())
            }
            _ if name.starts_with("%s") || name.starts_with("%x") => {
                self.conditions(name.starts_with("%x"))?
            }
            "%token" | "%union" | "%left" | "%right" | "%type" | "%define" => {
                return Err(Diagnostic::error(format!(
                    "`{name}` belongs in a grammar, which ryacc reads"
                ))
                .at(span));
            }
            _ => {
                return Err(Diagnostic::error(format!("unknown directive `{name}`"))
                    .at(span)
                    .suggest(&name, DIRECTIVES));
            }
        }
        Ok(())
    }

    fn grammar(&mut self, directive: Span) -> Result<(), Diagnostic> {
        let path =
            self.cursor.string().map_err(|error| error.help("write `%grammar \"calc.y\"`"))?;
        self.cursor.skip_blanks();
        let is_path = |c: char| c.is_alphanumeric() || matches!(c, '_' | ':' | '#');
        let quoted = self.cursor.take("\"");
        let module = Some(self.cursor.take_while(is_path))
            .filter(|span| !span.is_empty())
            .map(|span| self.cursor.word(span));
        if quoted && !self.cursor.take("\"") {
            return Err(self.cursor.expected("a module path, such as `crate::parser`"));
        }
        match self.spec.grammar.replace(GrammarLink { path, module }) {
            Some(first) => Err(Diagnostic::error("a second `%grammar`")
                .at(directive)
                .see(first.path.span, "the first is here")),
            None => Ok(()),
        }
    }

    fn conditions(&mut self, exclusive: bool) -> Result<(), Diagnostic> {
        loop {
            let name = self
                .cursor
                .name()
                .ok_or_else(|| self.cursor.expected("the name of a start condition"))?;
            if let Some(first) =
                self.spec.conditions.iter().find(|condition| condition.name == name.text)
            {
                let message = format!("the start condition `{}` is declared already", first.name);
                self.diagnostics.push(Diagnostic::warning(Lint::Other, message).at(name.span));
            } else if self.spec.conditions.len() == MAX_CONDITIONS {
                return Err(Diagnostic::error(format!(
                    "over the limit of {MAX_CONDITIONS} start conditions"
                ))
                .at(name.span));
            } else {
                self.spec.conditions.push(Condition {
                    name: name.text,
                    exclusive,
                    span: name.span,
                });
            }
            self.cursor.take(",");
            if self.cursor.only_comments_left()? {
                return Ok(());
            }
        }
    }

    fn options(&mut self) -> Result<(), Diagnostic> {
        let start = self.cursor.at;
        while !self.cursor.only_comments_left()? {
            let name = self
                .cursor
                .take_while(|c| c.is_ascii_alphanumeric() || matches!(c, '-' | '_' | '+'));
            if name.is_empty() {
                return Err(self.cursor.expected("the name of an option"));
            }
            self.cursor.skip_blanks();
            let mut value = None;
            if self.cursor.take("=") {
                self.cursor.skip_blanks();
                let bare = self.cursor.take_while(|c| c.is_alphanumeric() || c == '_');
                value = Some(if bare.is_empty() {
                    self.cursor.string()?
                } else {
                    self.cursor.word(bare)
                });
            }
            let mut option = self.cursor.word(name);
            // In flex it is the blank before an option that switches it on.
            if name.start == start && !self.option_sense && value.is_none() {
                let meant = option.text.strip_prefix("no").map(str::to_owned);
                option.text = meant.unwrap_or(format!("no{}", option.text));
                let message =
                    format!("without a blank after `%option`, this means `{}`", option.text);
                let warning = Diagnostic::warning(Lint::Other, message).at(name);
                self.diagnostics.push(warning.note("flex reads it in the same way"));
            }
            self.option_sense = !option.text.starts_with("no");
            self.diagnostics.take(self.spec.options.set(&option, value));
        }
        Ok(())
    }
}
