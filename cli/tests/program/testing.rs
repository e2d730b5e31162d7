//! `dwin-ui test`.

use crate::support::Desk;

fn desk() -> Desk {
    let desk = Desk::new();
    desk.write(
        "a.ron",
        r#"Ui(version: 2, values: {"n": Number(1)}, pages: {"p": Button(label: "Stop {n}", emit: "stop")})"#,
    );
    desk.write("tests/a.script", "snapshot one.png\nset n=2\nexpect text \"Stop 2\"\nsnapshot sub/two.png\n");
    desk.write("tests/b.script", "press\nexpect event action stop\n");
    desk
}

const BOTH: &str = "test a.ron --script tests/a.script tests/b.script";

#[test]
fn missing_snapshots_fail_until_they_are_accepted() {
    let desk = desk();
    desk.fails(BOTH, "one.png is not stored yet");
    assert_eq!(desk.ok(&format!("{BOTH} --accept")), "tests/a.script: ok, 3 checks\ntests/b.script: ok, 1 check\n");
    assert_eq!(desk.names("tests"), ["a.script", "b.script", "one.png", "sub"]);
    assert_eq!(desk.run(BOTH).err, "");
}

#[test]
fn one_run_reports_every_failure_and_the_pictures_that_nothing_uses() {
    let desk = desk();
    desk.ok(&format!("{BOTH} --accept"));
    desk.write("tests/old.png", desk.read("tests/one.png"));
    desk.write("a.ron", desk.text("a.ron").replace("Stop", "Halt").replace("stop", "halt"));
    let outcome = desk.run(BOTH);
    assert_eq!(outcome.code, Some(1));
    for words in [
        "a.script:1:1",
        "a.script:3:1",
        "a.script:4:1",
        "b.script:2:1",
        "[\"Halt 2\"]",
        "no script uses tests/old.png",
        "2 of 2 tests failed",
    ] {
        assert!(outcome.err.contains(words), "{words} is not in {}", outcome.err);
    }
    assert_eq!(outcome.err.matches("no script uses").count(), 1);
    assert!(
        desk.picture("tests/one.actual.png") != desk.picture("tests/one.png")
            && desk.path("tests/sub/two.diff.png").exists()
    );
}

#[test]
fn models_keep_their_pictures_apart() {
    let desk = desk();
    let line = format!("{BOTH} --snapshots stored --panel tjc --panel dgus2");
    desk.ok(&format!("{line} --accept"));
    assert_eq!(desk.ok(&line).lines().count(), 4);
    assert_eq!(
        ["tjc", "dgus2"].map(|model| desk.picture(&format!("stored/{model}/one.png")).size()),
        [(272, 480), (800, 480)]
    );
}

#[test]
fn a_script_that_checks_nothing_or_names_two_pictures_alike_fails_and_render_checks_too() {
    let desk = desk();
    desk.write("c.script", "press\n");
    desk.fails("test a.ron --script c.script", "checks nothing");
    desk.write("c.script", "snapshot x.png\nset n=5\nsnapshot x.png\n");
    desk.fails("test a.ron --script c.script --accept", "pixels differ");
    desk.write("c.script", "expect value n=2\nwait 1000\nexpect bytes > 0\n");
    desk.fails("render a.ron --script c.script --png last.png", "the last step sent 0");
    assert!(desk.path("last.png").exists());
}
