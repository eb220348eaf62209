//! `ryacc fmt`: one layout for grammars, and one for scanners.
//!
//! A printer walks the tokens of a tree and says where each goes; `page` writes them down, with
//! the comments between them. Only white space changes, but for the `;` that ends a rule and what
//! rustfmt makes of an action. Each result is read again, and is given out only if its tree is the
//! same: both languages let a blank or a line end change a meaning.

mod actions;
mod columns;
mod grammar;
mod page;
mod scanner;

use shared::{Diagnostic, Diagnostics, Sources, Span};
use syntax::code::Evidence;
use syntax::code::words::Tool;
use syntax::tree::Node;
use syntax::{lex, yacc};

use actions::Actions;
use page::Page;

/// Formats a file of Rust to a width in columns. None if that cannot be done.
pub type Rustfmt<'a> = &'a mut dyn FnMut(&str, usize) -> Option<String>;

/// rustfmt does not always leave its own output alone.
const MAX_PASSES: usize = 4;

/// The text of `file` in our layout, or the syntax errors that stand in the way.
pub fn format(
    sources: &Sources,
    file: Span,
    tool: Tool,
    rustfmt: Rustfmt,
) -> Result<String, Vec<Diagnostic>> {
    let spec = Spec::read(sources, file, tool)?;
    let (is_rust, mut text) = (spec.is_rust(sources), sources[file].to_owned());
    let meaning = spec.meaning(sources, is_rust);
    let mut printed = spec.print(sources, is_rust.then_some(&mut *rustfmt));
    for _ in 0..MAX_PASSES {
        if printed == text {
            return Ok(text);
        }
        text = printed;
        let (sources, file) = Sources::of_generated(&text);
        match Spec::read(&sources, file, tool) {
            Ok(spec) if spec.meaning(&sources, is_rust) == meaning => {
                printed = spec.print(&sources, is_rust.then_some(&mut *rustfmt))
            }
            _ => break,
        }
    }
    let name = &sources.file(file.start).name;
    let error =
        Diagnostic::error(format!("{name} cannot be formatted without changing its meaning"));
    Err(vec![error.note("this is a fault of the formatter; the file is left as it is")])
}

enum Spec {
    Grammar(Box<yacc::Spec>),
    Scanner(Box<rlex::read::Spec>),
}

impl Spec {
    fn read(sources: &Sources, file: Span, tool: Tool) -> Result<Spec, Vec<Diagnostic>> {
        let mut found = Diagnostics::new();
        let (spec, is_whole) = match tool {
            Tool::Yacc => {
                let spec = yacc::read(sources, file, &mut found);
                (Spec::Grammar(spec.into()), !found.has_errors())
            }
            Tool::Lex => {
                // A name that is not declared, or an unknown option, leaves the tree whole.
                let spec = rlex::read::read(sources, file, &Default::default(), &mut found);
                let mut in_syntax = Diagnostics::new();
                let tree = lex::parse(sources, file, spec.language, &mut in_syntax);
                // A pattern that is not closed takes the place of its action.
                let is_damaged = tree.root().descendants().any(|it| match it.kind() {
                    lex::Kind::Rule => it.child(lex::Kind::Action).is_none(),
                    kind => kind == lex::Kind::Invalid,
                });
                (Spec::Scanner(spec.into()), !in_syntax.has_errors() && !is_damaged)
            }
        };
        if is_whole {
            Ok(spec)
        } else {
            Err(found.into_iter().filter(Diagnostic::is_error).collect())
        }
    }

    /// Code that could be either language, such as `$$ = $1 + $3;`, is taken for C and left alone.
    fn is_rust(&self, sources: &Sources) -> bool {
        match self {
            Spec::Grammar(spec) => {
                Evidence::of(sources, spec.code(), spec.language) == Evidence::Rust
            }
            Spec::Scanner(spec) => match Evidence::of(sources, spec.code(), spec.language) {
                Evidence::Unclear => spec.grammar.is_some(),
                evidence => evidence == Evidence::Rust,
            },
        }
    }

    /// The first printing finds the column of the actions, which decides how wide they may be.
    fn print(&self, sources: &Sources, rustfmt: Option<Rustfmt>) -> String {
        let mut actions = Actions::at(self.page(sources, &Actions::at(0)).action_column());
        match (self, rustfmt) {
            (Spec::Grammar(spec), Some(rustfmt)) => {
                let nodes = spec.tree.root().descendants();
                let all = nodes.filter(|node| node.kind() == yacc::Kind::Action);
                let code = all.filter_map(|action| Some(action.child(yacc::Kind::Code)?.span()));
                actions.format(sources, code, Tool::Yacc, rustfmt)
            }
            (Spec::Scanner(spec), Some(rustfmt)) => {
                let code = spec.tree.root().tokens().filter(|it| it.kind() == lex::Kind::Code);
                actions.format(sources, code.map(Node::span), Tool::Lex, rustfmt)
            }
            (_, None) => {}
        }
        self.page(sources, &actions).finish()
    }

    fn page<'a>(&self, sources: &'a Sources, actions: &'a Actions) -> Page<'a> {
        match self {
            Spec::Grammar(spec) => grammar::print(sources, spec.tree.root(), actions),
            Spec::Scanner(spec) => scanner::print(sources, spec.tree.root(), actions),
        }
    }

    /// All that formatting must keep: each node, and each token with its text.
    fn meaning<'s>(&self, sources: &'s Sources, is_rust: bool) -> Vec<(u8, &'s str)> {
        let text = |span: Span, counts: bool| if counts { sources[span].trim() } else { "" };
        match self {
            Spec::Grammar(spec) => {
                use yacc::Kind::{Code, Semicolon, Space};
                let kept = spec.tree.root().descendants();
                let kept = kept.filter(|node| !matches!(node.kind(), Space | Semicolon));
                let counts =
                    |node: yacc::Node| node.is_token() && !(is_rust && node.kind() == Code);
                kept.map(|node| (node.kind() as u8, text(node.span(), counts(node)))).collect()
            }
            Spec::Scanner(spec) => {
                use lex::Kind::{Code, Epilogue, Newline, Pattern, Space};
                let is_layout = |node: &lex::Node| {
                    matches!(node.kind(), Space | Newline)
                        || (node.kind() == Epilogue && node.text(sources).trim().is_empty())
                };
                let kept = spec.tree.root().descendants().filter(|node| !is_layout(node));
                let counts = |node: lex::Node| match node.kind() {
                    Code => !is_rust,
                    kind => kind == Pattern || node.is_token(),
                };
                kept.map(|node| (node.kind() as u8, text(node.span(), counts(node)))).collect()
            }
        }
    }
}
