//! Removes `...`. A function that hands its arguments to `vprintf` takes the formatted text
//! instead; one that reads them with `va_arg` takes an array.

use crate::c::typing::convert;
use crate::hir::{
    Expr, FuncId, Kind, Length, Op, Program, Stmt, StmtKind, Storage, Type, Var, expressions,
    rewrite_blocks, rewrite_expressions,
};

const PRINTERS: [(&str, &str); 4] = [
    ("vprintf", "printf"),
    ("vfprintf", "fprintf"),
    ("vsprintf", "sprintf"),
    ("vsnprintf", "snprintf"),
];

/// Afterwards a function still has `...` only if it reads arguments of several types, both reads
/// and prints them, or prints them by a format other than its last parameter. Lowering reports the
/// calls of those.
pub fn rewrite(program: &mut Program) {
    for id in program.funcs.ids() {
        let func = &program.funcs[id];
        let (true, Some(last)) = (func.is_variadic, func.params.last()) else { continue };
        let all = expressions(&func.body);
        let mut reads =
            all.iter().filter(|expr| expr.is_library(&["va_arg"])).map(|expr| expr.ty.clone());
        let prints: Vec<_> =
            all.iter().filter(|expr| expr.is_library(&PRINTERS.map(|(name, _)| name))).collect();
        match reads.next() {
            Some(ty) if prints.is_empty() && reads.all(|other| other == ty) => {
                take_array(program, id, ty)
            }
            None if prints
                .iter()
                .all(|call| call.args[call.args.len() - 2].kind == Kind::Var(*last)) =>
            {
                let formats = !prints.is_empty();
                take_text(program, id, formats);
            }
            _ => {}
        }
    }
}

fn rewrite_calls(program: &mut Program, id: FuncId, mut pack: impl FnMut(&mut Vec<Expr>)) {
    program.funcs[id].is_variadic = false;
    program.rewrite(&mut |expr| {
        if expr.kind == Kind::Call(id) {
            pack(&mut expr.args);
        }
    });
}

fn is_call_of(stmt: &Stmt, names: &[&str]) -> bool {
    matches!(&stmt.kind, StmtKind::Expr(expr) if expr.is_library(names))
}

fn take_text(program: &mut Program, id: FuncId, formats: bool) {
    let fixed = program.funcs[id].params.len();
    rewrite_calls(program, id, |args| {
        if formats {
            let rest = args.split_off(fixed - 1);
            let span = rest[0].span;
            args.push(Expr::new(Kind::Library("<format>"), rest, Type::text(), span));
        } else if args[fixed..].iter().all(Expr::is_pure) {
            args.truncate(fixed);
        }
    });
    let (vars, body) = (&program.vars, &mut program.funcs[id].body);
    rewrite_blocks(body, &mut |block| {
        block.retain(|stmt| match stmt.kind {
            StmtKind::Declare(var, _) => vars[var].ty != Type::Opaque,
            _ => !is_call_of(stmt, &["va_start", "va_end"]),
        });
    });
    rewrite_expressions(body, &mut |call| {
        if let Some((_, plain)) = PRINTERS.iter().find(|(name, _)| call.is_library(&[name])) {
            call.kind = Kind::Library(plain);
            call.args.pop();
            call.args.insert(
                call.args.len() - 1,
                Expr::leaf(Kind::Str(b"%s".to_vec()), Type::text(), call.span),
            );
        }
    });
}

/// The `va_list` becomes an index into the array.
fn take_array(program: &mut Program, id: FuncId, element: Type) {
    let span = program.funcs[id].span;
    let fixed = program.funcs[id].params.len();
    let rest =
        program.vars.push(Var::new("rest", element.clone().pointer(), Storage::Param(id), span));
    program.funcs[id].params.push(rest);
    let no_program = Program::default();
    rewrite_calls(program, id, |args| {
        let span = args[0].span;
        let values: Vec<Expr> =
            args.drain(fixed..).map(|arg| convert(&no_program, arg, &element)).collect();
        let ty = Type::Array(
            Box::new(element.clone()),
            Some(Length { value: values.len() as u64, name: None }),
        );
        args.push(Expr::new(Kind::Elements, values, ty, span));
    });
    for var in program
        .vars
        .iter_mut()
        .filter(|var| var.ty == Type::Opaque && var.storage == Storage::Local(id))
    {
        var.ty = Type::INT;
    }
    let array = program.var(rest, span);
    let body = &mut program.funcs[id].body;
    rewrite_blocks(body, &mut |block| block.retain(|stmt| !is_call_of(stmt, &["va_end"])));
    rewrite_expressions(body, &mut |expr| {
        let Some(list) = expr.args.first().map(|list| Expr { ty: Type::INT, ..list.clone() })
        else {
            return;
        };
        let span = expr.span;
        if expr.is_library(&["va_start"]) {
            *expr = Expr::assign(list, Expr::int(0, span));
        } else if expr.is_library(&["va_arg"]) {
            let step = Kind::Update { op: Op::Add, postfix: true };
            let index = Expr::new(step, vec![list, Expr::int(1, span)], Type::INT, span);
            *expr = Expr::new(Kind::Index, vec![array.clone(), index], element.clone(), span);
        }
    });
}
