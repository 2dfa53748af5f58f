//! Finds the programs under some paths, in a stable order, and gives each a name of its own.

use std::ffi::OsStr;
use std::path::{MAIN_SEPARATOR, Path, PathBuf};
use std::{fs, io};

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};
use walkdir::{DirEntry, WalkDir};

/// How a program is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Notation {
    /// S-expressions: `.wb` and `.grift`.
    Sexp,
    /// Terms as papers print them: `.gtlc`.
    Lambda,
}

impl Notation {
    /// The notation that a file's ending stands for, if it is a program's ending.
    fn of_path(path: &Path) -> Option<Self> {
        let endings = [("wb", Self::Sexp), ("grift", Self::Sexp), ("gtlc", Self::Lambda)];
        let ending = path.extension()?;
        endings.into_iter().find(|(known, _)| ending.eq_ignore_ascii_case(known)).map(|(_, notation)| notation)
    }
}

/// A program that has been found and not yet read.
#[derive(Clone, Debug)]
pub struct Entry {
    /// The path below the folder given, without its ending. No two entries share one.
    pub name: String,
    pub(crate) origin: Origin,
    pub(crate) notation: Notation,
}

#[derive(Clone, Debug)]
pub(crate) enum Origin {
    File(PathBuf),
    StandardInput,
    Text(String),
    /// What came of reading a stream, which cannot be read again.
    Drained(Option<PathBuf>, Result<String, String>),
    /// Something in a folder that may hold programs and cannot be looked at, and why.
    Unreadable(PathBuf, String),
}

impl Entry {
    /// The file, if the program comes from one.
    pub(crate) fn path(&self) -> Option<&Path> {
        match &self.origin {
            Origin::File(path) | Origin::Unreadable(path, _) => Some(path),
            Origin::Drained(path, _) => path.as_deref(),
            Origin::StandardInput | Origin::Text(_) => None,
        }
    }
}

/// What was found.
#[derive(Debug, Default)]
pub struct Corpus {
    /// The programs: in the order of the paths given, and by name within a folder.
    pub entries: Vec<Entry>,
    /// What is named like a program and is not a file, such as a broken link.
    pub skipped: Vec<PathBuf>,
}

/// A path that gives no programs.
#[derive(Debug, thiserror::Error)]
pub enum CorpusError {
    /// It does not exist, or cannot be reached.
    #[error("cannot open `{}`: {}", .0.display(), .1)]
    Missing(PathBuf, io::Error),
    /// It is a folder without programs.
    #[error("`{}` holds no programs (files that end in .wb, .grift or .gtlc)", .0.display())]
    Empty(PathBuf),
    /// Standard input is named twice.
    #[error("`-` is given twice, but standard input can be read only once")]
    InputTwice,
}

/// Lists the programs in `paths`, where `-` is standard input, and then the `expressions`.
/// A `notation` overrides what the files' endings say.
pub fn discover(paths: &[PathBuf], expressions: &[String], notation: Option<Notation>) -> Result<Corpus, CorpusError> {
    let is_input = |path: &PathBuf| path.as_os_str() == "-";
    if paths.iter().filter(|path| is_input(path)).count() > 1 {
        return Err(CorpusError::InputTwice);
    }
    let unfiled = |name: &str, origin| Entry { name: name.into(), origin, notation: Notation::Sexp };
    let mut corpus = Corpus::default();
    for path in paths {
        if is_input(path) {
            corpus.entries.push(unfiled("stdin", Origin::StandardInput));
        } else if fs::metadata(path).map_err(|error| CorpusError::Missing(path.clone(), error))?.is_dir() {
            corpus.add_folder(path)?;
        } else {
            let name = path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
            let notation = Notation::of_path(path).unwrap_or(Notation::Sexp);
            corpus.entries.push(Entry { name, origin: Origin::File(path.clone()), notation });
        }
    }
    if paths.len() > 1 {
        let mut seen = FxHashSet::default();
        corpus.entries.retain(|entry| entry.path().is_none_or(|path| seen.insert(path.to_owned())));
    }
    corpus.entries.extend(expressions.iter().map(|text| unfiled("expression", Origin::Text(text.clone()))));
    if let Some(notation) = notation {
        corpus.entries.iter_mut().for_each(|entry| entry.notation = notation);
    }
    make_names_unique(&mut corpus.entries);
    corpus.skipped.sort();
    Ok(corpus)
}

impl Corpus {
    fn add_folder(&mut self, root: &Path) -> Result<(), CorpusError> {
        let real_root = fs::canonicalize(root).map_err(|error| CorpusError::Missing(root.into(), error))?;
        let is_wanted = |found: &DirEntry| !is_hidden(found.file_name()) && !leads_back(found, &real_root);
        let (mut files, first) = (Vec::new(), self.entries.len());
        for found in WalkDir::new(root).follow_links(true).min_depth(1).into_iter().filter_entry(is_wanted) {
            match found {
                Ok(found) if found.file_type().is_file() => files.push(found.into_path()),
                Ok(found) if found.file_type().is_dir() => {}
                Ok(found) => self.skip(found.path()),
                Err(error) => self.add_unreadable(root, &error),
            }
        }
        self.entries.par_extend(files.into_par_iter().filter_map(|path| {
            let notation = Notation::of_path(&path)?;
            let mut name = below(root, &path);
            name.truncate(name.rfind('.')?);
            Some(Entry { name, origin: Origin::File(path), notation })
        }));
        let added = &mut self.entries[first..];
        added.par_sort_unstable_by(|a, b| a.name.cmp(&b.name).then_with(|| a.path().cmp(&b.path())));
        if added.is_empty() { Err(CorpusError::Empty(root.into())) } else { Ok(()) }
    }

    fn skip(&mut self, path: &Path) {
        if Notation::of_path(path).is_some() {
            self.skipped.push(path.into());
        }
    }

    fn add_unreadable(&mut self, root: &Path, error: &walkdir::Error) {
        let path = error.path().unwrap_or(root);
        match error.io_error() {
            _ if path != root && path.file_name().is_some_and(is_hidden) => {}
            Some(cause) if path.is_dir() || !path.is_symlink() => {
                let name = if path == root { slashed(root) } else { below(root, path) };
                let origin = Origin::Unreadable(path.into(), format!("the folder cannot be read: {cause}"));
                self.entries.push(Entry { name, origin, notation: Notation::Sexp });
            }
            _ => self.skip(path),
        }
    }
}

/// Dot files, and what archivers and office programs leave beside a file.
fn is_hidden(name: &OsStr) -> bool {
    matches!(name.as_encoded_bytes(), [b'.', ..] | [b'~', b'$', ..] | b"__MACOSX")
}

/// Whether this is a link to a folder in or around the root, which would give the same programs again.
fn leads_back(found: &DirEntry, real_root: &Path) -> bool {
    let overlaps = |target: PathBuf| match target.strip_prefix(real_root) {
        Ok(inside) => !inside.iter().any(is_hidden),
        Err(_) => real_root.starts_with(&target),
    };
    found.path_is_symlink() && found.file_type().is_dir() && fs::canonicalize(found.path()).is_ok_and(overlaps)
}

fn below(root: &Path, path: &Path) -> String {
    slashed(path.strip_prefix(root).unwrap_or(path))
}

/// A path with `/` between its parts on every platform.
pub(crate) fn slashed(path: &Path) -> String {
    let text = path.to_string_lossy();
    if MAIN_SEPARATOR == '/' { text.into_owned() } else { text.replace(MAIN_SEPARATOR, "/") }
}

/// Programs that share a name are told apart by their folders, else by their endings, else by a number.
fn make_names_unique(entries: &mut [Entry]) {
    if entries.is_sorted_by(|a, b| a.name < b.name) {
        return;
    }
    for places in namesakes(entries) {
        let folder = |place: usize| entries[place].path().and_then(Path::parent);
        if places.iter().any(|&place| folder(place) != folder(places[0])) {
            rename(entries, &places, |_, path| slashed(&path.with_extension("")));
        }
    }
    for places in namesakes(entries) {
        rename(entries, &places, |name, path| match path.extension() {
            Some(ending) => format!("{name}.{}", ending.display()),
            None => name.into(),
        });
    }
    let mut taken: FxHashSet<String> = entries.iter().map(|entry| entry.name.clone()).collect();
    for places in namesakes(entries) {
        let name = entries[places[0]].name.clone();
        let free = (2..).map(|number| format!("{name}-{number}")).filter(|name| taken.insert(name.clone()));
        places[1..].iter().zip(free).for_each(|(&place, name)| entries[place].name = name);
    }
}

/// The places of the entries of each name that occurs more than once.
fn namesakes(entries: &[Entry]) -> Vec<Vec<usize>> {
    let mut by_name = FxHashMap::<&str, Vec<usize>>::default();
    entries.iter().enumerate().for_each(|(place, entry)| by_name.entry(&entry.name).or_default().push(place));
    by_name.into_values().filter(|places| places.len() > 1).collect()
}

fn rename(entries: &mut [Entry], places: &[usize], new_name: impl Fn(&str, &Path) -> String) {
    for &place in places {
        if let Some(path) = entries[place].path() {
            entries[place].name = new_name(&entries[place].name, path);
        }
    }
}
