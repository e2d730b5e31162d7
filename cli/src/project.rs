//! The files of a project that is about to be written.

use std::path::{Path, PathBuf};

/// Pairs each file of a folder of this crate with its text.
macro_rules! template {
    ($folder:literal: $($name:literal),*) => {
        [$(($name, include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/", $folder, "/", $name)))),*]
    };
}
pub(crate) use template;

#[derive(Default)]
pub struct Project(Vec<(PathBuf, Vec<u8>)>);

impl Project {
    pub fn add(&mut self, path: impl Into<PathBuf>, content: impl Into<Vec<u8>>) {
        self.0.push((path.into(), content.into()));
    }

    pub fn add_all(&mut self, files: impl IntoIterator<Item = (impl Into<PathBuf>, impl Into<Vec<u8>>)>) {
        files.into_iter().for_each(|(path, content)| self.add(path, content));
    }

    pub fn placed_in(self, folder: impl AsRef<Path>) -> Vec<(PathBuf, Vec<u8>)> {
        self.0.into_iter().map(|(path, content)| (folder.as_ref().join(path), content)).collect()
    }
}
