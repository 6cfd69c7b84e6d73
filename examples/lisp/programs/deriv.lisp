; Symbolic differentiation of sums and products, simplifying as it goes.

(define (left e) (car (cdr e)))
(define (right e) (car (cdr (cdr e))))

(define (sum a b)
  (cond ((eq? a 0) b)
        ((eq? b 0) a)
        ((and (number? a) (number? b)) (+ a b))
        (t (list '+ a b))))

(define (product a b)
  (cond ((or (eq? a 0) (eq? b 0)) 0)
        ((eq? a 1) b)
        ((eq? b 1) a)
        ((and (number? a) (number? b)) (* a b))
        (t (list '* a b))))

(define (deriv e x)
  (cond ((not (pair? e)) (if (eq? e x) 1 0))
        ((eq? (car e) '+) (sum (deriv (left e) x) (deriv (right e) x)))
        ((eq? (car e) '*) (sum (product (left e) (deriv (right e) x))
                               (product (deriv (left e) x) (right e))))
        (t (error "deriv knows only + and *"))))

(define (value-at e x)
  (cond ((number? e) e)
        ((symbol? e) x)
        (t ((if (eq? (car e) '+) + *) (value-at (left e) x) (value-at (right e) x)))))

(print (deriv '(+ (* 3 (* x x)) (* a x)) 'x))

; The derivatives of (x + 1) x^4 at x = 2.
(define (table e)
  (if (eq? e 0) nil (cons (value-at e 2) (table (deriv e 'x)))))
(print (table '(* (+ x 1) (* (* x x) (* x x)))))
