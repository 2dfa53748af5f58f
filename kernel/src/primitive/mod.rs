//! The primitives: their names and types here, and what they do in `delta`.

mod delta;
mod world;

pub use world::World;

use crate::Type;

macro_rules! primitives {
    ($($variant:ident $name:literal : $($param:ident)* -> $result:ident,)*) => {
        /// A built-in function. Each is a first-class constant over the base types.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[non_exhaustive]
        pub enum Primitive {
            $(#[doc = concat!("`", $name, "`")] $variant,)*
        }

        impl Primitive {
            /// Every primitive, in the order of its number.
            pub const ALL: &[Primitive] = &[$(Self::$variant,)*];

            /// The name that programs use.
            pub fn name(self) -> &'static str {
                match self { $(Self::$variant => $name,)* }
            }

            /// The primitive of this name.
            pub fn named(name: &str) -> Option<Self> {
                match name { $($name => Some(Self::$variant),)* _ => None }
            }

            /// The parameters' types.
            pub fn params(self) -> &'static [Type] {
                match self { $(Self::$variant => const { &[$(Type::$param),*] },)* }
            }

            /// The result's type.
            pub fn result(self) -> Type {
                match self { $(Self::$variant => Type::$result,)* }
            }
        }
    };
}

primitives! {
    Succ "succ": Int -> Int,
    Pred "pred": Int -> Int,
    IsZero "zero?": Int -> Bool,
    Add "+": Int Int -> Int,
    Subtract "-": Int Int -> Int,
    Multiply "*": Int Int -> Int,
    Divide "%/": Int Int -> Int,
    Quotient "quotient": Int Int -> Int,
    Remainder "%%": Int Int -> Int,
    ShiftLeft "%<<": Int Int -> Int,
    ShiftRight "%>>": Int Int -> Int,
    BinaryAnd "binary-and": Int Int -> Int,
    BinaryOr "binary-or": Int Int -> Int,
    BinaryXor "binary-xor": Int Int -> Int,
    BinaryNot "binary-not": Int -> Int,
    Less "<": Int Int -> Bool,
    AtMost "<=": Int Int -> Bool,
    Equal "=": Int Int -> Bool,
    Greater ">": Int Int -> Bool,
    AtLeast ">=": Int Int -> Bool,
    Not "not": Bool -> Bool,
    FlAdd "fl+": Float Float -> Float,
    FlSubtract "fl-": Float Float -> Float,
    FlMultiply "fl*": Float Float -> Float,
    FlDivide "fl/": Float Float -> Float,
    FlModulo "flmodulo": Float Float -> Float,
    FlExpt "flexpt": Float Float -> Float,
    FlMin "flmin": Float Float -> Float,
    FlMax "flmax": Float Float -> Float,
    FlAbs "flabs": Float -> Float,
    FlNegate "flnegate": Float -> Float,
    FlRound "flround": Float -> Float,
    FlFloor "flfloor": Float -> Float,
    FlCeiling "flceiling": Float -> Float,
    FlTruncate "fltruncate": Float -> Float,
    FlSqrt "flsqrt": Float -> Float,
    FlExp "flexp": Float -> Float,
    FlLog "fllog": Float -> Float,
    FlSin "flsin": Float -> Float,
    FlCos "flcos": Float -> Float,
    FlTan "fltan": Float -> Float,
    FlAsin "flasin": Float -> Float,
    FlAcos "flacos": Float -> Float,
    FlAtan "flatan": Float -> Float,
    FlLess "fl<": Float Float -> Bool,
    FlAtMost "fl<=": Float Float -> Bool,
    FlEqual "fl=": Float Float -> Bool,
    FlGreater "fl>": Float Float -> Bool,
    FlAtLeast "fl>=": Float Float -> Bool,
    FlQuotient "flquotient": Float Float -> Int,
    IntToFloat "int->float": Int -> Float,
    FloatToInt "float->int": Float -> Int,
    StringAppend "string-append": String String -> String,
    StringEqual "string=?": String String -> Bool,
    IntToString "int->string": Int -> String,
    CharToInt "char->int": Char -> Int,
    IntToChar "int->char": Int -> Char,
    PrintInt "print-int": Int -> Unit,
    PrintBool "print-bool": Bool -> Unit,
    PrintChar "print-char": Char -> Unit,
    DisplayChar "display-char": Char -> Unit,
    PrintString "print-string": String -> Unit,
    PrintFloat "print-float": Float Int -> Unit,
    ReadInt "read-int": -> Int,
    ReadBool "read-bool": -> Bool,
    ReadChar "read-char": -> Char,
    ReadFloat "read-float": -> Float,
    TimerStart "timer-start": -> Unit,
    TimerStop "timer-stop": -> Unit,
    TimerReport "timer-report": -> Unit,
}

impl Primitive {
    /// The primitive's type.
    pub fn ty(self) -> Type {
        // One copy a thread, so that parallel checks do not contend for the reference counts.
        thread_local! {
            static TYPES: Vec<Type> = Primitive::ALL
                .iter()
                .map(|primitive| Type::function(primitive.params().to_vec(), primitive.result()))
                .collect();
        }
        TYPES.with(|types| types[self as usize].clone())
    }

    /// Whether it reads the program's input.
    pub fn reads_input(self) -> bool {
        (Self::ReadInt..=Self::ReadFloat).contains(&self)
    }

    /// Whether it prints, reads or uses the timer.
    #[doc(hidden)]
    pub fn has_effect(self) -> bool {
        self >= Self::PrintInt
    }
}
