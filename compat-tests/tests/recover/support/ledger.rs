//! Values that keep accounts, for the parsers of values.y.

use std::cell::RefCell;

thread_local! {
    /// For each coin that has been made, how often it has been dropped.
    static DROPS: RefCell<Vec<u32>> = const { RefCell::new(Vec::new()) };
}

/// The value of one token.
pub struct Coin {
    id: usize,
    position: usize,
}

impl Coin {
    pub fn new(position: usize) -> Coin {
        DROPS.with_borrow_mut(|drops| {
            drops.push(0);
            Coin { id: drops.len() - 1, position }
        })
    }
}

impl Drop for Coin {
    fn drop(&mut self) {
        DROPS.with_borrow_mut(|drops| drops[self.id] += 1);
    }
}

/// The value of a phrase. Only the default is not real.
#[derive(Default)]
pub struct Purse {
    coins: Vec<Coin>,
    pub is_real: bool,
}

fn has(log: &[String], words: &str) -> bool {
    log.iter().any(|event| event.contains(words))
}

impl Purse {
    pub fn real() -> Purse {
        Purse { coins: Vec::new(), is_real: true }
    }

    /// A token has its own coin, unless a repair has said that it made the token up.
    pub fn of_token(coins: Vec<Coin>, at: std::ops::Range<usize>, log: &[String]) -> Purse {
        let positions: Vec<usize> = coins.iter().map(|coin| coin.position).collect();
        assert_eq!(positions, Vec::from_iter(at));
        assert!(!coins.is_empty() || has(log, "missing") || has(log, "instead"));
        Purse { coins, is_real: true }
    }

    /// Only panic mode stands in a default, after it has reported an error.
    pub fn join(mut self, later: Purse, log: &mut Vec<String>) -> Purse {
        if !self.is_real || !later.is_real {
            assert!(has(log, "syntax error"), "a default has come unannounced");
            log.push("stand-in".to_owned());
        }
        self.coins.extend(later.coins);
        Purse { is_real: true, ..self }
    }

    pub fn refuse(self) -> std::io::Result<Purse> {
        if self.is_real { Err(std::io::Error::other("refused")) } else { Ok(self) }
    }
}

/// Checks the accounts of a parse that is over, and gives its events.
pub fn settle(outcome: Result<Purse, String>, mut log: Vec<String>) -> String {
    let coins = outcome.as_ref().map_or(&[][..], |purse| &purse.coins);
    let kept: Vec<usize> = coins.iter().map(|coin| coin.id).collect();
    let drops = DROPS.with_borrow(Vec::clone);
    for (id, &count) in drops.iter().enumerate() {
        assert_eq!(count, u32::from(!kept.contains(&id)), "coin {id}");
    }
    assert!(kept.is_sorted());
    assert!(outcome.is_err() || log.iter().any(|it| it != "open") || kept.len() == drops.len());
    log.push(outcome.map_or_else(|error| error, |_| format!("kept {kept:?}")));
    assert!(DROPS.take().iter().all(|&count| count == 1));
    log.join(" | ")
}
