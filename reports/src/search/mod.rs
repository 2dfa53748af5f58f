//! What the searches find, laid out for reading.
