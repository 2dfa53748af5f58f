//! The report that is kept in `reports/`.

use std::fs;
use std::path::Path;

use crate::support::{Folder, finish};

const UPDATE: &str = "UPDATE_REPORT=1 cargo test --test reports corpus";

#[test]
fn the_kept_report_is_current() {
    let (root, scratch) = (Path::new(env!("CARGO_MANIFEST_DIR")), Folder::new());
    let out = scratch.path("out");
    let mut command = scratch.command(&["report", "corpus", "--no-explanations", "--out", out.to_str().unwrap()]);
    let ran = finish(command.current_dir(root), "");
    assert_eq!(ran.status, 0, "{ran:?}");

    let read = |path: &Path| fs::read_to_string(path).unwrap_or_default().replace("\r\n", "\n");
    let (mut markdown, mut kept) = (read(&out.join("report.md")), Vec::new());
    for name in fs::read_dir(&out).unwrap().map(|file| file.unwrap().file_name().into_string().unwrap()) {
        if markdown.contains(&format!("]({name})")) {
            markdown = markdown.replace(&format!("]({name})"), &format!("](figures/{name})"));
            kept.push((format!("reports/figures/{name}"), read(&out.join(name))));
        }
    }
    kept.push(("reports/corpus.md".into(), markdown));
    for (name, fresh) in kept {
        let path = root.join(&name);
        if std::env::var_os("UPDATE_REPORT").is_some() {
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(&path, &fresh).unwrap();
        }
        assert!(read(&path) == fresh, "{name} is out of date. To write it afresh, run\n\n    {UPDATE}\n");
    }
}
