use crate::released::{SCREENS, assert_released_results, desk};
use crate::support::Desk;

#[test]
fn upgraded_documents_keep_their_pictures_slots_and_bytes() {
    let desk = desk();
    let files = SCREENS.map(|name| format!("v1/{name}.ron")).join(" ");
    let trace = || {
        desk.ok("render v1/gallery.ron --script v1/gallery.script --trace now.trace");
        desk.read("now.trace")
    };
    let text = desk.text("v1/gallery.ron");
    let sent = trace();
    desk.fails(&format!("upgrade --check {files}"), "5 of 5 documents are not version 2");
    assert_eq!(desk.text("v1/gallery.ron"), text);

    assert_eq!(desk.ok(&format!("upgrade {files}")).matches("upgraded to version 2").count(), 5);
    assert_released_results(&desk);
    assert!(trace() == sent);
    let text = desk.text("v1/gallery.ron");
    assert_eq!(desk.ok(&format!("upgrade {files}")).matches("already version 2").count(), 5);
    assert_eq!(desk.text("v1/gallery.ron"), text);
    desk.ok(&format!("upgrade --check {files}"));
}

#[test]
fn a_document_with_errors_is_left_alone_and_the_others_are_upgraded() {
    let desk = Desk::new();
    desk.write("bad.ron", r#"Ui(pages: {"p": Lable("x", font: 2)})"#);
    desk.write("good.ron", r#"Ui(pages: {"p": "x"})"#);
    desk.fails("upgrade bad.ron good.ron", "did you mean `Label`?");
    assert!(!desk.text("bad.ron").contains("version") && desk.text("good.ron").contains("version: 2"));
}
