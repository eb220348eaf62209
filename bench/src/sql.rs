//! A grammar of SQL's size and shape, and sentences of it.
//!
//! What makes such a table large is that hundreds of keywords may also be names, in hundreds of
//! places. Queries come from specs/sql.txt, where a repeated alternative is a likelier one. The rest is
//! seeded: definitions that start with two keywords of their own, and go on with clauses.

use std::collections::{BTreeMap, BTreeSet};

use fastrand::Rng;

const KEYWORDS: usize = 420;
const CLAUSES: usize = 330;
const DEFINITIONS: usize = 1150;
const PRECEDENCE: &str =
    "%left OR\n%left AND\n%right NOT\n%left IS IN\n%left '=' '<'\n%left '+'\n%left '*'\n";

pub struct Sql(BTreeMap<String, Vec<Vec<String>>>);

impl Sql {
    pub fn new() -> Sql {
        let mut random = Rng::with_seed(1);
        let mut lines = include_str!("../specs/sql.txt").to_owned();
        (0..KEYWORDS).for_each(|word| lines += &format!("unreserved: K{word}\n"));
        let operand = |random: &mut Rng| {
            let all =
                ["name", "path", "constant", "'(' expr ')'", "'(' names ')'", "NUMBER", "", ""];
            all[random.usize(..all.len())]
        };
        for clause in 0..CLAUSES {
            let first = random.usize(..KEYWORDS - 4);
            for word in first..first + random.usize(3..=4) {
                lines += &format!("clause{clause}: WITH K{word} {}\n", operand(&mut random));
            }
            lines += &format!("clause{clause}:\n");
        }
        for at in 0..DEFINITIONS {
            let verb = ["CREATE", "ALTER", "DROP"][at % 3];
            let (object, clause) = (operand(&mut random), random.usize(..CLAUSES));
            let tail = ["", "SET", "AS type"][random.usize(..3)];
            lines += &format!("definition: {verb} K{} {object} clause{clause} {tail}\n", at / 3);
        }
        let mut rules = BTreeMap::<_, Vec<_>>::new();
        for (head, bodies) in lines.lines().filter_map(|line| line.split_once(':')) {
            let symbols = |body: &str| Vec::from_iter(body.split_whitespace().map(String::from));
            rules.entry(head.to_owned()).or_default().extend(bodies.split('|').map(symbols));
        }
        Sql(rules)
    }

    fn tokens(&self) -> BTreeMap<&str, u16> {
        let symbols = self.0.values().flatten().flatten().map(String::as_str);
        let names = symbols.filter(|name| name.starts_with(char::is_uppercase));
        BTreeSet::from_iter(names).into_iter().zip(258..).collect()
    }

    /// For ryacc and bison alike, from after the `%parse-param` to the second `%%`.
    pub fn grammar(&self) -> String {
        let mut text = String::new();
        self.tokens()
            .iter()
            .for_each(|(name, number)| text += &format!("%token {name} {number}\n"));
        text += PRECEDENCE;
        text += "%%\nall : %empty | all statement { *statements += 1; } ;\n";
        for (head, bodies) in &self.0 {
            let bodies = BTreeSet::from_iter(bodies.iter().map(|body| body.join(" ")));
            text += &format!("{head}\n  : {}\n  ;\n", Vec::from_iter(bodies).join("\n  | "));
        }
        text + "%%\n"
    }

    /// Token numbers, two bytes each.
    pub fn sentences(&self, random: &mut Rng, bytes: usize) -> Vec<u8> {
        let (tokens, mut input, mut pending) = (self.tokens(), Vec::new(), Vec::new());
        loop {
            let next = (input.len() < bytes).then_some(("statement", 0));
            let Some((symbol, depth)) = pending.pop().or(next) else { return input };
            if let Some(bodies) = self.0.get(symbol) {
                // The first alternative leads to an end.
                let body = &bodies[if depth > 12 { 0 } else { random.usize(..bodies.len()) }];
                pending.extend(body.iter().rev().map(|symbol| (symbol.as_str(), depth + 1)));
            } else {
                let number = tokens.get(symbol).copied();
                input.extend(number.unwrap_or_else(|| symbol.as_bytes()[1].into()).to_le_bytes());
            }
        }
    }
}
