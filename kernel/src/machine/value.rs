//! The machine's values: two words, copied freely. A cast's tag lies in the value itself.

/// Declares the sorts once, for both the enum and the table that gives a sort back from its number.
macro_rules! sorts {
    ($($(#[$doc:meta])* $sort:ident,)*) => {
        /// What a value is. Those from `Tuple` on are the address of an object in the heap.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
        #[repr(u8)]
        pub(super) enum Sort {
            $($(#[$doc])* $sort,)*
        }

        const SORTS: &[Sort] = &[$(Sort::$sort,)*];
    };
}

sorts! {
    /// No value yet: a `letrec` variable before its initialisation, or a symbol with no binding.
    Empty,
    Int,
    Bool,
    Unit,
    Char,
    Float,
    Nil,
    Primitive,
    /// A function with no free variables, by its number.
    Function,
    Symbol,
    /// A type, by its number in the cast table.
    Type,
    /// The fresh type of an `open`, by its serial number.
    Opened,
    /// A string, by its number in the heap.
    String,
    Tuple,
    /// The header has the function's number, and the fields are its free variables. So too the next three.
    Closure,
    TypeClosure,
    SymbolClosure,
    Thunk,
    Box,
    Vector,
    /// The header has the type held. So too the next.
    MonotonicBox,
    MonotonicVector,
    /// The header has a chain of casts, and the field is what they wrap.
    Proxy,
    /// A `letrec` variable.
    Cell,
    Cons,
    /// The header has the label.
    Inject,
    Fold,
    /// The fields are the value and its type.
    Dynamic,
    Package,
    /// The fields are the symbol and the value.
    Classified,
    /// The header has the class.
    Classed,
}

/// The number of a type in the cast table. As a tag, 0 means none.
pub(super) type TypeId = u32;

#[derive(Clone, Copy)]
pub(super) struct Value {
    /// The sort in the low half and the tag in the high half, so that one comparison tests both.
    pub head: u64,
    pub bits: u64,
}

impl Value {
    pub const EMPTY: Value = Value::new(Sort::Empty, 0);
    pub const UNIT: Value = Value::new(Sort::Unit, 0);

    pub const fn new(sort: Sort, bits: u64) -> Self {
        Self { head: sort as u64, bits }
    }

    pub fn int(number: i64) -> Self {
        Self::new(Sort::Int, number as u64)
    }

    pub fn bool(truth: bool) -> Self {
        Self::new(Sort::Bool, truth.into())
    }

    pub fn float(number: f64) -> Self {
        Self::new(Sort::Float, number.to_bits())
    }

    /// Whether it is of this sort, and has no tag.
    pub fn is(self, sort: Sort) -> bool {
        self.head == sort as u64
    }

    pub fn sort(self) -> Sort {
        SORTS[self.head as u8 as usize]
    }

    pub fn tag(self) -> TypeId {
        (self.head >> 32) as TypeId
    }

    pub fn with_tag(self, tag: TypeId) -> Self {
        Self { head: u64::from(self.head as u32) | u64::from(tag) << 32, bits: self.bits }
    }

    pub fn as_int(self) -> Option<i64> {
        self.is(Sort::Int).then_some(self.bits as i64)
    }

    pub fn as_float(self) -> Option<f64> {
        self.is(Sort::Float).then_some(f64::from_bits(self.bits))
    }

    pub fn describe(self) -> &'static str {
        match self.sort() {
            _ if self.tag() != 0 => "a value in Dyn",
            Sort::Int => "an integer",
            Sort::Bool => "a boolean",
            Sort::Unit => "()",
            Sort::Char => "a character",
            Sort::Float => "a float",
            Sort::String => "a string",
            Sort::Tuple => "a tuple",
            Sort::Primitive | Sort::Function | Sort::Closure => "a function",
            Sort::Box | Sort::MonotonicBox => "a box",
            Sort::Vector | Sort::MonotonicVector => "a vector",
            _ => "a value of another type",
        }
    }
}
