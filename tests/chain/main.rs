//! Tests of the whole chain, from a document to the simulator's pixels.

mod incremental;
mod random;
mod support;
