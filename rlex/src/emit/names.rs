//! Brings the scanner's types, the grammar's items, the tokens and the start conditions into scope.

use shared::output::{Template, Writer};
use shared::{Id, emit, names, paste};

use super::Scanner;
use crate::read::{Condition, ConditionId};
use crate::runtime::Features;

const EXPORTS: Template<Features> = Template::new(
    "
    #[allow(unreachable_pub)]
    // if grammar || !lines
    pub use self::yy_scanner::{Lexeme as YYLexeme, Scanner, Text as YYText};
    // else
    pub use self::yy_scanner::{Lexeme as YYLexeme, Location as YYLTYPE, Scanner, Text as YYText};
    // end
    // if !grammar
    // if jams || nostd
    #[allow(unreachable_pub)]
    pub use self::yy_scanner::ScanError as YYScanError;
    // end
    // end

    /// The type of `Scanner::from_text`.
    #[allow(unreachable_pub)]
    pub type YYTextScanner<'a> = Scanner<'a, yy_scanner::NoStream>; // if generic
    pub type YYTextScanner<'a> = Scanner<'a>; // if !generic",
);

/// In a module, so that the spec's own items and start conditions can hide them.
const TOKENS: Template<()> = Template::new(
    "
    /// The tokens that actions can name without `Token::`.
    #lints
    mod yy_tokens {
        #constants
        pub(super) const YY_TOKENS: &[super::Token] = &[
            #all
        ];
    }",
);

impl Scanner<'_> {
    /// A constant would turn `let name = ...` into a pattern, and hide `None` or a constructor.
    pub(super) fn can_be_constant(&self, name: &str) -> bool {
        let is_taken = matches!(name, "None" | "Some" | "Ok" | "Err") || name.starts_with("yy");
        let is_own = self.variables.contains(name) || self.callees.contains(name);
        !is_taken && !is_own && names::identifier(name) == name
    }

    /// The start conditions that are constants.
    pub(super) fn named_conditions(&self) -> impl Iterator<Item = (ConditionId, &Condition)> {
        self.spec.conditions.enumerate().filter(|(_, it)| self.can_be_constant(&it.name))
    }

    /// A pattern for a start condition, in a module from which `path` leads to the constants.
    pub(super) fn condition_pattern(&self, id: ConditionId, path: &str) -> String {
        match &self.spec.conditions[id].name {
            name if self.can_be_constant(name) && is_upper_case(name) => format!("{path}{name}"),
            name => format!("{} /* {name} */", id.index()),
        }
    }

    /// The path of the module that holds the parser.
    fn parser_module(&self, named: Option<&str>) -> String {
        let declares = |name: &str| self.items.iter().any(|code| code.declares_module(name));
        let Some(path) = named.or(declares("y_tab").then_some("y_tab")) else {
            return "super".to_owned();
        };
        match path.split("::").next().unwrap_or_default() {
            "" | "crate" | "super" | "self" => path.to_owned(),
            first if declares(first) => format!("self::{path}"),
            _ => format!("super::{path}"),
        }
    }
}

fn is_upper_case(name: &str) -> bool {
    !name.contains(char::is_lowercase)
}

pub fn imports(out: &mut Writer, scanner: &Scanner, features: &Features) {
    out.blank();
    paste!(out, EXPORTS, features);
    if let Some(link) = &scanner.spec.grammar {
        let module = scanner.parser_module(link.module.as_ref().map(|name| name.text.as_str()));
        out.allow("clippy::wildcard_imports");
        out.line_for(link.path.span, &format!("use {{self::yy_tokens::*, {module}::*}};"));
    }
    out.blank();
    for (id, Condition { name, .. }) in scanner.named_conditions() {
        out.line("/// A start condition.");
        out.allow(if is_upper_case(name) {
            "unreachable_pub"
        } else {
            "unreachable_pub, non_upper_case_globals"
        });
        emit!(out, "pub const {name}: i32 = {id};");
    }
}

pub fn tokens(out: &mut Writer, scanner: &Scanner) {
    let Some(grammar) = scanner.grammar else { return };
    // This one would make every scanner allow a name that is not in capitals.
    let is_needless =
        |name: &str| name == "YYerror" && !scanner.sources[scanner.spec.file].contains(name);
    let is_constant = |name: &&str| {
        name.starts_with(char::is_uppercase) && scanner.can_be_constant(name) && !is_needless(name)
    };
    let tokens: Vec<(&str, &str)> = (grammar.tokens.iter())
        .filter_map(|token| Some((token.name.as_deref().filter(is_constant)?, &token.variant[..])))
        .collect();
    out.blank();
    paste!(out, TOKENS, &();
        lints => if !tokens.iter().all(|(name, _)| is_upper_case(name)) {
            out.allow("non_upper_case_globals");
        },
        constants => for (name, variant) in &tokens {
            emit!(out, "pub(super) const {name}: super::Token = super::Token::{variant};");
        },
        all => out.list(tokens.iter().map(|(name, _)| name)),
    );
}
