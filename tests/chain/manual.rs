//! The manual's documents compile, and its pictures are what they draw.

use std::path::{Path, PathBuf};

use dwin_ui::assets::Picture;
use dwin_ui::simulator::assert_picture;
use dwin_ui::{Loader, Simulation, Ui};

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

/// Each RON block of a page, and the text that follows it.
fn blocks(text: &str) -> impl Iterator<Item = (&str, &str)> {
    text.split("```ron\n").skip(1).filter_map(|rest| rest.split_once("```"))
}

/// The path and the text of each page.
fn pages() -> Vec<(PathBuf, String)> {
    let in_docs = std::fs::read_dir(format!("{ROOT}/docs")).unwrap().map(|entry| entry.unwrap().path());
    let paths = in_docs.chain(["README.md", "CONTRIBUTING.md"].map(|name| Path::new(ROOT).join(name)));
    paths.filter(|path| path.is_file()).map(|path| (path.clone(), std::fs::read_to_string(path).unwrap())).collect()
}

fn page(name: &str) -> String {
    std::fs::read_to_string(format!("{ROOT}/docs/{name}")).unwrap()
}

#[test]
fn every_document_in_the_manual_is_strict_ron_with_no_warning() {
    let pages = pages();
    let others = pages.iter().filter(|(path, _)| !path.ends_with("widgets.md"));
    let documents: Vec<&str> = others.flat_map(|(_, text)| blocks(text)).map(|(block, _)| block).collect();
    assert!(documents.len() >= 3);
    for source in documents {
        ron::from_str::<ron::Value>(source).unwrap();
        assert!(source.contains("version: 2,"), "{source}");
        assert_eq!(Loader::new().parse("manual", source).unwrap().warnings().to_string(), "");
    }
}

#[test]
fn the_scripts_in_the_manual_pass() {
    let script = |text: &str| text.split("```text\n").nth(1).unwrap().split_once("```").unwrap().0.to_owned();
    let sensors = page("sensors.md");
    let ui = Ui::parse(blocks(&sensors).next().unwrap().0).unwrap();
    Simulation::new(ui).unwrap().run(&script(&sensors)).unwrap();
    Simulation::load(format!("{ROOT}/screens/thermostat.ron")).unwrap().run(&script(&page("testing.md"))).unwrap();
}

#[test]
fn each_link_in_the_manual_leads_to_a_file_and_a_heading() {
    let anchor = |heading: &str| {
        let kept = heading.trim_start_matches(['#', ' ']).chars().filter(|c| c.is_alphanumeric() || " -_".contains(*c));
        kept.collect::<String>().to_lowercase().replace(' ', "-")
    };
    for (path, text) in pages() {
        let links = text.split("](").skip(1).filter_map(|rest| rest.split([')', ' ']).next());
        for link in links.filter(|link| !link.starts_with("https:")) {
            let (file, wanted) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { path.clone() } else { path.with_file_name(file) };
            assert!(target.exists(), "{}: {link}", path.display());
            let has_heading = |text: String| text.lines().any(|line| line.starts_with('#') && anchor(line) == wanted);
            assert!(
                wanted.is_empty() || has_heading(std::fs::read_to_string(target).unwrap()),
                "{}: {link}",
                path.display()
            );
        }
    }
}

#[test]
fn each_page_of_the_manual_with_rust_in_it_is_compiled() {
    let compiled = std::fs::read_to_string(format!("{ROOT}/src/manual.rs")).unwrap();
    for (path, _) in pages().iter().filter(|(_, text)| text.contains("```rust")) {
        assert!(compiled.contains(path.file_name().unwrap().to_str().unwrap()), "{}", path.display());
    }
}

/// The first block of the page declares what the others use. A picture's title is a script, with `;` between steps.
#[test]
fn each_widget_in_the_manual_draws_its_picture() {
    let text = page("widgets.md");
    let rooted = |text: &str| text.replace("gallery/", &format!("{ROOT}/screens/gallery/"));
    let all: Vec<_> = blocks(&text).collect();
    let declarations = all[0].0;
    for (widget, after) in &all[1..] {
        let link = after.split_once("](").and_then(|(_, rest)| rest.split_once(")\n")).unwrap().0;
        let (file, script) = link.split_once(' ').unwrap_or((link, ""));
        let source = format!(
            "Ui(version: 2, {declarations} pages: {{\"home\": Column(padding: 10, gap: 10, children: [{widget}]), \"other\": \"\"}})"
        );
        ron::from_str::<ron::Value>(&source).unwrap();
        let mut screen = Simulation::new(Ui::parse(&rooted(&source)).unwrap()).unwrap();
        assert_eq!(screen.ui().document().warnings().to_string(), "");
        screen.run(&rooted(&script.trim_matches('"').replace(';', "\n"))).unwrap();
        let whole = screen.picture();
        let (_, top, _, bottom) =
            crate::support::changed_area(&whole, &Picture::new(whole.size(), whole.get(0, 479).unwrap())).unwrap();
        let top = top.saturating_sub(10);
        let cropped = Picture::from_fn((272, (bottom + 11).min(480) - top), |x, y| whole.get(x, top + y).unwrap());
        assert_picture(&cropped, format!("{ROOT}/docs/{file}"));
    }
}
