//! Finds the actions that do nothing but return a token, which need no branch of their own.

use shared::IdVec;
use syntax::code::summary::Shape;
use syntax::yacc::vocabulary::TokenInfo;

use super::Scanner;
use crate::analysis::Analysis;
use crate::optimise::Direct;
use crate::read::RuleId;

#[derive(Clone, Copy)]
pub enum Plain<'a> {
    /// `return yytext[0];`. Direct code has that byte at hand.
    FirstByte,
    /// `return NAME;` for a keyword. Its rule comes from a table, and so can its token.
    Keyword(&'a TokenInfo),
}

/// For each rule of the spec. Rules that share an action are alike.
pub fn find<'a>(
    scanner: &Scanner<'a>,
    analysis: &Analysis,
    direct: Option<&Direct>,
) -> IdVec<RuleId, Option<Plain<'a>>> {
    let rules = &scanner.spec.rules;
    let mut plain = IdVec::filled(None, rules.len());
    let Some(direct) = direct.filter(|_| !scanner.is_watched()) else { return plain };
    let mut is_keyword = IdVec::filled(false, rules.len());
    for &(_, rule) in direct.keywords.iter().flat_map(|keywords| &keywords.words) {
        is_keyword[rule] = true;
    }
    for (ids, action) in scanner.actions() {
        let can_be_empty = ids.iter().any(|&id| analysis.rules.pattern(id).can_stand_still());
        let only = action.leaves().find(|leaf| Some(leaf.span) == action.only_return);
        let kind = match only.map(|leaf| (leaf.shape, &scanner.sources[leaf.span])) {
            Some((Shape::FirstByte, "yytext[0]")) if !can_be_empty => Some(Plain::FirstByte),
            Some((_, name)) if ids.iter().any(|&id| is_keyword[id]) => {
                scanner.grammar.and_then(|grammar| grammar.token(name)).map(Plain::Keyword)
            }
            _ => None,
        };
        ids.iter().for_each(|&id| plain[id] = kind);
    }
    plain
}
