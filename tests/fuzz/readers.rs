//! The fuzz targets, which `scripts/fuzz` builds and runs. The variable `READER` names one.

#![cfg_attr(fuzzing, no_main)]

#[cfg(fuzzing)]
libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    static READER: std::sync::LazyLock<String> =
        std::sync::LazyLock::new(|| std::env::var("READER").unwrap_or_default());
    makespan_lab::programs::probe(&READER, bytes);
});

#[cfg(not(fuzzing))]
fn main() {
    eprintln!("scripts/fuzz builds this with libFuzzer");
}
