//! The value of the condition of an `#if`.

use super::Constant;
use super::expand::Macros;
use crate::c::token::{Token, TokenKind};
use crate::c::token::{integer, precedence};
use crate::files::Files;
use crate::hir::Op;

const MAX_TOKENS: usize = 1000;

pub fn evaluate(
    line: &[Token],
    macros: &Macros,
    constants: &[Constant],
    files: &Files<'_>,
) -> Option<bool> {
    let tokens = macros.expand(answer_defined(line, macros)?, files);
    if tokens.len() > MAX_TOKENS {
        return None;
    }
    let mut reader = Reader { tokens: &tokens, constants };
    let value = reader.binary(0)?;
    reader.tokens.is_empty().then_some(value != 0)
}

fn answer_defined(mut line: &[Token], macros: &Macros) -> Option<Vec<Token>> {
    let mut output = Vec::new();
    while let Some((first, rest)) = line.split_first() {
        line = rest;
        if first.is("defined") {
            let parenthesised = rest.first()?.is("(");
            let defined = macros.get(rest.get(usize::from(parenthesised))?.name()?).is_some();
            output.push(Token::new(TokenKind::Number(u8::from(defined).to_string()), first.span));
            line = rest.get(if parenthesised { 3 } else { 1 }..)?;
        } else {
            output.push(first.clone());
        }
    }
    Some(output)
}

struct Reader<'a> {
    tokens: &'a [Token],
    constants: &'a [Constant],
}

impl Reader<'_> {
    fn binary(&mut self, least: u8) -> Option<i128> {
        let mut left = self.operand()?;
        while let Some(TokenKind::Punct(symbol)) = self.tokens.first().map(|token| &token.kind) {
            let Some(level) = precedence(symbol).filter(|level| *level >= least) else { break };
            self.tokens = &self.tokens[1..];
            let right = self.binary(level + 1)?;
            left = match *symbol {
                "&&" => (left != 0 && right != 0).into(),
                "||" => (left != 0 || right != 0).into(),
                _ => Op::from_symbol(symbol)?.apply(left, right)?,
            };
        }
        Some(left)
    }

    fn operand(&mut self) -> Option<i128> {
        match &self.tokens.split_off_first()?.kind {
            TokenKind::Number(text) => integer(text).map(|(value, _)| value),
            TokenKind::Char(bytes) => bytes.first().map(|byte| i128::from(*byte)),
            TokenKind::Name(_) => Some(0),
            TokenKind::Constant(index) => {
                Reader { tokens: &self.constants[*index].body, ..*self }.binary(0)
            }
            TokenKind::Punct("!") => Some((self.operand()? == 0).into()),
            TokenKind::Punct("-") => self.operand()?.checked_neg(),
            TokenKind::Punct("(") => {
                let value = self.binary(0)?;
                self.tokens.split_off_first()?.is(")").then_some(value)
            }
            _ => None,
        }
    }
}
