#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| rans2d::fuzzing::network(bytes));
