//! Makes the manual's Rust blocks doc tests. Those of `firmware.md` need a build script, so a project test builds them.

#[doc = include_str!("../README.md")]
struct Readme;

#[doc = include_str!("../docs/drawing.md")]
struct Drawing;

#[cfg(feature = "tokio")]
#[doc = include_str!("../docs/rust.md")]
struct Rust;

#[doc = include_str!("../docs/sensors.md")]
struct Sensors;

#[doc = include_str!("../docs/testing.md")]
struct Testing;
