//! Writes a program's JSON as it goes. A tree of JSON values would overflow the stack when written or dropped.

use rustc_hash::FxHashMap;
use workbench_kernel::{Name, Source, Span, Type, descend};

/// What has a JSON form.
pub(super) trait Json {
    fn write(&self, writer: &mut Writer);
}

/// Adds fields to the object being written.
macro_rules! fields {
    ($writer:expr $(, $key:literal: $value:expr)*) => {{ $($writer.field($key, &$value);)* }};
}

/// Writes an object with these fields.
macro_rules! object {
    ($writer:expr, $($fields:tt)*) => { $writer.object(|writer| $crate::plugin::json::fields!(writer, $($fields)*)) };
}

pub(super) use {fields, object};

pub(super) struct Writer {
    out: Vec<u8>,
    places: Places,
    /// The abbreviations written so far, by the address of their parts, which every use shares.
    pub abbreviations: FxHashMap<*const Type, Name>,
    /// The variables of the enclosing binders of a type, the innermost last.
    pub binders: Vec<Name>,
}

impl Writer {
    pub fn new(source: &Source) -> Self {
        let places = Places::of(source.text());
        Self { out: Vec::new(), places, abbreviations: FxHashMap::default(), binders: Vec::new() }
    }

    pub fn into_line(mut self) -> Vec<u8> {
        self.out.push(b'\n');
        self.out
    }

    pub fn object(&mut self, fields: impl FnOnce(&mut Self)) {
        self.out.push(b'{');
        descend(|| fields(self));
        self.out.push(b'}');
    }

    pub fn field(&mut self, key: &str, value: &(impl Json + ?Sized)) {
        self.key(key);
        value.write(self);
    }

    /// A field that is a list of objects, one for each item.
    pub fn objects<T>(&mut self, key: &str, items: impl IntoIterator<Item = T>, fields: impl Fn(&mut Self, T)) {
        self.key(key);
        self.list(items, |writer, item| writer.object(|writer| fields(writer, item)));
    }

    /// The fields `line` and `column`.
    pub fn place(&mut self, span: Span) {
        let (line, column) = self.places.locate(span);
        fields!(self, "line": line, "column": column);
    }

    fn key(&mut self, key: &str) {
        self.separate(b'{');
        key.write(self);
        self.out.push(b':');
    }

    fn list<T>(&mut self, items: impl IntoIterator<Item = T>, write: impl Fn(&mut Self, T)) {
        self.out.push(b'[');
        for item in items {
            self.separate(b'[');
            write(self, item);
        }
        self.out.push(b']');
    }

    fn separate(&mut self, opening: u8) {
        if self.out.last() != Some(&opening) {
            self.out.push(b',');
        }
    }
}

macro_rules! scalars {
    ($($type:ty),*) => {$(
        impl Json for $type {
            fn write(&self, writer: &mut Writer) {
                serde_json::to_writer(&mut writer.out, self).expect("a scalar can be written to memory");
            }
        }
    )*};
}

scalars!((), bool, char, str, u32, u64, usize, i64, f64);

impl Json for Name {
    fn write(&self, writer: &mut Writer) {
        self.as_str().write(writer);
    }
}

impl<T: Json + ?Sized> Json for &T {
    fn write(&self, writer: &mut Writer) {
        T::write(self, writer);
    }
}

impl<T: Json> Json for Option<T> {
    fn write(&self, writer: &mut Writer) {
        match self {
            Some(value) => value.write(writer),
            None => ().write(writer),
        }
    }
}

impl<T: Json> Json for [T] {
    fn write(&self, writer: &mut Writer) {
        writer.list(self, |writer, item| item.write(writer));
    }
}

impl<T: Json> Json for Vec<T> {
    fn write(&self, writer: &mut Writer) {
        self.as_slice().write(writer);
    }
}

/// Finds what [`Source::locate`] does, but without a scan of the line, which may hold every expression there is.
struct Places {
    line_starts: Vec<u32>,
    /// The offsets of the bytes that do not start a character.
    continuations: Vec<u32>,
    length: u32,
}

impl Places {
    fn of(text: &str) -> Self {
        let after_breaks = text.match_indices('\n').map(|(at, _)| at as u32 + 1);
        let length = text.len() as u32;
        let continuations = (0..length).filter(|&at| !text.is_char_boundary(at as usize)).collect();
        Self { line_starts: std::iter::once(0).chain(after_breaks).collect(), continuations, length }
    }

    fn locate(&self, span: Span) -> (usize, usize) {
        let offset = span.start.min(self.length);
        let characters_before = |offset: u32| offset as usize - self.continuations.partition_point(|&at| at <= offset);
        let line = self.line_starts.partition_point(|&start| start <= offset);
        (line, characters_before(offset) - characters_before(self.line_starts[line - 1]) + 1)
    }
}
