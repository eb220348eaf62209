//! Streams and scanner buffers that read or write strings, or are read twice.

use crate::analysis::{Accesses, flows, written_slots};
use crate::hir::{Expr, Kind, Program, Role, Stmt, StmtKind, Type, VarId, rewrite_blocks};

/// `open_memstream` makes a stream that fills a string. Each `fflush` or `fclose` of it becomes the
/// assignment that C does behind the scenes.
///
/// Needs no other pass. Afterwards the string's address is no longer taken, and it is set by plain
/// assignments, which the passes on strings can follow.
pub fn expose_memory_streams(program: &mut Program) {
    for func in program.funcs.iter_mut() {
        rewrite_blocks(&mut func.body, &mut |block| {
            for mut stmt in std::mem::take(block) {
                let assignment = match &mut stmt.kind {
                    StmtKind::Declare(var, value) => {
                        value.take_if(|it| it.is_library(&["open_memstream"])).map(|open| {
                            Expr::assign(
                                Expr::leaf(Kind::Var(*var), open.ty.clone(), open.span),
                                open,
                            )
                        })
                    }
                    _ => None,
                };
                block.extend([stmt].into_iter().chain(assignment.map(Stmt::expr)));
            }
        });
    }
    let opening = |expr: &Expr| {
        let (Kind::Assign, [stream, open]) = (&expr.kind, &expr.args[..]) else { return None };
        let buffer = open
            .args
            .first()
            .filter(|it| open.is_library(&["open_memstream"]) && it.kind == Kind::Address)?;
        // The two are variables, or members of one struct.
        (stream.slot().is_some() && buffer.args[0].args == stream.args)
            .then(|| (stream.clone(), buffer.args[0].clone()))
    };
    let streams: Vec<(Expr, Expr)> =
        program.expressions().into_iter().filter_map(opening).collect();
    program.rewrite(&mut |expr| {
        if opening(expr).is_some() {
            expr.args[1].args.clear();
        }
        let is_flushed = |(stream, _): &&(Expr, Expr)| {
            expr.is_library(&["fflush", "fclose"]) && expr.args[0].kind == stream.kind
        };
        if let Some((_, buffer)) = streams.iter().find(is_flushed) {
            let (buffer, span) =
                (Expr { args: expr.args[0].args.clone(), ..buffer.clone() }, expr.span);
            let text = Expr::new(Kind::Library("<written>"), expr.args.clone(), Type::text(), span);
            *expr = Expr::new(
                Kind::Comma,
                vec![Expr::assign(buffer, text), Expr::int(0, span)],
                Type::INT,
                span,
            );
        }
    });
}

/// flex reads on after the end of its input, so a second pass needs only `rewind(yyin)`. In Rust
/// the scanner must be restarted.
///
/// Needs no other pass. Afterwards `yyrestart` follows each statement that seeks in the scanner's
/// input, except in what the actions reach.
pub fn restart_after_seeks(program: &mut Program) {
    let Some(yyin) = program.yyin else { return };
    let given = flows(program).into_iter().filter(|flow| flow.to == yyin);
    let inputs: Vec<VarId> = given.filter_map(|flow| flow.value.slot()).chain([yyin]).collect();
    let accesses = Accesses::of(program, &written_slots(program));
    let in_actions = accesses.reached_from(program, |func| func.role != Role::Function);
    let yyin = program.var(yyin, program.vars[yyin].span);
    for id in program.funcs.ids().filter(|id| !in_actions.contains(id)) {
        rewrite_blocks(&mut program.funcs[id].body, &mut |block| {
            let seeks = |stmt: &Stmt| {
                matches!(&stmt.kind, StmtKind::Expr(call) if call.is_library(&["rewind", "fseek"])
                    && call.args[0].slot().is_some_and(|it| inputs.contains(&it)))
            };
            let restarts = |stmt: &Stmt| matches!(&stmt.kind, StmtKind::Expr(it) if it.is_library(&["yyrestart"]));
            let mut old = std::mem::take(block).into_iter().peekable();
            while let Some(stmt) = old.next() {
                let restart = (seeks(&stmt) && !old.peek().is_some_and(restarts)).then(|| {
                    Expr::new(Kind::Library("yyrestart"), vec![yyin.clone()], Type::Void, stmt.span)
                });
                block.extend([stmt].into_iter().chain(restart.map(Stmt::expr)));
            }
        });
    }
}

/// The handle that `yy_scan_string` returns is kept only to be deleted, or to switch to what is
/// already current.
///
/// Needs no other pass. Afterwards a `yy_scan_string` that was assigned or switched to is a
/// statement of its own.
pub fn drop_buffer_handles(program: &mut Program) {
    let scan = |stmt: &Stmt| {
        match &stmt.kind {
            StmtKind::Declare(_, Some(value)) => Some(value.clone()),
            StmtKind::Expr(expr)
                if expr.kind == Kind::Assign || expr.is_library(&["yy_switch_to_buffer"]) =>
            {
                expr.args.last().cloned()
            }
            _ => None,
        }
        .filter(|value| value.is_library(&["yy_scan_string"]))
    };
    for func in program.funcs.iter_mut() {
        rewrite_blocks(&mut func.body, &mut |block| {
            let mut has_just_scanned = false;
            for stmt in std::mem::take(block) {
                let (call, is_trivia) = (scan(&stmt), stmt.is_trivia());
                let switches = matches!(&stmt.kind, StmtKind::Expr(expr) if expr.is_library(&["yy_switch_to_buffer"]));
                let is_needless = has_just_scanned && switches;
                has_just_scanned = call.is_some() || has_just_scanned && is_trivia;
                block.extend(call.map(Stmt::expr).or((!is_needless).then_some(stmt)));
            }
        });
    }
}
