//! flex's buffers, used as a stack, become the scanner's stack of inputs.

use super::no_function;
use crate::hir::Expr;
use crate::lower::body::{Body, Site};
use crate::problem::Outcome;
use crate::rust::{Arm, Stmt};

impl Body<'_> {
    pub(super) fn change_buffer(&mut self, call: &Expr, name: &str) -> Outcome<()> {
        let (scanner, stack) = (self.scanner(call.span)?, self.state("input_stack"));
        // flex has one `yylineno`, where each of Rust's inputs has its own.
        let line = self
            .cx
            .project
            .counts_lines
            .then(|| self.temporary("line", &scanner.method("yylineno", &[])));
        let pop = scanner.method("yypop_buffer_state", &[]);
        let buffer = call.args.first().map(|buffer| self.owned_stream(buffer)).transpose()?;
        match buffer.map(|buffer| self.temporary("buffer", &buffer).code()) {
            None => {
                self.emit(stack.method("leave", &[]));
                self.emit(pop);
            }
            Some(buffer) if name == "yy_switch_to_buffer" => {
                self.remark(
                    call.span,
                    "in Rust buffers are a stack, and going back to one that was left is a panic",
                );
                let value = stack.method("switch_to", &[buffer.borrowed(false)]).text;
                let arm = |pattern: &str, code| Arm {
                    pattern: pattern.into(),
                    body: vec![Stmt::Expr(code)],
                };
                let arms = vec![
                    arm("None", scanner.method("yypush_buffer_state", &[buffer]).text),
                    arm("Some(levels)", format!("(0..levels).for_each(|_| _ = {pop})")),
                ];
                self.out.push(Stmt::Match { value, arms, has_odd_names: false });
            }
            // Before the first token flex has no buffer to come back to, where Rust has standard
            // input.
            Some(_) if self.site != Site::ScannerAction => return no_function(call, name),
            Some(buffer) => {
                self.emit(stack.method("enter", &[buffer.borrowed(false)]));
                self.emit(scanner.method(name, &[buffer]));
            }
        }
        line.into_iter().for_each(|line| self.emit(scanner.method("yyset_lineno", &[line.code()])));
        Ok(())
    }
}
