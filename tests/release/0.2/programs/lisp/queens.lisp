; Every way to place n queens. A board lists the queens' columns, the newest row first.

(define (safe? column distance board)
  (or (null? board)
      (and (not (= (car board) column))
           (not (= (car board) (+ column distance)))
           (not (= (car board) (- column distance)))
           (safe? column (+ distance 1) (cdr board)))))

; Adds to `found` the solutions that extend `board`, with the next queen at `column` or left of it.
(define (extend n rows-left column board found)
  (cond ((= rows-left 0) (cons board found))
        ((= column 0) found)
        (t (extend n rows-left (- column 1) board
                   (if (safe? column 1 board)
                       (extend n (- rows-left 1) n (cons column board) found)
                       found)))))

(define (queens n) (extend n n n nil nil))

(print (queens 6))
