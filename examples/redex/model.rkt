#lang racket/base
;; The gradually typed λ-calculus of Siek and Taha 2006, with functions of any arity, 64-bit
;; integers, booleans, `if`, `let` and `ann`. Rules in capitals have the paper's names. Its
;; evaluation rules are big-step; here each is one small step.

(require racket/contract/base redex/reduction-semantics "primitives.rkt")

(provide λ? λ⟨τ⟩ ~ ⇒ ⊢ (contract-out [reduce reduction-relation?]))

;; The source language. Wherever a cast may be inserted, a label ℓ says whom to blame.
(define-language λ?
  (τ σ ::= γ Dyn (τ ... -> τ))
  (γ ::= Int Bool)
  (e ::= x c (λ ([x τ] ...) e) (app [e ℓ] [e ℓ] ...)
     (if [e ℓ] [e ℓ] [e ℓ]) (let ([x e] ...) e) (ann e τ ℓ))
  (c ::= integer boolean op)
  (op ::= succ pred zero? + - * %/ quotient %% %<< %>>
      binary-and binary-or binary-xor binary-not < <= = > >= not)
  (ℓ ::= string)
  (x ::= variable-not-otherwise-mentioned)
  (Γ ::= ([x τ] ...)))

;; The intermediate language, whose casts are explicit.
(define-extended-language λ⟨τ⟩ λ?
  (t ::= x c (λ ([x τ] ...) t) (t t ...) (if t t t) (cast τ ℓ t))
  (s ::= c (λ ([x τ] ...) t))
  (v ::= s (cast Dyn ℓ s))
  (ε ::= (CastError ℓ σ τ) (ArithmeticError op c ...))
  (E ::= hole (v ... E t ...) (if E t t) (cast τ ℓ E))
  #:binding-forms
  (λ ([x τ] ...) any #:refers-to (shadow x ...)))

;; Consistency (§2).
(define-judgment-form λ?
  #:mode (~ I I)
  #:contract (~ τ τ)
  [------- "CREFL"
   (~ τ τ)]
  [(~ σ_1 τ_1) ... (~ σ_2 τ_2)
   ------------------------------------------- "CFUN"
   (~ (σ_1 ..._n -> σ_2) (τ_1 ..._n -> τ_2))]
  [--------- "CUNR"
   (~ τ Dyn)]
  [--------- "CUNL"
   (~ Dyn τ)])

;; The most precise combination of two consistent types.
(define-metafunction λ?
  ⊓ : τ τ -> τ
  [(⊓ Dyn τ) τ]
  [(⊓ (σ_1 ... -> σ_2) (τ_1 ... -> τ_2)) ((⊓ σ_1 τ_1) ... -> (⊓ σ_2 τ_2))]
  [(⊓ σ τ) σ])

;; The types of the constants.
(define-metafunction λ?
  Δ : c -> τ
  [(Δ integer) Int]
  [(Δ boolean) Bool]
  [(Δ op) ,(primitive-type (term op))])

(define-metafunction λ?
  extend : Γ [x τ] ... -> Γ
  [(extend (any_old ...) any_new ...) (any_new ... any_old ...)])

(define-metafunction λ?
  lookup : Γ x -> τ or #f
  [(lookup ([x τ] _ ...) x) τ]
  [(lookup (_ any ...) x) (lookup (any ...) x)]
  [(lookup () x) #f])

;; A term of type σ where τ is wanted: there is a cast only if the two differ.
(define-metafunction λ⟨τ⟩
  fit : t σ τ ℓ -> t
  [(fit t τ τ ℓ) t]
  [(fit t σ τ ℓ) (cast τ ℓ t)])

;; Cast insertion (Figure 5), which accepts the same terms as the type system of Figure 2.
(define-judgment-form λ⟨τ⟩
  #:mode (⇒ I I O O)
  #:contract (⇒ Γ e t τ)
  [(where τ (lookup Γ x))
   ---------------------- "CVAR"
   (⇒ Γ x x τ)]

  [--------------- "CCONST"
   (⇒ Γ c c (Δ c))]

  [(⇒ (extend Γ [x σ] ...) e t τ)
   -------------------------------------------------------- "CLAM"
   (⇒ Γ (λ ([x σ] ...) e) (λ ([x σ] ...) t) (σ ... -> τ))]

  [(⇒ Γ e_1 t_1 Dyn) (⇒ Γ e_2 t_2 τ_2) ...
   ------------------------------------------------------------------------------------ "CAPP1"
   (⇒ Γ (app [e_1 ℓ_1] [e_2 ℓ_2] ...) ((cast (τ_2 ... -> Dyn) ℓ_1 t_1) t_2 ...) Dyn)]

  [(⇒ Γ e_1 t_1 (τ ... -> σ)) (⇒ Γ e_2 t_2 τ_2) ...
   (where ((_ ..._n) (_ ..._n)) ((τ ...) (τ_2 ...)))
   (where (any_!_1 any_!_1) ((τ ...) (τ_2 ...)))
   (~ τ_2 τ) ...
   ------------------------------------------------------------------------ "CAPP2"
   (⇒ Γ (app [e_1 ℓ_1] [e_2 ℓ_2] ...) (t_1 (fit t_2 τ_2 τ ℓ_2) ...) σ)]

  [(⇒ Γ e_1 t_1 (τ ... -> σ)) (⇒ Γ e_2 t_2 τ_2) ...
   (where (τ ...) (τ_2 ...))
   ------------------------------------------------------ "CAPP3"
   (⇒ Γ (app [e_1 ℓ_1] [e_2 ℓ_2] ...) (t_1 t_2 ...) σ)]

  [(⇒ Γ e_1 t_1 τ_1) (⇒ Γ e_2 t_2 τ_2) (⇒ Γ e_3 t_3 τ_3)
   (~ τ_1 Bool) (~ τ_2 τ_3) (where τ (⊓ τ_2 τ_3))
   --------------------------------------------------------------------------- "if"
   (⇒ Γ (if [e_1 ℓ_1] [e_2 ℓ_2] [e_3 ℓ_3])
      (if (fit t_1 τ_1 Bool ℓ_1) (fit t_2 τ_2 τ ℓ_2) (fit t_3 τ_3 τ ℓ_3)) τ)]

  [(⇒ Γ e_1 t_1 σ) ... (⇒ (extend Γ [x σ] ...) e_2 t_2 τ)
   -------------------------------------------------------------- "let"
   (⇒ Γ (let ([x e_1] ...) e_2) ((λ ([x σ] ...) t_2) t_1 ...) τ)]

  [(⇒ Γ e t σ) (~ σ τ)
   ----------------------------------- "ann"
   (⇒ Γ (ann e τ ℓ) (fit t σ τ ℓ) τ)])

;; The types of the intermediate language (Figure 6). A cast asks it for the type of a value.
(define-judgment-form λ⟨τ⟩
  #:mode (⊢ I I O)
  #:contract (⊢ Γ t τ)
  [(where τ (lookup Γ x))
   ---------------------- "TVAR"
   (⊢ Γ x τ)]

  [------------- "TCONST"
   (⊢ Γ c (Δ c))]

  [(⊢ (extend Γ [x σ] ...) t τ)
   -------------------------------------- "TLAM"
   (⊢ Γ (λ ([x σ] ...) t) (σ ... -> τ))]

  [(⊢ Γ t_1 (τ ... -> σ)) (⊢ Γ t_2 τ_2) ... (where (τ ...) (τ_2 ...))
   ------------------------------------------------------------------ "TAPP"
   (⊢ Γ (t_1 t_2 ...) σ)]

  [(⊢ Γ t σ) (~ σ τ)
   -------------------- "TCAST"
   (⊢ Γ (cast τ ℓ t) τ)]

  [(⊢ Γ t_1 Bool) (⊢ Γ t_2 τ) (⊢ Γ t_3 τ)
   -------------------------------------- "if"
   (⊢ Γ (if t_1 t_2 t_3) τ)])

(define-metafunction λ⟨τ⟩
  unbox : v -> s
  [(unbox (cast Dyn ℓ s)) s]
  [(unbox s) s])

(define-metafunction λ⟨τ⟩
  δ : op c ... -> c or ε
  [(δ op c ...) ,(apply-primitive (term op) (term (c ...)) (λ () (term (ArithmeticError op c ...))))])

;; Evaluation (Figures 7 and 8). An error discards its context, which does the work of the
;; paper's rules that pass errors on.
(define reduce
  (reduction-relation
   λ⟨τ⟩
   (--> (in-hole E ((λ ([x τ] ...) t) v ...))
        (in-hole E (substitute t [x v] ...))
        "EAPP")
   (--> (in-hole E (op c ...))
        (in-hole E c_result)
        (where c_result (δ op c ...))
        "EDELTA")
   (--> (in-hole E (op c ...))
        ε
        (where ε (δ op c ...))
        "arithmetic-error")
   (--> (in-hole E (if #t t_1 t_2)) (in-hole E t_1) "if-true")
   (--> (in-hole E (if #f t_1 t_2)) (in-hole E t_2) "if-false")
   (--> (in-hole E (cast γ ℓ v))
        (in-hole E (unbox v))
        (judgment-holds (⊢ () (unbox v) γ))
        "ECSTG")
   (--> (in-hole E (cast (σ_1 ... -> σ_2) ℓ v))
        (in-hole E (λ ([x σ_1] ...) (cast σ_2 ℓ ((unbox v) (cast τ_1 ℓ x) ...))))
        (judgment-holds (⊢ () (unbox v) τ))
        (judgment-holds (~ τ (σ_1 ... -> σ_2)))
        (where (τ_1 ... -> τ_2) τ)
        (fresh ((x ...) (σ_1 ...)))
        "ECSTF")
   (--> (in-hole E (cast Dyn ℓ_1 (cast Dyn ℓ_2 s)))
        (in-hole E (cast Dyn ℓ_1 s))
        "ECSTU")
   (--> (in-hole E (cast τ ℓ v))
        (CastError ℓ σ τ)
        (judgment-holds (⊢ () (unbox v) σ))
        (side-condition (not (judgment-holds (~ σ τ))))
        "ECSTE")))
