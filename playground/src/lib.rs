//! The playground's Rust: a request in, and an answer out, both as JSON in the module's memory.
//! `web/protocol.ts` has their types.

mod answer;

use std::cell::RefCell;

thread_local! {
    /// The request, and then its answer.
    static MESSAGE: RefCell<Vec<u8>> = const { RefCell::new(Vec::new()) };
}

/// Makes the message `length` bytes long, and tells where it lies.
#[expect(unsafe_code, reason = "nothing else in the module has this name")]
#[unsafe(no_mangle)]
pub extern "C" fn message(length: usize) -> *mut u8 {
    MESSAGE.with_borrow_mut(|bytes| {
        bytes.resize(length, 0);
        bytes.as_mut_ptr()
    })
}

/// Puts the answer in the place of the request, and gives its length.
#[expect(unsafe_code, reason = "nothing else in the module has this name")]
#[unsafe(no_mangle)]
pub extern "C" fn respond() -> usize {
    MESSAGE.with_borrow_mut(|bytes| {
        let request = serde_json::from_slice(bytes).unwrap_or_default();
        *bytes = answer::to(&request).to_string().into_bytes();
        bytes.len()
    })
}
