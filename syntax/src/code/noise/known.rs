//! The names of `std` and of generated code that are silent. One that is missing only costs a write.

use std::sync::LazyLock;

use rustc_hash::FxHashSet;

use super::Need;

const NAMES: &str = "Self Some None Ok Err Option Result Vec String Box Default Clone Copy From Into \
    Iterator IntoIterator PartialEq Eq PartialOrd Ord AsRef Sized ToString drop \
    bool char str f32 f64 i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize \
    Token YYLTYPE YYText SyntaxError ParseError";

/// Any closure that one of these is given has been seen where it was written.
const METHODS: &str = "abs abs_diff acos after all and_modify and_then any append as_bytes as_deref \
    as_mut as_ref as_slice as_str asin atan atan2 back binary_search borrow borrow_mut by_ref bytes \
    cbrt ceil chain char_indices chars checked_add checked_div checked_mul checked_neg checked_pow \
    checked_rem checked_sub chunks clamp clear clone cloned cmp collect concat contains contains_key \
    copied copy_from_slice cos count count_ones dedup default div_euclid drain ends_with entry \
    enumerate eq eq_ignore_ascii_case escape_ascii escape_debug escape_default exp expect extend \
    extend_from_slice fetch_add fetch_sub fill filter filter_map find find_map first flat_map flatten \
    floor flush fmt fold for_each fract from from_bits from_digit from_iter from_str from_str_radix \
    from_u32 from_utf8 from_utf8_lossy front get get_mut get_or_insert get_or_insert_with hypot insert \
    insert_str into into_boxed_slice into_bytes into_iter into_owned is_alphabetic is_alphanumeric \
    is_ascii is_ascii_alphabetic is_ascii_alphanumeric is_ascii_control is_ascii_digit \
    is_ascii_graphic is_ascii_hexdigit is_ascii_lowercase is_ascii_punctuation is_ascii_uppercase \
    is_ascii_whitespace is_digit is_empty is_err is_finite is_infinite is_lowercase is_nan is_none \
    is_none_or is_numeric is_ok is_some is_some_and is_uppercase is_whitespace iter iter_mut join keys \
    last last_mut len len_utf8 lines ln load log log10 log2 make_ascii_lowercase make_ascii_uppercase \
    map map_err map_or map_or_else matches max max_by_key min min_by_key new next nth ok ok_or \
    ok_or_else or or_default or_else or_insert or_insert_with pad parse partial_cmp peek peekable pop \
    pop_back pop_front position pow powf powi product push push_back push_front push_str rem_euclid \
    remove repeat replace replacen reserve resize retain rev reverse rfind round rposition rsplit \
    rsplit_once saturating_add saturating_mul saturating_sub set signum sin skip skip_while sort \
    sort_by sort_by_key sort_unstable span split split_at split_first split_last split_off split_once \
    split_whitespace splitn sqrt starts_with step_by store strip_prefix strip_suffix sum swap \
    swap_remove take take_while tan then then_some to to_ascii_lowercase to_ascii_uppercase to_bits \
    to_digit to_lowercase to_owned to_str to_string to_uppercase to_vec total_cmp trim trim_ascii \
    trim_end trim_end_matches trim_matches trim_start trim_start_matches trunc truncate try_from \
    try_into unsigned_abs unwrap unwrap_or unwrap_or_default unwrap_or_else values values_mut windows \
    with_capacity wrapping_add wrapping_div wrapping_mul wrapping_neg wrapping_rem wrapping_shl \
    wrapping_shr wrapping_sub write write_all write_char write_fmt write_str zip";

/// For a name that the spec does not declare.
pub fn is_silent(need: &Need) -> bool {
    static KNOWN: LazyLock<[FxHashSet<&str>; 2]> =
        LazyLock::new(|| [NAMES, METHODS].map(|all| all.split_whitespace().collect()));
    match need {
        Need::Name(name) => KNOWN[0].contains(name.as_str()),
        Need::Method(name) => KNOWN[1].contains(name.as_str()),
        Need::Noise => false,
    }
}

/// Whether a path of `std` with this part may lead to something noisy.
pub fn is_noisy_in_std(part: &str) -> bool {
    let modules = ["io", "fs", "process", "thread", "net", "os", "panic", "arch", "mpsc"];
    modules.contains(&part) || matches!(part, "Condvar" | "Barrier" | "print" | "println" | "dbg")
}
