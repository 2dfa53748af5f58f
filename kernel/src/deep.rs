//! Recursion that cannot overflow the native stack, however deep the user's program is.

use std::fmt;
use std::ops::{Deref, DerefMut};

const RED_ZONE: usize = 160 * 1024;
const SEGMENT: usize = 4 * 1024 * 1024;

/// Runs one level of a recursive function, on a new stack segment if this one is nearly full.
#[inline]
pub fn descend<R>(level: impl FnOnce() -> R) -> R {
    stacker::maybe_grow(RED_ZONE, SEGMENT, level)
}

/// A box for the nodes of a tree. Cloning, comparing, showing and dropping it all [`descend`].
pub struct Deep<T>(Option<Box<T>>);

const EMPTIED: &str = "a node is emptied only as it is dropped";

impl<T> Deep<T> {
    /// Boxes a node.
    pub fn new(node: T) -> Self {
        Self(Some(Box::new(node)))
    }

    /// Takes the node out of its box.
    pub(crate) fn into_inner(mut self) -> T {
        *self.0.take().expect(EMPTIED)
    }
}

impl<T> Deref for Deep<T> {
    type Target = T;

    fn deref(&self) -> &T {
        self.0.as_ref().expect(EMPTIED)
    }
}

impl<T> DerefMut for Deep<T> {
    fn deref_mut(&mut self) -> &mut T {
        self.0.as_mut().expect(EMPTIED)
    }
}

impl<T> Drop for Deep<T> {
    fn drop(&mut self) {
        descend(|| drop(self.0.take()));
    }
}

impl<T: Clone> Clone for Deep<T> {
    fn clone(&self) -> Self {
        descend(|| Self(self.0.clone()))
    }
}

impl<T: PartialEq> PartialEq for Deep<T> {
    fn eq(&self, other: &Self) -> bool {
        descend(|| self.0 == other.0)
    }
}

impl<T: fmt::Debug> fmt::Debug for Deep<T> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        descend(|| T::fmt(self, out))
    }
}
