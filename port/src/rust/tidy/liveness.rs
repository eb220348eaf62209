//! Backward liveness of one local, and the changes that are right where it is dead.

use crate::rust::{Code, Counter, Head, LocalId, Loop, Prec, Stmt, Value};

pub struct Liveness {
    local: LocalId,
    improves: bool,
    /// For each open label, whether the local is live after a `break` and after a `continue`.
    targets: Vec<(String, bool, bool)>,
}

/// A statement that evaluates `value` for its effects.
pub fn discarded(value: &str) -> Stmt {
    Stmt::Expr(format!("let _ = {value}"))
}

impl Liveness {
    pub fn new(local: LocalId) -> Liveness {
        Liveness { local, improves: false, targets: Vec::new() }
    }

    pub fn improving(local: LocalId) -> Liveness {
        Liveness { improves: true, ..Liveness::new(local) }
    }

    /// Whether the local is live before `body`, given whether it is after.
    pub fn block(&mut self, body: &mut Vec<Stmt>, mut live: bool) -> bool {
        let mut at = body.len();
        while at > 0 {
            at -= 1;
            if self.improves && !live && at > 0 && self.make_for(&mut body[at - 1..=at]) {
                at -= 1;
                body.remove(at);
            }
            if let (Stmt::Assign { local, value, .. }, false) = (&body[at], live)
                && *local == self.local
            {
                live = !value.is_pure && self.local.is_in(&value.text);
                if self.improves {
                    let effect = (!value.is_pure).then(|| discarded(&value.text));
                    body.splice(at..=at, effect);
                }
                continue;
            }
            live = self.stmt(&mut body[at], live);
        }
        live
    }

    fn stmt(&mut self, stmt: &mut Stmt, after: bool) -> bool {
        let local = self.local;
        let target = |label: &str| self.targets.iter().rfind(|(own, ..)| own == label);
        let live = match stmt {
            Stmt::Assign { local: own, operator, .. } if *own == local => operator != "=",
            Stmt::Leave(_) => false,
            Stmt::Break(label) => target(label).is_some_and(|it| it.1),
            Stmt::Continue(label) => target(label).is_some_and(|it| it.2),
            Stmt::If { .. } | Stmt::Match { .. } => stmt
                .blocks_mut()
                .into_iter()
                .fold(false, |live, block| self.block(block, after) | live),
            Stmt::Block { label, body } => {
                self.labelled(label.as_deref().unwrap_or_default(), body, after, after)
            }
            Stmt::Loop(it) => self.repeat(it, after),
            _ => after,
        };
        if self.improves && !live {
            self.move_instead_of_cloning(stmt);
        }
        live || local.is_in(stmt.expression())
    }

    fn labelled(&mut self, label: &str, body: &mut Vec<Stmt>, after: bool, at_end: bool) -> bool {
        self.targets.push((label.into(), after, at_end));
        let live = self.block(body, at_end);
        self.targets.pop();
        live
    }

    fn repeat(&mut self, it: &mut Loop, after: bool) -> bool {
        let at_test = match &it.head {
            Head::Forever => false,
            Head::While(condition) => after || self.local.is_in(condition),
            Head::For(own, _) if *own == self.local => return after,
            Head::For(..) => after,
        };
        // One variable needs one round to reach the fixed point.
        let improves = std::mem::take(&mut self.improves);
        let at_head = at_test || self.labelled(&it.label, &mut it.body, after, false);
        self.improves = improves;
        if improves {
            self.labelled(&it.label, &mut it.body, after, at_head);
        }
        at_head
    }

    fn move_instead_of_cloning(&self, stmt: &mut Stmt) {
        let (Stmt::Let { value: Some(Value { text, .. }), .. }
        | Stmt::Assign { value: Value { text, .. }, .. }
        | Stmt::Expr(text)
        | Stmt::Leave(text)) = stmt
        else {
            return;
        };
        let name = self.local.code().text;
        if text.matches(&name).count() == 1 {
            *text = text.replace(&format!("{name}.clone()"), &name);
        }
    }

    /// Turns the loop in `i = start; while i < bound { ..; i += 1 }` into a `for`.
    fn make_for(&self, pair: &mut [Stmt]) -> bool {
        let [Stmt::Assign { local, operator, value }, Stmt::Loop(it)] = pair else { return false };
        let is_start =
            *local == self.local && operator == "=" && value.is_pure && !local.is_in(&value.text);
        let Some(counter) = it.counter.take_if(|counter| is_start && counter.local == *local)
        else {
            return false;
        };
        let Counter { bound, is_inclusive, counts_down, .. } = counter;
        let start = if value.text.starts_with("if ") {
            format!("({})", value.text)
        } else {
            value.text.clone()
        };
        let range = match (counts_down, is_inclusive) {
            (false, false) => format!("{start}..{bound}"),
            (false, true) => format!("{start}..={bound}"),
            (true, true) => format!("({bound}..={start}).rev()"),
            (true, false) if bound.text == "0" => format!("(1..={start}).rev()"),
            (true, false) => {
                format!("({}..={start}).rev()", bound.binary("+", &Code::new("1", Prec::Atom)))
            }
        };
        it.head = Head::For(*local, range);
        remove_steps(&mut it.body, *local);
        true
    }
}

fn remove_steps(body: &mut Vec<Stmt>, local: LocalId) {
    body.retain(|stmt| !stmt.assigns(local));
    body.iter_mut().flat_map(Stmt::blocks_mut).for_each(|block| remove_steps(block, local));
}
