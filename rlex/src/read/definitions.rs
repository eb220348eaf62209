//! What the first section of a `.l` file means.

use shared::{Diagnostic, Edit, Lint, Span};
use syntax::lex::{Directive, Kind, Node};
use syntax::yacc::Word;

use super::{Code, Condition, GrammarLink, Reader};

const MAX_CONDITIONS: usize = 1000;

impl Reader<'_> {
    pub(super) fn definition(&mut self, node: Node) {
        match (node.child(Kind::Name), node.child(Kind::Pattern)) {
            (Some(name), Some(pattern)) => {
                self.diagnostics.take(self.definitions.add(self.word(name), pattern));
            }
            _ => self.doubtful.add(node.text(self.sources)),
        }
    }

    pub(super) fn directive(&mut self, node: Node) -> Result<(), Diagnostic> {
        let Some(keyword) = node.child(Kind::Keyword).map(Node::span) else { return Ok(()) };
        if node.child(Kind::Invalid).is_some() {
            self.doubtful.add(node.text(self.sources));
        }
        let second = |what: &str, first: Span| {
            let error = Diagnostic::error(format!("a second `{what}`")).at(keyword);
            Err(error.see(first, "the first is here"))
        };
        let mut blocks = node.all(Kind::Block).map(Node::span);
        match Directive::of(&self.sources[keyword]) {
            Some(Directive::Option) => {
                node.all(Kind::Setting).for_each(|setting| self.setting(setting, keyword));
                self.spec.option_lines.push(self.sources.trim(node.span()));
            }
            Some(Directive::Conditions { exclusive }) => {
                node.all(Kind::Name).try_for_each(|name| self.condition(name, exclusive))?
            }
            Some(Directive::Top) => {
                let code = |block: Span| Code { span: keyword.to(block), body: block.inside(1) };
                self.spec.prologue.extend(blocks.map(code));
            }
            Some(Directive::Grammar) => {
                let (Some(path), module) = self.pair(node) else { return Ok(()) };
                let module = module.filter(|module| !module.text.is_empty());
                if let Some(first) = self.spec.grammar.replace(GrammarLink { path, module }) {
                    return second("%grammar", first.path.span);
                }
            }
            Some(Directive::Param) => self.spec.params.extend(blocks.map(|block| block.inside(1))),
            Some(Directive::UserAction) => {
                if let Some(first) = blocks.next().and_then(|it| self.spec.user_action.replace(it))
                {
                    return second("%user-action", first);
                }
            }
            Some(Directive::TextType | Directive::TableSize) | None => {}
        }
        Ok(())
    }

    fn word(&self, token: Node) -> Word {
        let span = token.span().inside(usize::from(token.kind() == Kind::Quoted));
        Word { text: self.sources[span].to_owned(), span }
    }

    /// The first two names or strings in `node`.
    fn pair(&self, node: Node) -> (Option<Word>, Option<Word>) {
        let tokens = node.children().filter(|it| matches!(it.kind(), Kind::Name | Kind::Quoted));
        let mut words = tokens.map(|token| self.word(token));
        (words.next(), words.next())
    }

    fn condition(&mut self, name: Node, exclusive: bool) -> Result<(), Diagnostic> {
        let Word { text: name, span } = self.word(name);
        if self.spec.conditions.iter().any(|condition| condition.name == name) {
            let message = format!("the start condition `{name}` is declared already");
            self.diagnostics.push(Diagnostic::warning(Lint::Other, message).at(span));
        } else if self.spec.conditions.len() == MAX_CONDITIONS {
            let message = format!("over the limit of {MAX_CONDITIONS} start conditions");
            return Err(Diagnostic::error(message).at(span));
        } else {
            self.spec.conditions.push(Condition { name, exclusive, span });
        }
        Ok(())
    }

    fn setting(&mut self, node: Node, keyword: Span) {
        let (Some(mut option), value) = self.pair(node) else { return };
        if value.is_none() && node.child(Kind::Equals).is_some() {
            return;
        }
        // In flex it is the blank before an option that switches it on.
        if option.span.start == keyword.end && !self.option_sense && value.is_none() {
            let meant = option.text.strip_prefix("no").map(str::to_owned);
            option.text = meant.unwrap_or(format!("no{}", option.text));
            let message = format!("without a blank after `%option`, this means `{}`", option.text);
            let warning = Diagnostic::warning(Lint::Other, message)
                .at(option.span)
                .note("flex reads it in the same way");
            self.diagnostics.push(warning.fix("add a blank", [Edit::insert(keyword.end, " ")]));
        }
        self.option_sense = !option.text.starts_with("no");
        self.diagnostics.take(self.spec.options.set(&option, value));
    }
}
