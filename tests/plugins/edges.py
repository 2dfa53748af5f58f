"""edges.py DIR: writes the programs that a random search is unlikely to find, for agreement.py."""

import itertools
import sys
from pathlib import Path

NUMBERS = [0, 1, -1, -7, 2, 63, 64, 2**32, 2**63 - 1, -(2**63)]
UNARY = ["succ", "pred", "zero?", "binary-not"]
BINARY = ["+", "-", "*", "%/", "quotient", "%%", "%<<", "%>>", "binary-and", "binary-or", "binary-xor"]
BINARY += ["<", "<=", "=", ">", ">="]
# Each of these means something to Redex or to the model.
NAMES = ["hole", "_", "...", "x_1", "app", "cast", "Dyn", "succ", "λ", "if", "any", "integer", "in-hole"]
OTHERS = [
    "(define-type F (Int -> Dyn)) (define-type G (F -> F)) ((ann (lambda (f) f) G) succ)",
    "((lambda ([x : Int]) ((lambda ([x : Bool]) x) #f)) 1)",
    "(let ([x 1] [y #t]) (let ([x y] [y x]) (if x y 0)))",
    '((ann (lambda ([x : Int] [y : Int]) x) (Dyn Dyn -> Dyn) "both") #t (%/ 1 0))',
    "((ann + Dyn) 1)",
    "(+ 1)",
    "(if #t + succ)",
    "(let ([x 1] [y x]) y)",
    "((ann (lambda () 1) Dyn))",
    "((if #t (lambda ([x : Int] y) y) (lambda (x [y : Bool]) #t)) 1 (ann 2 Dyn))",
    "((lambda (x) : Int\n  x) #t)",
    '(ann (ann #f Dyn) Int "")',
]


def main() -> None:
    programs = [f"({name} {a})" for name, a in itertools.product(UNARY, NUMBERS)]
    programs += [f"({name} {a} {b})" for name, a, b in itertools.product(BINARY, NUMBERS, NUMBERS)]
    programs += [f"((lambda ([{name} : Int]) (pred {name})) 1)" for name in NAMES]
    for number, program in enumerate(programs + OTHERS):
        Path(sys.argv[1], f"{number}.wb").write_text(program, encoding="utf-8")


if __name__ == "__main__":
    main()
