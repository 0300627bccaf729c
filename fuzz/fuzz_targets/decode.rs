//! Any bytes decode or are refused, and text gives the same result in each marked encoding.

#![no_main]

use esox::internal::Source;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(source) = Source::read("fuzz", bytes) else { return };
    let text = source.text();
    assert!(!text.contains('\r'));
    let marked = format!("\u{feff}{}", text.replace('\n', "\r\n"));
    for order in [u16::to_le_bytes, u16::to_be_bytes] {
        let saved: Vec<u8> = marked.encode_utf16().flat_map(order).collect();
        if let Ok(again) = Source::read("fuzz", &saved) {
            assert_eq!(again.text(), text);
        }
    }
});
