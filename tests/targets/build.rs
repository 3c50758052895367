//! Tells the linker where each emulated board has its memory.

fn main() {
    let target = std::env::var("TARGET").unwrap();
    let script = |name: &str| format!("-T{}/link/{name}.ld", std::env::var("CARGO_MANIFEST_DIR").unwrap());
    let argument = match target.split('-').next() {
        Some("thumbv6m" | "thumbv7m") => script("cortex-m"),
        Some("riscv32imc") => script("virt"),
        // Instructions stay little-endian, as on every big-endian core since ARMv6.
        Some("armebv7r") => "--be8".to_owned(),
        _ => return,
    };
    println!("cargo::rustc-link-arg-bin=golden={argument}");
    println!("cargo::rerun-if-changed=link");
}
