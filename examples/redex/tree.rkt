#lang racket/base
;; From the workbench's JSON tree to a term of λ?. The whole program is translated before any of it
;; is judged, so `unsupported` comes before every other verdict.

(require json racket/contract/base racket/match "primitives.rkt")

(provide
 (contract-out
  [struct unsupported ([message string?] [node (or/c hash? #f)])]
  [program->term (-> hash? any/c)]))

;; Raised for what the calculus lacks. The node, if there is one, has a line and a column.
(struct unsupported (message node))

(define (lacks node what name)
  (raise (unsupported (format "the Redex model has no ~a `~a`" what name) node)))

;; What each `define-type` stands for.
(define abbreviations (make-parameter (hash)))

(define (program->term ast)
  (parameterize ([abbreviations (for/hash ([named (hash-ref ast 'types)])
                                  (values (hash-ref named 'name) (hash-ref named 'type)))])
    (items (hash-ref ast 'items))))

(define/match (items _)
  [((list (hash-table ['item "expression"] ['value value]))) (expression value)]
  [((cons (hash-table ['item "define"] ['binding defined]) later)) `(let (,(binding defined)) ,(items later))]
  [(_) (raise (unsupported "the Redex model reads definitions of variables, then one expression" #f))])

(define (expression node)
  (define (field key) (hash-ref node key))
  (match (field 'form)
    ["literal" (type (field 'type) node)
               (field 'value)]
    ["variable" (variable node)]
    ["primitive" (define name (string->symbol (field 'name)))
                 (if (primitive? name) name (lacks node "primitive" name))]
    ["lambda" `(λ ,(map parameter (field 'params)) ,(annotated (field 'body) (optional node 'result)))]
    ["application" `(app ,@(map labelled (cons (field 'operator) (field 'operands))))]
    ["if" `(if ,@(map labelled (map field '(test then else))))]
    ["let" `(let ,(map binding (field 'bindings)) ,(expression (field 'body)))]
    ["let*" (foldr (λ (bound body) `(let (,bound) ,body)) (expression (field 'body)) (map binding (field 'bindings)))]
    ["ann" `(ann ,(expression (field 'subject)) ,(type (field 'type) node) ,(or (optional node 'label) (place node)))]
    [form (lacks node "form" form)]))

(define (optional node key)
  (define value (hash-ref node key))
  (and (not (eq? value (json-null))) value))

;; The prefix keeps a program's variables apart from the model's keywords.
(define (variable node) (string->symbol (string-append "$" (hash-ref node 'name))))

(define (place node) (format "~a:~a" (hash-ref node 'line) (hash-ref node 'column)))

(define (labelled node) `[,(expression node) ,(place node)])

(define (annotated node written)
  (if written `(ann ,(expression node) ,(type written node) ,(place node)) (expression node)))

(define (parameter node)
  (define written (optional node 'type))
  `[,(variable node) ,(if written (type written node) 'Dyn)])

(define (binding node) `[,(variable node) ,(annotated (hash-ref node 'value) (optional node 'type))])

(define (type written node)
  (define (part written) (type written node))
  (match (hash-ref written 'kind)
    [(and base (or "Int" "Bool" "Dyn")) (string->symbol base)]
    ["->" `(,@(map part (hash-ref written 'params)) -> ,(part (hash-ref written 'result)))]
    ["named" (part (hash-ref (abbreviations) (hash-ref written 'name)))]
    [kind (lacks node "type" kind)]))
