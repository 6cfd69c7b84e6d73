; A merge sort that relinks its cells, so that old ones come to point at young ones.

(define (generator seed)
  (lambda ()
    (set! seed (remainder (+ (* seed 75) 74) 65537))
    (remainder seed 1000)))

(define (take-from next n)
  (if (= n 0) nil (cons (next) (take-from next (- n 1)))))

; Cuts the list after its middle, and gives the second half.
(define (split! slow fast)
  (if (and (pair? fast) (pair? (cdr fast)))
      (split! (cdr slow) (cdr (cdr fast)))
      (let ((back (cdr slow)))
        (set-cdr! slow nil)
        back)))

(define (merge-onto! last a b)
  (cond ((null? a) (set-cdr! last b))
        ((null? b) (set-cdr! last a))
        ((< (car b) (car a)) (merge-onto! (set-cdr! last b) a (cdr b)))
        (t (merge-onto! (set-cdr! last a) (cdr a) b))))

(define (sort! items)
  (if (or (null? items) (null? (cdr items)))
      items
      (let ((back (split! items (cdr items)))
            (head (list 'head)))
        (merge-onto! head (sort! items) (sort! back))
        (cdr head))))

(print (sort! (take-from (generator 1) 24)))
