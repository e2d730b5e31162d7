//! Compiles the screen into a `static`, and shows the linker where `memory.x` is.

fn main() {
    dwin_ui::build("screen.ron");
    println!("cargo::rerun-if-changed=memory.x");
    println!("cargo::rustc-link-search={}", env!("CARGO_MANIFEST_DIR"));
}
