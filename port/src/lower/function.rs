//! Whole functions and actions.

use super::body::{Body, Site};
use super::{Context, Lowered, Needs};
use crate::analysis::{Charset, Passing, Pointer};
use crate::hir::{Expr, FuncId, Kind, Role, Storage, Type, VarId};
use crate::names::is_snake_case;
use crate::problem::Outcome;
use crate::rust::{
    Code, LocalId, Printer, Stmt, Value, diverges, end_with_value, indent, is_read_first, tidy,
};

pub fn lower(cx: &Context<'_>, id: FuncId) -> Lowered {
    let mut body = Body::new(cx, Some(id));
    let func = &cx.program.funcs[id];
    if func.role == Role::Function {
        body.statements(&func.body)
    } else {
        body.action_statements(&func.body)
    }
    body.result.lines = match &func.role {
        Role::Function => body.function(id),
        Role::ScannerAction { .. } => body.action(&[]),
        Role::ParserAction { result, first, is_midrule } => {
            body.parser_action(result.as_ref(), first.as_ref(), *is_midrule)
        }
    };
    body.result
}

impl Body<'_> {
    fn mentions(&self, local: LocalId) -> bool {
        self.out.iter().any(|stmt| stmt.mentions(local))
    }

    fn finish(&mut self, given: &[(LocalId, bool)]) -> Vec<LocalId> {
        for (var, local) in self.vars.clone() {
            let var = &self.cx.program.vars[var];
            if matches!(var.storage, Storage::Local(_))
                && var.ty.number().is_some()
                && !self.locals[local].is_mutated
                && crate::rust::is_read_unset(&self.out, local)
            {
                self.remark(
                    var.span,
                    format!(
                        "`{}` may be read before it is set; in Rust it starts at zero",
                        var.name
                    ),
                );
            }
        }
        let mutable = tidy(&mut self.out, &mut self.locals, given);
        let outside = self.outside;
        self.result.needs = Needs {
            state: self.mentions(outside.state),
            scanner: self.mentions(outside.scanner),
            text: self.mentions(outside.text),
            line: self.mentions(outside.line),
            yylval: self.mentions(outside.yylval),
        };
        mutable
    }

    fn action(&mut self, given: &[(LocalId, bool)]) -> Vec<String> {
        self.finish(given);
        Printer::new(&self.locals, true).lines(&self.out)
    }

    /// yacc sets `$$ = $1` before the action, and ryacc after it, if the action does not mention
    /// `$$`.
    fn parser_action(
        &mut self,
        result: Option<&Expr>,
        first: Option<&Expr>,
        is_midrule: bool,
    ) -> Vec<String> {
        let mut local = |value: Option<&Expr>| match &value?.kind {
            Kind::Value { name, .. } => Some(self.semantic_value(name)),
            _ => None,
        };
        let (own, head) = (local(result), local(first));
        let passes_on = result.zip(first).is_some_and(|(a, b)| a.slot() == b.slot()) && !is_midrule;
        // Unless it is pointed elsewhere, a `char *` in `$1` is the string in `$$`, whatever is
        // written to it.
        let body = self
            .func
            .map_or(Vec::new(), |func| crate::hir::expressions(&self.cx.program.funcs[func].body));
        let is_shared = first.is_some_and(|first| {
            first.ty.is_pointer()
                && !body.iter().any(|it| it.kind == Kind::Assign && it.args[0] == *first)
        });
        let changes_first = !is_shared
            && head.is_some_and(|head| {
                self.locals[head].is_mutated
                    || self.out.iter().any(|it| it.any(&|it| it.assigns(head)))
            });
        if let (Some(result), Some(own)) = (result, own)
            && (self.mentions(own) || passes_on && changes_first)
            && is_read_first(&mut self.out, own)
        {
            if let Some(first) = first.filter(|_| {
                is_shared && passes_on && head.is_some_and(|head| self.locals[head].is_mutated)
            }) {
                self.remark(first.span, "in C `$$` starts as the same string as `$1`; in Rust it is a copy, made before `$1` changes");
            }
            let preset = first.filter(|_| passes_on).map(|first| self.value(first, result.slot()));
            let text = preset
                .and_then(Outcome::ok)
                .unwrap_or_else(|| self.cx.zero(&result.ty, result.slot()))
                .text;
            self.out.insert(
                0,
                Stmt::Assign {
                    local: own,
                    operator: "=".into(),
                    value: Value { text, is_pure: true },
                },
            );
        }
        let keeps_first = own.is_some_and(|own| !self.mentions(own));
        let is_read_later = |name: &str, local: LocalId| {
            let position =
                name.rsplit(['>', '$']).next().and_then(|number| number.parse::<i32>().ok());
            is_midrule
                || position.is_none_or(|position| position <= 0)
                || keeps_first && Some(local) == head
        };
        let given: Vec<(LocalId, bool)> =
            self.values.iter().map(|(name, local)| (*local, is_read_later(name, *local))).collect();
        self.action(&given)
    }

    fn result_type(&self, id: FuncId) -> Option<String> {
        match self.hook() {
            Some("yywrap") => Some("bool".into()),
            Some("yylex") => Some("Token".into()),
            Some(_) => None,
            None => self
                .cx
                .returns_value(id)
                .then(|| self.cx.slot_type(self.cx.program.funcs[id].result)),
        }
    }

    fn function(&mut self, id: FuncId) -> Vec<String> {
        let (cx, func) = (self.cx, &self.cx.program.funcs[id]);
        let result = self.result_type(id);
        if result.is_some() && !diverges(&self.out) {
            let value = self.missing_result();
            self.leave(format!("return {value}"));
        }
        let params =
            if matches!(self.hook(), Some("main" | "yyerror")) { &[] } else { &func.params[..] };
        match self.hook() {
            Some("main") => self.start_main(&func.params),
            Some("yyerror") => self.start_yyerror(func.params.first().copied()),
            _ => {}
        }
        let is_owned = |param: &&VarId| {
            cx.passing(**param).is_none_or(|it| it == Passing::Owned)
                && cx.analysis.pointers.slot(**param) == Pointer::Id
        };
        params.iter().filter(is_owned).for_each(|param| self.shadow_if_overwritten(*param));
        let given: Vec<(LocalId, bool)> =
            params.iter().filter(is_owned).map(|param| (self.local(*param), false)).collect();
        let mutable = self.finish(&given);
        if self.hook() == Some("main") {
            self.make_surroundings();
        }
        end_with_value(&mut self.out);
        let mut all: Vec<(LocalId, String)> =
            params.iter().map(|param| (self.local(*param), cx.slot_type(*param))).collect();
        all.extend(self.context_params(id));
        let param = |(local, ty): (LocalId, String)| {
            let name = &self.locals[local].name;
            match (self.mentions(local), mutable.contains(&local)) {
                (false, _) => format!("_{}: {ty}", name.trim_start_matches("r#")),
                (true, true) => format!("mut {name}: {ty}"),
                (true, false) => format!("{name}: {ty}"),
            }
        };
        let params: Vec<String> = all.into_iter().map(param).collect();
        let result = result.map_or(String::new(), |ty| format!(" -> {ty}"));
        self.layout(&cx.names.funcs[id], &format!("({}){result}", params.join(", ")))
    }

    /// A parameter that is assigned before it is read is really a local.
    fn shadow_if_overwritten(&mut self, param: VarId) {
        let local = self.local(param);
        let declaration =
            Stmt::Let { local, ty: Some(self.cx.slot_type(param)), value: None, is_mutable: true };
        self.out.insert(0, declaration);
        if self.mentions(local) && !crate::rust::is_read_unset(&self.out, local) {
            self.vars.remove(&param);
        } else {
            self.out.remove(0);
        }
    }

    fn layout(&self, name: &str, signature: &str) -> Vec<String> {
        let is_plain =
            is_snake_case(name) && self.locals.iter().all(|local| is_snake_case(&local.name));
        let mut lines =
            if is_plain { Vec::new() } else { vec!["#[allow(non_snake_case)]".to_string()] };
        match &Printer::new(&self.locals, false).lines(&self.out)[..] {
            [] => lines.push(format!("fn {name}{signature} {{}}")),
            body => lines.extend(
                [vec![format!("fn {name}{signature} {{")], indent(body, "    "), vec!["}".into()]]
                    .concat(),
            ),
        }
        lines
    }

    /// The parameters that follow a function's own.
    fn context_params(&self, id: FuncId) -> Vec<(LocalId, String)> {
        let (outside, needs) = (self.outside, self.cx.needs_of(id));
        let is_raw = self.cx.analysis.charsets.yytext[id] != Charset::Ascii;
        let params = [
            (self.site == Site::Yyerror, outside.error, "&SyntaxError"),
            (needs.text, outside.text, if is_raw { "&[u8]" } else { "&str" }),
            (needs.line, outside.line, "usize"),
            (needs.yylval, outside.yylval, "&mut YYSTYPE"),
            (needs.scanner, outside.scanner, "&mut Scanner"),
            (needs.state, outside.state, "&mut State"),
        ];
        params
            .into_iter()
            .filter(|param| param.0)
            .map(|(_, local, ty)| (local, ty.to_string()))
            .collect()
    }

    fn prepend(&mut self, local: LocalId, ty: Option<&str>, text: String) {
        let (ty, value) = (ty.map(String::from), Some(Value { text, is_pure: true }));
        self.out.insert(0, Stmt::Let { local, ty, value, is_mutable: false });
    }

    fn start_main(&mut self, params: &[VarId]) {
        let [argc, argv] = [0, 1].map(|index| params.get(index).map(|param| self.local(*param)));
        if let Some(argc) = argc {
            self.prepend(argc, None, "std::env::args().count() as i32".into());
        }
        if let (Some(argv), Some(param)) = (argv, params.get(1)) {
            let form = self.cx.text_form(Some(*param));
            let mut values = "std::env::args()".to_string();
            values += if form.is_chars { ".map(Chars::of)" } else { "" };
            values += if form.is_optional { ".map(Some).chain([None])" } else { "" };
            if self.cx.analysis.pointers.argv.is_some() {
                self.prepend(argv, Some(&self.cx.slot_type(*param)), format!("{values}.collect()"));
            } else {
                let arena = self.arena(self.cx.ty(&Type::text(), Some(*param)));
                self.prepend(
                    argv,
                    None,
                    format!("{arena}.add_array(&{values}.collect::<Vec<_>>())"),
                );
            }
        }
    }

    fn start_yyerror(&mut self, param: Option<VarId>) {
        let Some(param) = param else { return };
        let (local, form) = (self.local(param), self.cx.text_form(Some(param)));
        let message = self.outside.error.code().then(if form.is_chars {
            ".message.as_bytes()"
        } else {
            ".message.as_str()"
        });
        self.prepend(
            local,
            None,
            if form.is_optional { format!("Some({message})") } else { message.text },
        );
    }

    /// `main` makes what other functions are passed.
    fn make_surroundings(&mut self) {
        let (outside, needs) = (self.outside, self.result.needs);
        if needs.yylval {
            self.prepend(outside.yylval, None, "&mut YYSTYPE::default()".into());
        }
        if needs.scanner {
            self.give_scanner_away();
            if self.cx.habits.reopens_output {
                self.out.insert(
                    0,
                    Stmt::Expr(outside.scanner.code().then(".yyset_out(Stream::stdout())").text),
                );
            }
            let input = self.scanner_input();
            self.prepend(outside.scanner, None, format!("&mut Scanner::new({input})"));
        }
        if self.mentions(outside.state) {
            self.result.needs.state = true;
            self.prepend(outside.state, None, "&mut State::default()".into());
        }
    }

    /// The last use of the scanner need not borrow it again.
    fn give_scanner_away(&mut self) {
        let scanner = self.outside.scanner;
        let Some(last) = self.out.iter_mut().rfind(|stmt| stmt.mentions(scanner)) else { return };
        let is_in_blocks = last.blocks().into_iter().flatten().any(|stmt| stmt.mentions(scanner));
        let name = scanner.code().text;
        if let Stmt::Expr(text) | Stmt::Leave(text) | Stmt::If { condition: text, .. } = last
            && !is_in_blocks
            && text.matches(&name).count() == 1
        {
            *text = text.replace(&format!("&mut *{name}"), &name);
        }
    }

    /// What a function gives when C falls off its end.
    pub(super) fn missing_result(&self) -> Code {
        let Some(func) = self.func else { return Code::atom("()") };
        let result = self.cx.program.funcs[func].result;
        match self.hook() {
            Some("yywrap") => Code::atom("true"),
            Some("yylex") => Code::atom("Token::YYEOF"),
            _ if self.cx.program.vars[result].ty == Type::Void => Code::atom("()"),
            _ => self.cx.slot_zero(result),
        }
    }
}

impl Context<'_> {
    /// What callers pass to the function.
    pub(super) fn needs_of(&self, func: FuncId) -> Needs {
        let (own, state) = (self.needs[func], self.has_param());
        match self.hook(func) {
            Some("yyerror") => Needs { state, ..Needs::default() },
            Some("yywrap") => Needs { state, scanner: true, ..Needs::default() },
            Some("yylex") => Needs {
                state,
                yylval: true,
                scanner: self.project.scanner.is_some(),
                ..Needs::default()
            },
            Some(_) => Needs::default(),
            None => Needs { text: own.text && !own.scanner, line: own.line && !own.scanner, ..own },
        }
    }
}
