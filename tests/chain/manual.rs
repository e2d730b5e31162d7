//! The manual's documents compile, and its pictures are what they draw.

use dwin_ui::assets::Picture;
use dwin_ui::simulator::assert_picture;
use dwin_ui::{Loader, Simulation, Ui};

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

/// Each RON block of a page, and the text that follows it.
fn blocks(text: &str) -> impl Iterator<Item = (&str, &str)> {
    text.split("```ron\n").skip(1).filter_map(|rest| rest.split_once("```"))
}

#[test]
fn every_whole_document_in_the_manual_is_free_of_faults() {
    let pages = std::fs::read_dir(format!("{ROOT}/docs"))
        .unwrap()
        .map(|entry| entry.unwrap().path())
        .chain([format!("{ROOT}/README.md").into()]);
    let texts: Vec<String> =
        pages.filter(|path| path.is_file()).map(|path| std::fs::read_to_string(path).unwrap()).collect();
    let documents: Vec<&str> = texts
        .iter()
        .flat_map(|text| blocks(text))
        .map(|(block, _)| block)
        .filter(|block| block.starts_with("Ui("))
        .collect();
    assert!(documents.len() >= 3);
    for source in documents {
        assert_eq!(Loader::new().parse("manual", source).unwrap().warnings().to_string(), "");
    }
}

/// The first block of the page declares what the others use. A picture's title is a script, with `;` between steps.
#[test]
fn each_widget_in_the_manual_draws_its_picture() {
    let text = std::fs::read_to_string(format!("{ROOT}/docs/widgets.md")).unwrap();
    let rooted = |text: &str| text.replace("gallery/", &format!("{ROOT}/screens/gallery/"));
    let all: Vec<_> = blocks(&text).collect();
    let declarations = all[0].0;
    for (widget, after) in &all[1..] {
        let link = after.split_once("](").and_then(|(_, rest)| rest.split_once(")\n")).unwrap().0;
        let (file, script) = link.split_once(' ').unwrap_or((link, ""));
        let source = format!(
            "Ui(version: 2, {declarations} pages: {{\"home\": Column(padding: 10, gap: 10, children: [{widget}]), \"other\": \"\"}})"
        );
        let mut screen = Simulation::new(Ui::parse(&rooted(&source)).unwrap()).unwrap();
        assert_eq!(screen.ui().document().warnings().to_string(), "");
        screen.run(&rooted(&script.trim_matches('"').replace(';', "\n"))).unwrap();
        let whole = screen.picture();
        let (_, top, _, bottom) =
            crate::support::changed_area(&whole, &Picture::new(whole.size(), whole.pixels()[0])).unwrap();
        let top = top.saturating_sub(10);
        let cropped = Picture::from_fn((272, (bottom + 11).min(480) - top), |x, y| whole.get(x, top + y).unwrap());
        assert_picture(&cropped, format!("{ROOT}/docs/{file}"));
    }
}
