#lang racket/base
;; The primitives on integers and booleans: their types, and what they compute.

(require racket/contract/base racket/list)

(provide
 (contract-out
  [primitive? (-> symbol? boolean?)]
  [primitive-type (-> primitive? list?)]
  ;; The last argument gives the result of an overflow, a division by zero or a negative shift.
  [apply-primitive (-> primitive? list? (-> any/c) any/c)]))

(define ((dividing divide) a b) (if (zero? b) 'undefined (divide a b)))

;; No shift by more than 64 places differs from one by 64.
(define ((shifting direction) a b) (if (negative? b) 'undefined (arithmetic-shift a (direction (min b 64)))))

(define primitives
  (for*/hasheq ([row `([(Int -> Int) (succ ,add1) (pred ,sub1) (binary-not ,bitwise-not)]
                       [(Int -> Bool) (zero? ,zero?)]
                       [(Bool -> Bool) (not ,not)]
                       [(Int Int -> Bool) (< ,<) (<= ,<=) (= ,=) (> ,>) (>= ,>=)]
                       [(Int Int -> Int)
                        (+ ,+) (- ,-) (* ,*)
                        (%/ ,(dividing quotient)) (quotient ,(dividing quotient)) (%% ,(dividing remainder))
                        (%<< ,(shifting +)) (%>> ,(shifting -))
                        (binary-and ,bitwise-and) (binary-or ,bitwise-ior) (binary-xor ,bitwise-xor)])]
                [named (rest row)])
    (values (first named) (cons (first row) (second named)))))

(define (primitive? name) (hash-has-key? primitives name))

(define (primitive-type name) (car (hash-ref primitives name)))

(define (apply-primitive name operands fail)
  (define result (apply (cdr (hash-ref primitives name)) operands))
  (define is-int? (and (integer? result) (< (integer-length result) 64)))
  (if (or is-int? (boolean? result)) result (fail)))
