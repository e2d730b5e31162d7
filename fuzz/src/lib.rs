//! What the targets share.

/// Whether loading this document might open a file.
pub fn names_a_file(text: &str) -> bool {
    ["File", "Frames", "Bmp", "boot", "include", "files"].iter().any(|word| text.contains(word))
}
