#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| esox_fuzz::front_end(esox::Language::Ook, bytes));
