//! Rust's types for C's. How a string is held depends on its slot, so most questions name one.

use super::Context;
use crate::analysis::{Passing, Pointer};
use crate::hir::{Length, Number, Signature, Storage, Type, VarId};
use crate::rust::Code;

/// The size in bytes above which an array is a `Vec`, to keep it off the stack.
const LARGEST_ARRAY: u64 = 4096;

pub fn number(number: Number) -> &'static str {
    match number {
        Number::Bool => "bool",
        Number::Char | Number::UChar => "u8",
        Number::Short => "i16",
        Number::UShort => "u16",
        Number::Int => "i32",
        Number::UInt => "u32",
        Number::Long => "i64",
        Number::Size => "usize",
        Number::ULong => "u64",
        Number::Float => "f32",
        Number::Double => "f64",
    }
}

/// How the strings of a slot are held.
#[derive(Clone, Copy, Debug, Default)]
pub struct TextForm {
    pub is_chars: bool,
    pub is_optional: bool,
}

impl Context<'_> {
    pub(super) fn text_form(&self, slot: Option<VarId>) -> TextForm {
        let texts = &self.analysis.texts;
        slot.map_or(TextForm::default(), |slot| TextForm {
            is_chars: texts.is_chars(slot),
            is_optional: texts.is_optional(slot),
        })
    }

    /// How a parameter that is a string is passed.
    pub(super) fn passing(&self, var: VarId) -> Option<Passing> {
        let is_param = matches!(self.program.vars[var].storage, Storage::Param(_));
        (is_param && self.program.vars[var].ty.is_text()).then(|| self.analysis.texts.passing(var))
    }

    /// The type of a value in `slot`, or in an array there. Every pointer to data is an `Id`.
    pub(super) fn ty(&self, ty: &Type, slot: Option<VarId>) -> String {
        match ty {
            _ if ty.is_text() => {
                let form = self.text_form(slot);
                let text = if form.is_chars { "Chars" } else { "String" };
                if form.is_optional && ty.is_pointer() {
                    format!("Option<{text}>")
                } else {
                    text.into()
                }
            }
            _ if ty.is_stream() => "Stream".into(),
            Type::Number(it) => number(*it).into(),
            Type::Record(record) => self.names.records[*record].clone(),
            Type::Pointer(target) => match ty.signature() {
                Some(signature) => format!("Option<{}>", self.function_type(signature)),
                None => format!("Id<{}>", self.ty(target, slot)),
            },
            Type::Array(element, Some(length)) if self.is_copy(ty) => {
                format!("[{}; {}]", self.ty(element, slot), self.length(*length))
            }
            Type::Array(element, None) if self.is_open_array(slot) => {
                format!("OpenArray<{}>", self.ty(element, slot))
            }
            Type::Array(element, _) => format!("Vec<{}>", self.ty(element, slot)),
            Type::Void | Type::Function(_) | Type::File | Type::Opaque => "()".into(),
        }
    }

    fn is_open_array(&self, slot: Option<VarId>) -> bool {
        slot.is_some_and(|slot| matches!(self.program.vars[slot].storage, Storage::Member(_)))
    }

    fn function_type(&self, signature: &Signature) -> String {
        let params: Vec<String> =
            signature.params.iter().flatten().map(|param| self.ty(param, None)).collect();
        let result = if signature.result == Type::Void {
            String::new()
        } else {
            format!(" -> {}", self.ty(&signature.result, None))
        };
        format!("fn({}){result}", params.join(", "))
    }

    pub(super) fn length(&self, length: Length) -> String {
        length.name.map_or(length.value.to_string(), |name| {
            format!("{} as usize", self.names.consts[name])
        })
    }

    pub fn slot_type(&self, slot: VarId) -> String {
        let (ty, pointers) = (&self.program.vars[slot].ty, &self.analysis.pointers);
        let target = || self.ty(ty.target().unwrap_or(ty), Some(slot));
        let reference = if self.analysis.written.through.contains(&slot) { "&mut " } else { "&" };
        let form = self.text_form(Some(slot));
        match (self.passing(slot), pointers.slot(slot)) {
            (Some(Passing::Mutable), _) => {
                format!("&mut {}", if form.is_chars { "Chars" } else { "String" })
            }
            (Some(Passing::Shared), _) if self.is_borrowed_buffer(slot) => "&Chars".into(),
            (Some(Passing::Shared), _) => {
                let text = if form.is_chars { "&[u8]" } else { "&str" };
                if form.is_optional { format!("Option<{text}>") } else { text.into() }
            }
            _ if pointers.in_arena.contains(&slot) => format!("Id<{}>", self.arena_element(slot)),
            (_, Pointer::Reference) => format!("{reference}{}", target()),
            (_, Pointer::Slice) => format!("{reference}[{}]", target()),
            (_, Pointer::Vector) => format!("Vec<{}>", target()),
            (_, Pointer::Id) => self.ty(ty, Some(slot)),
        }
    }

    pub(super) fn is_borrowed_buffer(&self, param: VarId) -> bool {
        let texts = &self.analysis.texts;
        self.passing(param) == Some(Passing::Shared)
            && texts.is_buffer(param)
            && !texts.is_optional(param)
    }

    /// What the arena holds that the variable lives in.
    pub(super) fn arena_element(&self, var: VarId) -> String {
        let ty = &self.program.vars[var].ty;
        self.ty(ty.target().filter(|_| ty.is_array()).unwrap_or(ty), Some(var))
    }

    pub(super) fn is_copy(&self, ty: &Type) -> bool {
        match ty {
            _ if ty.is_text() || ty.is_stream() => false,
            Type::Array(element, _) => {
                self.is_copy(element)
                    && self.program.size_of(ty).is_some_and(|size| size <= LARGEST_ARRAY)
            }
            Type::Record(record) => self.program.records[*record].members.iter().all(|member| {
                self.analysis.pointers.slot(*member) == Pointer::Id
                    && self.is_copy(&self.program.vars[*member].ty)
            }),
            _ => true,
        }
    }

    /// The value that C gives a static variable.
    pub(super) fn zero(&self, ty: &Type, slot: Option<VarId>) -> Code {
        Code::atom(match ty {
            _ if ty.is_text() => match self.text_form(slot) {
                TextForm { is_optional: true, .. } if ty.is_pointer() => "None".into(),
                TextForm { is_chars: true, .. } => "Chars::default()".into(),
                TextForm { .. } => "String::new()".into(),
            },
            Type::Number(Number::Bool) => "false".into(),
            Type::Number(number) => if number.is_float() { "0.0" } else { "0" }.into(),
            Type::Pointer(_) if ty.signature().is_some() => "None".into(),
            Type::Pointer(_) if !ty.is_stream() => "Id::NULL".into(),
            Type::Array(element, Some(length)) => {
                let vector = if self.is_copy(ty) { "" } else { "vec!" };
                format!("{vector}[{}; {}]", self.zero(element, slot), self.length(*length))
            }
            Type::Record(_) | Type::Pointer(_) => format!("{}::default()", self.ty(ty, slot)),
            _ => "Default::default()".into(),
        })
    }

    pub(super) fn slot_zero(&self, slot: VarId) -> Code {
        let pointers = &self.analysis.pointers;
        match pointers.slot(slot) {
            _ if pointers.in_arena.contains(&slot) => Code::atom("Id::NULL"),
            Pointer::Vector => Code::atom("Vec::new()"),
            _ => self.zero(&self.program.vars[slot].ty, Some(slot)),
        }
    }

    /// Whether `Default::default()` gives the slot's zero.
    pub(super) fn has_default(&self, slot: VarId) -> bool {
        let mut ty = &self.program.vars[slot].ty;
        while let (Type::Array(element, Some(length)), false) = (ty, ty.is_text()) {
            if length.value > 32 || !self.is_copy(ty) {
                return false;
            }
            ty = element;
        }
        true
    }
}
