//! Writes the function of an `X*` as a loop that collects the items as they come.

use shared::emit;

use super::Emitter;
use grammar::model::SymbolId;

impl Emitter<'_, '_, '_> {
    /// Before the loop. The list's location stays on top, and grows with each item.
    pub(super) fn open_list(&mut self, head: SymbolId) {
        if self.cx.values.stored[head].is_some() {
            self.out.line("let mut yy_list = ::std::vec::Vec::new();");
        }
        if self.cx.values.locations {
            self.out
                .line("let yy_empty = yy::cover(&yy.locations, 0);\nyy.locations.push(yy_empty);");
        }
    }

    /// After an item.
    pub(super) fn collect(&mut self, head: SymbolId, item: SymbolId) {
        if self.cx.values.stored[head].is_some() {
            emit!(
                self.out,
                "yy_list.push({});",
                self.cx.values.stored[item].map_or("()", |_| "_yy1")
            );
        }
        if self.cx.values.locations {
            self.out.line(
                "if let [.., yy_all, yy_last] = &mut yy.locations[..] {
                *yy_all = if *yy_all == yy_empty { *yy_last } else { yy_all.to(*yy_last) };
                }
                yy.locations.pop();",
            );
        }
    }

    pub(super) fn close_list(&mut self, head: SymbolId) {
        self.out.line(self.cx.values.stored[head].map_or("break;", |_| "break yy_list;"));
    }
}
