//! Small grammars that are full of conflicts, empty rules and hidden left recursion.

use fastrand::Rng;

/// Tokens are the letters from `a`, and nonterminals the letters from `A`.
pub struct Grammar {
    pub rules: Vec<(char, String)>,
}

impl Grammar {
    /// Every nonterminal takes part in a sentence. With `empties`, some derive the empty string.
    pub fn new(random: &mut Rng, empties: bool) -> Grammar {
        let last = random.char('B'..='D');
        let mut rules = Vec::new();
        for head in 'A'..=last {
            let token = |random: &mut Rng| random.char('a'..='c');
            let is_empty = empties && head != 'A' && random.bool();
            rules.push((head, if is_empty { String::new() } else { token(random).into() }));
            for at in 0..random.usize(1..=3) {
                let symbol = |random: &mut Rng| match random.bool() {
                    true => token(random),
                    false => random.char('A'..=last),
                };
                let mut body: String = (0..random.usize(1..=3)).map(|_| symbol(random)).collect();
                if at == 0 && head != last {
                    body.insert(random.usize(..=body.len()), char::from(head as u8 + 1));
                }
                rules.push((head, body));
            }
        }
        Grammar { rules }
    }

    /// The rules section, with what `tail` gives after each rule. Rules count from 1.
    pub fn text(&self, mut tail: impl FnMut(usize, &str) -> String) -> String {
        let rule = |(at, (head, body)): (usize, &(char, String))| {
            let symbol =
                |c: char| if c.is_lowercase() { format!("'{c}' ") } else { format!("{c} ") };
            format!(
                "{head} : {}{} ;\n",
                String::from_iter(body.chars().map(symbol)),
                tail(at + 1, body)
            )
        };
        self.rules.iter().enumerate().map(rule).collect()
    }

    /// A sentence of at most `longest` tokens, and now and then one with a token changed.
    pub fn input(&self, random: &mut Rng, longest: usize) -> String {
        let mut form = "A".to_owned();
        for step in 0.. {
            let Some(at) = form.find(char::is_uppercase) else { break };
            let head = char::from(form.as_bytes()[at]);
            let own = Vec::from_iter(self.rules.iter().filter(|rule| rule.0 == head));
            let body = &own[random.usize(..own.len())].1;
            let has_room = form.len() + body.len() <= longest + 1 && step < 40;
            form.replace_range(at..=at, if has_room { body } else { &own[0].1 });
        }
        if random.u32(..5) == 0 && !form.is_empty() {
            let at = random.usize(..form.len());
            form.replace_range(at..=at, ["", "a", "b", "cc"][random.usize(..4)]);
        }
        form
    }
}
