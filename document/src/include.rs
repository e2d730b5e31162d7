//! The second pass: the files that a document includes are merged into its tree.

use std::path::{Path, PathBuf};

use crate::encoding::tidy;
use crate::limits::{FILE_BYTES, INCLUDES};
use crate::read_text;
use crate::report::{Checked, Report};
use crate::sources::{Content, Source, Sources, find_file};
use crate::syntax;
use crate::term::{Field, Kind, Term};

/// The maps whose entries are put side by side. A name in two files is then an error, as it is twice in one.
const MAPS: [&str; 8] = ["fonts", "components", "styles", "values", "pages", "icons", "pictures", "colors"];
/// The maps of tables. Each file may add to any table.
const TABLES: [&str; 2] = ["languages", "themes"];

pub fn include(root: Term, version: i32, sources: &mut Sources, report: &Report) -> Term {
    let Some(list) = root.field("include") else { return root };
    if version == 1 {
        report.error(list.span.fault("`include` needs `version: 2`").help("`dwin-ui upgrade` rewrites the document"));
    }
    let own: Vec<PathBuf> = sources.files.iter().map(|path| identity(path)).collect();
    let fields = root.fields().iter().filter(|field| &*field.name != "include").cloned().collect();
    let mut merger = Merger { sources, report, fields, open: own, done: Vec::new() };
    merger.follow(&root);
    root.with_fields(merger.fields)
}

fn identity(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| path.into())
}

struct Merger<'a> {
    sources: &'a mut Sources,
    report: &'a Report,
    fields: Vec<Field>,
    /// The chain of files that led here.
    open: Vec<PathBuf>,
    /// A file that two others include is read once.
    done: Vec<PathBuf>,
}

impl Merger<'_> {
    fn follow(&mut self, root: &Term) {
        let paths = root.field("include").and_then(|list| self.report.check(list.items()));
        for path in paths.unwrap_or_default() {
            // What the missing file defines would only give more errors.
            if let Err(fault) = self.add_file(path) {
                return self.report.give_up(fault);
            }
        }
    }

    fn add_file(&mut self, written: &Term) -> Checked<()> {
        let relative = self.sources.list[written.span.file].folder.join(written.text()?.replace('\\', "/"));
        let path = find_file(&self.sources.folder, &relative);
        let file = identity(&path);
        if self.open.contains(&file) {
            return Err(written.span.fault(format!("{} includes itself, by way of this", path.display())));
        }
        if self.done.contains(&file) || self.report.is_stopped() {
            return Ok(());
        }
        let root = self.read(&path, &relative, written)?;
        root.fields().iter().filter(|field| !field.term.is_none()).for_each(|field| self.merge(field));
        self.open.push(file);
        self.follow(&root);
        self.done.extend(self.open.pop());
        Ok(())
    }

    fn read(&mut self, path: &Path, relative: &Path, written: &Term) -> Checked<Term> {
        let file = self.sources.list.len();
        if file > INCLUDES {
            return Err(written.span.fault(format!("a document may include {INCLUDES} files at most")));
        }
        let text = match self.sources.embedded.get(relative) {
            Some(text) => tidy(text),
            None => {
                self.sources.files.push(path.into());
                read_text(path).map_err(|error| written.span.fault(error))?
            }
        };
        if text.len() + (0..file).map(|file| self.sources.text(file).len()).sum::<usize>() > FILE_BYTES {
            let message = format!("with this file the document is over the limit of {} KiB", FILE_BYTES / 1024);
            return Err(written.span.fault(message));
        }
        let folder = relative.parent().unwrap_or(Path::new("")).into();
        self.sources.list.push(Source { name: path.display().to_string(), folder, content: Content::Text(text) });
        let parsed = syntax::parse(self.sources.text(file), file)?;
        syntax::version(&parsed.root)?;
        syntax::check_strict(&parsed, self.report);
        Ok(parsed.root)
    }

    fn merge(&mut self, field: &Field) {
        let name = &*field.name;
        let join = match name {
            "version" | "include" => return,
            "characters" => join_texts,
            _ if MAPS.contains(&name) => join_maps,
            _ if TABLES.contains(&name) => join_tables,
            _ => {
                let known = MAPS.into_iter().chain(TABLES).chain(["characters", "include", "version"]);
                let mut fault = field.span.unknown("field", name, known);
                fault.message = format!("an included file cannot have the field `{name}`");
                return self.report.error(fault);
            }
        };
        self.fields.retain(|own| own.name != field.name || !own.term.is_none());
        let Some(own) = self.fields.iter_mut().find(|own| own.name == field.name) else {
            return self.fields.push(field.clone());
        };
        if let Some(kind) = self.report.check(join(&own.term, &field.term)) {
            own.term.kind = kind;
        }
    }
}

fn join_texts(own: &Term, added: &Term) -> Checked<Kind> {
    Ok(Kind::Text(format!("{}{}", own.text()?, added.text()?).into()))
}

fn join_maps(own: &Term, added: &Term) -> Checked<Kind> {
    Ok(Kind::Map([own.pairs()?, added.pairs()?].concat().into()))
}

fn join_tables(own: &Term, added: &Term) -> Checked<Kind> {
    let mut tables = own.pairs()?.to_vec();
    for (key, table) in added.pairs()? {
        let name = key.text()?;
        // Any more are an error anyway.
        let mut candidates = tables.iter_mut().take(crate::limits::CASES);
        match candidates.find(|(known, _)| known.text().is_ok_and(|known| known == name)) {
            Some((_, known)) => known.kind = join_maps(known, table)?,
            None => tables.push((key.clone(), table.clone())),
        }
    }
    Ok(Kind::Map(tables.into()))
}
