//! Generated code without `std`. It is written as for `std`, and the writer points each such path at a
//! module that gathers the same names from `core` and `alloc`.

use super::{Template, Writer};
use crate::paste;

/// With `extern crate`, it works in every edition and asks nothing of the crate's root.
const FACADE: Template<()> = Template::new(
    "
    /// What this file takes from `core` and `alloc`, under the names that it has in `std`.
    #[allow(unused_extern_crates, unused_imports, redundant_imports, clippy::redundant_pub_crate)]
    mod yy_std {
        extern crate alloc;
        extern crate core;
        pub(crate) use self::alloc::{borrow, boxed, collections, format, string, vec};
        pub(crate) use self::core::*;
        pub(crate) mod yy_prelude {
            pub(crate) use super::string::{String, ToString};
            pub(crate) use super::{borrow::ToOwned, boxed::Box, format, vec, vec::Vec};
        }
    }",
);

impl Writer<'_> {
    /// Writes that module, if the file needs it.
    pub fn facade(&mut self) {
        if self.nostd {
            self.blank();
            paste!(self, FACADE, &());
        }
    }

    /// For the start of each module of the generator's own.
    pub fn prelude(&mut self) {
        self.lines_if(self.nostd, "use super::yy_std::{self, yy_prelude::*};");
    }

    /// Appends code of the generator's own.
    pub(super) fn own(&mut self, mut code: &str) {
        while let Some((before, after)) = self.nostd.then(|| code.split_once("std::")).flatten() {
            let outside = before.strip_suffix("::").unwrap_or(before);
            let is_part = outside.ends_with(|c: char| c.is_alphanumeric() || c == '_');
            self.file.text.extend(if is_part {
                [before, "std::"]
            } else {
                [outside, "self::yy_std::"]
            });
            code = after;
        }
        self.file.text.push_str(code);
    }
}
