//! The runtime as one module, against values that glibc gives.

use crate::words::Words;

// Each program gets the imports that it needs once; here they come from a module per file.
macro_rules! runtime {
    ($($file:ident: [$($other:ident::$name:ident),*];)*) => {$(
        #[allow(dead_code)]
        mod $file {
            $(use super::$other::$name;)*
            include!(concat!("runtime/", stringify!($file), ".rs"));
        }
    )*};
}

runtime! {
    arena: [];
    text: [];
    numbers: [text::isspace, text::as_text];
    chars: [text::char_at, text::first_bytes, text::strspn, text::strcspn];
    printf: [numbers::parse_int, chars::raw_bytes];
    stream: [chars::Chars, chars::raw_bytes, text::strcspn];
    scanf: [
        chars::Chars, stream::Stream, numbers::parse_float, numbers::parse_int, numbers::strtod, numbers::strtol,
        text::char_at, text::isspace, text::strcspn, text::strspn
    ];
}

#[test]
fn numbers_are_read_as_far_as_they_go() {
    assert_eq!(numbers::strtol(" -0x1fz", 0), (-31, 6));
    assert_eq!(numbers::strtol("0x", 16), (0, 1));
    assert_eq!(numbers::strtol("+", 10), (0, 0));
    assert_eq!(numbers::strtol("99999999999999999999", 10).0, i64::MAX);
    assert_eq!(numbers::parse_int("4294967297"), 1);
    assert_eq!(numbers::strtod("1.5e+2e"), (150.0, 6));
    assert_eq!(numbers::strtod("2e+"), (2.0, 1));
    assert_eq!(numbers::strtod("."), (0.0, 0));
}

#[test]
fn rand_gives_the_sequence_of_glibc() {
    assert_eq!([numbers::rand(), numbers::rand()], [1804289383, 846930886]);
    numbers::srand(42);
    assert_eq!(numbers::rand(), 71876166);
}

#[test]
fn floats_are_printed_as_printf_prints_them() {
    let general = [0.0, 100000.0, 999999.5, 0.0001, 0.00001234, -2.5, f64::INFINITY]
        .map(|it| printf::format_g(it, 6));
    assert_eq!(general, ["0", "100000", "1e+06", "0.0001", "1.234e-05", "-2.5", "inf"]);
    assert_eq!(printf::format_e(12345.678, 2), "1.23e+04");
    assert_eq!(format!("{:6.2}", printf::Real(-f64::NAN)), "  -nan");
    assert_eq!(printf::with_flags(printf::with_digits(-5, 3), "", -6), "-005  ");
    assert_eq!(printf::with_flags("1.5", " 0", 6), " 001.5");
}

#[test]
fn every_byte_survives_formatting() {
    let all: Vec<u8> = (1..=255).chain("é\u{F7A0}".bytes()).collect();
    assert_eq!(chars::raw_bytes(chars::Raw(&all)), all);
    assert_eq!(chars::raw_bytes(chars::Raw("\u{F7A0}")), "\u{F7A0}".as_bytes());
    assert_eq!(format!("{:>4}", chars::Raw("é")), "  é");
}

#[test]
fn scanf_stops_at_the_first_mismatch() {
    let (mut number, mut real, mut word) = (0, 0.0f32, String::new());
    assert_eq!(
        scanf::sscanf(
            "x=12,-.5e1 a-z!",
            "x=%d,%f %[a-z-]",
            &mut [&mut number, &mut real, &mut word]
        ),
        3
    );
    assert_eq!((number, real, word.as_str()), (12, -5.0, "a-z"));
    assert_eq!(scanf::sscanf("1234 q", "%2d%*d %f", &mut [&mut number, &mut real]), 1);
    assert_eq!(scanf::sscanf("  ", "%d", &mut [&mut number]), -1);
}

#[test]
fn realloc_keeps_only_the_old_array() {
    let mut arena = arena::Arena::<i32>::default();
    let old = arena.add_array(&[1, 2]);
    arena.add(9);
    let new = arena.realloc(old, 3);
    assert_eq!([arena[new], arena[new + 1], arena[new + 2]], [1, 2, 0]);
}

#[test]
fn a_helper_brings_what_it_uses_and_no_more() {
    assert_eq!(super::module(&Words::of("x.alloc(); println!(\"Arena\")")), None);
    let module = super::module(&Words::of("let a: Arena<i32>; a.alloc()")).unwrap();
    assert!(
        module.contains("pub struct Id<T>")
            && module.contains("fn add(&mut self")
            && module.contains("use std::ops::Index;")
    );
    assert!(!module.contains("realloc") && !module.contains("Stream"));
}
