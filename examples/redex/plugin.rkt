#lang racket/base
;; The model as a column of the workbench:
;;
;;   raco make examples/redex/plugin.rkt
;;   workbench compare corpus/siek-taha --systems gradual --plugin 'racket examples/redex/plugin.rkt'

(require json racket/match redex/reduction-semantics "model.rkt" "tree.rkt")

(define (judge ast fuel)
  (with-handlers ([unsupported? refusal])
    (match (judgment-holds (⇒ () ,(program->term ast) t τ) (t τ))
      ['() (hasheq 'verdict "rejected" 'message "no typing rule applies")]
      [`((,t ,τ)) (hash-set (run t fuel) 'type (format "~a" τ))])))

(define/match (refusal _)
  [((unsupported message node))
   (hasheq 'verdict "unsupported"
           'message message
           'location (if node (hasheq 'line (hash-ref node 'line) 'column (hash-ref node 'column)) (json-null)))])

;; A step takes Redex longer the deeper the term is, so a run may deepen its term only this much.
;; That ends every endless run too: each call through Dyn leaves a cast waiting for the result.
(define most-growth 50)

(define (depth t) (if (list? t) (add1 (apply max 0 (map depth t))) 0))

;; A step of fuel is a call.
(define (run start fuel)
  (define deepest (+ (depth start) most-growth))
  (let loop ([t start] [calls 0])
    (match (apply-reduction-relation/tag-with-names reduce t)
      ['() (hash-set (result t) 'steps calls)]
      [`(("EAPP" ,next))
       (cond [(= calls fuel) (timeout "fuel" (format "no result after ~a steps" fuel))]
             [(> (depth next) deepest) (timeout "memory" (format "the term has grown ~a levels deeper" most-growth))]
             [else (loop next (add1 calls))])]
      [`((,_ ,next)) (loop next calls)])))

(define (timeout kind message) (hasheq 'verdict "timeout" 'kind kind 'message message))

(define value? (redex-match? λ⟨τ⟩ v))

(define/match (result t)
  [(`(CastError ,ℓ ,σ ,τ))
   (hasheq 'verdict "failed" 'kind "cast" 'blame ℓ 'message (format "a value of type ~a cannot be cast to ~a" σ τ))]
  [(`(ArithmeticError ,@call))
   (hasheq 'verdict "failed" 'kind "arithmetic" 'message (format "~a has no result in Int" call))]
  [((? value?)) (hasheq 'verdict "accepted" 'value (show t))]
  [(_) (hasheq 'verdict "stuck" 'message (format "no rule applies to ~.a" t))])

(define/match (show v)
  [(`(cast Dyn ,_ ,s)) (show s)]
  [((or (? integer?) (? boolean?))) (format "~a" v)]
  [(_) "<function>"])

(define (send message)
  (write-json message)
  (newline)
  (flush-output))

(module+ main
  (send (hasheq 'protocol 1
                'name "redex"
                'summary "a PLT Redex model of `gradual`, for functions, integers and booleans"
                'source "Siek and Taha 2006"))
  (for ([line (in-lines)])
    (match-define (hash-table ['id id] ['ast ast] ['fuel fuel]) (string->jsexpr line))
    (send (hash-set (judge ast fuel) 'id id))))
