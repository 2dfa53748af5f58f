//! `workbench init` embeds the corpus, so a change there must rebuild the crate.

fn main() {
    println!("cargo::rerun-if-changed=corpus");
}
