//! Families in saved sessions, exports and notebooks.

use crate::sandbox::{Sandbox, source};

const REACH: &str = "reach_{0}(x,y) := x = y | E(x,y)\n\
    reach_{n}(x,y) := exists w. reach_{n-1}(x,w) & reach_{n-1}(w,y)";

#[test]
fn format_version_2_still_opens_and_replays() {
    let file = source("tests/fixtures/version-2.session");
    let script = format!(
        ":count reach_{{3}} dipath(10) == 54\n\
        :eval spans_{{1}} dipath(3) == true\n\
        :count (x = x) T_{{2}} == 17\n\
        :count before W == 3\n\
        :replay \"{file}\""
    );
    let run = Sandbox::new().run(&["--json", &file], &script).passed();
    assert_eq!(run.json()[0]["statements"], run.last()["statements"]);
}

#[test]
fn an_exported_member_runs_without_its_family() {
    let sandbox = Sandbox::new();
    let script = format!("{REACH}\n:export reach_{{2}} r.focal\n:notebook r.html\n:notebook r.tex");
    sandbox.run(&[], &script).passed();
    let script = ":load r.focal\n:count reach_2 dipath(10) == 40";
    sandbox.run(&[], script).passed();
    assert!(
        sandbox
            .read("r.html")
            .contains("<mi>reach</mi><mrow><mi>n</mi><mn>−</mn><mn>1</mn></mrow>")
    );
    assert!(sandbox.read("r.tex").contains(r"\textrm{reach}_{n-1}"));
}
