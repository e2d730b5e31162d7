//! The texts that a document was read from, for turning spans into places.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use crate::limits::DIAGNOSTICS;
use crate::report::{Fault, Report, Span};
use crate::term::Term;
use crate::{Diagnostic, Diagnostics};

pub struct Source {
    /// What messages call it.
    pub name: String,
    /// The folder of its relative paths, seen from the document's own.
    pub folder: PathBuf,
    pub content: Content,
}

pub enum Content {
    Text(String),
    /// A model has no lines, so its errors give a path such as `pages.home.children[1]`.
    Tree(Term),
}

#[derive(Default)]
pub struct Sources {
    /// The document's own folder.
    pub folder: PathBuf,
    /// Included files that the program carries, by their paths from that folder.
    pub embedded: BTreeMap<PathBuf, &'static str>,
    /// By [`Span::file`].
    pub list: Vec<Source>,
    /// Every file that was read or looked for, pictures too.
    pub files: Vec<PathBuf>,
}

impl Sources {
    pub fn new(name: &str, folder: &Path, content: Content) -> Self {
        let own = Source { name: name.into(), folder: PathBuf::new(), content };
        Self { folder: folder.into(), list: vec![own], files: Vec::new(), embedded: BTreeMap::new() }
    }

    pub fn text(&self, file: usize) -> &str {
        match &self.list[file].content {
            Content::Text(text) => text,
            Content::Tree(_) => "",
        }
    }

    pub fn folders(&self) -> Vec<PathBuf> {
        self.list.iter().map(|source| source.folder.clone()).collect()
    }

    pub fn lines(&self) -> Lines {
        let starts = |file| self.text(file).match_indices('\n').map(|(at, _)| at + 1).collect();
        Lines(self.list.iter().enumerate().map(|(file, source)| (source.name.clone(), starts(file))).collect())
    }

    pub fn diagnostics(&self, report: &Report) -> Diagnostics {
        let name = &self.list[0].name;
        let cut = format!("{name}: stopped after {DIAGNOSTICS} errors");
        let cut = report.is_full().then(|| Diagnostic::whole_file(name, cut));
        let faults = report.faults().into_iter().map(|(severity, fault)| {
            let mut diagnostic = self.locate(&fault);
            diagnostic.severity = severity;
            diagnostic.help = fault.help;
            diagnostic
        });
        let mut diagnostics: Diagnostics = faults.chain(cut).collect();
        diagnostics.files = self.files.clone();
        diagnostics
    }

    fn locate(&self, Fault { span, message, .. }: &Fault) -> Diagnostic {
        let Source { name, content, .. } = &self.list[span.file];
        match content {
            Content::Text(text) => Diagnostic::at(name, text, span.start..span.end, message),
            Content::Tree(root) => match root.path_to(*span).filter(|path| !path.is_empty()) {
                Some(path) => Diagnostic::whole_file(name, format!("{}: {message}", path.trim_start_matches('.'))),
                None => Diagnostic::whole_file(name, message),
            },
        }
    }
}

/// Each source's name and where its lines start.
#[derive(Clone, Debug, Default)]
pub struct Lines(Vec<(String, Vec<usize>)>);

impl Lines {
    /// The file and line of a span.
    pub fn find(&self, span: Span) -> (&str, usize) {
        let (name, starts) = &self.0[span.file];
        (name, starts.partition_point(|&start| start <= span.start) + 1)
    }
}

/// Finds a file whose path may have either kind of slash and any letter case, as paths from Windows do.
pub fn find_file(folder: &Path, written: &Path) -> PathBuf {
    let mut path = folder.to_owned();
    for part in Path::new(&written.to_string_lossy().replace('\\', "/")).components() {
        let wanted = part.as_os_str().to_string_lossy().to_lowercase();
        let is_missing = matches!(part, std::path::Component::Normal(_)) && !path.join(part).exists();
        let listing = is_missing.then(|| path.join(".").read_dir().ok()).flatten();
        let mut names = listing.into_iter().flatten().flatten().map(|entry| entry.file_name());
        let similar = names.find(|name| name.to_string_lossy().to_lowercase() == wanted);
        path.push(similar.unwrap_or(part.as_os_str().into()));
    }
    path
}
