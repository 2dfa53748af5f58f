//! Programs made to order: enumerated, random, and shrunk.
