use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use dwin_ui::assets::Picture;

pub const ROOT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/..");

/// A folder to work in, which has a copy of the screens.
pub struct Desk(tempfile::TempDir);

pub struct Outcome {
    pub code: Option<i32>,
    pub out: String,
    pub err: String,
}

fn copy_folder(from: &Path, to: &Path) {
    std::fs::create_dir_all(to).unwrap();
    for entry in from.read_dir().unwrap().map(Result::unwrap) {
        let target = to.join(entry.file_name());
        if entry.path().is_dir() {
            copy_folder(&entry.path(), &target)
        } else {
            _ = std::fs::copy(entry.path(), target).unwrap()
        }
    }
}

impl Desk {
    pub fn new() -> Self {
        let desk = Self(tempfile::tempdir().unwrap());
        desk.bring("screens", "");
        desk
    }

    /// Copies a folder, named from the root of the repository.
    pub fn bring(&self, folder: &str, name: &str) {
        copy_folder(&Path::new(ROOT).join(folder), &self.path(name));
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), content).unwrap();
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        std::fs::read(self.path(name)).unwrap()
    }

    pub fn text(&self, name: &str) -> String {
        String::from_utf8(self.read(name)).unwrap()
    }

    pub fn picture(&self, name: &str) -> Picture {
        Picture::load(self.path(name)).unwrap()
    }

    pub fn command(&self, line: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_dwin-ui"));
        command
            .args(line.split(' '))
            .current_dir(&self.0)
            .env("XDG_STATE_HOME", self.path("state"))
            .stdin(Stdio::null());
        command
    }

    pub fn run(&self, line: &str) -> Outcome {
        let output = self.command(line).output().unwrap();
        Outcome {
            code: output.status.code(),
            out: String::from_utf8(output.stdout).unwrap(),
            err: String::from_utf8(output.stderr).unwrap(),
        }
    }

    /// Returns its standard output.
    #[track_caller]
    pub fn ok(&self, line: &str) -> String {
        let outcome = self.run(line);
        assert_eq!(outcome.code, Some(0), "{line}: {}", outcome.err);
        outcome.out
    }

    #[track_caller]
    pub fn fails(&self, line: &str, cause: &str) {
        let outcome = self.run(line);
        assert!(outcome.code == Some(1) && outcome.err.contains(cause), "{line}: {:?} {}", outcome.code, outcome.err);
    }

    /// The picture of a document after a script.
    pub fn rendered(&self, file: &str, script: &str) -> Picture {
        self.write("wanted.script", script);
        self.ok(&format!("render {file} --script wanted.script --png wanted.png"));
        self.picture("wanted.png")
    }

    /// What a folder holds, in order.
    pub fn names(&self, folder: &str) -> Vec<String> {
        let entries = self.path(folder).read_dir().unwrap();
        let mut names: Vec<String> = entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }

    /// The names of the snapshots that differ between two folders. There must be some snapshots.
    pub fn differing(&self, one: &str, other: &str) -> Vec<String> {
        let names = self.names(one);
        assert!(!names.is_empty());
        names
            .into_iter()
            .filter(|name| self.read(&format!("{one}/{name}")) != self.read(&format!("{other}/{name}")))
            .collect()
    }
}
