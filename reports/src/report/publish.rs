//! Puts a report's files in a folder: all of them, or none.

use std::path::{Path, PathBuf};
use std::{fs, io};

/// One file of a report.
pub struct File {
    /// Its name within the folder.
    pub name: String,
    /// Its bytes.
    pub content: Vec<u8>,
}

/// Why a report was not written. The folder is as it was.
#[derive(Debug, thiserror::Error)]
#[error("cannot write `{}`: {}; no file was changed", .0.display(), .1)]
pub struct PublishError(PathBuf, io::Error);

/// Writes the files, replacing those of the same names and touching no other. It makes the folder if need be.
pub fn publish(folder: &Path, files: &[File]) -> Result<(), PublishError> {
    let is_missing = |path: &&Path| !path.as_os_str().is_empty() && fs::symlink_metadata(path).is_err();
    let made: Vec<_> = folder.ancestors().take_while(is_missing).collect();
    let published = fs::create_dir_all(folder).map_err(at(folder)).and_then(|()| replace(folder, files));
    if published.is_err() {
        made.into_iter().for_each(|path| drop(fs::remove_dir(path)));
    }
    published
}

fn at(path: &Path) -> impl FnOnce(io::Error) -> PublishError {
    move |error| PublishError(path.into(), error)
}

/// Everything is written aside first, so that only renaming is left, and a renaming can be undone.
fn replace(folder: &Path, files: &[File]) -> Result<(), PublishError> {
    let aside = tempfile::Builder::new().prefix(".report-").tempdir_in(folder).map_err(at(folder))?;
    let mut moves = Vec::new();
    for File { name, content } in files {
        let (target, new) = (folder.join(name), aside.path().join(name));
        match fs::symlink_metadata(&target) {
            Ok(found) if found.is_dir() => return Err(PublishError(target, io::Error::other("it is a folder"))),
            Ok(_) => moves.push((target.clone(), aside.path().join(format!("{name}.old")))),
            Err(_) => {}
        }
        fs::write(&new, content).map_err(at(&target))?;
        moves.push((new, target));
    }
    rename_all(&moves)
}

fn rename_all(moves: &[(PathBuf, PathBuf)]) -> Result<(), PublishError> {
    for (done, (from, to)) in moves.iter().enumerate() {
        if let Err(error) = fs::rename(from, to) {
            moves[..done].iter().rev().for_each(|(from, to)| drop(fs::rename(to, from)));
            return Err(PublishError(to.clone(), error));
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_failed_renaming_undoes_the_earlier_ones() {
        let folder = tempfile::tempdir().unwrap();
        let [target, old, new, missing] = ["target", "old", "new", "missing"].map(|name| folder.path().join(name));
        fs::write(&target, "before").unwrap();
        fs::write(&new, "after").unwrap();
        let moves = [(target.clone(), old.clone()), (new, target.clone()), (missing, old)];
        assert!(rename_all(&moves).is_err());
        assert_eq!(fs::read_to_string(target).unwrap(), "before");
    }
}
