//! Which names are typedef names, scope by scope.

use std::collections::HashMap;

use super::Token;

/// An identifier. Equal spellings have equal numbers.
#[derive(Clone, Copy, Debug, Default)]
pub struct Name(usize);

/// The names whose kind a scope has changed, from typedef name to ordinary name or back.
pub type Scope = Vec<Name>;

#[derive(Default)]
pub struct Names {
    numbers: HashMap<Vec<u8>, Name>,
    /// By number.
    is_typedef: Vec<bool>,
    /// The changes of all open scopes, oldest first, and where those of each scope start.
    changed: Vec<Name>,
    starts: Vec<usize>,
}

impl Names {
    pub fn intern(&mut self, spelling: &[u8]) -> Name {
        if let Some(&name) = self.numbers.get(spelling) {
            return name;
        }
        let name = Name(self.is_typedef.len());
        self.numbers.insert(spelling.to_vec(), name);
        self.is_typedef.push(false);
        name
    }

    pub fn token(&self, name: Name) -> Token {
        if self.is_typedef[name.0] { Token::TYPEDEF_NAME } else { Token::IDENTIFIER }
    }

    pub fn declare(&mut self, name: Name, is_typedef: bool) {
        if self.is_typedef[name.0] != is_typedef {
            self.is_typedef[name.0] = is_typedef;
            self.changed.push(name);
        }
    }

    pub fn open_scope(&mut self) {
        self.starts.push(self.changed.len());
    }

    /// Undoes the changes of the innermost scope, and gives them.
    pub fn close_scope(&mut self) -> Scope {
        let scope = self.changed.split_off(self.starts.pop().unwrap_or(0));
        for name in &scope {
            self.is_typedef[name.0] ^= true;
        }
        scope
    }

    /// Declares a function, and opens the scope of its parameters again for its body.
    pub fn enter_function(&mut self, function: Declarator) {
        self.declare(function.name, false);
        self.open_scope();
        for parameter in function.parameters.unwrap_or_default() {
            self.declare(parameter, false);
        }
    }
}

#[derive(Debug)]
pub struct Declarator {
    pub name: Name,
    /// From the suffix nearest to the name: in `int (*f(int a))(int b)`, `f` takes `a`.
    parameters: Option<Scope>,
}

impl Declarator {
    pub fn new(name: Name) -> Declarator {
        Declarator { name, parameters: None }
    }

    pub fn with_suffix(mut self, parameters: Scope) -> Declarator {
        self.parameters.get_or_insert(parameters);
        self
    }
}
