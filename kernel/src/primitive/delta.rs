//! δ: what each primitive does. The machine and the stepper both ask here.

use super::{Primitive, World};
use crate::syntax::read_number;
use crate::text::abridge;
use crate::{Fault, Kind, Literal};

impl Primitive {
    /// Applies the primitive. Operands of the wrong type or number are `stuck`.
    pub fn apply(self, operands: &[Literal], world: &mut World) -> Result<Literal, Fault> {
        use Literal::{Bool, Char, Float, Int, String};
        use Primitive::*;

        let checked = |result: Option<i64>| result.map(Int).ok_or_else(|| self.out_of_range(operands));
        Ok(match (self, operands) {
            (Succ, &[Int(a)]) => checked(a.checked_add(1))?,
            (Pred, &[Int(a)]) => checked(a.checked_sub(1))?,
            (IsZero, &[Int(a)]) => Bool(a == 0),
            (Add, &[Int(a), Int(b)]) => checked(a.checked_add(b))?,
            (Subtract, &[Int(a), Int(b)]) => checked(a.checked_sub(b))?,
            (Multiply, &[Int(a), Int(b)]) => checked(a.checked_mul(b))?,
            (Divide | Quotient | Remainder, [Int(_), Int(0)]) => {
                return Err(Fault::failed(Kind::Arithmetic, format!("{} divides by zero", self.call(operands))));
            }
            (Divide | Quotient, &[Int(a), Int(b)]) => checked(a.checked_div(b))?,
            (Remainder, &[Int(a), Int(b)]) => Int(a.wrapping_rem(b)),
            (ShiftLeft, &[Int(a), Int(b)]) => {
                checked((b >= 0).then(|| i128::from(a) << b.min(64)).and_then(|wide| wide.try_into().ok()))?
            }
            (ShiftRight, &[Int(a), Int(b)]) => checked((b >= 0).then(|| a >> b.min(63)))?,
            (BinaryAnd, &[Int(a), Int(b)]) => Int(a & b),
            (BinaryOr, &[Int(a), Int(b)]) => Int(a | b),
            (BinaryXor, &[Int(a), Int(b)]) => Int(a ^ b),
            (BinaryNot, &[Int(a)]) => Int(!a),
            (Less, &[Int(a), Int(b)]) => Bool(a < b),
            (AtMost, &[Int(a), Int(b)]) => Bool(a <= b),
            (Equal, &[Int(a), Int(b)]) => Bool(a == b),
            (Greater, &[Int(a), Int(b)]) => Bool(a > b),
            (AtLeast, &[Int(a), Int(b)]) => Bool(a >= b),
            (Not, &[Bool(a)]) => Bool(!a),

            (FlAdd, &[Float(a), Float(b)]) => Float(a + b),
            (FlSubtract, &[Float(a), Float(b)]) => Float(a - b),
            (FlMultiply, &[Float(a), Float(b)]) => Float(a * b),
            (FlDivide, &[Float(a), Float(b)]) => Float(a / b),
            (FlModulo, &[Float(a), Float(b)]) => Float(a % b),
            (FlExpt, &[Float(a), Float(b)]) => Float(a.powf(b)),
            (FlMin, &[Float(a), Float(b)]) => Float(a.min(b)),
            (FlMax, &[Float(a), Float(b)]) => Float(a.max(b)),
            (FlAbs, &[Float(a)]) => Float(a.abs()),
            (FlNegate, &[Float(a)]) => Float(-a),
            (FlRound, &[Float(a)]) => Float(a.round()),
            (FlFloor, &[Float(a)]) => Float(a.floor()),
            (FlCeiling, &[Float(a)]) => Float(a.ceil()),
            (FlTruncate, &[Float(a)]) => Float(a.trunc()),
            (FlSqrt, &[Float(a)]) => Float(a.sqrt()),
            (FlExp, &[Float(a)]) => Float(a.exp()),
            (FlLog, &[Float(a)]) => Float(a.ln()),
            (FlSin, &[Float(a)]) => Float(a.sin()),
            (FlCos, &[Float(a)]) => Float(a.cos()),
            (FlTan, &[Float(a)]) => Float(a.tan()),
            (FlAsin, &[Float(a)]) => Float(a.asin()),
            (FlAcos, &[Float(a)]) => Float(a.acos()),
            (FlAtan, &[Float(a)]) => Float(a.atan()),
            (FlLess, &[Float(a), Float(b)]) => Bool(a < b),
            (FlAtMost, &[Float(a), Float(b)]) => Bool(a <= b),
            (FlEqual, &[Float(a), Float(b)]) => Bool(a == b),
            (FlGreater, &[Float(a), Float(b)]) => Bool(a > b),
            (FlAtLeast, &[Float(a), Float(b)]) => Bool(a >= b),
            (FlQuotient, &[Float(a), Float(b)]) => checked(truncate(a / b))?,
            (IntToFloat, &[Int(a)]) => Float(a as f64),
            (FloatToInt, &[Float(a)]) => checked(truncate(a))?,

            (StringAppend, [String(a), String(b)]) => String(world.append(a, b)?),
            (StringEqual, [String(a), String(b)]) => Bool(a == b),
            (IntToString, [Int(a)]) => String(a.to_string().into()),
            (CharToInt, &[Char(a)]) => Int(i64::from(u32::from(a))),
            (IntToChar, &[Int(a)]) => match u32::try_from(a).ok().and_then(char::from_u32) {
                Some(character) => Char(character),
                None => return Err(Fault::failed(Kind::Bounds, format!("no character has the code {a}"))),
            },

            (PrintInt, [value @ Int(_)]) | (PrintChar, [value @ Char(_)]) => world.print(&value.to_string())?,
            (PrintBool, [value @ Bool(_)]) => world.print(&format!("{value}\n"))?,
            (DisplayChar, [Char(character)]) => world.print(&character.to_string())?,
            (PrintString, [String(text)]) => world.print(text)?,
            (PrintFloat, &[Float(number), Int(decimals)]) => match u16::try_from(decimals) {
                Ok(decimals) if number.is_finite() => world.print(&format!("{number:.*}", decimals.into()))?,
                Ok(_) => world.print(&Float(number).to_string())?,
                Err(_) => return Err(self.out_of_range(operands)),
            },

            (ReadChar, []) => Char(world.read_character()?.ok_or_else(|| self.bad_input(""))?),
            (ReadInt | ReadBool | ReadFloat, []) => self.read(&world.read_word()?)?,
            (TimerStart, []) => world.start_timer(),
            (TimerStop, []) => world.stop_timer(),
            (TimerReport, []) => world.report_timer()?,
            _ => return Err(self.misapplied()),
        })
    }

    /// The fault of applying the primitive to operands that its type does not allow.
    pub(crate) fn misapplied(self) -> Fault {
        Fault::stuck(format!("`{}` has type {}, and its operands do not match", self.name(), self.ty()))
    }

    fn read(self, word: &str) -> Result<Literal, Fault> {
        match (self, word, read_number(word)) {
            (Self::ReadBool, "#t" | "#f", _) => Ok(Literal::Bool(word == "#t")),
            (Self::ReadInt, _, Some(Ok(number @ Literal::Int(_))))
            | (Self::ReadFloat, _, Some(Ok(number @ Literal::Float(_)))) => Ok(number),
            (Self::ReadFloat, _, Some(_)) if let Ok(whole) = word.parse() => Ok(Literal::Float(whole)),
            _ => Err(self.bad_input(word)),
        }
    }

    fn bad_input(self, word: &str) -> Fault {
        let found = if word.is_empty() { "the end of the input".into() } else { format!("{:?}", abridge(word, 40)) };
        Fault::failed(Kind::Input, format!("`{}` found {found}", self.name()))
    }

    fn out_of_range(self, operands: &[Literal]) -> Fault {
        Fault::failed(Kind::Arithmetic, format!("{} is out of range", self.call(operands)))
    }

    fn call(self, operands: &[Literal]) -> String {
        let operands: Vec<String> = operands.iter().map(Literal::to_string).collect();
        format!("({} {})", self.name(), operands.join(" "))
    }
}

fn truncate(number: f64) -> Option<i64> {
    (i64::MIN as f64..i64::MAX as f64).contains(&number).then_some(number as i64)
}
